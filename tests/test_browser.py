"""The course as a student meets it. Set MSTATE_SCREENSHOTS to a folder to keep the pictures."""

import os
import urllib.error
import urllib.request
from pathlib import Path

import pytest
from browsing import LAPTOP, PICTURE, chromium, close_notebook, jupyterlab, run_all, serving
from playwright.sync_api import expect

from mstate import datasets

DASHBOARDS = sorted(path.stem for path in datasets.folder("widgets").glob("*.ipynb"))


@pytest.fixture(scope="module")
def browser():
    with chromium() as context:
        yield context


@pytest.fixture(scope="module")
def address(browser, tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as announced:
        yield announced


@pytest.fixture(scope="module")
def lab(browser, address):
    page = browser.new_page()
    page.goto(address)
    expect(page.get_by_role("heading", name="0. Start here")).to_be_visible()
    keep(page, "start")
    close_notebook(page)
    return page


def keep(page, name):
    if folder := os.environ.get("MSTATE_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png")


def move(page, label=""):
    """Send a slider to an end, and wait for both the picture and the numbers to answer."""
    slider = page.locator(".widget-slider").filter(has_text=label).first
    explorer = slider.locator("xpath=ancestor::div[contains(@class, 'widget-vbox')][last()]")
    picture, numbers = explorer.locator(PICTURE), explorer.locator(".widget-html-content").last
    expect(picture).to_be_visible()
    before, read = picture.get_attribute("src"), numbers.text_content()
    handle = slider.get_by_role("slider").first
    at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
    handle.press("PageDown" if at_top else "PageUp")
    expect(picture).not_to_have_attribute("src", before)
    expect(numbers).not_to_have_text(read)
    box = picture.bounding_box()
    assert box["width"] > 500 and box["x"] + box["width"] <= LAPTOP["width"]


def test_the_server_wants_its_token(address):
    assert "token=" in address
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(address.partition("/lab")[0] + "/api/contents")


@pytest.mark.parametrize(
    ("lesson", "sliders"),
    [("08-schedule-sensitivity", ["δ12", "σ2"]), ("10-logit-system", ["γ", "ρ"])],
)
def test_a_lessons_sliders_move_its_picture_and_numbers(lab, lesson, sliders):
    run_all(lab, f"notebooks/{lesson}.ipynb")
    for label in sliders:
        move(lab, label)
    keep(lab, lesson)
    close_notebook(lab)


@pytest.mark.parametrize("name", DASHBOARDS)
def test_each_dashboard_answers_in_jupyterlab(lab, name):
    run_all(lab, f"widgets/{name}.ipynb")
    if name == "upload":
        with lab.expect_file_chooser() as chooser:
            lab.locator(".widget-upload").click()
        chooser.value.set_files(datasets.path("sweden_1974_females"))
        expect(lab.locator(".widget-vbox").first).to_contain_text("Rest of Sweden")
    else:
        move(lab)
    keep(lab, name)
    close_notebook(lab)


def test_dashboards_stand_alone_under_voila(browser, tmp_path):
    pytest.importorskip("voila")
    with serving(tmp_path, "voila", datasets.folder("widgets"), "--Voila.ip=127.0.0.1") as voila:
        page = browser.new_page()
        page.goto(f"{voila}voila/render/logit.ipynb")
        move(page, "ρ")
        keep(page, "voila")
        page.close()
