"""Lesson 8: the sensitivity of a migration schedule."""

import numpy as np

from mstate.course.checking import Answer
from mstate.papers import rogers_castro
from mstate.widgets.two_regions import stockholm_under


def latest_peak() -> Answer:
    alpha2 = rogers_castro.standards()["simplified"].alpha2
    return Answer(
        np.e * alpha2,
        "Differentiate ln(λ2/α2) / λ2 in λ2, and set the result to zero.",
        [
            (np.e, "That is σ2 = λ2/α2. Give λ2 itself."),
            (alpha2, "That is where the top is lowest. Where is it latest?"),
        ],
    )


def half_the_children() -> Answer:
    standard = rogers_castro.standards()["simplified"]
    shifts = [
        curve.measures().to_frame().value["parental_shift"]
        for curve in (standard, standard.replace(a1=standard.a1 / 2))
    ]
    years = np.log(2) / standard.alpha2
    return Answer(
        years,
        "Write equation (7) for δ12 and for δ12 / 2, and subtract.",
        [
            (-years, "Check the sign. A lower rate of children matches that of older adults."),
            (shifts[1] - shifts[0], "That is measured on the curve. Use equation (7)."),
        ],
    )


def level_for_shape() -> Answer:
    from scipy.optimize import brentq

    standard = rogers_castro.standards()["simplified"]
    target = stockholm_under(standard.replace(mu2=24).scaled(stop=85)).years
    factor = brentq(lambda f: stockholm_under(standard.scaled(f, stop=85)).years - target, 0.5, 1)
    return Answer(
        100 * (1 - factor),
        "Find the years for μ2 = 24, then lower the standard's GMR until its years match.",
        [
            (100 * factor, "That is the share of the GMR that remains. Give the cut."),
            (1 - factor, "Give it in per cent."),
        ],
        tolerance=0.05,  # found by trial, to a fifth of a point
    )
