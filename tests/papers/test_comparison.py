import math

import pandas as pd
import pytest

import mstate as ms
from mstate.papers.comparison import Exhibit, Paper, ReproductionError, close, differs, given


def paper(computed, *rules):
    invented = Paper("invented", [Exhibit("Table", lambda: computed, rules)])
    vars(invented)["printed"] = {"Table": {"a, x": "1.20", "b, x": "3.76e6"}}
    return invented


@pytest.mark.parametrize(
    ("value", "rules", "status"),
    [
        (1.205, [], "exact"),
        (1.206, [], "failed"),
        (1.23, [close("a*", 0.03, "why")], "close"),
        (1.24, [close("a*", 0.03, "why")], "failed"),
        (1.23, [close("b*", 0.03, "why")], "failed"),
        (1.3, [close("*", lambda cell, published: published / 10, "why")], "close"),
        (9, [differs("a*", "why")], "differs"),
        (1.2, [given("a*", "why")], "input"),
        (math.nan, [close("*", 1, "why")], "failed"),
        (math.nan, [differs("a*", "why")], "failed"),
    ],
)
def test_statuses(value, rules, status):
    rows = paper({"a, x": value, "b, x": 3_764_000}, *rules).reproduce()
    assert rows.status.tolist() == [status, "exact"]


def test_a_cell_that_is_not_computed_fails():
    assert paper({"a, x": 1.2}).reproduce().status.tolist() == ["exact", "failed"]


def test_a_lesson_stops_on_a_failure_or_on_comparing_nothing():
    table = pd.DataFrame({"x": [1.2, 3.76e6]}, index=["a", "b"])
    assert "2 exact" in repr(paper({}).compare("Table", table))
    with pytest.raises(ReproductionError, match="a, x"):
        paper({}).compare("Table", table + 1)
    with pytest.raises(ms.InputError, match="Name them"):
        paper({}).compare("Table", table.T)
