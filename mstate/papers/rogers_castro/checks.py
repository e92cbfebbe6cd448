"""Every table, figure and exhibit of Rogers and Castro (1981), and what is expected of each."""

from functools import partial

import numpy as np

from mstate.papers.comparison import Exhibit, Paper, Rule, close, differs, given, no_data
from mstate.papers.rogers_castro import recomputed as redo
from mstate.papers.rogers_castro.derived import NOT_DERIVED, derived_measures
from mstate.papers.rogers_castro.sweden import observed_rates, published_fit
from mstate.papers.rogers_castro.tables import pooled_summary, standards


def _pooled(name: str, sex: str, *exceptions: Rule) -> Exhibit:
    return Exhibit(
        name,
        partial(pooled_summary, sex),
        [
            no_data("c, *", "one country's row for c is lost from Appendix B"),
            differs("delta1c, sd", ZEROS),
            *exceptions,
            close(
                "*",
                partial(redo.pooling_error, name),
                "pooled from Appendix B: five decimals, and single precision in the original",
            ),
        ],
    )


def _unprinted(why: str, *names: str) -> list[Exhibit]:
    return [Exhibit(name, rules=[no_data("*", why)]) for name in names]


def _inputs(use: str, *names: str) -> list[Exhibit]:
    return [Exhibit(name, rules=[given("*", use)]) for name in names]


DEFINING = [given(f"{name}, *", "defines the curve or its level") for name in NOT_DERIVED]
ROUNDED = "within the reach of the rounding of the printed parameters"
OFFSET = (
    "cause unknown: for all but Stockholm's males the mean age comes out about 0.12 higher and "
    "the share of 65+ about 0.16 higher, mostly beyond what rounding allows"
)
ZEROS = "cause unknown: Appendix B's lowest value of this measure is zero, and this table's is not"
REPAIRED = "pools a repaired cell of Appendix B, so it only checks the repair"
HELD = [
    given(f"{name}, Stockholm*", "held as printed: the data do not identify it")
    for name in ("mu3", "alpha3")
]

SECTION_2 = [
    *_unprinted(
        "the rates are only drawn; lesson 5 shows the Swedish flows instead",
        "Figure 2.1",
        "Figure 2.2",
        "Figure 2.3",
    ),
    *_unprinted("a diagram: any schedule's components redraw it", "Figure 2.4", "Figure 2.6"),
    *_unprinted("Table 2.1 redraws the curves; only Stockholm's rates survive", "Figure 2.5"),
    Exhibit(
        "Table 2.1",
        redo.table_2_1,
        [
            differs(
                "a1, Stockholm males",
                "erratum: delta12 times a2 is .042; .043 is one digit from .033",
            ),
            given("delta12, Stockholm males", "used to repair a1"),
            differs("jump, East Middle females", "erratum: the parameters give .049"),
            differs("beta12, South Middle females", "erratum: alpha1 / alpha2 gives .833"),
            *DEFINING,
            differs("mean_age, *", OFFSET),
            differs("percent_65_plus, *", OFFSET),
            close("*", partial(redo.within_rounding, "Table 2.1"), ROUNDED),
        ],
    ),
    Exhibit(
        "Section 2.2",
        lambda: {"E, Stockholm females": redo.stockholm_error(published_fit("Stockholm").schedule)},
        [
            differs("E, Stockholm females", "cause unknown: E runs from 7.1 to 7.5 as mu3 varies"),
            no_data("*", "the observed rates were not printed"),
        ],
    ),
]

SECTION_3 = [
    Exhibit(
        "Table 3.1",
        partial(
            redo.fitted_parameters,
            {"Stockholm 1 yr": "Stockholm", "Stockholm 5 yr": "Stockholm, five-year"},
        ),
        HELD,
    ),
    Exhibit(
        "Rogers & Planck Table 2",
        partial(
            redo.fitted_parameters,
            {"Stockholm": "Stockholm, 1984", "Rest of Sweden": "Rest of Sweden"},
        ),
        [
            *HELD,
            close(
                "a1, Stockholm",
                redo.drift_of_a1,
                "a1 is 0.0285, and which way it rounds depends on where mu3 is held",
            ),
        ],
    ),
    Exhibit("Section 3.2", lambda: {"gmr, Stockholm females": observed_rates("Stockholm").sum()}),
    *_unprinted(
        "the schedules that were fitted were not printed",
        "Table 3.1, regions 2-8",
        "Table 3.2",
        "Table 3.4",
        "Table 3.8",
    ),
    *_inputs(
        "repeats Appendix B's means, and defines the national curves",
        *(f"Table 3.{n}" for n in (3, 5, 6, 7)),
    ),
    *_unprinted("prints no numbers: Table 3.8 redraws it", "Figure 3.1"),
    _pooled(
        "Table 3.9",
        "males",
        given("mu2, *", REPAIRED),
        given("beta12, *", REPAIRED),
        differs("parental_shift, sd", ZEROS),
    ),
    _pooled(
        "Table 3.10",
        "females",
        given("gmr, sd", REPAIRED),
        differs("jump, mean", "erratum: the row's own ratio gives 0.03118, as pooling does"),
    ),
    *_unprinted(
        "its values of mu2 and lambda2 are not in the text; lesson 7 picks its own", "Figure 3.2"
    ),
    Exhibit(
        "Table 3.11",
        redo.table_3_11,
        [
            given("parental_shift, *", "a copy of Table 2.1's row, with 8 of 16 cells changed"),
            differs("*", "quoted from a paper of 1978; equation 7 on Table 2.1 does not give it"),
        ],
    ),
    Exhibit(
        "Table 3.12",
        partial(derived_measures, "Table 3.12"),
        [*DEFINING, close("*", partial(redo.within_rounding, "Table 3.12"), ROUNDED)],
    ),
    Exhibit(
        "Section 3.4",
        redo.section_3_4,
        [differs("shift with Stockholm's delta12", "erratum: the arithmetic gives 22.51")],
    ),
]

SECTION_4 = [
    *_inputs(
        "defines the regression system; the schedules behind it were not printed",
        "Table 4.1",
        "Table 4.2",
        "Section 4.4",
        "Section 4.5",
    ),
    Exhibit(
        "Exhibit 4.1",
        redo.exhibit_4_1,
        [
            *(given(name, "starts the calculation") for name in redo.STOCKHOLM_FACTS),
            close("alpha1", 0.0005 * (1 + 1.31), "the paper multiplies a rounded alpha2 by 1.31"),
            differs("E", "cause unknown: perhaps measured against the fitted curve, not the rates"),
        ],
    ),
    Exhibit(
        "Exhibit 4.2",
        redo.exhibit_4_2,
        [
            *(
                given(name, "set by the exhibit")
                for name in ("low_point", "high_peak", "beta12", "c")
            ),
            given("alpha1", "repeats alpha2"),
            no_data("E", "the Philippine rates were not printed"),
        ],
    ),
    *_unprinted("prints no numbers: Exhibit 4.1 redraws it", "Figure 4.1"),
    *_unprinted("only Stockholm's rates survive", "Figure 4.2"),
    *_unprinted("the Philippine rates are only drawn; Exhibit 4.2 gives the curve", "Figure 4.3"),
]

SECTION_5 = [
    Exhibit(
        "Section 5.2",
        redo.section_5_2,
        [no_data("*males, *", "the eight-region national standard was not printed")],
    ),
    *_unprinted(
        "the national standards were not printed",
        "Table 5.1",
        *(f"Figure 5.{n}" for n in range(1, 6)),
    ),
    Exhibit(
        "Table 5.2",
        redo.stand_in_gmrs,
        [
            given("*, 0.0, 1.0", "the standard is scaled to this GMR"),
            close(
                "*",
                redo.choice_of_standard,
                "national mean curves stand in for the unprinted standards: "
                "the tolerance is the range among the four stand-ins, "
                "so this checks the effect of gamma and rho, and not that of the country",
            ),
        ],
    ),
    *_inputs("repeats the medians of Tables 3.9 and 3.10, and defines the standards", "Table 5.3"),
    Exhibit(
        "Section 5.4",
        redo.section_5_4,
        [
            given("females, *", "a calibration: the grid of rho was found by searching for these"),
            differs(
                "males, *", "cause unknown: the grid that fits the females does not give these"
            ),
        ],
    ),
    Exhibit(
        "Table 5.4",
        lambda: {"delta1c": standards()["simplified"].measures().delta1c or np.nan},
        [differs("delta1c", "erratum: a1 / c is 6.67"), given("*", "defines the standard")],
    ),
    *_unprinted("only Stockholm's rates survive", "Figure 5.6"),
    *_unprinted("the Philippine rates are only drawn", "Figure 5.7"),
    *_inputs("pooled into Tables 3.9 and 3.10; its 510 schedules were not printed", "Appendix B"),
]

PAPER = Paper("rogers-castro", [*SECTION_2, *SECTION_3, *SECTION_4, *SECTION_5])
