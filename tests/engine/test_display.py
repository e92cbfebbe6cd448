import pytest
from systems import random_counts

import mstate as ms
from mstate.plots.style import colours

HOSTILE = {"s0": "<b>$\\nope$", "s1": "_hidden"}


@pytest.fixture
def results():
    model = ms.Model.from_counts(random_counts(0, states=2)).merge_states(HOSTILE)
    return [model, model.life_table(), model.project(10), model.stable()]


def test_labels_stay_text_in_html_and_in_plots(results):
    for result in results:
        assert "&lt;b&gt;" in result._repr_html_() and "<b>" not in result._repr_html_()
        ax = result.plot()
        ax.figure.canvas.draw()  # a label read as a formula would raise here
        assert len(ax.get_legend().get_texts()) == 2 and ax.get_xlabel() and ax.get_ylabel()


def test_the_pyramid_has_a_side_for_each_state(results):
    run = results[2]
    left, right = (patch.get_data().values for patch in run.plot_pyramid(5).patches)
    assert [-5 * left.sum(), 5 * right.sum()] == pytest.approx(run.totals.loc[5].tolist())


def test_a_state_keeps_its_colour():
    assert (
        colours(["Stockholm", "Rest of Sweden"]) == colours(["Rest of Sweden", "Stockholm"])[::-1]
    )
    eight = [f"{r}, {s}" for r in "ab" for s in ("never married", "married", "widowed", "divorced")]
    assert len(set(colours(eight))) == 8


def test_a_caution_stays_with_a_model():
    people = ms.Model.from_counts(random_counts(0)).population
    model = ms.Scenario(deaths=0.02, population=people, note="Invented people.").model()
    merged = model.merge_states().merge_ages(open_age=60)
    assert "Invented people." in repr(merged) and merged.project(5).warnings == (
        "Invented people.",
    )
