"""Samples of a brush and of its ring, by which to judge how deep to take the ring."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dbstudy.brushing import Frame
from dbstudy.explore.techniques import ring_of
from dbstudy.interaction.sampling import Lottery

DEPTHS = 8
SAMPLES = 10
_END_SHARE = 0.1
"""The core is this share of a brush, and so is the rim."""


@dataclass(frozen=True)
class Band:
    title: str
    count: int
    """How many points it holds."""
    rows: tuple[int, ...]
    """A sample of them, the one most like the brush first."""
    takes: tuple[int, ...] = ()
    """In the ring: for each of `rows`, how many points a take down to it would add."""


def bands_of(frame: Frame, brush: int, lottery: Lottery, samples: int = SAMPLES) -> list[Band]:
    """With a ring: the core, the rim and each depth. Without: whatever has the brush's colour."""
    ring = ring_of(frame)
    if ring is None:
        colored = np.flatnonzero(frame.colors == brush)
        rows = lottery.draw(samples * (DEPTHS + 2), colored).tolist()
        starts = range(0, len(rows), samples)
        return [
            Band("" if start else "A random sample", len(colored), tuple(rows[start:][:samples]))
            for start in starts
        ]
    members = ring.members
    end = min(max(samples, round(_END_SHARE * len(members))), (len(members) + 1) // 2)
    ends = {"Core": members[:end], "Rim": members[max(end, len(members) - end) :]}
    bands = [
        Band(title, len(part), tuple(part[_evenly(0, len(part), samples)].tolist()))
        for title, part in ends.items()
        if len(part)
    ]
    edges = [0, *(ring.count_to(step / DEPTHS) for step in range(1, DEPTHS)), len(ring.points)]
    for first, stop in pairwise(edges):
        if stop > first:
            places = _evenly(first, stop, samples)
            rows, takes = ring.points[places].tolist(), (places + 1).tolist()
            title = f"Ring, {first + 1:,} to {stop:,}"
            bands.append(Band(title, stop - first, tuple(rows), tuple(takes)))
    return bands


def _evenly(first: int, stop: int, most: int) -> np.ndarray:
    """At most so many places at equal steps, of which the last is the range's own."""
    count = min(most, stop - first)
    return first + np.arange(1, count + 1) * (stop - first) // max(count, 1) - 1
