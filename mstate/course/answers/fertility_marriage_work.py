"""Lesson 12: fertility, marriage and work."""

import numpy as np

from mstate.course.checking import Answer
from mstate.papers import rogers_planck
from mstate.schedules.double_exponential import DoubleExponential


def postponed() -> Answer:
    curve = DoubleExponential.fit(rogers_planck.observed_rates("fertility").loc[15:49]).schedule
    later = curve.replace(mu=curve.mu + 4)
    return Answer(
        later.gross_rate(start=35) / later.gross_rate(),
        "Add 4 to mu, and divide the gross rate from age 35 by the whole gross rate.",
        [
            (
                curve.gross_rate(start=35) / curve.gross_rate(),
                "That is the share before the delay.",
            ),
            (later.gross_rate(start=35), "That is daughters per woman. Give their share of all."),
        ],
        tolerance=0.01,
    )


def nine_in_ten() -> Answer:
    return Answer(
        -np.log(1 - 0.9),
        "The share who never marry is exp(-gross rate). Set it to 0.1.",
        [
            (0.9, "The gross rate is not the share who marry: those at risk grow fewer with age."),
            (-np.log(0.9), "That leaves nine in ten unmarried."),
        ],
    )


def balance() -> Answer:
    accession, separation = 0.4, 0.02
    return Answer(
        accession / (accession + separation),
        "With a share p active, entries are 0.4 (1 - p) and exits 0.02 p. Make them equal.",
        [
            (1 - separation / accession, "Exits apply to the active alone, and not to everyone."),
            (separation / (accession + separation), "That is the share who are inactive."),
        ],
        tolerance=0.001,
    )
