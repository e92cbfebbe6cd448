"""Lesson 20: autoregressive migration."""

from mstate.course.checking import Answer
from mstate.papers import hartmann
from mstate.stochastic import AR1, simulate


def three_years_on() -> Answer:
    expected = AR1(mean=20_000, phi=0.57, sd=0, initial=50_000).sample(3, start=1, paths=1).mean()
    return Answer(
        expected[3],
        "Leave out the shocks, and apply the equation three times.",
        [
            (0.57**3 * 50_000, "It is the distance from the mean that shrinks, not the level."),
            (expected[2], "That is two years from now. Take one more step."),
        ],
    )


def paths_needed() -> Answer:
    variance = 0.14 * (1 - 0.14)
    return Answer(
        variance / 0.005**2,
        "Set p(1 - p)/n equal to the square of the standard error, and solve for n.",
        [(variance / 0.005, "0.005 is the standard error. The variance is its square.")],
    )


def workers_in_2040() -> Answer:
    both = hartmann.simulate("F", paths=1000, seed=1, years=40)
    model, shares = hartmann.model(), hartmann.migrant_shares()
    sources = {
        "fertility": (both.drawn("tfr"), 20_000),
        "migration": (2.0, both.drawn("net_migrants")),
    }
    doubt = {
        name: simulate(model, 40, tfr=tfr, net_migrants=z, net_migration=shares).aged(30, 65).std()
        for name, (tfr, z) in sources.items()
    }
    return Answer(
        max(doubt, key=lambda name: doubt[name][40]),
        'Replace one process at a time by a number. Answer "fertility" or "migration".',
        [("fertility", "It is for the total in 2050. But when were these people born?")],
    )
