"""Trials and answers from a study's own records."""

import pandas as pd

from dbstudy.analysis.trials import MEASURES, Provenance, Trials, in_usual_order
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.cohort import Cohort, Participant

TRIAL_FIELDS = (*MEASURES, "block", "trial", "position", "stimulus")
ANSWER_COLUMNS = ["participant", "part", "technique", "question", "answer"]


def trials_from_records(study: Study, cohort: Cohort) -> Trials:
    left_out = {
        person.id: _why_left_out(person, cohort)
        for person in cohort.participants
        if person.state != "complete"
    }
    if not cohort.complete:
        raise UserError(_nobody_finished(study, cohort, left_out))
    rows = [
        {"participant": person.id, "slot": person.slot}
        | {name: str(trial.conditions[name]) for name in in_usual_order(trial.conditions)}
        | {name: getattr(trial, name) for name in TRIAL_FIELDS}
        | {"flags": " ".join(trial.flags)}
        for person in cohort.complete
        for trial in person.trials
    ]
    factors = {name: tuple(map(str, study.factors[name])) for name in in_usual_order(study.factors)}
    notes = list(cohort.notes)
    if len(cohort.complete) < study.participants:
        notes.append(
            f"Only {len(cohort.complete)} of the {study.participants} planned participants are "
            "complete, so the orders may not be balanced."
        )
    origin = Provenance.SIMULATED if cohort.simulated else Provenance.PEOPLE
    return Trials(pd.DataFrame(rows), factors, origin, left_out, tuple(notes))


def answer_table(cohort: Cohort) -> pd.DataFrame:
    """One row per question that a complete participant answered."""
    rows = [
        (person.id, form.part, form.technique or "", question, answer)
        for person in cohort.complete
        for form in person.answers
        for question, answer in form.answers.items()
        if answer not in (None, "")
    ]
    return pd.DataFrame(rows, columns=ANSWER_COLUMNS, dtype=object)


def _why_left_out(person: Participant, cohort: Cohort) -> str:
    if person.state == "withdrawn":
        return "withdrawn"
    return f"incomplete, with {len(person.trials)} of {cohort.trials_each} trials"


def _nobody_finished(study: Study, cohort: Cohort, left_out: dict[str, str]) -> str:
    who = "".join(f" {name} is {reason}." for name, reason in left_out.items())
    remedy = (
        f"Run {study.command('simulate')}."
        if cohort.simulated
        else f"Run {study.command('run-participant', 'ID')}, or add --simulated."
    )
    return f"There is no complete participant in {cohort.folder}.{who} {remedy}"
