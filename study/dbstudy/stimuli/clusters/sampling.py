"""Choosing each stimulus's other classes and rows."""

from dataclasses import dataclass

import numpy as np

from dbstudy.design.stimulus_plan import StimulusSpec
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.clusters.seeding import generator
from dbstudy.stimuli.clusters.targets import assign_targets

_CENTRAL_MEMBERS = 50


@dataclass(frozen=True, eq=False)
class Sample:
    """A stimulus before it is projected. Most fields are those of `Stimulus`."""

    spec: StimulusSpec
    seed: int
    """For its projection."""
    data: np.ndarray
    labels: np.ndarray
    rows: np.ndarray
    images: np.ndarray | None
    target: int
    target_name: str
    nontriviality: str
    example_data: np.ndarray
    example_image: np.ndarray | None
    data_digest: str


class Sampler:
    """Draws any stimulus of one data set, the same whichever others are drawn."""

    def __init__(self, classes: Classes) -> None:
        self.classes = classes
        self._targets = assign_targets(classes)
        split = generator(classes.study.seed, "training rows")
        self._rows = [
            np.split(split.permutation(members), [reserved])
            for members, reserved in zip(classes.members, classes.reserved, strict=True)
        ]
        """For each class, the rows for training and those for main trials."""

    def draw(self, spec: StimulusSpec) -> Sample:
        classes, (target, candidates) = self.classes, self._targets[spec.name]
        random = generator(classes.study.seed, spec.name)
        random.permutation(candidates)  # what choosing the target took from these numbers
        companions = random.permutation(classes.large_enough(spec)).tolist()
        chosen = next(classes.sets_with(target, spec.clusters, companions))
        pools = (self._rows[index][0 if spec.training else 1] for index in chosen)
        picked = [random.choice(pool, spec.points, replace=False) for pool in pools]
        # Points are drawn in this order, and what lies on top must not tell the class.
        points = random.permutation(np.concatenate(picked))
        return _sample(classes, spec, target, points, int(random.integers(2**31)))


def _sample(
    classes: Classes, spec: StimulusSpec, target: int, points: np.ndarray, seed: int
) -> Sample:
    space, members, label = classes.space, classes.members[target], classes.labels[target]
    mean = space.data[members].mean(axis=0)
    # The example is, if possible, not one of the points shown.
    unshown = np.setdiff1d(members, points)
    candidates = unshown if len(unshown) else members
    offsets = np.linalg.norm(space.data[candidates] - mean, axis=1)
    central = candidates[np.argsort(offsets, kind="stable")[:_CENTRAL_MEMBERS]]
    return Sample(
        spec=spec,
        seed=seed,
        data_digest=space.digest,
        data=space.data[points],
        labels=space.labels[points],
        rows=space.rows[points].astype(np.int64),
        images=None if space.images is None else space.images[points],
        target=label,
        target_name=classes.name(target),
        nontriviality=classes.nontriviality[target],
        example_data=mean,
        example_image=None if space.images is None else _most_typical(space.images[central]),
    )


def _most_typical(images: np.ndarray) -> np.ndarray:
    """Compared by their pixels, since specks and stray strokes do not show in the MD space."""
    pixels = images.reshape(len(images), -1).astype(np.float64)
    return images[np.square(pixels - pixels.mean(axis=0)).sum(axis=1).argmin()]
