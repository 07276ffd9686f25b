"""What a data set offers a study, and what to change when that is not enough."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NoReturn

import numpy as np

from dbstudy.design.schedule import TRAINING_DISTORTION, StimulusSpec, stimulus_plan
from dbstudy.design.study import Study
from dbstudy.design.variables import ANY_SHAPE
from dbstudy.errors import UserError
from dbstudy.stimuli.md_space import MdSpace, load_md_space
from dbstudy.stimuli.nontriviality import nontriviality_levels
from dbstudy.stimuli.separability import pairwise_separability, separable_sets

MOST_POINTS = 10_000
"""In one stimulus. Ranking its neighbours takes memory that grows with the square of this."""


class Classes:
    """The classes large enough for the study's smallest cluster, indexed from 0."""

    def __init__(self, study: Study, space: MdSpace) -> None:
        self.study = study
        self.space = space
        self.plan = stimulus_plan(study)
        labels, sizes = np.unique(space.labels, return_counts=True)
        smallest = min(spec.points for spec in self.plan)
        self.labels = [
            int(label) for label in labels[sizes >= smallest] if label in space.class_names
        ]
        self.members = [np.flatnonzero(space.labels == label) for label in self.labels]
        points = [space.data[members] for members in self.members]
        self.separability = pairwise_separability(points)
        self.nontriviality = nontriviality_levels(points)
        self._main_points = max(study.levels("points"))
        self._training_points = study.stimuli.training_points

    @cached_property
    def reserved(self) -> list[int]:
        """How many rows of each class are kept for training: a quarter, if they can be spared."""
        fewest = self._training_points
        return [
            int(np.clip(len(members) // 4, fewest, len(members) - self._main_points))
            if fewest <= len(members) - self._main_points
            else 0
            for members in self.members
        ]

    def large_enough(self, spec: StimulusSpec) -> list[int]:
        needed = self._rows_needed(spec)
        return [index for index, members in enumerate(self.members) if len(members) >= needed]

    def targets(self, spec: StimulusSpec, threshold: float | None = None) -> list[int]:
        """The classes that could be the one to brush in this stimulus."""
        candidates = self.large_enough(spec)
        return [
            target
            for target in self._of_right_shape(spec)
            if any(self.sets_with(target, spec.clusters, candidates, threshold))
        ]

    def sets_with(
        self, target: int, size: int, candidates: Sequence[int], threshold: float | None = None
    ) -> Iterator[tuple[int, ...]]:
        if threshold is None:
            threshold = self.study.stimuli.threshold
        return separable_sets(self.separability >= threshold, size, (target,), candidates)

    def check(self) -> None:
        """Explain the most demanding kind of stimulus that cannot be made, if there is one."""
        kinds = {
            (
                spec.distortion != TRAINING_DISTORTION,
                spec.clusters,
                spec.points,
                spec.nontriviality,
            ): spec
            for spec in self.plan
        }
        specs = [kinds[kind] for kind in sorted(kinds, key=lambda kind: kind[:3], reverse=True)]
        for check in (self._check_size, self._check_classes, self._check_shape, self._check_sets):
            for spec in specs:
                check(spec)

    def _check_size(self, spec: StimulusSpec) -> None:
        count = spec.clusters * spec.points
        if count > MOST_POINTS:
            self._refuse(
                self._key("points", spec),
                f"{spec.clusters} clusters of {spec.points} points are more than the "
                f"{MOST_POINTS:,} that a stimulus can hold. Use fewer.",
            )
        if count <= 2 * self.study.stimuli.neighbors:
            self._refuse(
                "stimuli.neighbors",
                f"it must be less than half of a stimulus's {count} points. Lower it, or raise "
                f"{self._key('points', spec)}.",
            )

    def _check_classes(self, spec: StimulusSpec) -> None:
        counted = self.space.labels[np.isin(self.space.labels, list(self.space.class_names))]
        sizes = np.sort(np.unique_counts(counted).counts)[::-1]
        if len(sizes) < spec.clusters:
            self._refuse(
                self._key("clusters", spec),
                f"{spec.clusters} clusters need as many classes, and the data has {len(sizes)}. "
                f"Use at most {len(sizes)}, or other data.",
            )
        most = sizes[spec.clusters - 1]
        if most >= self._rows_needed(spec):
            return
        self._refuse(
            self._key("points", spec),
            f"the data has no {spec.clusters} classes with {self._rows_needed(spec)} rows each. "
            f"As training keeps rows of its own, {self._key('points')} ({self._main_points}) and "
            f"stimuli.training_points ({self._training_points}) can add up to at most {most}. "
            "Lower them, or use a larger data set.",
        )

    def _check_shape(self, spec: StimulusSpec) -> None:
        if not self._of_right_shape(spec):
            present = dict.fromkeys(self.nontriviality[index] for index in self.large_enough(spec))
            self._refuse(
                self._key("nontriviality", spec),
                f"no class with {spec.points} rows has {spec.nontriviality} non-triviality. "
                f"Use only {', '.join(present)}, or fewer points.",
            )

    def _check_sets(self, spec: StimulusSpec) -> None:
        if self.targets(spec):
            return
        names = ", ".join(
            self.space.class_names[self.labels[index]] for index in self._of_right_shape(spec)[:10]
        )
        which = (
            ""
            if spec.nontriviality == ANY_SHAPE
            else f", one of them of {spec.nontriviality} non-triviality ({names}),"
        )
        self._refuse(
            self._key("clusters", spec),
            f"the data has no {spec.clusters} classes{which} of which every pair is separable "
            f"at stimuli.threshold = {self.study.stimuli.threshold:g}. Use fewer clusters, or "
            f"accept classes that overlap more: the whole design fits at stimuli.threshold = "
            f"{self._highest_threshold():g}. Fewer data.dimensions, or data.standardize = false, "
            "may also set the classes further apart.",
        )

    def _highest_threshold(self) -> float:
        """The highest one, in thousandths, at which every stimulus can be made."""
        first_failure = bisect_left(
            range(1001),
            True,
            key=lambda step: not all(self.targets(spec, step / 1000) for spec in self.plan),
        )
        return (first_failure - 1) / 1000

    def _rows_needed(self, spec: StimulusSpec) -> int:
        if spec.distortion == TRAINING_DISTORTION:
            return self._training_points + self._main_points
        return spec.points

    def _of_right_shape(self, spec: StimulusSpec) -> list[int]:
        return [
            index
            for index in self.large_enough(spec)
            if spec.nontriviality in (ANY_SHAPE, self.nontriviality[index])
        ]

    def _key(self, variable: str, spec: StimulusSpec | None = None) -> str:
        if spec and spec.distortion == TRAINING_DISTORTION:
            return f"stimuli.training_{variable}"
        if variable in self.study.fixed:
            return f"fixed.{variable}"
        return f"{'factors' if variable in self.study.factors else 'controlled'}.{variable}"

    def _refuse(self, key: str, problem: str) -> NoReturn:
        raise UserError(f"{self.study.argument}: {key}: {problem}")


def check_design(study: Study) -> Classes:
    """Read the study's data, and raise unless every stimulus can be drawn from it."""
    classes = Classes(study, load_md_space(study))
    classes.check()
    return classes
