"""Users' files to tidy tables.

sources -> a grid of cells -> layout finds the table -> columns and headings name it -> tidying.
"""

import warnings
from collections.abc import Mapping

import pandas as pd

from mstate.reading.loading import load, prefix
from mstate.reading.sources import Source

__all__ = ["ReadWarning", "read"]


class ReadWarning(UserWarning):
    """What a reader set aside, converted or assumed."""


def read(
    source: Source,
    *,
    year: object = None,
    sex: object = None,
    where: Mapping[str, object] | None = None,
    columns: Mapping[str, str] | None = None,
    across: str | None = None,
    sheet: str | None = None,
    header: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """A tidy table from a path, an open file, bytes or a DataFrame.

    Reads CSV, TSV, xlsx and PC-Axis, and the layouts of the HMD, the HFD, Eurostat, PxWeb and the
    UN's WPP. Known columns get their usual names (`state`, `year`, `sex`, `age`, `population`,
    `births`, `deaths`, `to_<state>`, `mx`...), and `age` is the start of each group.

    Totals, unknown ages and notes are set aside. A `ReadWarning` says so, and so does the table's
    `attrs["notes"]`.

    year, sex: keep one, or a list of them. `sex="total"` keeps the total of both sexes.
    where: the same for any column, as in `{"state": ["North", "South"]}`.
    columns: what the file's columns mean, as in `{"Invånare": "population"}`.
    across: what the headings are, if there is a column for each "state" or "destination".
    sheet: the name of a workbook's sheet, if several hold tables.
    header: the number of the row of column names, from 1, if it is not found.
    decimal: "." or ",", if the numbers do not show which.
    encoding: such as "cp1250", for text that is neither Unicode nor Western European.
    """
    wanted = {"year": year, "sex": sex, **(where or {})}
    table = load(
        source,
        wanted,
        columns,
        across=across,
        sheet=sheet,
        header=header,
        decimal=decimal,
        encoding=encoding,
    )
    table.attrs = {name: table.attrs[name] for name in ("title", "notes")}
    if table.attrs["notes"]:
        warnings.warn(prefix(source) + "\n".join(table.attrs["notes"]), ReadWarning, stacklevel=2)
    return table
