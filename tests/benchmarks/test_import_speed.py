"""`import mstate` against `import pandas`, each in a fresh interpreter."""

import subprocess
import sys


def seconds(statement):
    code = f"import time; t = time.perf_counter(); {statement}; print(time.perf_counter() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def test_against_pandas():
    # Names load on first use, so a bare import would be no fair race.
    runs = [(seconds("from mstate import Model"), seconds("import pandas")) for _ in range(15)]
    ours, theirs = map(min, zip(*runs, strict=True))
    print(f"\nimport: {1e3 * ours:.0f} ms for {1e3 * theirs:.0f} ms, {ours / theirs:.2f}x")
    assert ours / theirs <= 1.3
