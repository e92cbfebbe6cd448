import numpy as np
import pytest

import mstate as ms
from mstate.papers import ReproductionError, compare, hartmann
from mstate.papers.hartmann import checks, migration


def test_the_checks_hold_for_another_seed():
    rows = checks.paper(seed=1).reproduce()
    assert set(rows.exhibit) >= set(checks.PAPER.printed)
    assert not (rows.status == "failed").any()
    agreeing = rows[rows.status.isin(["close", "exact"])]
    # Table 3.2's six, ten projections' means and six projections' spreads by sex, and one constant.
    assert len(agreeing) == 6 + 30 + 18 + 1
    # What is left of each tolerance is many times our own Monte Carlo error.
    room = (
        agreeing.tolerance - (agreeing.computed - agreeing.published).abs()
    ) / agreeing.published
    assert room[agreeing.cell.str.contains("mean")].min() > 0.001
    assert room[agreeing.cell.str.contains("std")].min() > 0.04


def test_true_reflection_fails_the_narrow_walks_check():
    walk = ms.RandomWalk(initial=2.1, sd=0.1, low=1.8, high=2.2)
    run = ms.simulate(hartmann.model(), 50, start=2000, paths=4000, seed=1, tfr=walk)
    with pytest.raises(ReproductionError, match="std, both sexes"):
        compare("hartmann", "Table 3.6", hartmann.table(run))


def test_gains_and_margins_restate_their_tables_but_for_the_errata():
    tables = [checks.PAPER.printed[f"Table 3.{n}"] for n in (2, 3, 4)]
    printed = {cell: float(value) for table in tables for cell, value in table.items()}
    odd = []
    for cell, value in printed.items():
        if "gain" in cell:
            last = printed.get(cell.replace("gain", "mean")) or printed[cell.replace("gain, ", "")]
            expected = (last - printed["2000, " + cell.rpartition(", ")[2]]) / 50
        else:
            expected = 2 * printed[cell.replace("margin", "std")] if "margin" in cell else value
        odd += [cell] * (abs(value - expected) > 1)
    assert odd == ["D, gain, both sexes", "D, gain, males", "D, gain, females", "D, margin, males"]


def test_the_reconstruction_has_swedens_main_features():
    model = hartmann.model()
    assert model.population.sum().tolist() == pytest.approx([4_485_772, 4_386_522], rel=5e-5)
    assert np.diag(model.life_table().expectancy()) == pytest.approx([82.0, 77.4], abs=0.2)
    births = model.birth_rates.female
    assert births.sum() == pytest.approx(2.1)
    assert np.average(births.index + 0.5, weights=births) == pytest.approx(29.85, abs=0.05)


def test_the_stand_in_is_regenerated_and_has_the_papers_statistics():
    series = hartmann.net_migration()
    assert series.equals(migration.make_stand_in())
    assert (series.mean(), series.std()) == pytest.approx((16_707, 13_611), abs=0.5)
    assert ms.AR1.fit(series).phi == pytest.approx(0.57, abs=1e-4)


def test_a_run_says_when_its_series_is_synthetic_and_takes_another():
    assert "synthetic" in repr(hartmann.simulate("A", paths=2))
    steady = hartmann.simulate("C", paths=2, series=[5.0] * 50)
    projection = hartmann.model().project(50, net_migration=30_000 * hartmann.migrant_shares())
    assert "synthetic" not in repr(steady)
    assert np.allclose(steady.total.mean(), projection.totals.sum(axis=1))


def test_unknown_projections_and_unused_series_are_refused():
    with pytest.raises(ms.InputError, match="Unknown projection 'G'"):
        hartmann.simulate("G")
    with pytest.raises(ms.InputError, match="no Fourier migration"):
        hartmann.simulate("F", series=[1, 2, 3])
