"""What was brushed, in words, and how well it agrees with labels that the data came with."""

from collections.abc import Sequence

import numpy as np

from dbstudy.data.wording import count, quoted


def closest_class(members: np.ndarray, known: np.ndarray) -> tuple[str, float]:
    """The known class with the highest F1 score against the points in the mask `members`."""
    classes, class_of, sizes = np.unique(known, return_inverse=True, return_counts=True)
    hits = np.bincount(class_of[members], minlength=len(classes))
    scores = 2 * hits / (sizes + members.sum())
    return str(classes[scores.argmax()]), float(scores.max())


def brush_summary(labels: np.ndarray, names: Sequence[str], known: np.ndarray | None) -> list[str]:
    """A line for each brush that has points, then one for the rest."""
    if not labels.any():
        return ["Nothing is brushed."]
    lines = []
    for number, name in [*enumerate(names, start=1), (0, "Unbrushed")]:
        members = labels == number
        if not members.any():
            continue
        line = f"{name}: {count(int(members.sum()), 'point')}"
        if known is not None:
            label, f1 = closest_class(members, known)
            line += f", most like label {quoted(label)} (F1 {f1:.3f})"
        lines.append(line)
    return lines
