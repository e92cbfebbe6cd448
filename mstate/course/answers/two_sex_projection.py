"""Lesson 17: two sexes."""

from mstate.course.checking import Answer
from mstate.papers import hartmann


def replacement() -> Answer:
    model = hartmann.model(tfr=1)
    life, shape = model.life_table(), model.birth_rates.female
    alive = sum(shape[x] * life.L(x).loc["female", "female"] for x in range(15, 50))
    return Answer(
        2.05 / alive,
        "Set the product of the three factors to one, and solve for the TFR.",
        [
            (2 / alive, "Fewer than half of the babies are girls: 1 in 2.05."),
            (2.05, "Some girls die before the ages of childbearing. Use L."),
        ],
        tolerance=0.002,
    )


def only_men() -> Answer:
    model, men = hartmann.model(), hartmann.migrant_shares()[["male"]]
    closed, opened = (
        model.project(50, net_migration=n * men).totals.loc[50].sum() for n in (0, 40_000)
    )
    return Answer(
        opened - closed,
        "Give net_migration a table with men only, and subtract projection I.",
        [
            ((opened - closed) / 2, "The men's shares add up to a half. Scale them to 20,000."),
            (opened, "That is the whole population. Subtract projection I."),
        ],
    )


def untouched() -> Answer:
    steps = 2030 - 2000
    return Answer(
        steps,
        "Fertility changes only the cohorts born during the projection. How old are they?",
        [(steps - 1, "That is the age of the babies of the first step, and they do differ.")],
    )
