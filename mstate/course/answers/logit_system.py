"""Lesson 10: the logit system."""

import numpy as np

from mstate.course.checking import Answer
from mstate.papers import rogers_castro
from mstate.schedules.logit_system import MIDPOINTS, SIMPLE_STANDARD, LogitSchedule, m_ratio


def double() -> Answer:
    return Answer(
        np.log(2) / 2,
        "With ρ = 1, every small rate is multiplied by exp(2γ).",
        [(np.log(2), "Brass's logit has a factor of one half, so the multiplier is exp(2γ).")],
        tolerance=0.05,  # admits the slider's answer as well as the formula's
    )


def five_year_rule() -> Answer:
    single = SIMPLE_STANDARD.scaled(stop=85)(MIDPOINTS)
    grouped = single.reshape(17, 5).sum(axis=1)
    entropy = -(grouped @ np.log(grouped))
    return Answer(
        entropy / 2,
        "Add the standard's rates in fives, and take half the entropy of the 17 sums.",
        [
            (entropy, "That is H. The rule has H/2."),
            (-(single @ np.log(single)) / 2, "That is for single years. Group the rates first."),
        ],
    )


def other_direction() -> Answer:
    rates, standard = (
        rogers_castro.unit_rates("Rest of Sweden"),
        rogers_castro.standards()["females"],
    )
    by_ratio = LogitSchedule.from_m_ratio(m_ratio(rates), standard=standard).rho
    by_all = LogitSchedule.from_rates(rates, standard=standard).rho
    return Answer(
        [by_ratio, by_all],
        "Use from_m_ratio and from_rates, each with standard=female.",
        [([by_all, by_ratio], "Give the M-ratio's estimate first.")],
    )
