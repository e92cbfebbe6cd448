"""Models built from a profile and a level for each transition, which may change with time."""

from mstate.scenarios.regression import ProfileRegression
from mstate.scenarios.scenario import Scenario
from mstate.scenarios.transition import Transition

__all__ = ["ProfileRegression", "Scenario", "Transition"]
