"""Lesson 3: the preferred approach."""

import numpy as np

from mstate.course.checking import Answer
from mstate.papers import just_liaw


def ten_years_on() -> Answer:
    sweden = just_liaw.model()
    staying, women = sweden.life_table().S(85).to_numpy(), sweden.population.loc[85]
    return Answer(
        (np.linalg.matrix_power(staying, 10) @ women).sum(),
        "Multiply the open group's two numbers by the matrix ten times, and add them up.",
        [
            ((staying**10 @ women).sum(), "** works cell by cell. Use np.linalg.matrix_power."),
            ((staying @ women).sum(), "That is after one year."),
        ],
        tolerance=0.003,  # tight enough to notice the movers
    )


def wide_groups() -> Answer:
    def gap(rate_times_width: float) -> float:
        return np.exp(-rate_times_width) - (2 - rate_times_width) / (2 + rate_times_width)

    return Answer(
        gap(5 * 0.3),
        "Subtract (1 - hd/2) / (1 + hd/2) from exp(-hd).",
        [(gap(0.3), "That is for one year. The group is five years wide.")],
    )


def life_expectancy() -> Answer:
    return Answer(
        "no",
        'Answer "yes" or "no".',
        [("yes", "Follow the chain from M to e. Where does S come into it?")],
    )
