"""`import mstate` against `import pandas`, each in a fresh interpreter."""

import subprocess
import sys


def seconds(module):
    code = f"import time; t = time.perf_counter(); import {module}; print(time.perf_counter() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def test_against_pandas():
    ours, theirs = map(
        min, zip(*[(seconds("mstate"), seconds("pandas")) for _ in range(15)], strict=True)
    )
    print(f"\nimport: {1e3 * ours:.0f} ms for {1e3 * theirs:.0f} ms, {ours / theirs:.2f}x")
    assert ours / theirs <= 1.3
