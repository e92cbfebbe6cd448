"""A curve needs only its formula, bounds and starts to have all that the others have."""

import numpy as np
import pandas as pd
import pytest

from mstate import InputError
from mstate.schedules.rogers_castro import RogersCastro
from mstate.schedules.schedule import Schedule, parameter

pytestmark = pytest.mark.filterwarnings("error")
X = np.arange(90) + 0.5


class Relational(Schedule):
    """No levels, no derivatives, a fixed standard, and a value of its own for age 0."""

    infant: float = parameter(1e-6, 1)
    shift: float = parameter()
    power: float = parameter(0.2, 5)
    standard: tuple[float, ...]

    def _components(self, x):
        standard = np.interp(x, X, self.standard)
        return {"all": np.where(x < 1, self.infant, np.exp(self.shift) * standard**self.power)}

    @classmethod
    def _starts(cls, clues):
        if clues.rates.max() > 1:
            raise InputError("Rates above 1.")
        return [{"infant": clues.rates[0], "shift": 0, "power": 1}]

    def _warnings(self, fit):
        return ["Steep."] if self.power > 1 else []


STANDARD = tuple(1e-4 * np.exp(X / 12))
TRUTH = Relational(infant=0.02, shift=-0.3, power=1.1, standard=STANDARD)


def test_it_fits_with_its_context_and_speaks_for_itself():
    rates = pd.Series(TRUTH(X))
    fits = Relational.fit_many({"rates": rates, "per 1,000": 1000 * rates}, standard=STANDARD)
    assert fits["rates"].schedule.parameters == pytest.approx(TRUTH.parameters)
    assert fits["rates"].warnings == ("Steep.",)
    assert fits.errors == {"per 1,000": "Rates above 1."}
    with pytest.raises(InputError, match="lacks standard"):
        Relational.fit(rates)


def test_it_can_be_scaled_without_levels():
    scaled = TRUTH.scaled(2, stop=90)
    assert scaled(X) == pytest.approx(2 * TRUTH(X) / TRUTH(X).sum())
    assert scaled.components(X)["all"].tolist() == pytest.approx(scaled(X))


def test_numerical_derivatives_and_straight_steps_reach_the_same_fit():
    class Plain(RogersCastro):
        _humps = ()
        _forms = {7: RogersCastro._forms[7]}  # noqa: RUF012
        _derivatives = Schedule._derivatives

    rates = pd.Series(np.random.default_rng(0).poisson(1e4 * RogersCastro.from_ratios()(X)))
    plain, fast = Plain.fit(rates), RogersCastro.fit(rates, form=7)
    pd.testing.assert_frame_equal(plain.estimates, fast.estimates, rtol=1e-4)
