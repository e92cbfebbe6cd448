"""What the mortality curves share: they saturate, so they must know the rates' units."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from mstate.errors import InputError
from mstate.results import Array
from mstate.schedules.fitting.observations import observe
from mstate.schedules.schedule import Schedule, check_number

if TYPE_CHECKING:
    from mstate.schedules.fitting.batch import Fits
    from mstate.schedules.fitting.fit import Fit


def likely_per(x: Array, rates: Array) -> float:
    """Whether death rates at ages x look to be per 1, per 1,000 or per 100,000 person-years."""
    middling = np.where(x < 1, 0.02, 0.001) + np.minimum(4e-5 * np.exp(x / 11), 0.7)
    # Human populations lie between about a twentieth of that curve and twenty times it.
    ratio = np.mean(rates / middling)
    return 1.0 if ratio < 40 else 1e3 if ratio < 6000 else 1e5


class DeathRates(Schedule):
    """A mortality curve whose parameters are per person, and whose values are per `per` persons."""

    per: float = 1.0

    def _check(self) -> None:
        vars(self)["per"] = check_number("per", self.per, positive=True)

    @classmethod
    def fit(cls, rates: pd.Series, **options: Any) -> Fit[Self]:
        """Fit the curve at the middle of each age interval. No start values are needed.

        The options are those of every curve (form, objective, exposure, hold, width), and `per`:
        1000 for rates per 1,000. If it is not given, it is read from the size of the rates.
        """
        return super().fit(rates, **cls._completed(options, [rates]))

    @classmethod
    def fit_many(cls, rates: Any, **options: Any) -> Fits[Self]:
        """Fit many schedules, as every curve does. They share one `form` and one `per`."""
        from mstate.schedules.fitting.batch import _split

        schedules = _split(rates, "rates")[0].values()
        return super().fit_many(rates, **cls._completed(options, schedules))

    @classmethod
    def _completed(cls, options: dict[str, Any], schedules: Iterable[Any]) -> dict[str, Any]:
        """The options, with those that were left to the data filled in."""
        seen = []
        for rates in schedules:
            with suppress(InputError):  # The fit itself reports what is wrong with a schedule.
                seen.append(observe(rates, width=options.get("width")))
        if not seen:
            return options
        per = np.sort([likely_per(data.x, data.y) for data in seen])[len(seen) // 2]
        options = {**options, "per": check_number("per", options.get("per", per), positive=True)}
        if options.get("form") is None:
            ages = np.concatenate([data.x for data in seen])
            hold = options.get("hold")
            options["form"] = cls._form_for(ages, list(hold) if isinstance(hold, dict) else [])
        return options

    @classmethod
    def _form_for(cls, x: Array, held: Sequence[str]) -> int | None:
        """The form to fit at ages x, if none is asked for."""
        return None

    def _warnings(self, fit: Fit[Self]) -> Iterator[str]:
        if self.per != 1:
            yield (
                f"The rates were read as per {self.per:,g} (pass per= if they are not). The curve "
                "is on that scale, and its parameters are per person."
            )

    def _summary(self) -> tuple[str, pd.DataFrame, Sequence[str]]:
        title, table, notes = super()._summary()
        return title, table, [*notes, *([f"Rates per {self.per:,g}."] if self.per != 1 else [])]
