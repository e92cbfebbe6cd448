"""The double exponential: one skewed hump, for fertility, marriage, divorce and remarriage."""

from __future__ import annotations

import math
from typing import Self

import numpy as np

from mstate.errors import InputError
from mstate.results import Array
from mstate.schedules.rogers_castro import double_exponential
from mstate.schedules.schedule import Schedule, check_number, parameter


class DoubleExponential(Schedule):
    """f(x) = a exp(-alpha (x - mu) - exp(-lambda (x - mu))): Rogers and Planck's equation 3."""

    a: float = parameter(0, level=True)
    alpha: float = parameter(1e-3, 3)
    mu: float = parameter(0, 150)
    lambda_: float = parameter(1e-3, 5)

    _title = "Double exponential schedule"

    def _components(self, x: Array) -> dict[str, Array]:
        return {"hump": double_exponential(x, self.a, self.alpha, self.mu, self.lambda_)}

    @property
    def propensity(self) -> float:
        """The area under the whole curve."""
        return self.multiplier * self.a / self.lambda_ * math.gamma(self.alpha / self.lambda_)

    @property
    def mean(self) -> float:
        """The mean age of the curve, in years."""
        from scipy.special import digamma

        return float(self.mu - digamma(self.alpha / self.lambda_) / self.lambda_)

    @property
    def variance(self) -> float:
        """The variance of age under the curve, in years squared."""
        from scipy.special import polygamma

        return float(polygamma(1, self.alpha / self.lambda_) / self.lambda_**2)

    @property
    def mode(self) -> float:
        """The age at which the curve peaks."""
        return self.mu - math.log(self.alpha / self.lambda_) / self.lambda_

    @classmethod
    def from_moments(
        cls, *, mean: float, variance: float, mode: float, propensity: float = 1.0
    ) -> Self:
        """The curve with these four measures."""
        from scipy.optimize import brentq
        from scipy.special import digamma, polygamma

        mean, mode = check_number("mean", mean), check_number("mode", mode)
        spread = math.sqrt(check_number("variance", variance, positive=True))

        def skew(ratio: float) -> float:
            return float((np.log(ratio) - digamma(ratio)) / np.sqrt(polygamma(1, ratio)))

        if not skew(100) < (mean - mode) / spread < skew(1e-3):
            raise InputError(f"mode is {mode:g}. Give one less than a standard deviation below.")
        ratio = brentq(lambda ratio: skew(ratio) - (mean - mode) / spread, 1e-3, 100, xtol=1e-14)
        lambda_ = math.sqrt(polygamma(1, ratio)) / spread
        a = check_number("propensity", propensity, low=0) * lambda_ / math.gamma(ratio)
        return cls(a=a, alpha=ratio * lambda_, mu=mode + math.log(ratio) / lambda_, lambda_=lambda_)
