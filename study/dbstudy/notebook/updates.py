"""What goes to the browser: only that which has changed since the update before.

An update is a JSON object and a list of little-endian buffers. `static/mirror.js` reads it.

| Key        | Holds                                                                          |
| ---------- | ------------------------------------------------------------------------------ |
| `serial`   | One more than the last. A browser that has missed one asks for a `whole` one.  |
| `parts`    | Small values by name, such as the status line.                                 |
| `arrays`   | A header for each, with a buffer of values and, if `sparse`, one of places.    |
| `pictures` | If there are new ones, their shape, with a buffer of pixels and one of points. |

An array that is new, or has a new length, starts as zeros.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

Update = tuple[dict[str, Any], list[bytes]]

PICTURE_BYTES = 500_000
"""For one update: a whole gallery in colour, but too little to hold up a stroke."""
KEPT_PICTURES = 10_000


class UpdateWriter:
    """`draw` gives the pictures of some points: n × side × side, with perhaps 3 colours."""

    def __init__(self, draw: Callable[[np.ndarray], np.ndarray]) -> None:
        self._draw = draw
        self._serial = 0
        self.start_afresh()

    def start_afresh(self) -> None:
        """Make the next update whole."""
        self._parts: dict[str, object] = {}
        self._arrays: dict[str, np.ndarray] = {}
        self._pictured = np.empty(0, dtype=np.int64)
        self.owes_pictures = False

    @property
    def is_afresh(self) -> bool:
        return not self._parts

    def write(
        self, parts: Mapping[str, object], arrays: Mapping[str, np.ndarray], pictured: np.ndarray
    ) -> Update:
        """`pictured` are the points whose pictures are needed, the most urgent first."""
        self._serial += 1
        update: dict[str, Any] = {
            "serial": self._serial,
            "whole": self.is_afresh,
            "parts": {
                name: part
                for name, part in parts.items()
                if name not in self._parts or part != self._parts[name]
            },
            "arrays": [],
        }
        self._parts.update(parts)
        buffers = []
        for name, array in arrays.items():
            if changes := _changes(self._arrays.get(name), array.ravel()):
                kind = {"type": array.dtype.name, "length": array.size}
                update["arrays"].append({"name": name, **kind, "sparse": len(changes) == 2})
                buffers += changes
                self._arrays[name] = array.flatten()
        buffers += self._add_pictures(update, pictured)
        return update, [b.astype(b.dtype.newbyteorder("<"), copy=False).tobytes() for b in buffers]

    def _add_pictures(self, update: dict[str, Any], wanted: np.ndarray) -> list[np.ndarray]:
        if len(self._pictured) > max(KEPT_PICTURES, 2 * len(wanted)):
            self._pictured = self._pictured[:0]
        missing = wanted[~np.isin(wanted, self._pictured)]
        self.owes_pictures = False
        if not missing.size:
            return []
        points = missing[: max(1, PICTURE_BYTES // self._draw(missing[:1]).size)]
        pictures = self._draw(points)
        update["pictures"] = {**shape_of(pictures[0]), "afresh": not self._pictured.size}
        self._pictured = np.concatenate([self._pictured, points])
        self.owes_pictures = len(points) < len(missing)
        return [pictures, points.astype(np.uint32)]


def shape_of(picture: np.ndarray) -> dict[str, int]:
    return {"side": len(picture), "channels": 1 if picture.ndim == 2 else 3}


def _changes(old: np.ndarray | None, new: np.ndarray) -> list[np.ndarray]:
    """Nothing, the changed values and their places, or all values: whichever is shortest."""
    known = old is not None and old.shape == new.shape
    places = np.flatnonzero(new != (old if known else 0)).astype(np.uint32)
    if known and not places.size:
        return []
    return [new[places], places] if places.nbytes + new[places].nbytes < new.nbytes else [new]
