"""The command-line names of the curves that can be fitted to rates alone."""

from collections.abc import Mapping

from mstate.schedules.double_exponential import DoubleExponential
from mstate.schedules.gamma import Gamma
from mstate.schedules.labour import LabourAccession, LabourSeparation
from mstate.schedules.mortality import HeligmanPollard, HeligmanPollardOdds
from mstate.schedules.nuptiality import CoaleMcNeil, CoaleTrussell
from mstate.schedules.rogers_castro import RogersCastro
from mstate.schedules.schedule import Schedule

CURVES: Mapping[str, type[Schedule]] = {
    "rogers-castro": RogersCastro,
    "heligman-pollard": HeligmanPollard,
    "heligman-pollard-odds": HeligmanPollardOdds,
    "double-exponential": DoubleExponential,
    "coale-mcneil": CoaleMcNeil,
    "coale-trussell": CoaleTrussell,
    "gamma": Gamma,
    "labour-accession": LabourAccession,
    "labour-separation": LabourSeparation,
}
