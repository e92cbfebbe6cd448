"""Small invented populations for the engine's tests."""

import numpy as np
import pandas as pd


def random_counts(seed, states=3, width=5, oldest=85, moving=0.1, links=1.0):
    """Counts for states s0, s1..., with only a share `links` of the possible moves open."""
    rng = np.random.default_rng(seed)
    ages = np.arange(0, oldest + 1, width)
    rows = pd.MultiIndex.from_product([[f"s{i}" for i in range(states)], ages])
    table = rows.to_frame(index=False, name=["state", "age"])
    people = rng.uniform(100, 10_000, len(table))
    table["population"] = people
    table["births"] = people * rng.uniform(0, 0.07, len(table)) * table.age.between(15, 45)
    table["deaths"] = people * rng.uniform(0.5, 1.5, len(table)) * 0.001 * 1.06**table.age
    moves = people[:, None] * rng.uniform(0, moving / states, (len(table), states))
    moves *= rng.random(moves.shape) < links
    return table.join(pd.DataFrame(moves, columns=[f"to_s{i}" for i in range(states)]))


def one_state(ages, death_rates, **columns):
    """Counts for 10,000 people of each age."""
    deaths = 10_000 * np.asarray(death_rates)
    return pd.DataFrame({"age": ages, "population": 10_000, "deaths": deaths, **columns})
