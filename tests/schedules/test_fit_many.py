from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from schedules.migration_cases import BASIC, CURVES, EXPOSURE, observed

from mstate import InputError
from mstate.schedules.fitting import batch
from mstate.schedules.rogers_castro import RogersCastro


@pytest.fixture
def wide():
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"north": observed(BASIC, rng), "empty": 0.0})
    table["<south>"] = observed(CURVES[11], rng)
    table["young"] = observed(BASIC, rng)[:60]
    table["sparse"] = observed(BASIC, rng)[::20]
    return table


def test_each_result_is_that_of_a_single_fit_and_bad_ones_lose_nothing(wide):
    fits = RogersCastro.fit_many(wide, exposure=EXPOSURE)
    assert list(fits) == ["north", "<south>", "young"]
    for label, fit in fits.items():
        alone = RogersCastro.fit(wide[label], exposure=EXPOSURE)
        assert fit.schedule.parameters == pytest.approx(alone.schedule.parameters, rel=1e-6)
    assert "all zero" in fits.errors["empty"]
    assert "Too few ages" in fits.errors["sparse"]
    with pytest.raises(KeyError, match="all zero"):
        fits["empty"]

    table = fits.to_frame()
    assert table["schedule"].tolist() == list(wide)
    assert table["form"].fillna(0).tolist() == [7, 0, 11, 7, 0]
    assert "Not fitted, empty" in repr(fits)
    assert "&lt;south&gt;" in fits._repr_html_()
    assert fits.plot().get_legend_handles_labels()[1] == list(fits)


def test_every_layout_gives_the_same_fits(wide):
    wide = wide[["north", "young"]]
    expected = RogersCastro.fit_many(wide, form=7, exposure=EXPOSURE).to_frame()
    tidy = wide.rename_axis(columns="schedule").stack()
    exposures = pd.DataFrame(dict.fromkeys(["young", "north"], EXPOSURE))
    for rates in dict(wide), wide.rename_axis("Age").reset_index(), tidy, tidy.swaplevel():
        found = RogersCastro.fit_many(rates, form=7, exposure=exposures).to_frame()
        pd.testing.assert_frame_equal(found, expected)


def test_groups_keep_their_names_and_their_own_exposure(wide):
    names = ["sex", "year"]
    rates = pd.concat({("f", 1974): wide["north"], ("m", 1975): wide["north"]}, names=names)
    fits = RogersCastro.fit_many(rates, exposure=pd.concat({("f", 1974): EXPOSURE}, names=names))
    assert fits.to_frame()[names].to_numpy().tolist() == [["f", 1974], ["m", 1975]]
    assert fits["f", 1974].objective == "poisson"
    assert "exposure has no ('m', 1975)" in fits.errors["m", 1975]


def test_a_batch_with_no_good_schedule_still_reports(wide):
    fits = RogersCastro.fit_many(wide[["empty"]])
    assert "0 of 1" in repr(fits)
    assert "all zero" in fits.to_frame()["error"][0]


def test_a_fault_of_the_whole_call_is_raised(wide):
    with pytest.raises(InputError, match="Unknown form"):
        RogersCastro.fit_many(wide, form=8)
    with pytest.raises(InputError, match="set_index"):
        RogersCastro.fit_many(wide.melt(ignore_index=False).reset_index())
    with pytest.raises(InputError, match="no schedules"):
        RogersCastro.fit_many({})


def assert_same_with(executor, wide, monkeypatch):
    monkeypatch.setattr(batch, "CHUNK", 2)
    here, there = (RogersCastro.fit_many(wide, executor=each) for each in (None, executor))
    pd.testing.assert_frame_equal(there.to_frame(), here.to_frame(), check_exact=True)
    pd.testing.assert_frame_equal(there["north"].band(), here["north"].band(), check_exact=True)


def test_threads_and_processes_give_the_same_fits(wide, monkeypatch):
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(1, get_context("spawn")) as others:
        assert_same_with(threads, wide, monkeypatch)
        assert_same_with(others, wide, monkeypatch)


def test_a_dask_cluster_gives_the_same_fits(wide, monkeypatch):
    distributed = pytest.importorskip("distributed")
    local = {"n_workers": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**local) as cluster, distributed.Client(cluster) as client:
        assert_same_with(client.get_executor(), wide, monkeypatch)
