"""Mistakes in what a participant would read."""

from collections.abc import Iterator

from pydantic import TypeAdapter, ValidationError

from dbstudy.brushing.phrases import Phrase
from dbstudy.brushing.registry import BUILT_IN
from dbstudy.design.lessons import best_instructions
from dbstudy.design.mistakes import Mistake
from dbstudy.design.procedure import (
    OTHER_TECHNIQUES,
    QUESTIONNAIRES,
    TEXTS,
    Procedure,
    split_variant,
)
from dbstudy.design.schema import variables_with
from dbstudy.design.spelling import closest, offer
from dbstudy.design.study import Study
from dbstudy.design.translation import untranslated
from dbstudy.design.words import ENGLISH, OPTIONAL, PLACEHOLDER, most_characters


def procedure_mistakes(study: Study) -> list[Mistake]:
    return [
        *_technique_texts(study),
        *(list(_variant_keys(study)) or _rival_variants(study)),
        *_placeholders(study.written_procedure),
        *_words(study),
    ] or list(untranslated(study))


def _technique_texts(study: Study) -> Iterator[Mistake]:
    names = list(dict.fromkeys([*study.techniques, *BUILT_IN]))
    for table, known in (("instructions", [*names, OTHER_TECHNIQUES]), ("titles", names)):
        for key in getattr(study.written_procedure, table):
            name = split_variant(key)[0] if table == "instructions" else key
            if name not in known:
                yield Mistake(
                    f"procedure.{table}.{key}",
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


def _variant_keys(study: Study) -> Iterator[Mistake]:
    variables = {
        name: variable
        for name, variable in variables_with(study.own_settings).items()
        if variable.acts_on in ("settings", "drawing")
    }
    for key in study.written_procedure.instructions:
        place, (technique, levels) = f'procedure.instructions."{key}"', split_variant(key)
        if levels and technique == OTHER_TECHNIQUES:
            yield Mistake(place, f"name the technique in place of {OTHER_TECHNIQUES}.")
        for name, level in levels.items():
            if name not in variables:
                yield Mistake(place, f'"{name}" is no setting. {offer(name, variables)}')
                continue
            try:
                TypeAdapter(variables[name].levels).validate_strings(level)
            except ValidationError as error:
                yield Mistake(place, f'"{level}" does not suit {name}. {error.errors()[0]["msg"]}.')


def _rival_variants(study: Study) -> Iterator[Mistake]:
    for conditions in study.variants:
        first, *rivals = best_instructions(study, conditions)
        if rivals:
            technique, levels = split_variant(first)
            levels |= split_variant(rivals[0])[1]
            both = ", ".join([technique, *map(" = ".join, levels.items())])
            yield Mistake(
                "procedure.instructions",
                f'"{first}" and "{rivals[0]}" fit the same trials. Give those one text, under '
                f'the key "{both}".',
            )
            return


def _words(study: Study) -> Iterator[Mistake]:
    plain = (
        text
        for name in study.techniques
        for control in study.technique_class(name).controls
        for text in control
        if not isinstance(text, Phrase)
    )
    english = ENGLISH | {text: text for text in plain}
    for key, text in study.written_procedure.words.items():
        place = f"procedure.words.{key}"
        if key not in english:
            guess = closest(key, english)
            hint = f'Did you mean "{guess}"? ' if guess else ""
            yield Mistake(place, f"there is no such word. {hint}`dbstudy init NAME` lists them.")
            continue
        wanted, given = (set(PLACEHOLDER.findall(each)) for each in (english[key], text))
        for name in sorted(given - wanted - {"item"}):
            yield Mistake(
                place, f"{{{name}}} is not filled in here. The default is {english[key]!r}."
            )
        for name in sorted(wanted - given - set(OPTIONAL)):
            yield Mistake(place, f"add {{{name}}}, as in {english[key]!r}.")
        if len(text) > (most := most_characters(english[key])):
            yield Mistake(place, f"it would not fit its place. Shorten it to {most} characters.")


def _placeholders(procedure: Procedure) -> Iterator[Mistake]:
    if "{target}" not in procedure.prompt:
        yield Mistake("procedure.prompt", "add {target} where the class to select is to be named.")
    for key, text in _texts(procedure):
        allowed = ("item", "target") if key == "prompt" else ("item",)
        for word in PLACEHOLDER.findall(text):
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
