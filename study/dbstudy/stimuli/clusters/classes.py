"""The classes that a data set offers a study."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from dbstudy.data.wording import count, listing, quoted
from dbstudy.design.stimulus_plan import StimulusSpec, stimulus_plan
from dbstudy.design.study import Study
from dbstudy.design.variables.built_in import ANY_SHAPE
from dbstudy.stimuli.clusters.nontriviality import nontriviality_levels
from dbstudy.stimuli.clusters.separability import pairwise_separability, separable_sets
from dbstudy.stimuli.md_space import MdSpace

_MOST_DESCRIBED = 30


class Classes:
    """The classes large enough for the study's smallest cluster, indexed from 0."""

    def __init__(self, study: Study, space: MdSpace) -> None:
        self.study = study
        self.space = space
        self.plan = [s for s in stimulus_plan(study) if s.conditions.get("data") == space.level]
        """The stimuli that are drawn from this data set."""
        labels, sizes = np.unique(space.labels, return_counts=True)
        self.all_sizes = {
            int(label): int(size)
            for label, size in zip(labels, sizes, strict=True)
            if label in space.class_names
        }
        """By label, the classes that are too small included."""
        self._smallest = min(*study.levels("points"), study.stimuli.training_points)
        self.labels = [label for label, size in self.all_sizes.items() if size >= self._smallest]
        self.members = [np.flatnonzero(space.labels == label) for label in self.labels]
        points = [space.data[members] for members in self.members]
        self.separability = pairwise_separability(points)
        self.nontriviality = nontriviality_levels(points)
        self.main_points = max(study.levels("points"))
        self._targets: dict[tuple, list[int]] = {}

    def name(self, index: int) -> str:
        return self.space.class_names[self.labels[index]]

    @cached_property
    def reserved(self) -> list[int]:
        """How many rows of each class are kept for training: a quarter, if they can be spared."""
        fewest = self.study.stimuli.training_points
        return [
            int(np.clip(len(members) // 4, fewest, len(members) - self.main_points))
            if fewest <= len(members) - self.main_points
            else 0
            for members in self.members
        ]

    def rows_needed(self, spec: StimulusSpec) -> int:
        """A class serves for training only with rows to spare."""
        return spec.points + (self.main_points if spec.training else 0)

    def large_enough(self, spec: StimulusSpec) -> list[int]:
        needed = self.rows_needed(spec)
        return [index for index, members in enumerate(self.members) if len(members) >= needed]

    def of_right_shape(self, spec: StimulusSpec) -> list[int]:
        return [
            index
            for index in self.large_enough(spec)
            if spec.nontriviality in (ANY_SHAPE, self.nontriviality[index])
        ]

    def targets(self, spec: StimulusSpec, threshold: float | None = None) -> list[int]:
        """The classes that could be the one to brush in this stimulus."""
        demand = (spec.training, spec.nontriviality, spec.clusters, spec.points, threshold)
        if demand not in self._targets:
            candidates = self.large_enough(spec)
            self._targets[demand] = [
                target
                for target in self.of_right_shape(spec)
                if any(self.sets_with(target, spec.clusters, candidates, threshold))
            ]
        return self._targets[demand]

    def sets_with(
        self, target: int, size: int, candidates: Sequence[int], threshold: float | None = None
    ) -> Iterator[tuple[int, ...]]:
        if threshold is None:
            threshold = self.study.stimuli.threshold
        return separable_sets(self.separability >= threshold, size, (target,), candidates)

    def describe(self) -> list[str]:
        """The lines of a table of the classes."""
        names = [quoted(self.name(index), longest=24) for index in range(len(self.labels))]
        width = max(map(len, ["class", *names]))
        lines = [f"{'class':<{width}}     rows  non-triviality  separable from"] if names else []
        for index, name in enumerate(names[:_MOST_DESCRIBED]):
            apart = np.flatnonzero(self.separability[index] >= self.study.stimuli.threshold)
            others = listing((names[other] for other in apart if other != index), most=9)
            lines.append(
                f"{name:<{width}}{len(self.members[index]):>9,}  "
                f"{self.nontriviality[index]:<16}{others or 'none'}"
            )
        if len(names) > _MOST_DESCRIBED:
            lines.append(f"and {len(names) - _MOST_DESCRIBED:,} more")
        if small := [
            f"{quoted(self.space.class_names[label])} ({count(size, 'row')})"
            for label, size in self.all_sizes.items()
            if size < self._smallest
        ]:
            lines.append(f"Too small for a cluster of {self._smallest}: {listing(small)}.")
        return lines
