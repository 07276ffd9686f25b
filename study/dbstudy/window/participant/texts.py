"""Finding text that the window could not draw, before anyone is seated."""

from collections.abc import Iterable, Iterator

from dbstudy.design.procedure import QUESTIONNAIRES, TEXTS
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.window.fonts import needs_shaping, undrawable

_SHOWN = 5


def check_texts(study: Study, target_names: Iterable[str]) -> None:
    """As a side effect, every font that the run needs has been found."""
    texts = [*_texts(study), *_class_names(study, target_names)]
    faults = {place: found for place, text in texts if (found := undrawable(text))}
    if not faults:
        return
    lines = [f"The window cannot draw some text of the study {study.argument}:"]
    for place, characters in list(faults.items())[:_SHOWN]:
        listed = ", ".join(f"{sign} (U+{ord(sign):04X})" for sign in characters[:_SHOWN])
        lines.append(f"  {place}: {listed}")
    kinds = {needs_shaping(sign) for characters in faults.values() for sign in characters}
    if True in kinds:
        lines.append(
            "Right-to-left scripts and those of South and South-East Asia would come out wrongly "
            "ordered or joined. Use another script on screen, and hand out that text on paper."
        )
    if False in kinds:
        lines.append("Install a font that has these characters (Noto has most), or remove them.")
    raise UserError("\n".join(lines))


def _class_names(study: Study, names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Only the stimuli tell the classes, so a slip in their table cannot be found any sooner."""
    shown = study.procedure.classes
    for name in sorted(names):
        if shown and name not in shown:
            raise UserError(
                f"{study.argument}: procedure.classes has no name for the class {name!r}. "
                f'Correct its key, or add "{name}" = "..." under [procedure.classes].'
            )
        yield f"the class {name!r}", shown.get(name, name)


def _texts(study: Study) -> Iterator[tuple[str, str]]:
    procedure = study.procedure
    for name in TEXTS:
        yield f"procedure.{name}", getattr(procedure, name)
    for table in ("instructions", "words"):
        for key, text in getattr(procedure, table).items():
            yield f"procedure.{table}.{key}", text
    for name in study.techniques:
        yield f"the title of {name}", study.technique_title(name)
        yield f"the controls of {name}", "".join(map("".join, study.technique_class(name).controls))
    for part in QUESTIONNAIRES:
        for question in getattr(procedure, part):
            words = (question.text, question.low_label, question.high_label, *question.options)
            yield f"procedure.{part}, question {question.key}", "".join(words)
