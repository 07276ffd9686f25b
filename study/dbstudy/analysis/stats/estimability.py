"""The significance level, and when a test cannot be made."""

import numpy as np

ALPHA = 0.05

NOT_ESTIMABLE = "not estimable"
ONE_PARTICIPANT = "not estimable: one participant gives no estimate of error"
ONE_PER_GROUP = "not estimable: one participant in each group gives no estimate of error"
NOBODY = "not estimable: no participant has a value in every condition"
EMPTY_GROUP = "not estimable: a group has no participant"
NO_LOGARITHM = "not estimable: a value of zero has no logarithm"
CONSTANT = "not estimable: the scores are constant"
SAME_DIFFERENCES = "not estimable: every participant shows the same differences, so no error"


def is_rounding(deviations: np.ndarray, values: np.ndarray) -> bool:
    """Whether deviations are only floating-point residue, which would give a huge false F."""
    return bool(np.abs(deviations).max() <= 1e-11 * np.abs(values).max())


def why_untestable(values: np.ndarray, group_sizes: np.ndarray) -> str:
    """The reason, or ""."""
    if not group_sizes.all():
        return EMPTY_GROUP if group_sizes.any() else NOBODY
    if group_sizes.max() < 2:
        return ONE_PARTICIPANT if len(group_sizes) == 1 else ONE_PER_GROUP
    if np.isnan(values).any():
        return NO_LOGARITHM
    return CONSTANT if is_rounding(values - values.mean(), values) else ""


def is_obstacle(note: str) -> bool:
    """Whether a test's note says why a number is missing, and is not a mere remark."""
    return NOT_ESTIMABLE in note
