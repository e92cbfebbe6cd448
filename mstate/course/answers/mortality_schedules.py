"""Lesson 11: mortality schedules."""

import numpy as np
import pandas as pd

from mstate import datasets
from mstate.course.checking import Answer
from mstate.schedules.mortality import HeligmanPollard


def _men() -> pd.DataFrame:
    table = datasets.load("australia_mx_abridged_decadal_wpp2024").query("sex == 'male'")
    return table.pivot(index="age", columns="year", values="mx")


def doubling() -> Answer:
    XS = HeligmanPollard.fit(_men()[1950]).schedule.parameters["XS"]
    return Answer(
        XS * np.log(2),
        "While it is small the term is QS exp(x / XS). Solve exp(years / XS) = 2.",
        [
            (XS, "In XS years the term is multiplied by e, about 2.72. Doubling takes less."),
            (XS * np.log10(2), "Use the natural logarithm."),
        ],
        tolerance=0.01,
    )


def survivors() -> Answer:
    alive = np.exp(-HeligmanPollard.fit(_men()[1950]).schedule.gross_rate(stop=85))
    return Answer(
        alive**0.5,
        "l(85) is exp(-gross rate). What does halving the exponent do?",
        [
            (2 * alive, "Halving the rates does not double the survivors: survival multiplies."),
            (1 - (1 - alive) / 2, "That halves the deaths. Those who are spared face later risks."),
        ],
        tolerance=0.02,
    )


def no_infant_deaths() -> Answer:
    fits = HeligmanPollard.fit_many(_men().loc[:, :1980], hold={"XA": 21, "sigma": 0.25})
    Q0 = fits.to_frame().set_index("year")["Q0"]
    slope, intercept = np.polyfit(Q0.index, Q0, 1)
    return Answer(
        -intercept / slope,
        "Regress Q0 itself on the year, and find where the line reaches zero.",
        [(-intercept / slope - 1980, "That is the number of years after 1980. Give the year.")],
        tolerance=0.0005,
    )
