"""The mortality schedule of Heligman and Pollard (1980)."""

from __future__ import annotations

import numpy as np

from mstate.errors import InputError
from mstate.results import Array
from mstate.schedules.schedule import Schedule, parameter

CHILDHOOD = ("Q1", "gamma")
ACCIDENTS = ("QA", "XA", "sigma")
SENESCENCE = ("QS", "XS")


class HeligmanPollard(Schedule):
    """Death rates by age, as Rogers and Planck (1984) write them in equation 1.

        d(x) = Q0 below age 1, and Q1^(x^gamma) from then on     childhood
             + QA exp(-(ln(x / XA) / sigma)^2)                   accidents
             + QS exp(x / XS) / (1 + QS exp(x / XS))             senescence

    The Q's are deaths per person-year, and XA and XS are in years. Any component may be left out:
    widowhood (equation 2) has no childhood.
    """

    Q0: float | None = parameter(1e-7, 2, default=None)
    Q1: float | None = parameter(1e-8, 0.9, default=None)
    gamma: float | None = parameter(1e-3, 1.5, default=None)
    QA: float | None = parameter(0, 0.5, default=None)
    XA: float | None = parameter(14, 40, default=None)
    sigma: float | None = parameter(0.05, 1, default=None)
    QS: float | None = parameter(1e-10, 0.1, default=None)
    XS: float | None = parameter(3, 40, default=None)

    _title = "Heligman-Pollard mortality schedule"
    _together = (CHILDHOOD, ACCIDENTS, SENESCENCE)

    def _check(self) -> None:
        if not self.parameters:
            raise InputError("HeligmanPollard needs a component. Give QS=... and XS=... at least.")

    def _components(self, x: Array) -> dict[str, Array]:
        terms = {}
        if self.Q0 is not None or self.Q1 is not None:
            later = 0.0 if self.Q1 is None else self.Q1 ** (np.maximum(x, 1) ** self.gamma)
            terms["childhood"] = np.where(x < 1, later if self.Q0 is None else self.Q0, later)
        if self.QA is not None:
            terms["accidents"] = self.QA * np.exp(-((np.log(x / self.XA) / self.sigma) ** 2))
        if self.QS is not None:
            terms["senescence"] = self.QS / (self.QS + np.exp(-x / self.XS))
        return terms
