"""The observed schedules that survive: Swedish women to and from Stockholm in 1974."""

import numpy as np
import pandas as pd

from mstate import datasets
from mstate.errors import check_choice
from mstate.schedules.graduation import graduate_rates

ORIGINS = ("Stockholm", "Rest of Sweden")
OPEN_AGE = {1: 84, 5: 80}  # by width of age group, as in the titles of Tables 3.3 and 3.4


def observed_counts(origin: str = "Stockholm", *, width: int = 1) -> pd.DataFrame:
    """Migrants and population by age: single years to 84+, or five-year groups to 80+.

    `origin` is "Stockholm", "Rest of Sweden", or "Sweden" for the two flows together.
    """
    check_choice("origin", origin, [*ORIGINS, "Sweden"])
    check_choice("width", width, OPEN_AGE)
    rows = datasets.load("sweden_1974_females")
    if origin != "Sweden":
        rows = rows[rows.state == origin]
    rows = rows.assign(migrants=rows.filter(like="to_").sum(axis=1))
    age = np.minimum(rows.age // width * width, OPEN_AGE[width])
    return rows.groupby(age)[["migrants", "population"]].sum()


def observed_rates(origin: str = "Stockholm", *, width: int = 1) -> pd.Series:
    """Annual out-migration rates by age. The single-year ones sum to the observed GMR."""
    counts = observed_counts(origin, width=width)
    return (counts.migrants / counts.population).rename(origin)


def unit_rates(origin: str = "Stockholm", *, width: int = 1) -> pd.Series:
    """What the paper fits: 85 single-year rates that sum to 1.

    With `width=5` they are graduated from five-year groups by its spline (section 3.1).
    """
    rates = graduate_rates(observed_rates(origin, width=width), method="spline", last_age=84)
    return rates / rates.sum()
