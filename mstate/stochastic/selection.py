"""Users' names for sets of states and of moves, as masks."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from mstate.errors import InputError, check_choice
from mstate.labels import Labels
from mstate.rates import Rates
from mstate.results import Array

_SEVERAL = (list, tuple, set, frozenset, range, np.ndarray)


def chosen_states(labels: Labels, chosen: Any) -> Array:
    """An (N,) mask from a state, a label of a dimension such as "married", or a list of those.

    A mapping from dimensions to labels takes the states that fit every entry. None takes all.
    """
    if chosen is None:
        return np.ones(len(labels.states), dtype=bool)
    if isinstance(chosen, Mapping):
        mask = chosen_states(labels, None)
        for dimension, wanted in chosen.items():
            groups, members = labels.groups(str(dimension))
            mask &= members[chosen_states(groups, wanted)].any(axis=0)
    else:
        several = isinstance(chosen, _SEVERAL) or hasattr(chosen, "to_list")
        is_state = isinstance(chosen, tuple) and chosen in labels.states
        names = list(chosen) if several and not is_state else [chosen]
        mask = np.any([_named(labels, name) for name in names], axis=0)
    if not mask.any():
        raise InputError(f"No state fits {chosen!r}. Choose from {labels.states[:20]}.")
    return mask


def _named(labels: Labels, name: Any) -> Array:
    namings = [labels.states, *labels.dimensions.values()]
    check_choice("state", name, dict.fromkeys(label for naming in namings for label in naming))
    fitting = [naming for naming in namings if name in naming]
    if name not in labels.states and len(fitting) > 1:
        raise InputError(
            f"{name!r} is a label in more than one of {list(labels.dimensions)}. Name the states."
        )
    return np.array([label == name for label in fitting[0]])


def chosen_moves(rates: Rates, chosen: Any) -> Array:
    """An (N, N) mask, column = origin, from (origins, destinations) or the name of a dimension.

    None on one side stands for all the other states. A dimension takes every move that changes it.
    """
    labels = rates.labels
    if isinstance(chosen, str) and chosen in labels.dimensions:
        members = labels.groups(chosen)[1]
        mask = members.T @ members == 0
    elif isinstance(chosen, tuple) and len(chosen) == 2:
        origins, destinations = (chosen_states(labels, side) for side in chosen)
        if chosen[0] is None and chosen[1] is not None:
            origins = ~destinations
        elif chosen[1] is None and chosen[0] is not None:
            destinations = ~origins
        mask = np.outer(destinations, origins)
    else:
        dimensions = f", or one of {list(labels.dimensions)}" if labels.dimensions else ""
        raise InputError(
            f"move_factors has the key {chosen!r}. Give (origin, destination){dimensions}."
        )
    if not rates.moves[:, mask].any():
        raise InputError(f"Nobody makes the move {chosen!r} in this model. Choose another move.")
    return mask


def total_fertility(rates: Rates) -> float:
    """The births per woman of the starting population, summed over the ages.

    Its women are those in a state that has births, or that moves link to one. That leaves out men.
    """
    assert rates.population is not None
    women, moves = rates.births.any(axis=0), rates.moves.any(axis=0)
    if not women.any():
        raise InputError("This model has no births for tfr= to scale. Give it birth rates.")
    for _ in rates.states:
        women = women | np.dot(moves | moves.T, women)
    weights = rates.population[:, women] + 1e-200  # at an empty age, the states count equally
    by_age = np.average(rates.births[:, women], axis=1, weights=weights)
    return float(by_age.sum() * (rates.ages[1] - rates.ages[0]))
