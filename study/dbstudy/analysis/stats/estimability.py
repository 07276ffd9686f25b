"""The significance level, and when a test cannot be made."""

import numpy as np

ALPHA = 0.05

ONE_PARTICIPANT = "not estimable: one participant gives no estimate of error"
ZERO_TIME = "not estimable: a time of zero has no logarithm"
CONSTANT = "not estimable: the scores are constant"
SAME_DIFFERENCES = "not estimable: every participant shows the same differences, so no error"


def is_rounding(deviations: np.ndarray, values: np.ndarray) -> bool:
    """Whether deviations are only floating-point residue, which would give a huge false F."""
    return bool(np.abs(deviations).max() <= 1e-11 * np.abs(values).max())


def why_not_estimable(scores: np.ndarray, values: np.ndarray) -> str:
    """The reason, or "". `scores` holds each participant's differences, made from `values`."""
    if len(scores) < 2:
        return ONE_PARTICIPANT
    if np.isnan(values).any():
        return ZERO_TIME
    if is_rounding(values - values.mean(), values):
        return CONSTANT
    if is_rounding(scores - scores.mean(axis=0), values):
        return SAME_DIFFERENCES
    return ""
