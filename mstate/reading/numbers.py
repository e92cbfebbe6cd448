"""Numbers as offices and spreadsheets write them."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import chain

import numpy as np
import pandas as pd

from mstate.errors import InputError
from mstate.reading.grid import Cell, counted, each, quoted, where
from mstate.reading.words import COUNTS, RATES

_MISSING = re.compile(
    r"|[.…·]+|:(?: ?[a-z@]{1,3})?|[-–—]+|\*+|x|\?|n\.?/?[ad]\.?|<na>|nan|null|none|missing"
    r"|#(?:n/a|nv|div/0!|value!|ref!|num!|name\?|null!)",
    re.IGNORECASE,
)
# Eurostat's flags (p: provisional, e: estimated, b: break in the series...) and footnote marks.
_FLAG = re.compile(r"(?<=\d)(?: [bcdefnprsu]{1,3}| ?[(\[][a-z][)\]]| ?[*†⁰¹²³⁴-⁹]+| \d\))$")


def _pattern(point: str, comma: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{comma} '’]\d{{3}})+|[1-9]\d?(?:{comma}\d\d)+{comma}\d{{3}}"
    digits = rf"(?:\d+|{grouped})(?:{point}\d*)?|{point}\d+"
    return re.compile(rf"[-+−–]?(?:{digits})(?:[eE][-+]?\d+)?(?: ?%)?")


_NUMBER = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}
_PLAIN = {
    mark: str.maketrans({mark: ".", "−": "-", "–": "-"} | dict.fromkeys(f"{other} '’%"))
    for mark, other in (".,", ",.")
}


def is_missing(cell: Cell) -> bool:
    """Whether the cell is empty or holds a mark for a missing value."""
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return bool(_marks(cell))


def _marks(cell: Cell) -> str:
    """The decimal marks under which the cell is a number: ".", ",", both or neither."""
    if not isinstance(cell, str) or cell.isdecimal():
        return ".,"
    bare = _unflagged(cell)
    return "." * bool(_NUMBER["."].fullmatch(bare)) + "," * bool(_NUMBER[","].fullmatch(bare))


def _unflagged(cell: str) -> str:
    return cell if cell[-1:].isdecimal() else _FLAG.sub("", cell)


def _value(cell: Cell, mark: str) -> float:
    if not isinstance(cell, str) or cell.isdecimal():
        return float(cell)
    if cell.replace(mark, "").isdecimal():
        return float(cell.replace(mark, "."))
    if is_missing(cell):
        return np.nan
    bare = _unflagged(cell)
    return float(bare.translate(_PLAIN[mark])) / (100 if bare.endswith("%") else 1)


def parse(
    cells: pd.DataFrame, decimal: str | None, delimiter: str | None, notes: list[str]
) -> dict[str, np.ndarray]:
    """Each column as numbers. Without `decimal`, the numbers themselves must settle the mark."""
    marks = {name: {cell: _marks(cell) for cell in cells[name].unique()} for name in cells}
    shown = {name: _shown_mark(cells[name], marks[name], decimal) for name in cells}
    in_file = set(shown.values()) - {None}
    columns = {}
    for name, distinct in marks.items():
        mark = shown[name] or (next(iter(in_file)) if len(in_file) == 1 else None)
        mark = mark or _likely_mark(cells[name], marks, delimiter, notes)
        values = {cell: _value(cell, mark) for cell in distinct}
        columns[name] = each(cells[name], values.get).to_numpy(dtype=float)
        if np.isinf(columns[name]).any():
            raise _refusal(cells[name], cells[name][np.isinf(columns[name])].iloc[0])
        if gaps := [cell for cell, valid in distinct.items() if cell and not valid]:
            count = counted(cells[name].isin(gaps).sum(), "cell")
            notes.append(f"Read {count} of {name!r} as missing, not as zero: {quoted(gaps)}.")
        if flagged := [c for c in distinct if isinstance(c, str) and _unflagged(c) != c]:
            notes.append(f"Dropped the flags after numbers of {name!r}: {quoted(flagged, 2)}.")
    return columns


def _shown_mark(cells: pd.Series, marks: dict[Cell, str], decimal: str | None) -> str | None:
    """The one decimal mark that suits the column, or None if both do."""
    witness = None
    for cell, valid in marks.items():
        if not valid and not is_missing(cell):
            raise _refusal(cells, cell)
        if len(valid) == 1 and decimal is None:
            decimal, witness = valid, cell
        elif len(valid) == 1 and valid != decimal:
            other = f"{witness!r} higher up" if witness else f"decimal={decimal!r}"
            raise _refusal(cells, cell, f"does not agree with {other}. Use one decimal mark.")
    return decimal


def _likely_mark(
    cells: pd.Series, marks: dict[str, dict[Cell, str]], delimiter: str | None, notes: list[str]
) -> str:
    """The decimal mark of a column whose only marks are as in 1.234 or 1,234."""
    doubtful = _with_marks(marks[cells.name])
    if not doubtful:
        return "."
    example = doubtful[0]
    seen, other = (".", ",") if "." in example else (",", ".")
    is_count = _is_count(cells.name)
    if all(seen in cell for cell in doubtful):
        if cells.name in RATES:
            return seen
        alike = [
            marks[name] for name in marks if name == cells.name or (is_count and _is_count(name))
        ]
        grouped = _groups_thousands(alike)
        if grouped or delimiter == "," or (delimiter, seen) == (" ", "."):
            mark, rival = (other, seen) if grouped else (".", ",")
            if is_count or mark != seen:
                notes.append(
                    f"Read {example!r} in {cells.name!r} as {_value(example, mark):g}. "
                    f"If it means {_value(example, rival):g}, give decimal={rival!r}."
                )
            return mark
    raise _refusal(
        cells,
        example,
        f"is {_value(example, '.'):g} with a decimal point and {_value(example, ','):g} with a "
        "decimal comma, and the file does not show which. Give decimal='.' or decimal=','.",
    )


def _is_count(name: str) -> bool:
    return name in COUNTS or name.startswith("to_")


def _with_marks(cells: Iterable[Cell]) -> list[str]:
    return [c for c in cells if isinstance(c, str) and re.search(r"\d[.,]\d", c)]


def _groups_thousands(columns: Sequence[Collection[Cell]]) -> bool:
    """Whoever writes 396 and 10.170 in one column, and never 1017, is not writing decimals."""
    digits = [[len(str(c)) for c in cells if str(c).isdecimal() and c != "0"] for cells in columns]
    marked = [_with_marks(cells) for cells in columns]
    return (
        any(map(all, zip(digits, marked, strict=True)))
        and max(chain(*digits)) <= 3
        and any(cell.endswith("0") for cell in chain(*marked))
    )


def _refusal(cells: pd.Series, cell: Cell, problem: str | None = None) -> InputError:
    if problem is None and str(cell).startswith("="):
        problem = "is a formula that was never worked out. Open the file in Excel and save it."
    row = cells.index[where(cells, lambda other: other == cell)][0]
    problem = problem or "is not a number. Correct it, or leave the cell empty if it is missing."
    return InputError(f"Row {row}, column {cells.name!r}: {quoted([cell])} {problem}")
