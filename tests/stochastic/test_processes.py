import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mstate as ms


def sample(process, years=30, paths=20_000):
    return process.sample(years, paths=paths, seed=1).to_numpy()


def test_a_free_walk_has_its_known_mean_and_variance():
    values, t = sample(ms.RandomWalk(initial=2, sd=0.1, drift=0.01)), np.arange(1, 31)
    assert values.mean(axis=0) == pytest.approx(2 + 0.01 * t, abs=0.02)
    assert values.var(axis=0) == pytest.approx(0.01 * t, rel=0.05)


@pytest.mark.parametrize("sd", [0.2, 5])
def test_a_reflected_walk_becomes_uniform_between_its_barriers(sd):
    values = sample(ms.RandomWalk(initial=2.1, sd=sd, low=1.6, high=2.4))
    assert values.min() >= 1.6 and values.max() <= 2.4
    shares = np.histogram(values[:, -1], 8, (1.6, 2.4))[0] / len(values)
    assert shares == pytest.approx(1 / 8, abs=0.01)


@pytest.mark.parametrize(("barrier", "sign"), [("low", 1), ("high", -1)])
def test_a_walk_from_its_one_barrier_is_half_normal(barrier, sign):
    last = sample(ms.RandomWalk(initial=0, sd=1, **{barrier: 0}), years=25)[:, -1]
    assert last.mean() == pytest.approx(sign * 5 * np.sqrt(2 / np.pi), rel=0.02)


def test_redrawing_gives_the_barrier_plus_an_independent_step():
    walk = ms.RandomWalk(initial=2.4, sd=0.1, low=0, high=2.4, rule="redraw")
    first = sample(walk, years=1)[:, 0]
    # Half the paths cross, and half of those are drawn outside again.
    assert (first > 2.4).mean() == pytest.approx(0.25, abs=0.01)
    assert first.mean() == pytest.approx(2.4 - 0.05 * np.sqrt(2 / np.pi), abs=0.003)


def test_ar1_is_stationary_from_its_first_year():
    values = sample(ms.AR1(mean=10, phi=0.6, sd=4))
    assert values.mean(axis=0) == pytest.approx(10, abs=0.15)
    assert values.std(axis=0) == pytest.approx(5, rel=0.025)
    assert np.corrcoef(values[:, :3].T)[0] == pytest.approx([1, 0.6, 0.36], abs=0.025)


def test_ar1_returns_from_its_start():
    assert sample(ms.AR1(mean=10, phi=0.5, sd=0, initial=18), 3, 1)[0].tolist() == [14, 12, 11]


def test_fits_recover_their_processes_and_go_on_from_the_last_value():
    series = sample(ms.AR1(mean=10, phi=0.6, sd=4), 5000, 1)[0]
    fit = ms.AR1.fit(series)
    assert (fit.mean, fit.phi, fit.sd) == pytest.approx((10, 0.6, 4), rel=0.06)
    assert fit.initial == series[-1]
    walk = ms.RandomWalk.fit(series.cumsum(), drift=True)
    assert (walk.drift, walk.sd) == pytest.approx((10, 5), rel=0.06)
    assert ms.RandomWalk.fit([1, 3, 1, 3], low=0) == ms.RandomWalk(initial=3, sd=2, low=0)
    assert ms.AR1.fit([0.1] * 3).sd == pytest.approx(0)


def test_a_series_is_put_in_order_of_its_years():
    assert ms.AR1.fit(pd.Series([5, 1, 2], [2002, 2001, 2000])).initial == 5
    assert ms.AR1.fit({"2002": 5, "2001": 1, "2000": 2}).initial == 5
    assert ms.AR1.fit(pd.Series([5, 1, 2], [0, 2, 4])).initial == 2  # rows left by a selection


@given(st.lists(st.integers(-50_000, 50_000), min_size=3, max_size=21))
def test_fourier_paths_keep_the_mean_and_every_waves_size(series):
    values = sample(ms.Fourier(series), len(series), 5)
    assert values.mean(axis=1) == pytest.approx(np.mean(series), abs=1e-8)
    assert values.std(axis=1) == pytest.approx(np.std(series), abs=1e-8)
    assert np.allclose(abs(np.fft.rfft(values)), abs(np.fft.rfft(series)), atol=1e-6)


@pytest.mark.parametrize("series", [[9, 1, 5, 0, 7, 2], [9, 1, 5, 0, 7]])
def test_every_year_of_a_fourier_path_is_alike(series):
    values = sample(ms.Fourier(series, mean=100), len(series))
    assert values.mean(axis=0) == pytest.approx(100, abs=0.1)
    assert values.std(axis=0) == pytest.approx(np.std(series), rel=0.02)


def test_fourier_paths_longer_than_the_series_are_asked_for_and_do_not_repeat():
    series = [9, 1, 5, 0, 7]
    with pytest.raises(ms.InputError, match=r"5 years.*extend=True"):
        sample(ms.Fourier(series), 6)
    values = sample(ms.Fourier.fit(series, extend=True), 12)
    assert values[:, 5:10].std(axis=1) == pytest.approx(np.std(series))
    assert abs(np.corrcoef(values[:, 0], values[:, 5])[0, 1]) < 0.03


@pytest.mark.parametrize(
    "process",
    [
        ms.RandomWalk(initial=2, sd=0.2, low=1.8, high=2.2, rule="redraw"),
        ms.AR1(mean=0, phi=0.5, sd=1),
        ms.Fourier([9, 1, 5, 0, 7, 3], extend=True),
    ],
)
def test_more_paths_or_years_leave_the_first_ones_alone(process):
    assert np.allclose(sample(process, 20, 2500)[:1200, :7], sample(process, 7, 1200), 0, 1e-12)
    assert len(np.unique(sample(process, 1, 2500))) == 2500


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ms.RandomWalk(initial=3, sd=0.1, high=2.4), "starts at 3, outside"),
        (lambda: ms.RandomWalk(initial=2, sd=0.1, low=2, high=2), "low below high"),
        (lambda: ms.RandomWalk(initial=2, sd=-1), "sd is -1"),
        (lambda: ms.RandomWalk(initial=2, sd=1, rule="reflected"), "Did you mean 'reflect'"),
        (lambda: ms.AR1(mean=np.nan, phi=0, sd=1), "mean is nan"),
        (lambda: ms.AR1(mean=0, phi=1, sd=1), "use RandomWalk"),
        (lambda: ms.AR1.fit([1, 2]), "three years"),
        (lambda: ms.AR1.fit(pd.DataFrame({"a": [1, 2, 3], "b": 0})), "a table's column"),
        (lambda: ms.AR1.fit({2000: 1, 2001: None, 2002: 3}), "at 2001"),
        (lambda: ms.Fourier({2000: 1, 2001: 2, 2003: 3}), "2001 is followed by 2003"),
        (lambda: ms.Fourier([1, 2, 3]).sample(3, seed=-1), "seed=-1"),
    ],
)
def test_bad_processes_are_refused(make, message):
    with pytest.raises(ms.InputError, match=message):
        make()
