"""Simulations against a projection written out from the equations, which shares no code."""

import numpy as np
import pandas as pd
import pytest

import mstate as ms

PATHS, STEPS = 3, 6


def invented(states, width, fertile_babies):
    """Random rates and people: deaths and births (A, N), moves (A, to, from), people (A, N)."""
    random = np.random.default_rng(states + width).uniform
    deaths, births = random(0.01, 0.1, (2, 7, states))
    births[0] *= fertile_babies
    moves = random(0, 0.03, (7, states, states)) * (1 - np.eye(states))
    return deaths, births, moves, random(50, 100, (7, states))


def as_model(deaths, births, moves, people, width):
    names = [f"${i}$" for i in range(people.shape[1])]
    rows = [
        {"state": name, "age": width * x, "population": people[x, j]}
        | {"death_rate": deaths[x, j], "birth_rate": births[x, j]}
        | {f"to_{other}": moves[x, i, j] for i, other in enumerate(names)}
        for j, name in enumerate(names)
        for x in range(len(people))
    ]
    return ms.Model.from_rates(pd.DataFrame(rows))


def step(people, deaths, births, moves, h):
    identity = np.eye(people.shape[1])
    M = [np.diag(d + m.sum(axis=0)) - m for d, m in zip(deaths, moves, strict=True)]
    entering = [np.linalg.inv(identity + h / 2 * m) for m in M]
    closing = np.zeros_like(people)
    for x, m in enumerate(M):
        older = min(x + 1, len(M) - 1)
        closing[older] += entering[older] @ (identity - h / 2 * m) @ people[x]
    # The step's babies may be parents before it ends, so their number is found by iteration.
    for _ in range(60):
        closing[0] = entering[0] @ (h / 2 * (births * (people + closing)).sum(axis=0))
    return closing


@pytest.mark.parametrize("states", [1, 3])
@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize("random_exits", [False, True])
@pytest.mark.parametrize("fertile_babies", [False, True])
def test_every_cell_of_every_path(states, width, random_exits, fertile_babies):
    deaths, births, moves, start = invented(states, width, fertile_babies)
    model = as_model(deaths, births, moves, start, width)
    random = np.random.default_rng(1)
    yearly = random.uniform(0.5, 1.5, (4, PATHS, STEPS * width))
    yearly[1:3] = yearly[1:3] if random_exits else 1
    yearly[3] = (yearly[3] - [[0.5], [1], [2]]) * 150 * states / width  # gain, either, and loss
    inputs = {"fertility_factor": yearly[0], "net_migrants": yearly[3]}
    if random_exits:
        inputs["mortality_factor"] = yearly[1]
        inputs["move_factors"] = {("$0$", None): yearly[2]} if states > 1 else {}
    run = ms.simulate(model, STEPS * width, net_migration=model.population, **inputs)

    expected, short = np.empty((PATHS, *start.shape)), set()
    for path, levels in enumerate(
        yearly.reshape(4, PATHS, STEPS, width).mean(axis=3).swapaxes(0, 1)
    ):
        people = start
        for fertility, mortality, leaving, migrants in levels.T:
            by_origin = np.r_[leaving, np.ones(states - 1)]
            people = step(people, mortality * deaths, fertility * births, by_origin * moves, width)
            people = people + width * migrants * start / start.sum()
            short |= {path} if people.min() < 0 else set()
            people = people.clip(0)
        expected[path] = people
    cells = run.population(STEPS * width).to_numpy().reshape(PATHS, states, -1)
    assert np.allclose(cells, expected.swapaxes(1, 2), rtol=1e-10)
    assert np.allclose(run.total.at(STEPS * width), expected.sum(axis=(1, 2)), rtol=1e-10)
    assert run.warnings == (
        f"Emigration was limited to the people present in {len(short)} of 3 paths.",
    )
