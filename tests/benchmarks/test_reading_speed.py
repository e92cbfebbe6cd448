"""Ten times the input costs about ten times as much."""

import io
import time

import numpy as np
import pandas as pd
import pytest

from mstate.reading import read

pytestmark = pytest.mark.filterwarnings("ignore::mstate.reading.ReadWarning")

AGES = [*map(str, range(85)), "85+", "0-14", "Total"]


def table(regions):
    index = pd.MultiIndex.from_product(
        [[f"Region {i:x}z" for i in range(regions)], AGES], names=["region", "age"]
    )
    counts = np.random.default_rng(0).integers(0, 10**6, (len(index), 2))
    return pd.DataFrame(counts / 4, index, ["population", "deaths"])


def long(regions):
    return table(regions).to_csv(sep=";", decimal=",").encode()


def wide(regions):
    by_region = table(regions).unstack("region").rename_axis(columns=[None, None])
    return by_region.to_csv().encode()


def workbook(regions):
    buffer = io.BytesIO()
    table(regions).to_excel(buffer)
    return buffer.getvalue()


def pc_axis(regions):
    counts = table(regions).population
    names = [",".join(f'"{label}"' for label in counts.index.unique(level)) for level in (0, 1)]
    start = f'STUB="region";HEADING="age";VALUES("region")={names[0]};VALUES("age")={names[1]};'
    return f"{start}DATA={' '.join(map(str, counts))};".encode()


def seconds(content):
    times = []
    for _ in range(3):
        start = time.process_time()
        read(content)
        times.append(time.process_time() - start)
    return min(times)


@pytest.mark.parametrize(
    ("make", "regions"), [(long, 100), (wide, 100), (workbook, 20), (pc_axis, 200)]
)
def test_cost_grows_with_the_input(make, regions):
    ratio = seconds(make(10 * regions)) / seconds(make(regions))
    print(f"{make.__name__}: {ratio:.1f} times")
    assert ratio < 15
