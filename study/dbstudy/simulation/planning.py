"""Spotting the disc or the box that covers the most gain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

_CANDIDATES = 150
# A hand is not exact, so a loss this near a shape's edge counts as inside it.
_SAFETY = 2.0


@dataclass(frozen=True)
class Disc:
    gain: float
    centre: np.ndarray
    radius: float


@dataclass(frozen=True)
class Box:
    gain: float
    start: np.ndarray
    end: np.ndarray


def promising_points(
    positions: np.ndarray, gains: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """A sample of positions, drawn by their gain."""
    chances = np.maximum(gains, 0) + 1e-12
    return positions[rng.choice(len(positions), _CANDIDATES, p=chances / chances.sum())]


def best_disc(
    positions: np.ndarray,
    gains: np.ndarray,
    radii: Sequence[float],
    rng: np.random.Generator,
    *,
    on_a_point: bool = False,
) -> Disc:
    """An earlier radius wins a tie."""
    centres = promising_points(positions, gains, rng)
    shifts = rng.normal(0, 0 if on_a_point else 0.5, centres.shape)
    counted = gains != 0
    margins = np.where(gains[counted] < 0, -_SAFETY, _SAFETY / 2)
    discs = []
    for radius in radii:
        spots = centres + shifts * radius
        totals = (cdist(spots, positions[counted]) + margins <= radius) @ gains[counted]
        discs.append(Disc(float(totals.max()), spots[totals.argmax()], radius))
    return max(discs, key=lambda disc: disc.gain)


def best_box(positions: np.ndarray, gains: np.ndarray, rng: np.random.Generator) -> Box:
    centres = np.repeat(promising_points(positions, gains, rng), 3, axis=0)
    sizes = np.exp(rng.uniform(np.log(5), np.log(140), (len(centres), 1)))
    low = centres - sizes * rng.uniform(0.5, 1.5, centres.shape)
    high = centres + sizes * rng.uniform(0.5, 1.5, centres.shape)
    counted = gains != 0
    x, y = positions[counted].T
    pad = np.where(gains[counted] < 0, _SAFETY, -_SAFETY / 2)
    inside = (low[:, :1] <= x + pad) & (x - pad <= high[:, :1])
    inside &= (low[:, 1:] <= y + pad) & (y - pad <= high[:, 1:])
    totals = inside @ gains[counted]
    best = totals.argmax()
    return Box(float(totals[best]), low[best], high[best])
