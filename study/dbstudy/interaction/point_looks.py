"""How large a dot is and which picture lies on top, the same in every front end."""

import numpy as np


def dot_look(count: int, side: float) -> tuple[float, float]:
    """A dot's radius and strength: the more share a view of this side, the smaller and lighter."""
    crowding = np.log10(max(1.0, count * (600 / side) ** 2))
    radius = np.interp(crowding, [2, 3, 4, 5], [4.5, 3.2, 1.8, 0.9])
    return float(radius), float(np.interp(crowding, [3, 5], [0.9, 0.5]))


def stacking_order(brushes: np.ndarray, opacity: np.ndarray) -> np.ndarray:
    """Strong points go on top. A plain one must show above a brush, or it would be missed."""
    return np.lexsort((brushes == 0, opacity))
