"""Trials and answers from a study's own records."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from dbstudy.analysis.conventions import Conventions
from dbstudy.analysis.exclusion import require_everybody_needed
from dbstudy.analysis.trials import Provenance, Trials, in_usual_order
from dbstudy.data.wording import count
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import level_text
from dbstudy.errors import UserError
from dbstudy.experiment.cohort import ANSWER_COLUMNS, Cohort, Participant
from dbstudy.experiment.measures import TrialMeasures
from dbstudy.messages import Option, Words

TRIAL_FIELDS = ("block", "trial", "position", "stimulus")

Measured = Mapping[tuple[str, int], TrialMeasures]


def trials_from_records(
    study: Study, cohort: Cohort, measured: Measured, conventions: Conventions
) -> Trials:
    left_out = {
        person.id: _why_left_out(person, cohort)
        for person in cohort.participants
        if person.state != "complete"
    }
    if not cohort.complete:
        raise UserError(_nobody_finished(study, cohort, left_out))
    rows = []
    for person in cohort.complete:
        for trial in person.trials:
            more = measured.get((person.id, trial.trial))
            sources = trial, more, more and more.course
            rows.append(
                {"participant": person.id, "slot": person.slot}
                | {n: level_text(trial.conditions[n]) for n in in_usual_order(trial.conditions)}
                | {name: getattr(trial, name) for name in TRIAL_FIELDS}
                | {"flags": " ".join(trial.flags)}
                | {each.name: _value(each.name, sources) for each in conventions.measures}
            )
    frame, measures = pd.DataFrame(rows), {}
    for measure in conventions.measures:
        values = frame[measure.name]
        is_twin = any(values.equals(frame[m.name]) for m in conventions.measures if not m.secondary)
        if measure.secondary and (values.isna().all() or is_twin):
            del frame[measure.name]
        else:
            measures[measure.name] = measure.suited_to(values.to_numpy())
    names = in_usual_order([*study.factors, *study.between], study.between)
    trials = Trials(
        frame=frame,
        factors={name: tuple(map(level_text, study.levels(name))) for name in names},
        between=tuple(name for name in names if name in study.between),
        measures=measures,
        stimulus="stimulus",
        origin=Provenance.SIMULATED if cohort.simulated else Provenance.PEOPLE,
        left_out=left_out,
        notes=_notes(study, cohort, measured),
    )
    require_everybody_needed(trials, "", "Each group needs one before the study can be analysed.")
    return trials


def answer_table(cohort: Cohort) -> pd.DataFrame:
    return pd.DataFrame(cohort.answer_rows, columns=ANSWER_COLUMNS, dtype=object)


def _value(name: str, sources: tuple[object, ...]) -> float:
    values = (getattr(source, name, None) for source in sources)
    return next((float(value) for value in values if value is not None), np.nan)


def _notes(study: Study, cohort: Cohort, measured: Measured) -> tuple[Words, ...]:
    notes = list(cohort.notes)
    if len(cohort.complete) < study.participants:
        notes.append(
            f"Only {len(cohort.complete)} of the {study.participants} planned participants are "
            "complete, so the orders may not be balanced."
        )
    if lacking := sum(each.course is None for each in measured.values()):
        notes.append(
            f"{count(lacking, 'trial')} could not be replayed, so the measures that come from the "
            "event logs lack them. A replay needs the study's stimuli."
        )
    return tuple(notes)


def _why_left_out(person: Participant, cohort: Cohort) -> str:
    if person.state == "withdrawn":
        return "withdrawn"
    return f"incomplete, with {len(person.trials)} of {cohort.trials_each} trials"


def _nobody_finished(study: Study, cohort: Cohort, left_out: dict[str, str]) -> Words:
    who = "".join(f" {name} is {reason}." for name, reason in left_out.items())
    opening = f"There is no complete participant in {cohort.folder}.{who} Run "
    if cohort.simulated:
        return f"{opening}{study.command('simulate')}."
    command = study.command("run-participant", "ID")
    return f"{opening}{command}, or add " + Option("simulated", True) + "."
