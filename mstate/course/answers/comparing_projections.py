"""Lesson 4: comparing projections."""

from mstate.course.checking import Answer
from mstate.papers import just_liaw


def invented() -> Answer:
    conventional, preferred = (
        just_liaw.model().project(1, terminal=terminal).totals.sum(axis=1)
        for terminal in ("conventional", "preferred")
    )
    return Answer(
        conventional[1] - preferred[1],
        "The table `everyone` has each projection's total, year by year.",
        [(conventional[1] - conventional[0], "That is all its growth, and some of that is real.")],
    )


def replacement() -> Answer:
    generation = just_liaw.model().life_table().net_reproduction_rate
    return Answer(
        1 / generation,
        "Growth stops when each generation equals the last. What is their ratio now?",
        [
            (generation, "That is the net reproduction rate. What factor takes it to 1?"),
            (2 - generation, "Adding the shortfall is not quite enough: divide."),
        ],
        tolerance=0.003,
    )


def restless() -> Answer:
    sweden = just_liaw.model()
    before, after = (
        100 * sweden.replace(move_rates=factor * sweden.move_rates).stable().shares()["Stockholm"]
        for factor in (1, 2)
    )
    return Answer(
        after,
        "Use sweden.replace(move_rates=2 * sweden.move_rates).",
        [
            (before, "That is the share with the rates of 1974. The new one is near it."),
            (after / 100, "Give it in per cent."),
        ],
        tolerance=0.003,
    )
