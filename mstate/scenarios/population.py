"""A scenario's starting population, in whichever layout it comes, and the ages that it implies."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from mstate.ages import check_ages
from mstate.errors import InputError
from mstate.results import Array
from mstate.schedules.schedule import check_number


def indexed_by_age(population: Any) -> Any:
    """People with age as the index, if it came as a column."""
    if not isinstance(population, pd.DataFrame) or "age" not in population:
        return population
    if population.duplicated([name for name in ("state", "age") if name in population]).any():
        raise InputError("population has an age twice for one state. Select one year and sex.")
    table = population.set_index("age")
    if "population" not in table:
        return table
    if "state" not in table:
        return table["population"]
    return pd.concat(dict(iter(table.groupby("state", sort=False)["population"])), axis=1)


def ages_of(ages: Any, population: Any) -> Array:
    """The ages given, or else those of the population."""
    if ages is None and isinstance(population, Mapping):
        population = next(iter(population.values()), None)
    if ages is None and isinstance(population, pd.DataFrame | pd.Series):
        ages = population.index
    if not isinstance(ages, Iterable):
        raise InputError("The scenario has no ages. Give ages=range(86), say, or a population.")
    numbers = np.sort([check_number("An age", age, low=0) for age in ages])
    for age in numbers[numbers % 1 != 0]:
        raise InputError(f"An age is {age:g}. Give the start of each age group, in whole years.")
    check_ages(numbers.astype(int))
    return numbers.astype(int)
