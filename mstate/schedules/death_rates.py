"""What the mortality curves share: their units, and how ages are weighted in a fit."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from statistics import median_low
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from mstate.errors import InputError
from mstate.results import Array
from mstate.schedules.fitting.observations import Observations, observe
from mstate.schedules.schedule import Schedule, check_number

if TYPE_CHECKING:
    from mstate.schedules.fitting.batch import Fits
    from mstate.schedules.fitting.fit import Fit

USUAL = "chi-square"


def likely_per(x: Array, rates: Array) -> float:
    """Whether death rates at ages x look to be per 1, per 1,000 or per 100,000 person-years."""
    middling = np.where(x < 1, 0.02, 0.001) + np.minimum(4e-5 * np.exp(x / 11), 0.7)
    # Human populations lie between about a tenth of that curve and ten times it.
    ratio = rates.sum() / middling.sum()
    return 1.0 if ratio < 30 else 1e3 if ratio < 8000 else 1e5


def stationary_population(data: Observations, per: float) -> pd.Series:
    """Roughly the life table's L. With equal weights, a few centenarians would decide the fit."""
    widths = np.where(data.widths > 0, data.widths, 1)[data.used]
    hazard = data.y / per * widths
    alive = np.exp(-np.minimum(hazard.cumsum() - hazard / 2, 30))
    return pd.Series(widths * alive, index=data.ages[data.used])


class DeathRates(Schedule):
    """A mortality curve whose parameters are per person, and whose values are per `per` persons."""

    per: float = 1.0

    def _check(self) -> None:
        vars(self)["per"] = check_number("per", self.per, positive=True)

    @classmethod
    def fit(cls, rates: pd.Series, **options: Any) -> Fit[Self]:
        """Fit the curve at the middle of each age interval. No start values are needed.

        The options are those of every curve (form, objective, exposure, hold, width), and `per`:
        1000 for rates per 1,000, by default read from their size. Without `exposure`, chi-square
        weights each age by the person-years of the rates' own life table.
        """
        options, stationary = cls._completed(options, {0: rates})
        if stationary:
            options["exposure"] = stationary[0]
        return super().fit(rates, **options)

    @classmethod
    def fit_many(cls, rates: Any, **options: Any) -> Fits[Self]:
        """Fit many schedules, as every curve does. They share one `form` and one `per`."""
        from mstate.schedules.fitting.batch import split_schedules

        options, stationary = cls._completed(options, split_schedules(rates, "rates")[0])
        if stationary:
            options["exposure"] = stationary
        return super().fit_many(rates, **options)

    @classmethod
    def _completed(
        cls, options: dict[str, Any], schedules: Mapping[Any, Any]
    ) -> tuple[dict[str, Any], dict[Any, Any]]:
        """The options with `per` and `form` filled in, and any stand-ins for exposure."""
        seen = {}
        for label, rates in schedules.items():
            with suppress(InputError):  # The fit itself reports what is wrong with a schedule.
                seen[label] = observe(rates, width=options.get("width"))
        if not seen:
            return options, {}
        likely = median_low(likely_per(data.x, data.y) for data in seen.values())
        per = check_number("per", options.get("per", likely), positive=True)
        options = {**options, "per": per}
        if options.get("form") is None:
            ages, hold = np.concatenate([data.x for data in seen.values()]), options.get("hold")
            options["form"] = cls._form_for(ages, list(hold) if isinstance(hold, Mapping) else [])
        if options.get("exposure") is not None or options.get("objective") not in (None, USUAL):
            return options, {}
        stationary = {label: stationary_population(data, per) for label, data in seen.items()}
        return options | {"objective": USUAL}, dict.fromkeys(schedules, 1) | stationary

    @classmethod
    def _form_for(cls, x: Array, held: Sequence[str]) -> int | None:
        """The form to fit at ages x, if none is asked for."""
        return None

    def _warnings(self, fit: Fit[Self]) -> Iterator[str]:
        if fit.objective == "least-squares" and fit._data.y.max() > 20 * np.median(fit._data.y):
            yield "Least squares sees only the highest death rates. Chi-square heeds every age."
        if self.per != 1:
            yield (
                f"The rates were read as per {self.per:,g} (pass per= if they are not). The curve "
                "is on that scale, and its parameters are per person."
            )

    def _summary(self) -> tuple[str, pd.DataFrame, Sequence[str]]:
        title, table, notes = super()._summary()
        return title, table, [*notes, *([f"Rates per {self.per:,g}."] if self.per != 1 else [])]
