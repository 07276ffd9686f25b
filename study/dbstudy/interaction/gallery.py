"""Samples of a brush and of its ring, by which to judge how deep to take the ring."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dbstudy.brushing import Frame
from dbstudy.data.wording import count
from dbstudy.explore.techniques import ring_of
from dbstudy.interaction.commands import Command, StartFrom, TakeRing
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
    is_unbrushed: bool = False
    """Whether it samples the points in no brush, from any of which a brush can start."""

    def command(self, place: int) -> Command | None:
        """What a click on `rows[place]` does."""
        if self.takes:
            return TakeRing(self.takes[place])
        return StartFrom(self.rows[place]) if self.is_unbrushed else None


def bands_of(frame: Frame, brush: int, lottery: Lottery, samples: int = SAMPLES) -> list[Band]:
    """With a ring: the core, the rim and each depth.

    Without: whatever has the brush's colour, or else the points that are still unbrushed.
    """
    ring = ring_of(frame)
    if ring is None:
        return _random_bands(frame.colors, brush, lottery, samples)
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


def _random_bands(colors: np.ndarray, brush: int, lottery: Lottery, samples: int) -> list[Band]:
    is_empty = not (colors == brush).any()
    among = np.flatnonzero(colors == (0 if is_empty else brush))
    rows = tuple(lottery.draw(samples * (DEPTHS + 2), among).tolist())
    title = count(len(among), "unbrushed point" if is_empty else "coloured point")
    if len(rows) < len(among):
        title = f"{len(rows):,} of the {title}"
    return [
        Band("" if start else title, len(among), rows[start:][:samples], is_unbrushed=is_empty)
        for start in range(0, len(rows), samples)
    ]


def _evenly(first: int, stop: int, most: int) -> np.ndarray:
    """At most so many places at equal steps, of which the last is the range's own."""
    count = min(most, stop - first)
    return first + np.arange(1, count + 1) * (stop - first) // max(count, 1) - 1
