"""Lesson 9: the regression system."""

from mstate.course.checking import Answer
from mstate.papers import rogers_castro
from mstate.schedules.logit_system import m_ratio


def last_peak() -> Answer:
    equations = rogers_castro.regression_system("females", "Swedish").equations

    def zero_of(name: str) -> float:
        b = equations[name]
        return -(b["intercept"] + b["delta12"] * 0.604 + b["low_point"] * 14.81) / b["high_peak"]

    return Answer(
        zero_of("lambda2"),
        "Set the equation for λ2 to zero, and solve it for the high peak.",
        [(zero_of("sigma2"), "That is where σ2 reaches zero. Another slope gets there first.")],
    )


def survey() -> Answer:
    ratio = (18 / 900) / (56 / 700)

    def children(ratio: float) -> float:
        curve = rogers_castro.regression_schedule(
            "females", m_ratio=ratio, low_point=14, high_peak=22
        )
        return curve.measures().to_frame().value["percent_0_14"]

    return Answer(
        children(ratio),
        "Work out the M-ratio, give it to regression_schedule, and take the curve's measures.",
        [(children(18 / 56), "The M-ratio is a ratio of rates. Divide each count by its people.")],
    )


def round_trip() -> Answer:
    system = rogers_castro.regression_system("males", "simplified", decimals=3)
    curve = system.schedule(m_ratio=0.386, low_point=13.5, high_peak=23)
    return Answer(
        m_ratio(curve),
        "Sum the curve at ages 0.5 to 4.5, and divide by its sum at 20.5 to 24.5.",
        [
            (0.386, "That went in. Nothing in the equations makes it come out again."),
            (curve(range(5)).sum() / curve(range(20, 25)).sum(), "Use the middle of each year."),
        ],
    )
