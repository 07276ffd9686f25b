"""What a study that is meant to be translated would still show in English."""

from collections.abc import Iterator, Sequence

from dbstudy.brushing.abilities import abilities_of
from dbstudy.design.defaults import default_tables
from dbstudy.design.lessons import best_instructions, drawing_of
from dbstudy.design.mistakes import Mistake
from dbstudy.design.procedure import OTHER_TECHNIQUES, QUESTIONNAIRES, TEXTS, Procedure
from dbstudy.design.questions import Question
from dbstudy.design.study import DIGIT_SOURCES, NAMED_SOURCES, Study
from dbstudy.design.variables.variable import Conditions
from dbstudy.design.words import ENGLISH, word_key


def untranslated(study: Study) -> Iterator[Mistake]:
    """One mistake for each table. A text counts as translated once it is not the bundled one."""
    written = study.written_procedure
    if not written.translated:
        return
    english = Procedure.model_validate(default_tables(study.version)["procedure"])
    trials = study.variants
    left = {
        "procedure": [*_texts(study, english, trials), *_names(study)],
        "procedure.instructions": _instructions(study, english, trials),
        "procedure.titles": [name for name in study.techniques if name not in written.titles],
        **{f"procedure.{part}": _questions(written, english, part) for part in QUESTIONNAIRES},
        "procedure.words": _words(study),
    }
    for table, keys in left.items():
        if keys:
            listed = ", ".join(key if key.isidentifier() else f'"{key}"' for key in keys)
            yield Mistake(table, f"participants would see English. Translate {listed}.")


def _texts(study: Study, english: Procedure, trials: Sequence[Conditions]) -> list[str]:
    drawings = set(map(drawing_of, trials))
    named = drawings - {"dots"}
    # Only its reader knows whether a file has images.
    may_lack_images = not study.sources <= set(NAMED_SOURCES)
    shown = {
        "task": named,
        "prompt": named,
        "marked_task": "dots" in drawings,
        "marked_prompt": "dots" in drawings,
        "glyph_note": "glyphs" in drawings or (named and may_lack_images),
        "no_eraser": not all(_erases(study, conditions) for conditions in trials),
        "rest": study.blocks > 1,
    }
    return [
        name
        for name in TEXTS
        if shown.get(name, True)
        and _same(getattr(study.written_procedure, name), getattr(english, name))
    ]


def _names(study: Study) -> Iterator[str]:
    written = study.written_procedure
    if not written.item:
        yield "item"
    if not written.classes and study.sources & (set(NAMED_SOURCES) - set(DIGIT_SOURCES)):
        yield "classes"


def _instructions(study: Study, english: Procedure, trials: Sequence[Conditions]) -> list[str]:
    written, bundled = study.written_procedure.instructions, english.instructions
    keys = dict.fromkeys(best_instructions(study, conditions)[0] for conditions in trials)
    texts = {key: written.get(key, written[OTHER_TECHNIQUES]) for key in keys}
    return [key for key in keys if any(_same(texts[key], text) for text in bundled.values())]


def _questions(written: Procedure, english: Procedure, part: str) -> list[str]:
    def texts(question: Question) -> set[Sequence[str]]:
        """The options count as one, since a word such as "Man" is in several languages."""
        return {question.text, question.low_label, question.high_label, question.options} - {"", ()}

    bundled = {text for question in getattr(english, part) for text in texts(question)}
    return [question.key for question in getattr(written, part) if texts(question) & bundled]


def _words(study: Study) -> list[str]:
    own = study.written_procedure.words
    listed = (
        word_key(text)
        for name in study.techniques
        for control in study.technique_class(name).controls
        for text in control
        if text not in own
    )
    return [key for key in dict.fromkeys([*ENGLISH, *listed]) if key not in own]


def _erases(study: Study, conditions: Conditions) -> bool:
    technique = study.technique_class(conditions["technique"])
    return abilities_of(technique, study.settings_for(conditions)).erases


def _same(written: str, bundled: str) -> bool:
    return bool(written.strip()) and written.split() == bundled.split()
