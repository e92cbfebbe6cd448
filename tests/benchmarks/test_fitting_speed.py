"""Fitting against SciPy's curve_fit. Run `pytest tests/benchmarks/test_fitting_speed.py -s`."""

import time
import warnings

import numpy as np
import pytest
from schedules.migration_cases import BASIC, CURVES, X, bounds, plain_loss, simulate
from scipy.optimize import curve_fit

from mstate.schedules.rogers_castro import RogersCastro

OPTIONS = {"form": 11, "objective": "least-squares"}
STARTS = {
    # Rogers and Castro's basic standard (Table 5.4), with a small peak like Stockholm's.
    "textbook": BASIC.replace(a3=1e-4, alpha3=0.5, mu3=75, lambda3=0.1),
    # Near the middle of the simulated ranges: knowledge that a user would not have.
    "tuned": CURVES[11],
}


def formula(x, a1, alpha1, a2, alpha2, mu2, lambda2, a3, alpha3, mu3, lambda3, c):
    return (
        a1 * np.exp(-alpha1 * x)
        + a2 * np.exp(-alpha2 * (x - mu2) - np.exp(-lambda2 * (x - mu2)))
        + a3 * np.exp(-alpha3 * (x - mu3) - np.exp(-lambda3 * (x - mu3)))
        + c
    )


def scipy_loss(rates, start):
    y, values = rates.to_numpy(), start.parameters
    with warnings.catch_warnings(action="ignore"):
        try:
            found, _ = curve_fit(formula, X, y, list(values.values()), bounds=bounds(values))
        except RuntimeError:
            return np.inf
        return ((formula(X, *found) - y) ** 2).sum()


def timed(work, *arguments, **options):
    began = time.process_time()
    result = work(*arguments, **options)
    return result, time.process_time() - began


@pytest.fixture(scope="module")
def cases():
    return list(simulate(11, 500, seed=2024))


@pytest.fixture(scope="module")
def ours(cases):
    """Losses and seconds one by one, and the same for one call."""
    rates = [y for _, y in cases]
    RogersCastro.fit(rates[0], **OPTIONS)  # imports are not timed on either side
    fits, seconds = zip(*(timed(RogersCastro.fit, y, **OPTIONS) for y in rates), strict=True)
    batch, batch_seconds = timed(RogersCastro.fit_many, dict(enumerate(rates)), **OPTIONS)
    losses = np.array([fit.loss for fit in fits])
    assert [fit.loss for fit in batch.values()] == pytest.approx(losses, rel=1e-6)
    return losses, np.array(seconds), batch_seconds


@pytest.fixture(scope="module")
def from_truth(cases):
    return np.array([plain_loss(truth, y, "least-squares") for truth, y in cases])


@pytest.mark.parametrize("start", STARTS)
def test_against_curve_fit(start, cases, ours, from_truth):
    losses, seconds, batch_seconds = ours
    theirs, their_seconds = np.array([timed(scipy_loss, y, STARTS[start]) for _, y in cases]).T
    best = np.min([losses, theirs, from_truth], axis=0)
    our_misses, their_misses = (losses > 1.01 * best).sum(), (theirs > 1.01 * best).sum()
    single = np.median(their_seconds) / np.median(seconds)
    many = their_seconds.sum() / batch_seconds
    print(
        f"\n{start} start, {len(cases)} schedules"
        f"\n  one fit, median: {1000 * np.median(seconds):.1f} ms against "
        f"{1000 * np.median(their_seconds):.1f} ms, {single:.1f}x faster (target 1x)"
        f"\n  all of them: {batch_seconds:.2f} s against {their_seconds.sum():.2f} s, "
        f"{many:.1f}x faster (target 5x)"
        f"\n  over 1% above the best sum of squares: {our_misses} against {their_misses}"
    )
    solved = theirs <= 1.01 * best
    assert losses[solved] == pytest.approx(theirs[solved], rel=0.01)
    assert our_misses <= len(cases) / 100
    if start == "textbook":
        assert single >= 1
        assert many >= 5
