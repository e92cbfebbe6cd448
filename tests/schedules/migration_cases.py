"""Synthetic migration schedules, and the plain SciPy fit that the fitter is compared with."""

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from mstate.schedules.rogers_castro import RogersCastro

AGES = pd.Index(np.arange(86), name="age")
X = AGES.to_numpy() + 0.5
EXPOSURE = pd.Series(50_000 * np.exp(-((X / 80) ** 5)), AGES)

BASIC = RogersCastro(a1=0.02, alpha1=0.1, a2=0.06, alpha2=0.1, mu2=20, lambda2=0.4, c=0.003)
PEAK = {"a3": 0.02, "alpha3": 0.4, "mu3": 64, "lambda3": 0.3}
SLOPE = {"a4": 2e-5, "lambda4": 0.07}
CURVES = {
    7: BASIC,
    9: BASIC.replace(**SLOPE),
    11: BASIC.replace(**PEAK),
    13: BASIC.replace(**PEAK, **SLOPE),
}
RANGES = {
    "a1": (0.005, 0.04),
    "alpha1": (0.05, 0.2),
    "a2": (0.03, 0.12),
    "alpha2": (0.06, 0.22),
    "mu2": (16, 27),
    "lambda2": (0.2, 0.8),
    "a3": (0.01, 0.05),
    "alpha3": (0.15, 0.7),
    "mu3": (57, 72),
    "lambda3": (0.15, 0.6),
    "a4": (1e-5, 5e-5),
    "lambda4": (0.05, 0.08),
    "c": (0.001, 0.006),
}


def exact(curve):
    return pd.Series(curve(X), AGES)


def observed(curve, rng):
    return rng.poisson(curve(X) * EXPOSURE) / EXPOSURE


def simulate(form, count, seed):
    """Pairs of a random curve and Poisson rates drawn from it, both divided by the rates' sum."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        values = {name: rng.uniform(*RANGES[name]) for name in CURVES[form].parameters}
        curve = RogersCastro(**values).scaled(rng.uniform(0.4, 4))
        rates = observed(curve, rng)
        yield curve.scaled(curve.gross_rate() / rates.sum()), rates / rates.sum()


def coverage(truth, samples, **options):
    """The share of Poisson samples whose 95% interval holds the truth: by parameter, and by age."""
    rng = np.random.default_rng(0)
    rates = {i: observed(truth, rng) for i in range(samples)}
    fits = RogersCastro.fit_many(rates, form=truth.form, **options).values()
    values = list(truth.parameters.values())
    scores = [(fit.estimates["estimate"] - values) / fit.standard_errors for fit in fits]
    lower, _, upper = np.array([fit.band() for fit in fits]).transpose(2, 0, 1)
    inside = (lower < truth(X)) & (truth(X) < upper)
    return (np.abs(scores) < 1.99).mean(axis=0), inside.mean(axis=0)  # Student's t, 75 to 79 d.f.


def bounds(names):
    return np.array([RogersCastro._declared[name].bounds for name in names]).T


def plain_loss(truth, rates, objective, exposure=1.0):
    """The loss at which SciPy ends when it is given the true curve as its start."""
    names, y, n = list(truth.parameters), rates.to_numpy(), np.asarray(exposure)

    def residuals(values):
        m = truth.replace(**dict(zip(names, values, strict=True)))(X)
        if objective == "poisson":
            return np.sign(y - m) * np.sqrt(np.abs(2 * n * (y * np.log(y / m) - y + m)))
        return (y - m) * (np.sqrt(n / m) if objective == "chi-square" else 1)

    start = list(truth.parameters.values())
    found = least_squares(residuals, start, bounds=bounds(names), x_scale="jac", gtol=1e-13)
    return 2 * found.cost
