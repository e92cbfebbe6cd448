"""What drives a simulation: a process, or the user's own values, for each random input."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from mstate.errors import InputError
from mstate.results import Array, frozen
from mstate.stochastic.paths import Paths
from mstate.stochastic.processes import Process


@dataclass(frozen=True, eq=False)
class Driver:
    """One input's yearly values. Its name chooses its stream of random numbers."""

    name: str
    source: Process | Array  # (years, paths), or (years, 1) if every path has the same
    years: int
    signed: bool

    @property
    def paths(self) -> int | None:
        """How many paths the user's own values have, if they set a number."""
        if isinstance(self.source, Process) or self.source.shape[1] == 1:
            return None
        return self.source.shape[1]

    def cut(self, paths: range) -> "Driver":
        """The driver with only these paths of the user's values, to be sent to a worker."""
        if isinstance(self.source, Process) or self.paths is None:
            return self
        return replace(self, source=self.source[:, paths.start : paths.stop])

    def draw(self, paths: range, seed: int) -> tuple[Array, int]:
        """The values, (years, paths), and how many paths had to be kept from going below zero."""
        if not isinstance(self.source, Process):
            return np.broadcast_to(self.source, (self.years, len(paths))), 0
        values = self.source._draw(self.years, paths, seed, self.name)
        if self.signed or values.min() >= 0:
            return values, 0
        return np.maximum(values, 0.0), int((values < 0).any(axis=0).sum())


def driver(name: str, given: Any, calendar: Array, *, signed: bool = False) -> Driver:
    """A driver from a process, a number, an array (row = path) or a table (row = year)."""
    years = np.arange(calendar[0], calendar[-1])
    if isinstance(given, Process):
        return Driver(name, given, len(years), signed)
    if isinstance(given, Paths):
        given = given.to_numpy()
    elif isinstance(given, pd.Series | pd.DataFrame):
        given = _rows_for(name, given, calendar).T
    try:
        values = frozen(given)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} is a {type(given).__name__} that does not hold numbers. Give a process such "
            "as ms.AR1(...), a number, or an array with a row for each path."
        ) from None
    values = np.full(len(years), values) if values.ndim == 0 else values
    if (
        values.ndim > 2
        or values.size == 0
        or values.shape[-1] not in (len(years), len(calendar) - 1)
    ):
        raise InputError(
            f"{name} has the shape {values.shape}. Give a row for each path, and a column for each "
            f"of the {len(years)} years from {years[0]} to {years[-1]}, or for each step."
        )
    values = np.atleast_2d(values).T
    if len(values) < len(years):
        values = np.repeat(values, len(years) // len(values), axis=0)
    for t, path in np.argwhere(~np.isfinite(values) | ((values < 0) & (not signed)))[:1]:
        raise InputError(
            f"{name} is {values[t, path]:g} in {years[t]}, in path {path}. "
            f"Give a number{'' if signed else ' of 0 or more'}."
        )
    return Driver(name, values, len(years), signed)


def _rows_for(name: str, table: pd.Series | pd.DataFrame, calendar: Array) -> Array:
    """A table's rows for every year or, if it has only those, for each step's opening year."""
    years = pd.Index(range(calendar[0], calendar[-1]))
    if table.index.intersection(years).isin(calendar).all():
        years = pd.Index(calendar[:-1])
    faults = {
        "no row": years.difference(table.index),
        "two rows": table.index[table.index.duplicated()],
    }
    for fault, found in faults.items():
        if len(found):
            raise InputError(
                f"{name} has {fault} for the year {found[0]}. Index it by year, with a column for "
                "each path, or give a NumPy array with a row for each path."
            )
    return table.loc[years].to_numpy()
