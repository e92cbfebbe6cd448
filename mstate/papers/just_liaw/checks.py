"""Every number and figure of Just & Liaw (1983), and what is expected of it."""

from functools import partial

import numpy as np
import pandas as pd

from mstate.model import Model
from mstate.papers.comparison import Exhibit, Paper, close, differs, given, no_data
from mstate.papers.just_liaw import case


def _appendix_a() -> pd.DataFrame:
    counts, model = case.counts(), case.model()
    counts["departures"] = counts.filter(like="to_").sum(axis=1)
    table = counts.groupby("state")[["population", "births", "deaths", "departures"]].sum()
    table["gross birth rate"] = model.birth_rates.sum()
    table["gross death rate"] = model.death_rates.sum()
    table["gross move rate"] = model.move_rates.sum().droplevel("destination")
    table["mean age"] = model.project(0).mean_age.iloc[0]
    table["e(0)"] = model.death_rates.apply(_life_expectancy)
    return table


def _life_expectancy(death_rates: pd.Series) -> float:
    return float(Model.from_rates(death_rates).life_table().expectancy().squeeze())


def _section_1() -> dict[str, float]:
    table = case.model().merge_states().life_table()
    oldest = case.projections()["conventional"].aged(85)
    oldest["Sweden"] = oldest.sum(axis=1)
    growth = 100 * oldest.pct_change().loc[1975]
    return {
        "L(84)": table.L(84).squeeze(),
        "L(85+)": table.L(85).squeeze(),
        "S(84)": table.S(84, terminal="conventional").squeeze(),
        **growth.add_prefix("85+ growth in 1975, "),
    }


def _survivorship(age: int, terminal: str, method: str) -> pd.DataFrame:
    return case.model().life_table(method=method).S(age, terminal=terminal)


def _growth_rates(youngest: int) -> pd.DataFrame:
    people = pd.DataFrame(
        {name: run.aged(youngest).sum(axis=1) for name, run in case.projections().items()}
    )
    return 100 * np.log(people).diff().dropna()


def _table_1() -> pd.DataFrame:
    return pd.DataFrame({"85+": _growth_rates(85).loc[1975], "total": _growth_rates(0).loc[1975]})


def _matrix(equation: int, age: int, terminal: str, method: str = "linear") -> Exhibit:
    # Half a unit in a rate's sixth decimal, times the 1/0.18² by which M⁻¹ magnifies it.
    cause = "The paper worked from rates rounded to six decimals."
    compute = partial(_survivorship, age, terminal, method)
    return Exhibit(f"Equation {equation}", compute, [close("*", 2e-5, cause)])


SPLIT = (
    "Depends on how 85+ was split, which is not printed. The split is a reconstruction, chosen by "
    "its likeness to these figures."
)
REPAIRED = (
    "The data are repaired from a damaged scan, with a few cells in doubt. The 39 surplus births "
    "alone add 0.001 points a year."
)
WHOLE_PERSONS = "The paper counts whole persons, and one in 51,000 is 0.002 points."
REDRAWN = "It prints no numbers. Lesson 4 redraws it from the projections."

PAPER = Paper(
    "just-liaw",
    [
        Exhibit("Section 1", _section_1),
        _matrix(5, 84, "conventional"),
        Exhibit("Equation 7", lambda: case.projections()["conventional"].aged(85).loc[1975]),
        _matrix(14, 84, "disaggregation-1"),
        _matrix(15, 85, "disaggregation-1"),
        _matrix(16, 94, "disaggregation-1"),
        _matrix(17, 94, "disaggregation-2"),
        _matrix(29, 84, "preferred"),
        _matrix(30, 85, "preferred"),
        _matrix(39, 84, "preferred", "exponential"),
        _matrix(40, 85, "preferred", "exponential"),
        Exhibit(
            "Table 1",
            _table_1,
            [
                given("disaggregation*", SPLIT),
                close("*, total", 0.005 + 0.002, REPAIRED),
                close("*, 85+", 0.005 + 0.002, WHOLE_PERSONS),
            ],
        ),
        Exhibit("Figure 1", rules=[no_data("*", REDRAWN)]),
        Exhibit("Figure 2", rules=[no_data("*", REDRAWN)]),
        Exhibit(
            "Appendix A",
            _appendix_a,
            [
                differs(
                    "Rest of Sweden, births", "39 surplus births in the scan were not located."
                ),
                differs("Rest of Sweden, departures", "Erratum: 12,384 stands for 12,884."),
                given("*, gross * rate", "A printed margin, used to repair the scan."),
                *(
                    given(f"*, {total}", "A printed margin, used to repair the scan.")
                    for total in ("population", "births", "deaths", "departures")
                ),
            ],
        ),
        Exhibit(
            "Appendix B",
            partial(_growth_rates, 0),
            [
                given("197?, disaggregation*", SPLIT),
                given("198[0-4], disaggregation*", SPLIT),
                close("*", 0.002, REPAIRED),
            ],
        ),
    ],
)
