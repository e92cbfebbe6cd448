import pytest

import mstate as ms
from mstate.course import check


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (80, "Correct."),
        ("80.1", "Correct."),
        (None, "Not answered yet"),
        (79, "give more digits"),
        (20, "Add her years in the Country"),
        ([20, 60], "a single value"),
        (object(), "Build M again"),
    ],
)
def test_verdicts(attempt, message):
    verdict = check("start.no_way_back", attempt)
    assert message in repr(verdict) and bool(verdict) == (message == "Correct.")


def test_an_unknown_exercise():
    with pytest.raises(ms.InputError, match="no exercise"):
        check("start.nothing", 1)
