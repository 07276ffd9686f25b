"""What each file and column of an archive holds."""

import re
from collections import Counter
from importlib import resources

from dbstudy import __version__
from dbstudy.design.procedure import Question
from dbstudy.design.schema import ROLES
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import level_text
from dbstudy.experiment.cohort import Cohort
from dbstudy.experiment.sharing.anonymity import shared_questions
from dbstudy.messages import Option, command_line

CODEBOOK_FILE = "CODEBOOK.md"

_ROLE_WORDS = ("within-subject factor", "between-subject factor", "balanced, not compared", "fixed")


def codebook(study: Study, cohort: Cohort) -> str:
    """`cohort` is the original one, which knows who was left out."""
    options = [Option("study", f"{study.name}.toml"), *[Option("simulated")] * cohort.simulated]
    states = Counter(person.state for person in cohort.participants)
    roles, kept = dict(zip(ROLES, _ROLE_WORDS, strict=True)), shared_questions(study)
    variables = [
        f"| `{name}` | {variable.title} ({roles[study.role_of(name)]}): "
        f"{_plain(', '.join(map(level_text, study.levels(name))))} |"
        for name, variable in study.variables.items()
    ]
    questions = [
        f"| `{question.key}` | {_plain(question.text)} | {_plain(_answers(question))} |"
        for question in (*study.procedure.rating, *study.procedure.closing)
        if question.key in kept
    ]
    template = (resources.files(__package__) / "codebook.md").read_text("utf-8")
    return template.format(
        title=_plain(study.title),
        origin="**SIMULATED DATA.** A model made these trials. They are no evidence about people."
        if cohort.simulated
        else "These trials were done by human participants.",
        complete=states["complete"],
        incomplete=states["incomplete"],
        withdrawn=states["withdrawn"],
        version=__version__,
        name=study.name,
        verify=command_line("replay", Option("verify"), *options),
        analyze=command_line("analyze", *options),
        variables="\n".join(variables),
        questions="\n".join(questions),
    )


def _answers(question: Question) -> str:
    if question.kind == "scale":
        ends = zip(
            (question.minimum, question.maximum),
            (question.low_label, question.high_label),
            strict=True,
        )
        return " to ".join(f"{step} ({label})" if label else str(step) for step, label in ends)
    return "; ".join(question.options) or "a number"


def _plain(text: str) -> str:
    """A user's text stays text in Markdown."""
    return re.sub(r"([\\`*<>\[\]|&])", r"\\\1", " ".join(text.split()))
