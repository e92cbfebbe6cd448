"""The answers that a fit gives. test_fitting_input.py covers what it accepts."""

import numpy as np
import pandas as pd
import pytest
from schedules.migration_cases import (
    BASIC,
    CURVES,
    EXPOSURE,
    X,
    coverage,
    exact,
    observed,
    plain_loss,
    simulate,
)

from mstate.schedules.fitting import solver
from mstate.schedules.rogers_castro import RogersCastro

pytestmark = pytest.mark.filterwarnings("error")
OBJECTIVES = ["chi-square", "least-squares", "poisson"]


def noisy(curve, seed=1):
    return observed(curve, np.random.default_rng(seed))


def said(fit):
    return " ".join(fit.warnings)


@pytest.fixture
def swedish(sweden_counts):
    """Out-migration at a GMR of 1, with ages 84 and over pooled, as Rogers and Castro fit it."""
    counts = sweden_counts.groupby(["state", sweden_counts["age"].clip(upper=84)]).sum()
    rates = counts.filter(like="to_").sum(axis=1) / counts["population"]
    return rates / rates.groupby("state").transform("sum")


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("form", CURVES)
def test_exact_rates_give_back_their_curve_and_form(form, objective):
    fit = RogersCastro.fit(exact(CURVES[form]), objective=objective, exposure=EXPOSURE)
    assert fit.schedule.parameters == pytest.approx(CURVES[form].parameters, rel=1e-6)
    assert (fit.form, fit.converged, fit.warnings) == (form, True, ())


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("form", CURVES)
def test_unaided_fits_match_scipy_started_at_the_truth(form, objective):
    for truth, rates in simulate(form, 4, seed=form):
        fit = RogersCastro.fit(rates, form=form, objective=objective, exposure=EXPOSURE)
        assert fit.loss == pytest.approx(plain_loss(truth, rates, objective, EXPOSURE), rel=1e-4)


@pytest.mark.parametrize("form", CURVES)
def test_no_fit_is_worse_than_the_true_curve(form):
    cases = list(simulate(form, 60, seed=0))
    rates = {i: y for i, (_, y) in enumerate(cases)}
    fits = RogersCastro.fit_many(rates, form=form, objective="least-squares")
    for (truth, y), fit in zip(cases, fits.values(), strict=True):
        assert (fit.residuals**2).sum() <= ((y - truth(X)) ** 2).sum()


def test_a_retirement_peak_may_tower_over_the_labour_force_peak():
    truth = BASIC.replace(a3=0.05, alpha3=0.7, mu3=60, lambda3=0.2)
    assert truth(54) > 1.5 * truth(23)
    assert RogersCastro.fit(noisy(truth), form=11).schedule.mu2 == pytest.approx(20, abs=0.3)


@pytest.mark.parametrize("form", CURVES)
def test_auto_finds_the_form_under_noise(form):
    rates = {seed: noisy(CURVES[form], seed) for seed in range(10)}
    assert {fit.form for fit in RogersCastro.fit_many(rates, exposure=EXPOSURE).values()} == {form}


def test_rest_of_sweden_is_the_published_fit(swedish):
    fit = RogersCastro.fit(swedish["Rest of Sweden"])
    printed = [0.018, 0.104, 0.092, 0.140, 17.92, 0.662, 0.003]  # Rogers and Planck, Table 2
    digits = [3, 3, 3, 3, 2, 3, 3]
    assert list(map(round, fit.schedule.parameters.values(), digits)) == printed
    assert fit.warnings == ()


def test_stockholm_has_a_clear_retirement_peak_with_unidentified_parameters(swedish):
    free = RogersCastro.fit(swedish["Stockholm"])
    held = RogersCastro.fit(swedish["Stockholm"], hold={"mu3": 85.01, "alpha3": 0.369})
    assert "lambda3 are unidentified" in said(free)
    assert "mu3 is at its upper bound" in said(free)
    assert free.loss < held.loss < 1.01 * free.loss
    for fit in free, held:
        assert fit.schedule.measures().retirement_peak == pytest.approx(61.47, abs=0.5)
    curve = held.schedule  # Rogers and Castro, Table 3.1
    assert (round(curve.mu2, 2), round(curve.lambda3, 3), curve.mu3) == (19.32, 0.072, 85.01)
    assert held.estimates["note"].to_dict() == dict.fromkeys(curve.parameters, "") | {
        "mu3": "held",
        "alpha3": "held",
    }


@pytest.mark.parametrize("name", CURVES[13].parameters)
def test_any_parameter_can_be_held(name):
    truth = CURVES[13].scaled(1000)
    fit = RogersCastro.fit(exact(truth), form=13, hold={name: truth.parameters[name]})
    assert fit.schedule.parameters == pytest.approx(truth.parameters, rel=1e-5)
    assert fit.schedule.parameters[name] == truth.parameters[name]
    assert np.isnan(fit.standard_errors[name])


def test_holding_everything_scores_a_given_curve():
    rates = noisy(BASIC)
    fit = RogersCastro.fit(rates, form=7, hold=BASIC.parameters)
    assert fit.schedule == BASIC
    assert fit.loss == pytest.approx(((rates - BASIC(X)) ** 2 / BASIC(X)).sum())
    assert 100 * abs(rates - BASIC(X)).sum() / rates.sum() == pytest.approx(fit.E)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_errors_and_band_cover_the_truth(objective):
    by_parameter, by_age = coverage(CURVES[11], 150, objective=objective, exposure=EXPOSURE)
    # Sampling error is about 0.01, and errors a quarter too small or large would miss by 0.04.
    assert by_parameter.mean() == pytest.approx(0.95, abs=0.025)
    assert by_age.mean() == pytest.approx(0.95, abs=0.025)


def test_a_student_peak_is_named():
    rates = noisy(BASIC)
    rates[18] += 0.015
    warnings = said(RogersCastro.fit(rates))
    assert "Poor fit" in warnings
    assert "age 18" in warnings
    assert "student peak" in warnings


def test_other_warnings(monkeypatch):
    assert "Poor fit" in said(RogersCastro.fit(noisy(CURVES[11]), form=7))
    assert "E is" in said(RogersCastro.fit(noisy(BASIC.scaled(0.005)), form=7))
    assert "c is at its lower bound" in said(RogersCastro.fit((exact(BASIC) - 0.0033).clip(0)))
    assert "unidentified" in said(RogersCastro.fit(noisy(BASIC)[30:], form=7))
    assert "outside the ages" in said(RogersCastro.fit(exact(BASIC)[:21], form=7))
    spiked = exact(BASIC).where(lambda rates: rates.index != 70, 0.008)
    assert "may be noise" in said(RogersCastro.fit(spiked, form=11))
    monkeypatch.setattr(solver, "MAX_STEPS", 2)
    stopped = RogersCastro.fit(noisy(BASIC), form=7)
    assert not stopped.converged
    assert "No convergence" in said(stopped)


def test_a_parameter_with_no_effect_has_an_infinite_error():
    fit = RogersCastro.fit(noisy(BASIC.replace(a1=0)), form=7, hold={"a1": 0})
    assert fit.standard_errors["alpha1"] == np.inf
    assert np.isfinite(fit.band()).all(axis=None)


def test_the_result_shows_itself_and_cannot_be_changed():
    rates = noisy(BASIC)
    fit = RogersCastro.fit(rates)
    table = fit.to_frame()
    assert list(table) == ["age", "observed", "fitted", "residual", "lower", "upper"]
    assert table["residual"].tolist() == pytest.approx(rates - fit.schedule(X))
    assert (fit.band([30], level=0.5)["upper"] < fit.band([30])["upper"]).all()
    assert f"E = {fit.E:.2f}%" in repr(fit)
    assert "<td>" in fit._repr_html_()
    assert fit.plot(components=True).lines[0].get_ydata() == pytest.approx(rates.to_numpy())
    assert fit.plot(log=True).get_yscale() == "log"
    assert fit.plot_residuals().lines[-1].get_ydata() == pytest.approx(table["residual"].to_numpy())

    seen = fit.observed
    seen[:] = rates[:] = 0
    pd.testing.assert_frame_equal(fit.to_frame(), table)
