"""Lesson 16: projection with changing rates."""

from mstate.course.checking import Answer
from mstate.papers import rogers_planck
from mstate.scenarios import Scenario


def _women_in_2024(case: Scenario) -> float:
    return float(case.project(50).totals.loc[2024].sum())


def miniature() -> Answer:
    before, after = (share * 0.06 + (1 - share) * 0.03 for share in (0.8, 0.5))
    return Answer(
        before / after,
        "Work out the overall rate with each mix, and divide the old by the new.",
        [
            (after / before, "That is the true births over the projected. Turn it over."),
            (0.8 / 0.5, "The unmarried have babies too."),
        ],
    )


def without_fertility() -> Answer:
    constant, variable = rogers_planck.scenario(8), rogers_planck.scenario(8, variable=True)
    without = _women_in_2024(variable.replace(births=constant.births))
    return Answer(
        without - _women_in_2024(constant),
        "Project it for 50 years, and subtract the constant projection's total. Give women.",
        [
            (_women_in_2024(constant) - without, "Check the sign: does it have more, or fewer?"),
            (without - _women_in_2024(variable), "Compare it with the constant projection."),
        ],
    )


def own_scenario() -> Answer:
    constant = rogers_planck.scenario(8)
    return Answer(
        _women_in_2024(constant.scaled(births={1974: 1, 1994: 1.2})),
        "Give scaled(births=...) a path from a factor of 1 to a factor of 1.2. Give women.",
        [(_women_in_2024(constant.scaled(births=1.2)), "Your rise comes all at once, in 1974.")],
    )
