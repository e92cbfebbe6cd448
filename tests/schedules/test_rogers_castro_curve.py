import math
import pickle
from dataclasses import FrozenInstanceError

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from schedules.migration_cases import BASIC, CURVES, X
from scipy.optimize import brentq, minimize_scalar

from mstate import InputError
from mstate.schedules.rogers_castro import RogersCastro

pytestmark = pytest.mark.filterwarnings("error")


def test_the_curve_is_its_equation():
    x = 61.3
    terms = [
        0.02 * math.exp(-0.1 * x),
        0.06 * math.exp(-0.1 * (x - 20) - math.exp(-0.4 * (x - 20))),
        0.02 * math.exp(-0.4 * (x - 64) - math.exp(-0.3 * (x - 64))),
        2e-5 * math.exp(0.07 * x),
        0.003,
    ]
    assert CURVES[13](x) == pytest.approx(sum(terms))
    assert CURVES[13].components([x]).iloc[0].tolist() == pytest.approx(terms)


@pytest.mark.parametrize("form", CURVES)
def test_derivatives_agree_with_differences(form):
    curve = CURVES[form]
    assert curve.form == form
    for name, value in curve.parameters.items():
        above, below = (curve.replace(**{name: value * k})(X) for k in (1 + 1e-6, 1 - 1e-6))
        exact = curve._derivatives(X)[name]
        assert exact * value == pytest.approx((above - below) / 2e-6, abs=1e-8)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lamda2": 0.4}, "Did you mean 'lambda2'"),
        ({"a3": 0.01}, "lacks alpha3, mu3, lambda3"),
        ({"alpha2": -0.1}, "alpha2 is -0.1.*above 0"),
        ({"lambda2": 0}, "lambda2 is 0"),
        ({"c": -1}, "c is -1"),
        ({"mu2": math.nan}, "mu2 is nan"),
        ({"mu2": "young"}, "mu2 is 'young'"),
        ({"a1": None}, "a1 is None"),
    ],
)
def test_bad_parameters_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        BASIC.replace(**changes)


def test_missing_parameters_are_named():
    with pytest.raises(InputError, match="lacks mu2, lambda2, c"):
        RogersCastro(a1=0.02, alpha1=0.1, a2=0.06, alpha2=0.1)


def test_a_curve_is_an_immutable_value():
    with pytest.raises(FrozenInstanceError):
        BASIC.a1 = 1
    assert pickle.loads(pickle.dumps(BASIC)) == BASIC != CURVES[9]
    assert CURVES[9].replace(a4=None, lambda4=None) == BASIC


def test_scaling_moves_only_the_levels():
    scaled = CURVES[13].scaled(2.5, stop=85)
    assert scaled(X[:85]).sum() == pytest.approx(2.5)
    assert scaled(X) / CURVES[13](X) == pytest.approx(scaled.a4 / CURVES[13].a4)
    assert scaled.gross_rate(start=15, stop=65) == pytest.approx(scaled(X[15:65]).sum())
    with pytest.raises(InputError, match="cannot be scaled"):
        BASIC.scaled(0).scaled(1)
    with pytest.raises(InputError, match="stop"):
        BASIC.gross_rate(start=50, stop=20)


def test_from_ratios_has_those_ratios():
    asked = {"delta12": 0.25, "sigma2": 3, "beta12": 1.2, "delta1c": 9, "gmr": 1.7}
    measures = RogersCastro.from_ratios(mu2=22, **asked).measures()
    assert {name: getattr(measures, name) for name in asked} == pytest.approx(asked)
    with pytest.raises(InputError, match="Did you mean 'delta12'"):
        RogersCastro.from_ratios(delta_12=0.3)
    with pytest.raises(InputError, match="delta1c is 0"):
        RogersCastro.from_ratios(delta1c=0)


def test_landmarks_agree_with_a_root_finder():
    curve = CURVES[11]
    measures = curve.measures()

    def turn(sign, ages):
        return minimize_scalar(lambda x: sign * curve(x), bounds=ages, options={"xatol": 1e-8}).x

    low, high, retirement = turn(1, (5, 20)), turn(-1, (18, 35)), turn(-1, (58, 70))
    found = [measures.low_point, measures.high_peak, measures.retirement_peak]
    assert found == pytest.approx([low, high, retirement], abs=1e-3)
    assert measures.jump == pytest.approx(curve(high) - curve(low))
    gaps = [
        brentq(lambda x, child=child: curve(x) - curve(child), high, 53) - child
        for child in range(1, int(low) + 1)
    ]
    assert measures.parental_shift == pytest.approx(np.mean(gaps), abs=1e-3)


def test_closed_forms_describe_the_labour_force_term():
    alone = BASIC.replace(a1=0, c=0)
    measures = alone.measures()
    assert measures.component_peak_age == pytest.approx(measures.high_peak, abs=1e-3)
    assert measures.component_peak_height == pytest.approx(alone(measures.high_peak))
    assert BASIC.measures().theoretical_parental_shift == pytest.approx(20 + 10 * math.log(3))


@pytest.mark.parametrize(
    ("curve", "name"),
    [
        (BASIC, "retirement_peak"),
        (CURVES[11].replace(a3=1e-5), "retirement_peak"),
        (BASIC.replace(a1=0), "low_point"),
        (BASIC.replace(c=0), "delta1c"),
        (CURVES[11].replace(a2=1e-4), "high_peak"),
        (BASIC.scaled(0), "mean_age"),
    ],
)
def test_a_measure_that_does_not_exist_says_why(curve, name):
    measures = curve.measures()
    assert getattr(measures, name) is None
    assert measures.absent[name] in repr(measures)
    assert np.isnan(measures.to_frame().loc[name, "value"])


@given(
    st.floats(0.01, 5), st.floats(0.2, 30), st.floats(0.1, 5), st.floats(0.5, 99), st.floats(8, 45)
)
def test_any_shape_has_consistent_measures(delta12, sigma2, beta12, delta1c, mu2):
    curve = RogersCastro.from_ratios(
        delta12=delta12, sigma2=sigma2, beta12=beta12, delta1c=delta1c, mu2=mu2
    )
    found = curve.measures()
    assert found.percent_0_14 + found.percent_15_64 + found.percent_65_plus == pytest.approx(100)
    assert found.retirement_peak is None
    assert found.low_point is None or (found.low_point < found.high_peak and found.jump > 0)


def test_families():
    assert RogersCastro.from_ratios().family().name == "reduced form: average"
    assert CURVES[13].family().retirement == "retirement peak and slope"
    low = RogersCastro.from_ratios(mu2=18, delta12=0.2, sigma2=1.5, beta12=0.5).family()
    assert str(low) == "reduced form: early peaking, labour dominant, labour symmetric, irregular"
    high = RogersCastro.from_ratios(mu2=23, delta12=0.5, sigma2=5, beta12=1.2).family()
    assert str(high) == "reduced form: late peaking, child dependent, labour asymmetric"


def test_table_and_picture():
    table = BASIC.to_frame(stop=86)
    assert table["age"].tolist() == list(range(86))
    assert table[["childhood", "labour force", "constant"]].sum(axis=1).tolist() == pytest.approx(
        BASIC(X)
    )
    line = BASIC.plot(label="$1").lines[0]
    assert line.get_ydata() == pytest.approx(BASIC(line.get_xdata()))
    assert line.get_label() == r"\$1"
