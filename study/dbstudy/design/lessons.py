"""What a participant must be taught about the conditions of a trial."""

from collections.abc import Iterable
from typing import NamedTuple

from dbstudy.brushing.controls import Controls, controls_of
from dbstudy.brushing.settings import value_of
from dbstudy.design.procedure import split_variant
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import Conditions, level_text


class Lesson(NamedTuple):
    """Trials with equal lessons work alike, so one demonstration serves them all."""

    instructions: str
    controls: Controls
    drawing: str


def lesson_for(study: Study, conditions: Conditions) -> Lesson:
    """In the study's own words."""
    technique, words = study.technique_class(conditions["technique"]), study.procedure.wording
    controls = controls_of(technique, study.settings_for(conditions))
    return Lesson(
        study.procedure.instructions[best_instructions(study, conditions)[0]],
        tuple((words.of(given), words.of(effect)) for given, effect in controls),
        drawing_of(conditions),
    )


def drawing_of(conditions: Conditions) -> str:
    return conditions.get("drawing", "snippets")


def distinct_variants(study: Study, variants: Iterable[Conditions]) -> list[Conditions]:
    """The first of these conditions for each lesson."""
    firsts: dict[Lesson, Conditions] = {}
    for conditions in variants:
        firsts.setdefault(lesson_for(study, conditions), conditions)
    return list(firsts.values())


def best_instructions(study: Study, conditions: Conditions) -> list[str]:
    """Of the keys of `[procedure.instructions]` that fit, those that name the most levels."""
    fitting = {}
    for key in study.procedure.instructions:
        technique, levels = split_variant(key)
        if technique == conditions["technique"] and all(
            _level_of(study, conditions, name) == level for name, level in levels.items()
        ):
            fitting[key] = len(levels)
    return [key for key, count in fitting.items() if count == max(fitting.values())]


def _level_of(study: Study, conditions: Conditions, name: str) -> str:
    if name == "drawing":
        return drawing_of(conditions)
    technique = study.technique_class(conditions["technique"])
    value = value_of(name, study.settings_for(conditions), technique)
    return level_text(value) if isinstance(value, str | bool) else f"{value:g}"
