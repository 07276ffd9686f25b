"""Mistakes in what a participant would read."""

import re
from collections.abc import Iterator

from dbstudy.brushing.registry import BUILT_IN
from dbstudy.design.mistakes import Mistake
from dbstudy.design.procedure import OTHER_TECHNIQUES, QUESTIONNAIRES, TEXTS, Procedure
from dbstudy.design.spelling import closest, offer
from dbstudy.design.study import Study


def procedure_mistakes(study: Study) -> list[Mistake]:
    return [*_technique_texts(study), *_placeholders(study.written_procedure)]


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
