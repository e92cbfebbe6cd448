"""How well a fit knows its parameters, and what to warn of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from mstate.results import Array
from mstate.schedules.fitting.objectives import TINY, Objective
from mstate.schedules.fitting.observations import Observations, listed
from mstate.schedules.fitting.problem import Problem
from mstate.schedules.schedule import Schedule

SINGULAR = 1e-8  # a combination of parameters with less effect than this has none
POOR_E = 25.0  # percent
HELD, LOWER, UPPER, UNIDENTIFIED = "held", "at lower bound", "at upper bound", "unidentified"


@dataclass(frozen=True, eq=False)
class Solution:
    """Where the solver ended, on the scale at which it worked."""

    problem: Problem
    values: Array
    loss: float
    converged: bool

    @property
    def curve(self) -> Schedule:
        return self.problem.trial(self.values)


def uncertainty(
    solution: Solution, objective: Objective, y: Array, m: Array, w: Array
) -> tuple[Array, Array]:
    """A root R of the parameters' covariance R R', and their standard errors.

    A rate's variance is taken as proportional to m / w, as for Poisson counts, with the factor
    estimated from the residuals. The sandwich form keeps this right for least squares too. A
    parameter that the data cannot tell from the others has an infinite standard error.
    """
    problem = solution.problem
    variance = (np.abs(m) + TINY) / w
    weight = variance**-0.5 if objective.weighted else np.ones_like(m)
    jacobian = np.nan_to_num(problem.jacobian(solution.values[None])[0] * weight)
    size = np.abs(jacobian).max(axis=1)
    size[size < 1e-100] = np.inf
    directions, effects, patterns = np.linalg.svd(jacobian / size[:, None], full_matrices=False)
    seen = effects > SINGULAR * effects[0]
    # Where an unweighted curve all but vanishes, one stray event must not set the factor.
    floor = 0 if objective.weighted else 1e-3 * y.mean() / w
    dispersion = ((y - m) ** 2 / (variance + floor)).sum() / (len(y) - (~problem.held).sum())
    noise = weight * np.sqrt(dispersion * variance)
    root = (directions[:, seen] / effects[seen] / size[:, None]) @ (patterns[seen] * noise)
    blind = (np.abs(directions[:, ~seen]) > 1e-4).any(axis=1) | np.isinf(size)
    errors = np.where(blind, np.inf, np.sqrt((root**2).sum(axis=1)))
    return root, np.where(problem.held, np.nan, errors)


def parameter_notes(solution: Solution, errors: Array) -> dict[str, str]:
    """Which parameters are held, at a bound, or unidentified.

    Unidentified means a standard error above the value, for a slope; above twice the value, for a
    level; and above an eighth of the range searched, for a parameter such as an age.
    """
    problem, values = solution.problem, solution.values
    room = problem.high - problem.low
    is_size = (problem.low >= 0) & (problem.high > 50 * problem.low)
    vague = np.isinf(errors) | (errors > np.where(is_size, values * (1 + problem.level), room / 8))
    tests = {
        HELD: problem.held,
        LOWER: values <= problem.low + 1e-6 * np.abs(np.nan_to_num(problem.low, neginf=0)),
        UPPER: values >= problem.high - 1e-6 * np.abs(np.nan_to_num(problem.high, posinf=0)),
        UNIDENTIFIED: vague,
    }
    return {
        name: next((note for note, test in tests.items() if test[i]), "")
        for i, name in enumerate(problem.names)
    }


def parameter_warnings(notes: Mapping[str, str], values: Mapping[str, float]) -> Iterator[str]:
    for name, note in notes.items():
        if note in (LOWER, UPPER):
            yield (
                f"{name} is at its {note.removeprefix('at ')}, {values[name]:.4g}: "
                "the bound set this value, not the data."
            )
    if vague := [name for name, note in notes.items() if note == UNIDENTIFIED]:
        yield (
            f"{', '.join(vague)} {'is' if len(vague) == 1 else 'are'} unidentified: very different "
            "values fit about as well. Read the curve instead, hold a value, or fit a smaller form."
        )


def mean_error(y: Array, m: Array) -> float:
    """E: the mean absolute error as a percentage of the mean rate (Rogers and Castro, eq. 2)."""
    return float(100 * np.abs(m - y).sum() / y.sum())


def misses(data: Observations, m: Array) -> Array:
    """Where the curve's error is sizeable, and too orderly or too exceptional to be noise."""
    y = data.y
    pearson = (y - m) * np.sqrt(data.weights / (np.abs(m) + 1e-3 * y.mean()))
    # Neighbouring errors of noise are unrelated: their correlation is within 3 / sqrt(n) of zero.
    in_runs = pearson[1:] @ pearson[:-1] > 3 / np.sqrt(len(y)) * (pearson @ pearson)
    stands_out = np.abs(pearson) > 6 * np.sort(np.abs(pearson))[len(y) * 2 // 3]  # six s.d.
    # In events, so that the erratic rates of a few very old people raise no alarm.
    w = data.weights
    sizeable = w * np.abs(y - m) > np.maximum(0.1 * w * m, 0.25 * (w * y).mean())
    return sizeable & (in_runs | stands_out)


def misfit_warnings(data: Observations, m: Array) -> Iterator[str]:
    error, missed = mean_error(data.y, m), misses(data, m)
    if missed.any():
        yield (
            f"Poor fit: the rates have a pattern that this curve cannot follow (E = {error:.1f}%). "
            f"It misses most at age {listed(data.ages[data.used][missed])}. See plot_residuals()."
        )
    elif min(error, mean_error(data.weights * data.y, data.weights * m)) > POOR_E:
        yield (
            f"Poor fit: the mean error E is {error:.0f}% of the mean rate. The rates are noisy, or "
            "of another shape. See plot_residuals()."
        )
