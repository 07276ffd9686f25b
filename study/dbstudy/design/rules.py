"""Mistakes that involve more than one key of a study file."""

import re
from collections.abc import Iterator
from pathlib import Path

from dbstudy.brushing.registry import BUILT_IN, load_technique, technique_name
from dbstudy.design.mistakes import Mistake
from dbstudy.design.procedure import OTHER_TECHNIQUES, QUESTIONNAIRES, TEXTS, Procedure
from dbstudy.design.schema import StudyFile
from dbstudy.design.spelling import closest, offer
from dbstudy.design.squares import cohort_step
from dbstudy.design.study import NAMED_SOURCES, Study
from dbstudy.design.variables import VARIABLES
from dbstudy.errors import UserError
from dbstudy.files import stimuli_folder

MOST_FACTORS = 3


def file_mistakes(file: StudyFile, folder: Path | None) -> list[Mistake]:
    """Those that keep a `Study` from being made at all."""
    return [*_roles(file), *_levels(file), *_techniques(file.factors.technique, folder)]


def study_mistakes(study: Study) -> list[Mistake]:
    return [
        *_cohort(study),
        *_source(study),
        *_technique_texts(study),
        *_placeholders(study.written_procedure),
    ]


def _roles(file: StudyFile) -> Iterator[Mistake]:
    for variable in VARIABLES:
        roles = [
            role
            for role in ("factors", "controlled", "fixed")
            if variable in getattr(file, role).model_fields_set
        ]
        if len(roles) > 1:
            yield Mistake(
                f"{roles[-1]}.{variable}",
                f"{variable} is also under [{roles[0]}]. Keep it in only one of the two.",
            )
    if (count := len(file.factors.model_fields_set)) > MOST_FACTORS:
        yield Mistake(
            "factors",
            f"there are {count}, and the analysis takes at most {MOST_FACTORS}, technique "
            "included. Move the others under [controlled] or [fixed].",
        )


def _levels(file: StudyFile) -> Iterator[Mistake]:
    for role, fewest in (("factors", 2), ("controlled", 1)):
        for variable, levels in getattr(file, role):
            if levels is None:
                continue
            key = f"{role}.{variable}"
            if doubled := [level for level in levels if levels.count(level) > 1]:
                yield Mistake(key, f"{doubled[0]} is listed twice. Remove one.")
            elif variable == "technique" and len(levels) < fewest:
                yield Mistake(key, "a study compares at least two techniques. Add more.")
            elif len(levels) < fewest:
                yield Mistake(key, f"list {fewest} or more levels, or set one under [fixed].")


def _techniques(specs: tuple[str, ...], folder: Path | None) -> Iterator[Mistake]:
    key = "factors.technique"
    spec_of_name: dict[str, str] = {}
    for spec in specs:
        if ":" not in spec and spec not in BUILT_IN:
            own = 'Name a technique of your own as "module:Class".'
            yield Mistake(key, f'"{spec}" is unknown. {offer(spec, BUILT_IN)} {own}')
            continue
        try:
            load_technique(spec, folder)
        except UserError as error:
            yield Mistake(key, str(error))
            continue
        name = technique_name(spec)
        if spec_of_name.setdefault(name, spec) != spec:
            clash = f'"{spec_of_name[name]}" and "{spec}" would both be called {name} in tables.'
            yield Mistake(key, f"{clash} Rename the class.")


def _cohort(study: Study) -> Iterator[Mistake]:
    techniques = len(study.techniques)
    step = cohort_step(techniques, [len(levels) for levels in study.controlled.values()])
    if study.participants % step == 0:
        return
    below = study.participants // step * step
    nearest = f"{below} or {below + step}" if below else str(step)
    order_step = cohort_step(techniques, [])
    reason = f"The order of {techniques} techniques needs a multiple of {order_step}"
    if step != order_step:
        reason += (
            f", and with the levels under [controlled] a multiple of {step}; "
            "moving variables from there to [fixed] allows smaller steps"
        )
    yield Mistake(
        "participants", f"{study.participants} cannot be balanced. Use {nearest}. {reason}."
    )


def _source(study: Study) -> Iterator[Mistake]:
    source = study.data.source
    if source in NAMED_SOURCES or Path(study.data_source).exists():
        return
    # A lab computer that was handed the stimuli has no use for the data.
    if stimuli_folder(study.name).is_dir():
        return
    if "://" in source:
        yield Mistake("data.source", "download the file, and give its path.")
        return
    neighbours = Path(study.data_source).parent.glob("*")
    choices = {path.name.lower(): Path(source).with_name(path.name) for path in neighbours}
    choices |= {name: Path(name) for name in NAMED_SOURCES}
    guess = closest(Path(source).name, choices)
    yield Mistake(
        "data.source",
        f"{study.data_source} does not exist. "
        + (f'Did you mean "{choices[guess].as_posix()}"? ' if guess else "")
        + f"Give a path relative to the study file, or one of {', '.join(NAMED_SOURCES)}.",
    )


def _technique_texts(study: Study) -> Iterator[Mistake]:
    names = list(dict.fromkeys([*study.techniques, *BUILT_IN]))
    for table, known in (("instructions", [*names, OTHER_TECHNIQUES]), ("titles", names)):
        for name in getattr(study.written_procedure, table):
            if name not in known:
                yield Mistake(
                    f"procedure.{table}.{name}",
                    f"the study has no such technique. {offer(name, known)}",
                )
    titles = [study.technique_title(name) for name in study.techniques]
    if alike := [
        name for name in study.techniques if titles.count(study.technique_title(name)) > 1
    ]:
        yield Mistake(
            "procedure.titles",
            f"participants would see {' and '.join(alike)} under the same title. "
            f'Give one its own, such as {alike[-1]} = "Technique B".',
        )


def _placeholders(procedure: Procedure) -> Iterator[Mistake]:
    if "{target}" not in procedure.prompt:
        yield Mistake("procedure.prompt", "add {target} where the class to select is to be named.")
    for key, text in _texts(procedure):
        allowed = ("item", "target") if key == "prompt" else ("item",)
        for word in re.findall(r"\{([\w ]+)\}", text):
            # Other words in braces are the author's own text.
            if word not in allowed and closest(word, ("item", "target"), cutoff=0.75):
                usable = " or ".join(f"{{{name}}}" for name in allowed)
                yield Mistake(
                    f"procedure.{key}", f"{{{word}}} is not filled in here. Use {usable}."
                )


def _texts(procedure: Procedure) -> Iterator[tuple[str, str]]:
    for name in TEXTS:
        yield name, getattr(procedure, name)
    for technique, text in procedure.instructions.items():
        yield f"instructions.{technique}", text
    for name in QUESTIONNAIRES:
        for number, question in enumerate(getattr(procedure, name), 1):
            yield f"{name}[{number}].text", question.text
