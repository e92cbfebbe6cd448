import re
from base64 import b64decode
from datetime import UTC, datetime

import pandas as pd
import pytest

from mstate import InputError, Model, datasets
from mstate.widgets import Uploader, upload

SMALL = "age;population;deaths\n0;1.000;10\n1;2.000;100\n"


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(upload, "_picture", lambda model: b"picture")


def send(uploader, content, name="mine.csv"):
    """What the browser does."""
    data = memoryview(content.encode())
    file = {"name": name, "type": "", "size": len(data), "content": data}
    uploader.upload.value = [file | {"last_modified": datetime(2020, 1, 1, tzinfo=UTC)}]


def page(uploader):
    return uploader._report.value


def test_the_untidy_example_gives_the_clean_model_and_a_still(sweden_counts):
    file = datasets.path("examples/untidy_sweden_1974")
    uploader = Uploader(file, columns={"Daughters born": "births"})
    expected = Model.from_counts(sweden_counts).to_frame()
    pd.testing.assert_frame_equal(uploader.model.to_frame(), expected)
    still = uploader._repr_mimebundle_()
    assert b64decode(still["image/png"]).startswith(b"\x89PNG")
    for shown in (page(uploader), still["text/plain"]):
        assert "Rest of Sweden" in shown and "All ages" in shown


def test_menus_choose_the_year_and_sex():
    name = "sweden_mx_abridged_decadal_wpp2024"
    uploader = Uploader(datasets.path(name))
    before = uploader.picture
    uploader.choices["year"].value = 2010
    assert list(uploader.choices) == ["year", "sex"] and uploader.picture != before
    expected = datasets.load(name).query("year == 2010 and sex == 'female'").mx.tolist()
    assert uploader.model.death_rates.iloc[:, 0].tolist() == uploader.table.mx.tolist() == expected


def test_a_refusal_replaces_the_old_model_until_it_is_settled(quick):
    uploader = Uploader(datasets.path("sweden_1974_females"))
    send(uploader, SMALL)
    assert (uploader.model, uploader.table, uploader.picture) == (None, None, b"")
    assert "mine.csv: Row 2" in page(uploader) and "Stockholm" not in page(uploader)
    uploader.decimal.value = ","
    assert (uploader.table.population.tolist(), uploader.problem) == ([1000, 2000], "")
    uploader.reset()
    assert (len(uploader.model.states), uploader.decimal.value) == (2, None)


def test_the_template_gives_a_model_once_it_is_filled_in(quick):
    template = b64decode(re.search(r'base64,([^"]+)', upload._template_link())[1]).decode()
    uploader = Uploader()
    assert "Choose a" in repr(uploader)
    send(uploader, template)
    assert "is missing" in uploader.problem and len(uploader.table) == 36
    filled = re.sub(r"(to \d+|over),,", r"\1,900,", template)
    send(uploader, re.sub(r",(?=,|\n)", ",9", filled))
    assert uploader.model.states == ("North", "South")
    assert (uploader.model.death_rates == 0.01).all(axis=None)


def test_many_places_without_moves_are_seen_one_at_a_time(quick):
    rows = [f"P{i},{age},{i / 100}" for i in range(1, 10) for age in (0, 1)]
    uploader = Uploader("\n".join(["country,age,mx", *rows]).encode())
    uploader.choices["state"].value = "P8"
    assert uploader.model.states == ("P8",) and "<td>12.5</td>" in page(uploader)


def test_labels_stay_text():
    uploader = Uploader()
    rows = [f"{state},{age},100,9" for state in ("<img>", "$x^$") for age in (0, 1, "Total")]
    send(uploader, "\n".join(["state,age,population,deaths", *rows]), name="<script>.csv")
    assert uploader.model.states == ("<img>", "$x^$") and uploader.problem == ""
    assert "<img" not in page(uploader) and "<script" not in page(uploader)
    assert "&lt;img&gt;" in page(uploader) and "mathjax_ignore" in page(uploader)


def test_an_unknown_option_is_refused():
    with pytest.raises(InputError, match="Did you mean 'columns'"):
        Uploader(column={})
