"""The model in a file of counts or of rates."""

import argparse
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from mstate.ages import position
from mstate.errors import InputError
from mstate.model import Model
from mstate.reading.grid import quoted
from mstate.reading.selection import check_single

_OLD = 85  # from this age on, a table may run out of people


def add_options(parser: Any) -> None:
    parser.add_argument(
        "--method", choices=["linear", "exponential"], default="linear", help="default: linear"
    )
    parser.add_argument(
        "--open-age", metavar="AGE", type=int, help="make this age the start of the open group"
    )


def build(table: pd.DataFrame, args: argparse.Namespace, notes: list[str]) -> Model:
    """From deaths and people at risk if the table has them, and else from death rates."""
    check_single(table, [name for name in ("state", "age") if name in table])
    if "population" not in table:
        table = table.rename(columns={"exposure": "population"})
    if "deaths" in table and "population" in table:
        table = table.drop(columns="mx", errors="ignore")
    elif "rate" in table and "mx" not in table:
        table = table.rename(columns={"rate": "mx"})
        notes.append("Took 'rate' as deaths per person-year.")
    elif "mx" not in table:
        raise InputError(
            f"A model needs deaths and population, or death rates, and the file has "
            f"{quoted(table, 12)}. Add a column, or name one: --column NAME=deaths, "
            "NAME=population or NAME=mx."
        )
    if args.open_age is not None:
        if "mx" in table and "population" not in table:
            notes.append(f"The rates at age {args.open_age} stand for all older ages.")
        return _model(table, args.open_age)
    return _oldest_model(table, args.method, notes)


def _model(table: pd.DataFrame, open_age: int | None) -> Model:
    if "mx" not in table:
        return Model.from_counts(table, open_age=open_age)
    if open_age is None:
        return Model.from_rates(table)
    if "population" in table:
        return Model.from_rates(table).merge_ages(open_age=open_age)
    position(np.unique(table["age"]), open_age)
    return Model.from_rates(table[table["age"] <= open_age])


def _oldest_model(table: pd.DataFrame, method: str, notes: list[str]) -> Model:
    """End earlier than the file does if its oldest ages, with hardly anyone, make no life table."""
    younger = [int(age) for age in np.unique(table["age"])[-2::-1] if age >= _OLD]
    if not younger or (table.select_dtypes("number") < 0).any(axis=None):
        return _model(table, None)
    for open_age in [None, *younger]:
        with suppress(InputError):
            model = _model(table, open_age)
            model.life_table(method=method)
            if open_age is not None:
                notes.append(
                    f"The open group starts at {open_age}: the rates at older ages are missing, "
                    f"zero, or too high for the {method} method. --open-age chooses another age."
                )
            return model
    return _model(table, None)
