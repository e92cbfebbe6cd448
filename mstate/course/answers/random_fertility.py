"""Lesson 19: random fertility."""

from mstate.course.checking import Answer
from mstate.papers import hartmann
from mstate.stochastic import RandomWalk, simulate


def years_to_the_barrier() -> Answer:
    distance, sd = 2.1 - 1.6, 0.1
    return Answer(
        (distance / (2 * sd)) ** 2,
        "The standard deviation after t years is σ√t. Set twice that to the distance.",
        [
            (distance / (2 * sd), "That is √t. Variances add up, and standard deviations do not."),
            ((distance / sd) ** 2, "That is for one standard deviation. The band has two."),
        ],
    )


def larger_steps() -> Answer:
    walks = (RandomWalk(initial=2.1, sd=sd, low=1.6, high=2.4) for sd in (0.1, 0.3))
    calm, wild = (simulate(hartmann.model(), 50, seed=1, tfr=w).total.std()[50] for w in walks)
    return Answer(
        "less" if wild < calm else "more",
        'Give spread() a RandomWalk with each step size, and answer "more" or "less".',
        [("more", "The barriers fix the range. How long does a boom last when steps are large?")],
    )


def first_doubt() -> Answer:
    doubt = hartmann.simulate("Table 3.5", seed=1).dependency_ratio("old").std()
    year = doubt.index[doubt > 1e-9][0]
    return Answer(
        year,
        "When does the first cohort born in the projection enter the ratio?",
        [
            (year - 1, "The babies of the first step are aged 0 in 2001, not in 2000."),
            (2001, "Children are in neither part of the old-age ratio."),
        ],
        tolerance=0,
    )
