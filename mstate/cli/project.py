"""`mstate project`."""

import argparse
from typing import Any

from mstate.cli import analysis, models
from mstate.errors import InputError
from mstate.labels import with_total
from mstate.results import show_number

_DESCRIPTION = """\
Project a population with unchanging rates. FILE has age, population, births and
deaths. Several states add state, and a to_<state> for each destination."""
_EXAMPLES = """
  mstate project regions.csv --years 50 --start 1974
  mstate project regions.csv --years 50 --csv > by_age.csv
  mstate project counts.xlsx --years 25 --year 2020 --sex female --plot totals.png
"""


def add_parser(subparsers: Any) -> None:
    summary = "project a population by age and state"
    parser = analysis.add_parser(subparsers, "project", summary, _DESCRIPTION, _EXAMPLES)
    parser.add_argument("--years", metavar="N", type=int, required=True, help="how far ahead")
    parser.add_argument("--start", metavar="YEAR", type=int, help="default: the file's year, or 0")
    parser.add_argument(
        "--terminal",
        metavar="NAME",
        default="preferred",
        help="for the open group: preferred (default), conventional, disaggregation-1 or -2",
    )
    models.add_options(parser)


def run(args: argparse.Namespace) -> int:
    data, notes = analysis.read(args)
    if not {"population", "exposure"} & set(data):
        raise InputError(
            "The file has no population to project. Add one, or name its column: "
            "--column NAME=population."
        )
    model = models.build(data, args, notes)
    if not model.birth_rates.to_numpy().any():
        notes.append("The file has no births, so the projection adds no babies.")
    dated = "year" in data and data["year"].dtype == "int64"
    start = args.start if args.start is not None else int(data["year"].max()) if dated else 0
    result = model.project(args.years, start=start, method=args.method, terminal=args.terminal)
    totals = with_total(result.totals).to_string(float_format=show_number)
    text = f"Projection from {start} to {start + args.years}: people\n{totals}"
    return analysis.report(args, result.to_frame, text, result.plot, [*notes, *result.warnings])
