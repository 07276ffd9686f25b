"""A column that describes the points, but is not one of the features."""

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Annotation:
    kind: Literal["number", "category", "text"]
    values: NDArray[Any]
    """Floats with NaN for a blank, or else strings in full, as objects, with "" for a blank."""

    def text(self, point: int) -> str:
        value = self.values[point]
        if self.kind != "number":
            return str(value)
        if np.isnan(value):
            return ""
        return f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.6g}"

    def take(self, rows: NDArray[np.intp]) -> Self:
        """Row -1 gives a blank."""
        values = self.values[rows]
        values[rows < 0] = np.nan if self.kind == "number" else ""
        return replace(self, values=values)


def categories(labels: NDArray[Any]) -> Annotation:
    """Equal labels share one string, which matters at a million rows."""
    shared: dict[str, str] = {}
    texts = labels.tolist()
    return Annotation("category", np.array(list(map(shared.setdefault, texts, texts)), object))
