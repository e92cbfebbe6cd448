"""How often a fit's 95% intervals hold the truth. Run with `pytest -s` to see the figures."""

import numpy as np
import pytest
from schedules.migration_cases import CURVES, EXPOSURE, coverage


@pytest.mark.parametrize("given", [True, False])
def test_coverage(given):
    objectives = ["chi-square", "least-squares", *(["poisson"] if given else [])]
    found = [
        coverage(CURVES[form], 400, objective=objective, exposure=EXPOSURE if given else None)
        for form in (7, 11)
        for objective in objectives
    ]
    for what, parts in zip(["parameters", "band"], zip(*found, strict=True), strict=True):
        shares = np.concatenate(parts)
        print(f"\nexposure given: {given}; {what}: {shares.min():.0%} to {shares.max():.0%}")
        assert shares.mean() == pytest.approx(0.95, abs=0.02)
