"""Intervals for standardised effects."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import optimize, special, stats

from dbstudy.analysis.stats.estimability import ALPHA


def noncentrality(f: float, df1: float, df2: float, share_below: float) -> float:
    """Of the F distribution that has this share of its values below `f`; 0 if none has."""

    def excess(value: float) -> float:
        return special.ncfdtr(df1, df2, value, f) - share_below

    if not excess(0) > 0:
        return 0.0
    top = f * df1 + 1
    while excess(top) > 0:
        top *= 2
    return optimize.brentq(excess, 0, top)


def partial_eta_squared(f: float, df1: float, df2: float) -> tuple[float, float, float]:
    """And its 95% interval, from the noncentral F distribution."""
    f = min(f, 1e6)  # beyond it the distribution is not computable, and all three round to 1
    low, high = (noncentrality(f, df1, df2, share) for share in (1 - ALPHA / 2, ALPHA / 2))
    return f * df1 / (f * df1 + df2), low / (low + df2), high / (high + df2)


def dz_interval(test: Mapping[str, Any], tail: float = ALPHA / 2) -> tuple[float, float]:
    """From a t-test, by the normal approximation to the noncentral t. Each end cuts off `tail`."""
    t, df = test["t"], test["df"]
    centre, margin = t * (1 - 1 / (4 * df)), stats.norm.isf(tail) * np.sqrt(1 + t**2 / (2 * df))
    unit = test["se"] / test["sd"]
    return (centre - margin) * unit, (centre + margin) * unit
