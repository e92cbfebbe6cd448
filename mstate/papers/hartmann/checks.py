"""Every number and figure of Hartmann (2004), and what is expected of it."""

import math
from functools import cache, partial

import pandas as pd

from mstate.papers.comparison import Exhibit, Paper, Rule, close, differs, given, no_data
from mstate.papers.hartmann import case, migration

PATHS = 10_000  # our own Monte Carlo error is then a tenth of the paper's
ERROR_OF_STD = 1 / math.sqrt(2 * 99)  # relative, for a standard deviation from 100 paths

RECONSTRUCTED = "The paper prints nothing by age, so every age pattern is a reconstruction"
MEANS = close(
    "*mean, *",
    lambda _, published: 0.02 * published,
    f"Within 2%. {RECONSTRUCTED}, any Fourier series is synthetic, and its means are of 100 paths.",
)
SPREADS = close(
    "*std, *",
    lambda _, published: 3 * ERROR_OF_STD * published,
    "Within three standard errors of an estimate from 100 paths, or 21%. The barrier rule is the "
    "one of four readings of equation (1) that agrees.",
)
FOURIER_SPREADS = differs(
    "*std, *",
    "The spread depends on the series, and ours is synthetic. The real one also gives only 0.7 to "
    "0.8 of these. Probable cause: the paper's runs used 49 of each path's 50 years (lesson 18).",
)
START = given("2000, *", "The starting population. The UN's, used here, is within 0.005% of it.")
RESTATED = "It restates the table's own mean or standard deviation, so it is no further evidence."
DERIVED = [given("*gain, *", RESTATED), given("*margin, *", RESTATED)]
EXTREMES = no_data("*", "The extremes of one set of 100 paths, whose random numbers are unknown.")
STAND_IN = given("*", "It sets the synthetic series of net migration, or the AR(1) process.")

# The figures print no numbers. Each row says what is gone, and what a lesson draws in its place.
FIGURES = {
    ("1.1",): "The TFR of 1900-1999 is not printed. Lesson 17 draws Gapminder's, for 1964-2013.",
    ("2.1", "2.2"): "The flows are not printed. Lesson 20 draws a synthetic change of regime.",
    ("3.1", "3.2"): "The series is not printed. Lesson 18 draws a synthetic stand-in.",
    ("3.3", "3.4", "3.5"): "Migrants' ages are not printed. Lesson 17 draws a model schedule.",
    ("3.6", "3.7", "3.8"): "The 100 results are not printed. Lesson 18 draws 100 of its own.",
    ("3.9", "3.10"): "The 100 results are not printed. Lesson 19 draws 100 of its own.",
    ("3.11", "3.12"): "The 100 results are not printed. Lesson 20 draws 100 of its own.",
    ("4.1",): "The path is not printed. Lesson 20 draws one of its own.",
}


@cache
def _table(name: str, seed: int) -> pd.DataFrame:
    paths = 1 if name in ("I", "II") else PATHS
    table = case.table(case.simulate(name, paths=paths, seed=seed, progress=False))
    opening = case.model().population.sum()
    table.loc["gain"] = (table.loc["mean"] - [opening.sum(), opening.male, opening.female]) / 50
    return table


def _tables(names: tuple[str, ...], seed: int) -> pd.DataFrame:
    return pd.concat({name: _table(name, seed) for name in names})


def _table_3_2() -> pd.DataFrame:
    return _tables(("I", "II"), 0).xs("mean", level=1)


def _section_3_2(seed: int) -> dict[str, float]:
    added = _table("Table 3.7", seed) - _table("Table 3.6", seed)
    return {"added by 20,000 migrants a year": added.at["mean", "both sexes"]}


def _section_3_3(seed: int) -> dict[str, float]:
    run = case.simulate("F", paths=PATHS, seed=seed, progress=False)
    return {"std of mean migration": run.drawn("net_migrants").to_numpy().mean(axis=1).std(ddof=1)}


def paper(seed: int) -> Paper:
    """The checks on one seed's paths. They hold for any."""

    def pair(exhibit: str, names: tuple[str, str], *rules: Rule) -> Exhibit:
        return Exhibit(exhibit, partial(_tables, names, seed), [START, MEANS, *rules, *DERIVED])

    walks = [f"Table 3.{number}" for number in (5, 6, 7, 8)]
    within_1 = close("*", lambda _, published: 0.01 * published, f"Within 1%. {RECONSTRUCTED}.")
    copied = differs("D, gain, *", "Erratum: these are projection B's gains over again.")
    million = "Erratum: the paper's own Tables 3.6 and 3.7 differ by 1.43 million."
    halved = "Equation (3) implies twice this. It may be the figure for one sex."
    exhibits = [
        Exhibit("Table 3.1", rules=[no_data("m??imum", "The series is not printed."), STAND_IN]),
        Exhibit("Table 3.2", _table_3_2, [START, *DERIVED, within_1]),
        pair("Table 3.3", ("A", "B"), FOURIER_SPREADS),
        pair("Table 3.4", ("C", "D"), FOURIER_SPREADS, copied),
        *(Exhibit(name, partial(_table, name, seed), [MEANS, SPREADS, EXTREMES]) for name in walks),
        pair("Table 3.9", ("E", "F"), SPREADS, EXTREMES),
        Exhibit("Section 3.2", partial(_section_3_2, seed), [differs("*", million)]),
        Exhibit(
            "Equation 3",
            lambda: {"constant": (1 - migration.LAG_1) * migration.MEAN},
            [given(name, STAND_IN.note) for name in ("phi", "sd")],
        ),
        Exhibit(
            "Section 3.3",
            partial(_section_3_3, seed),
            [given("mean*", "It shows that F's mean was about 20,000."), differs("std*", halved)],
        ),
        *(
            Exhibit(f"Figure {number}", rules=[no_data("*", why)])
            for numbers, why in FIGURES.items()
            for number in numbers
        ),
    ]
    return Paper("hartmann", exhibits)


PAPER = paper(seed=2004)
