"""Users' files to tidy tables.

sources -> a grid of cells -> layout finds the table -> columns and headings name it -> tidying.
"""

import os
import warnings
from collections.abc import Mapping

import pandas as pd

from mstate.errors import InputError, check_choice
from mstate.reading import columns as naming
from mstate.reading import layout, sources, tidying
from mstate.reading.grid import Grid, quoted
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
    check_choice("decimal mark", decimal, (None, ".", ","))
    renames = naming.checked_renames(columns)
    wanted = {"year": year, "sex": sex, **(where or {})}
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    prefix = f"{os.path.basename(path) or path}: " if isinstance(path, str | os.PathLike) else ""
    notes: list[str] = []
    try:
        grids = sources.grids(source, sheet=sheet, encoding=encoding, notes=notes)
        block = layout.locate(_only_table(grids, header, notes), header, notes)
        del grids
        table, labels = tidying.parse(block, renames, across, decimal, notes)
        wanted = {name: label for name, label in wanted.items() if label is not None}
        table = tidying.tidy(table, labels, wanted, notes)
    except InputError as error:
        raise InputError(f"{prefix}{error}") from error.__cause__
    table.attrs = {"title": "\n".join(block.title), "notes": tuple(notes)}
    if notes:
        warnings.warn(prefix + "\n".join(notes), ReadWarning, stacklevel=2)
    return table


def _only_table(grids: dict[str, Grid], header: int | None, notes: list[str]) -> Grid:
    """The one sheet that holds a table, among covers and notes."""
    used = {name: grid for name, grid in grids.items() if grid.rows}
    if len(used) <= 1:
        return next(iter(used.values()), Grid([], []))
    tables = [name for name, grid in used.items() if _holds_table(grid, header)]
    if len(tables) != 1:
        raise InputError(
            f"{'Several sheets hold tables' if tables else 'No sheet holds a table'}: "
            f"{quoted(tables or used, 20)}. Choose one, such as sheet={(tables or [*used])[0]!r}."
        )
    others = [name for name in used if name != tables[0]]
    notes.append(f"Read the sheet {tables[0]!r}, and set aside {quoted(others)}.")
    return used[tables[0]]


def _holds_table(grid: Grid, header: int | None) -> bool:
    try:
        naming.classify(layout.locate(grid, header, []), {}, [])
    except InputError:
        return sum(len(row) > 1 for row in grid.rows) > 15  # a faulty table is still a table
    return True
