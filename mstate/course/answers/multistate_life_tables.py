"""Lesson 14: multistate life tables."""

import numpy as np

from mstate.course.checking import Answer
from mstate.papers import rogers_planck


def married_away() -> Answer:
    years = rogers_planck.life_expectancies(rogers_planck.scenario(8).model()).iloc[0]
    away, home = years["Rest of Sweden, married"], years["Stockholm, married"]
    return Answer(
        away / (away + home),
        "Two cells in her row of both.expectancy() are married years. Give a fraction.",
        [
            (away / years["total"], "That is a share of her whole life. Use her married years."),
            (home / (away + home), "That is the share in Stockholm."),
        ],
    )


def level_for_ninety() -> Answer:
    return Answer(
        -np.log(0.1),
        "The share who never marry is exp(-level).",
        [
            (-np.log(0.9), "exp(-level) is the share who do not marry."),
            (0.9, "A level is an accumulated risk, not a share."),
        ],
    )


def no_divorce() -> Answer:
    marital = rogers_planck.scenario(4)
    before, after = (
        case.model().life_table().expectancy().loc["never married"]
        for case in (marital, marital.scaled(moves={("married", "divorced"): 0}))
    )
    return Answer(
        after["married"] - before["married"],
        "Make the life table of the changed scenario, and compare the baby's married years.",
        [
            (before["divorced"], "Not all the divorced years become married ones. Compute it."),
            (after["married"], "Those are all her married years. How many are new?"),
        ],
        tolerance=0.02,  # the lesson's levels are rounded
    )
