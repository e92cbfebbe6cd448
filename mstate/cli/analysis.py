"""What `life-table`, `project` and `fit` share: a file in, and a table and a picture out."""

import argparse
import io
import sys
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from mstate.cli import output
from mstate.errors import InputError
from mstate.reading.grid import quoted
from mstate.reading.loading import load, prefix

_PICTURES = (".png", ".svg", ".pdf")


def add_parser(subparsers: Any, name: str, summary: str, description: str, examples: str) -> Any:
    """A command that reads FILE. Returns the group for the command's own options."""
    parser = subparsers.add_parser(
        name,
        help=summary,
        description=description,
        epilog=f"examples:{examples}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, xlsx, px or text; - is stdin")
    own = parser.add_argument_group("method")

    rows = parser.add_argument_group("choosing rows")
    rows.add_argument("--year", action="append", help="keep this year")
    rows.add_argument("--sex", action="append", help="keep female, male or total")
    pairs: dict[str, Any] = {"action": "append", "type": _pair, "default": []}
    rows.add_argument(
        "--where", metavar="COLUMN=LABEL", help="keep this label; repeat to keep more", **pairs
    )

    results = parser.add_argument_group("results")
    output.add_options(results)
    results.add_argument("--plot", metavar="FILE", type=Path, help="save a .png, .svg or .pdf")

    doubts = parser.add_argument_group("only if the file needs them")
    doubts.add_argument("--column", metavar="NAME=MEANING", help="as in Döda=deaths", **pairs)
    doubts.add_argument("--across", metavar="MEANING", help="what the headings are, as in state")
    doubts.add_argument("--sheet", metavar="NAME", help="the workbook's sheet")
    doubts.add_argument("--header", metavar="ROW", type=int, help="the row of column names")
    doubts.add_argument("--decimal", metavar="MARK", choices=[".", ","], help=". or ,")
    doubts.add_argument("--encoding", metavar="NAME", help="as in cp1250")
    return own


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name and equals and value):
        raise argparse.ArgumentTypeError(f"{text!r} needs a name, an = and a value")
    return name.strip(), value.strip()


def read(args: argparse.Namespace) -> tuple[pd.DataFrame, list[str]]:
    """The table and the reader's notes. Files that cannot be saved are refused before any work."""
    for target, suffixes in ((args.out, output.TABLES), (args.plot, _PICTURES)):
        if target:
            output.check_target(
                target,
                suffixes,
                [Path("/dev/stdin" if args.file == "-" else args.file).expanduser()],
            )
    wanted = {"year": args.year, "sex": args.sex}
    for name, label in args.where:
        wanted[name] = [*(wanted.get(name) or []), label]
    names = ("across", "sheet", "header", "decimal", "encoding")
    source = sys.stdin.buffer if args.file == "-" else args.file
    table = load(source, wanted, dict(args.column), **{name: getattr(args, name) for name in names})
    notes, table.attrs = list(table.attrs["notes"]), {}
    if "age" not in table:
        raise InputError(
            f"{prefix(source)}There is no column of ages among {quoted(table, 12)}. "
            "If one holds ages, name it: --column NAME=age."
        )
    return table, notes


def report(
    args: argparse.Namespace,
    table: Callable[[], pd.DataFrame],
    text: str,
    draw: Callable[[Any], object],
    notes: Iterable[str],
) -> int:
    """Save and print the results. The full table may be large, so it is made only if asked for."""
    files = {args.plot: _picture(draw, args.plot.suffix)} if args.plot else {}
    full = table() if args.csv or args.out else pd.DataFrame()
    output.deliver(full, args, text=text, files=files)
    sys.stdout.flush()
    for note in notes:
        output.note(note)
    return 0


def _picture(draw: Callable[[Any], object], suffix: str) -> bytes:
    import matplotlib as mpl
    from matplotlib.figure import Figure

    from mstate.plots.style import STYLE

    buffer = io.BytesIO()
    with mpl.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure()
        draw(figure.subplots())
        figure.savefig(buffer, format=suffix[1:].lower(), dpi=150)
    return buffer.getvalue()
