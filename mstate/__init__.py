"""Multistate demography: data, schedules, rates, life table, projection, uncertainty."""

from importlib import import_module
from types import ModuleType

from mstate import datasets
from mstate.errors import InputError
from mstate.model import Model
from mstate.reading import ReadWarning, read
from mstate.scenarios import ProfileRegression, Scenario, Transition
from mstate.schedules.brass import BrassLogit
from mstate.schedules.double_exponential import DoubleExponential
from mstate.schedules.gamma import Gamma
from mstate.schedules.graduation import graduate_counts, graduate_rates, split_total
from mstate.schedules.labour import LabourAccession, LabourSeparation
from mstate.schedules.logit_system import LogitSchedule
from mstate.schedules.mortality import HeligmanPollard, HeligmanPollardOdds
from mstate.schedules.nuptiality import CoaleMcNeil, CoaleTrussell
from mstate.schedules.regression_system import RegressionSystem
from mstate.schedules.rogers_castro import RogersCastro
from mstate.schedules.trends import Trend
from mstate.stochastic import AR1, Fourier, RandomWalk, simulate
from mstate.tables import combine_counts, estimate_flows
from mstate.two_sex import two_sex_model

__version__ = "0.1.0"

__all__ = [
    "AR1",
    "BrassLogit",
    "CoaleMcNeil",
    "CoaleTrussell",
    "DoubleExponential",
    "Fourier",
    "Gamma",
    "HeligmanPollard",
    "HeligmanPollardOdds",
    "InputError",
    "LabourAccession",
    "LabourSeparation",
    "LogitSchedule",
    "Model",
    "ProfileRegression",
    "RandomWalk",
    "ReadWarning",
    "RegressionSystem",
    "RogersCastro",
    "Scenario",
    "Transition",
    "Trend",
    "combine_counts",
    "datasets",
    "estimate_flows",
    "graduate_counts",
    "graduate_rates",
    "read",
    "simulate",
    "split_total",
    "two_sex_model",
]


def __getattr__(name: str) -> ModuleType:
    """`ms.papers` and `ms.widgets` load on first use, so that importing mstate stays quick."""
    if name in ("papers", "widgets"):
        return import_module(f"mstate.{name}")
    raise AttributeError(f"module 'mstate' has no attribute {name!r}")
