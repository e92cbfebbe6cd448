"""What must hold for any system."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from systems import random_counts

import mstate as ms

systems = st.builds(
    random_counts,
    seed=st.integers(0, 10**6),
    states=st.integers(1, 6),
    width=st.sampled_from([1, 5]),
    links=st.sampled_from([0.2, 1.0]),
)
methods = st.sampled_from(["linear", "exponential"])
quick = settings(max_examples=20)


@quick
@given(systems, methods)
def test_people_are_conserved(counts, method):
    counts = counts.assign(births=0, deaths=counts.deaths.where(counts.age == 85, 0))
    model = ms.Model.from_counts(counts)
    run = model.project(10, method=method)
    assert run.aged(10, 80).loc[10].sum() == pytest.approx(run.aged(0, 70).loc[0].sum(), rel=1e-9)
    np.testing.assert_allclose(model.life_table(method=method).l(85).sum(), 1)


@quick
@given(systems, methods)
def test_nothing_is_negative_and_the_accounts_balance(counts, method):
    model = ms.Model.from_counts(counts)
    run = model.project(20, method=method)
    c = run.components
    assert run.to_frame().population.min() >= 0 and c.min().min() >= 0
    assert model.life_table(method=method).to_frame().iloc[:, 3:].min().min() >= 0
    np.testing.assert_allclose(
        c.opening + c.births - c.deaths + c.moves_in - c.moves_out, c.closing
    )


def test_a_long_chain_of_fast_moves_stays_positive():
    counts = random_counts(0, states=7, moving=0)
    for i in range(6):
        counts.loc[(counts.state == f"s{i}") & (counts.age == 20), f"to_s{i + 1}"] = (
            counts.population
        )
    S = ms.Model.from_counts(counts).life_table(method="exponential").S(20)
    assert S.min().min() >= 0 and S.sum().max() <= 1


@quick
@given(systems, methods)
def test_the_order_of_rows_and_columns_does_not_matter(counts, method):
    shuffled = counts.sample(frac=1, random_state=1).sample(frac=1, axis=1, random_state=2)
    first, second = map(ms.Model.from_counts, (counts, shuffled))
    for ask in (
        lambda model: model.life_table(method=method).expectancy(20),
        lambda model: model.project(15, method=method).totals,
        lambda model: model.stable(method=method).reproductive_value,
    ):
        pd.testing.assert_frame_equal(ask(first), ask(second), check_like=True)


@quick
@given(systems, methods)
def test_identical_states_merge_to_the_one_state_answer(counts, method):
    model = ms.Model.from_counts(counts)
    alike = {
        name: pd.DataFrame(dict.fromkeys(model.states, getattr(model, name)["s0"]))
        for name in ("death_rates", "birth_rates")
    }
    model = model.replace(**alike)
    merged = model.merge_states()
    years = model.life_table(method=method).expectancy().sum(axis=1)
    np.testing.assert_allclose(years, merged.life_table(method=method).expectancy().squeeze())
    totals = [m.project(30, method=method).totals.sum(axis=1) for m in (model, merged)]
    np.testing.assert_allclose(*totals, rtol=1e-9)


@settings(max_examples=10)
@given(st.integers(0, 10**6), methods)
def test_a_long_projection_reaches_the_stable_population(seed, method):
    model = ms.Model.from_counts(random_counts(seed))
    run, stable = model.project(2000, method=method), model.stable(method=method)
    np.testing.assert_allclose(run.growth_rates.loc[2000], stable.growth_rate, atol=1e-9)
    np.testing.assert_allclose(run.population(2000) / run.totals.loc[2000].sum(), stable.structure)
