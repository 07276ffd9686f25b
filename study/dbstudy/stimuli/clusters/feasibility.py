"""Whether every stimulus can be drawn from the data, and what to change if not."""

from bisect import bisect_left
from dataclasses import replace
from typing import NoReturn

from dbstudy.data.wording import listing, quoted
from dbstudy.design.stimulus_plan import StimulusSpec
from dbstudy.design.study import Study
from dbstudy.design.variables.built_in import ANY_SHAPE, FEWEST_POINTS
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.study_data import data_refusal, table_of

MOST_POINTS = 10_000
"""In one stimulus. Ranking its neighbours takes memory that grows with the square of this."""


def check_feasible(classes: Classes) -> None:
    """Explain the most demanding kind of stimulus that cannot be made, if there is one."""
    for check in (_check_size, _check_classes, _check_shape, _check_sets):
        for spec in _kinds(classes):
            check(classes, spec)


def _kinds(classes: Classes) -> list[StimulusSpec]:
    """One stimulus for each demand on the data, the largest of the main ones first."""

    def demand(spec: StimulusSpec) -> tuple[bool, int, int]:
        return not spec.training, spec.clusters, spec.points

    kinds = {(demand(spec), spec.nontriviality): spec for spec in classes.plan}
    return sorted(kinds.values(), key=demand, reverse=True)


def _check_size(classes: Classes, spec: StimulusSpec) -> None:
    study, count = classes.study, spec.clusters * spec.points
    if count > MOST_POINTS:
        _refuse(
            classes,
            _key(study, "points", spec),
            f"{spec.clusters} clusters of {spec.points} points are more than the "
            f"{MOST_POINTS:,} that a stimulus can hold. Use fewer.",
        )
    if count <= 2 * study.stimuli.neighbors:
        _refuse(
            classes,
            "stimuli.neighbors",
            f"it must be less than half of a stimulus's {count} points. Lower it, or raise "
            f"{_key(study, 'points', spec)}.",
        )


def _check_classes(classes: Classes, spec: StimulusSpec) -> None:
    study, sizes = classes.study, sorted(classes.all_sizes.values(), reverse=True)
    if len(sizes) < 2 or sizes[1] < 2 * FEWEST_POINTS:
        _refuse(
            classes,
            _table(classes),
            f"a study needs two classes of at least {2 * FEWEST_POINTS} rows each, and the data's "
            f"classes have {listing(sizes) or 'no'} rows. Check that the labels are the right "
            f"ones ({_table(classes)}.label), or use more data.",
        )
    if len(sizes) < spec.clusters:
        _refuse(
            classes,
            _key(study, "clusters", spec),
            f"{spec.clusters} clusters need as many classes, and the data has {len(sizes)}. "
            f"Use at most {len(sizes)}, or other data.",
        )
    most = sizes[spec.clusters - 1]
    if most >= classes.rows_needed(spec):
        return
    remedy = (
        f"As training keeps rows of its own, {_key(study, 'points')} ({classes.main_points}) and "
        f"stimuli.training_points ({study.stimuli.training_points}) can add up to at most {most}. "
        "Lower them"
        if most >= 2 * FEWEST_POINTS
        else f"Lower {_key(study, 'clusters', spec)}"
    )
    _refuse(
        classes,
        _key(study, "points", spec),
        f"the data has no {spec.clusters} classes with {classes.rows_needed(spec)} rows each; its "
        f"classes have {listing(sizes)}. {remedy}, or use a larger data set.",
    )


def _check_shape(classes: Classes, spec: StimulusSpec) -> None:
    if not classes.of_right_shape(spec):
        present = dict.fromkeys(classes.nontriviality[at] for at in classes.large_enough(spec))
        _refuse(
            classes,
            _key(classes.study, "nontriviality", spec),
            f"no class with {spec.points} rows has {spec.nontriviality} non-triviality. "
            f"Use only {', '.join(present)}, or fewer points.",
        )


def _check_sets(classes: Classes, spec: StimulusSpec) -> None:
    if classes.targets(spec):
        return
    study, which = classes.study, ""
    if spec.nontriviality != ANY_SHAPE:
        names = listing(quoted(classes.name(index)) for index in classes.of_right_shape(spec))
        which = f", one of them of {spec.nontriviality} non-triviality ({names}),"
    fewer = "Use fewer clusters, or accept" if spec.clusters > 2 else "Use other data, or accept"
    highest = _highest_threshold(classes)
    _refuse(
        classes,
        _key(study, "clusters", spec),
        f"the data has no {spec.clusters} classes{which} of which every pair is separable at "
        f"stimuli.threshold = {study.stimuli.threshold:g}. {fewer} classes that overlap more: the "
        f"whole design fits at stimuli.threshold = {highest:g}. {_other_space(classes, highest)}",
    )


def _other_space(classes: Classes, highest: float) -> str:
    """Standardising gives a dimension of noise the weight of one that parts the classes."""
    study, space = classes.study, classes.space
    unscaled = _highest_threshold(Classes(study, replace(space, data=space.unscaled)))
    if unscaled >= study.stimuli.threshold:
        return f"With {_table(classes)}.standardize = false it fits as it is."
    if unscaled > highest:
        return f"With {_table(classes)}.standardize = false it fits at {unscaled:g}."
    return f"Fewer {_table(classes)}.dimensions may also set the classes further apart."


def _highest_threshold(classes: Classes) -> float:
    """The highest one, in thousandths, at which every stimulus can be made."""
    kinds = _kinds(classes)
    first_failure = bisect_left(
        range(1001),
        True,
        key=lambda step: not all(classes.targets(spec, step / 1000) for spec in kinds),
    )
    return (first_failure - 1) / 1000


def _key(study: Study, variable: str, spec: StimulusSpec | None = None) -> str:
    if spec and spec.training:
        return f"stimuli.training_{variable}"
    return f"{study.role_of(variable)}.{variable}"


def _table(classes: Classes) -> str:
    return table_of(classes.study, classes.space.level)


def _refuse(classes: Classes, key: str, problem: str) -> NoReturn:
    raise data_refusal(classes.study, classes.space.level, key, problem)
