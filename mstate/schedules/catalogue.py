"""Every curve that can be fitted to rates alone, by its name on the command line."""

from collections.abc import Mapping

from mstate.schedules.double_exponential import DoubleExponential
from mstate.schedules.mortality import HeligmanPollard
from mstate.schedules.rogers_castro import RogersCastro
from mstate.schedules.schedule import Schedule

CURVES: Mapping[str, type[Schedule]] = {
    "rogers-castro": RogersCastro,
    "heligman-pollard": HeligmanPollard,
    "double-exponential": DoubleExponential,
}
