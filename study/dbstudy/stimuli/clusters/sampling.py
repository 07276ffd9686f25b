"""Choosing each stimulus's classes, target and rows."""

import hashlib
from collections import Counter
from dataclasses import dataclass

import numpy as np

from dbstudy.design.stimulus_plan import StimulusSpec
from dbstudy.stimuli.clusters.classes import Classes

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


def draw_samples(classes: Classes) -> list[Sample]:
    """One for each stimulus of the plan.

    Targets take turns within each distortion level, so that no level gets the easier classes.
    """
    seed = classes.study.seed
    split = _generator(seed, "training rows")
    shuffled = [split.permutation(members) for members in classes.members]
    training_rows = [rows[:count] for rows, count in zip(shuffled, classes.reserved, strict=True)]
    main_rows = [rows[count:] for rows, count in zip(shuffled, classes.reserved, strict=True)]
    turns: Counter[tuple[bool, str, int]] = Counter()
    samples = []
    for spec in classes.plan:
        random = _generator(seed, spec.name)
        targets = random.permutation(classes.targets(spec)).tolist()
        target = targets[
            np.argmin([turns[spec.training, spec.distortion, target] for target in targets])
        ]
        turns[spec.training, spec.distortion, target] += 1
        companions = random.permutation(classes.large_enough(spec)).tolist()
        chosen = next(classes.sets_with(target, spec.clusters, companions))
        pools = training_rows if spec.training else main_rows
        picked = [random.choice(pools[index], spec.points, replace=False) for index in chosen]
        # Points are drawn in this order, and what lies on top must not tell the class.
        points = random.permutation(np.concatenate(picked))
        samples.append(_sample(classes, spec, target, points, int(random.integers(2**31))))
    return samples


def _generator(seed: int, purpose: str) -> np.random.Generator:
    return np.random.default_rng(list(hashlib.sha256(f"{seed} {purpose}".encode()).digest()))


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
