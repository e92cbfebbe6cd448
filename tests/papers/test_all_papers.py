"""The four papers together: nothing fails, nothing is left out, and the docs say so."""

import re
import runpy
from pathlib import Path

import pytest

from mstate import datasets
from mstate.papers import PAPERS, reproduce

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def rows():
    return reproduce()


def test_nothing_fails_and_every_departure_has_its_reason(rows):
    assert rows[rows.status == "failed"].empty
    assert (rows[rows.status != "exact"].note != "").all()
    assert not rows.duplicated(["paper", "exhibit", "cell"]).any()


@pytest.mark.parametrize("paper", PAPERS)
def test_every_published_number_is_judged(rows, paper):
    published, judged = datasets.load(f"published/{paper}"), rows[rows.paper == paper]
    assert judged.published.count() == len(published)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_exhibit_that_agrees_is_compared_in_a_lesson(rows, paper):
    lessons = "".join(
        path.read_text("utf-8") for path in datasets.folder("notebooks").glob("*.ipynb")
    )
    agreeing = rows[(rows.paper == paper) & rows.status.isin(["exact", "close"])].exhibit.unique()
    assert [name for name in agreeing if f"{paper}, {name}: " not in lessons] == []


def test_the_docs_have_todays_figures(rows):
    writer = runpy.run_path(str(ROOT / "docs" / "write_reproduction.py"))
    assert writer["PAGE"].read_text("utf-8") == writer["page"](rows), (
        "Run docs/write_reproduction.py"
    )
    headline = re.search(r"([\d,]+) published numbers", (ROOT / "README.md").read_text("utf-8"))
    assert headline[1] == f"{rows.status.isin(['exact', 'close']).sum():,}"
