"""What a participant must be taught about the conditions of a trial."""

from collections.abc import Iterable
from typing import NamedTuple

from dbstudy.brushing.abilities import abilities_of
from dbstudy.brushing.controls import Controls, controls_of
from dbstudy.brushing.settings import value_of
from dbstudy.design.procedure import split_variant
from dbstudy.design.stimulus_plan import stimulus_plan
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
    settings = study.settings_for(conditions)
    controls = controls_of(technique, settings)
    instructions = study.procedure.instructions[best_instructions(study, conditions)[0]]
    if not abilities_of(technique, settings).erases:
        instructions = f"{instructions.strip()}\n\n{study.procedure.no_eraser}"
    return Lesson(
        instructions,
        tuple((words.of(given), words.of(effect)) for given, effect in controls),
        drawing_of(conditions),
    )


def drawing_of(conditions: Conditions) -> str:
    return conditions.get("drawing", "snippets")


def lessons_of(study: Study, variants: Iterable[Conditions]) -> dict[Lesson, Conditions]:
    """Each lesson among these conditions, with the first that has it."""
    firsts: dict[Lesson, Conditions] = {}
    for conditions in variants:
        firsts.setdefault(lesson_for(study, conditions), conditions)
    return firsts


def one_of_each_data_set(study: Study, stimuli: Iterable[str]) -> list[str]:
    """The first of these stimuli from each."""
    data_of = {spec.name: spec.conditions.get("data") for spec in stimulus_plan(study)}
    firsts: dict[str | None, str] = {}
    for name in stimuli:
        firsts.setdefault(data_of[name], name)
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
