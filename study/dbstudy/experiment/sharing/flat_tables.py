"""An archive's trials, events and answers as CSV, for those who do not run dbstudy."""

import csv
import gzip
import io
from dataclasses import fields
from operator import attrgetter

import pandas as pd

from dbstudy.brushing import Event
from dbstudy.data.csv_export import write_csv
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import level_text
from dbstudy.experiment.cohort import ANSWER_COLUMNS, Cohort
from dbstudy.experiment.replay import Recording


def write_flat_tables(study: Study, cohort: Cohort) -> None:
    simulated = cohort.simulated
    trials = [
        {"participant": person.id, "slot": person.slot}
        | {name: getattr(trial, name) for name in ("trial", "block", "position")}
        | {name: level_text((study.fixed | trial.conditions)[name]) for name in study.variables}
        | {name: getattr(trial, name) for name in ("stimulus", "f1", "time_s")}
        | {"flags": " ".join(trial.flags), "simulated": simulated}
        for person in cohort.complete
        for trial in person.trials
    ]
    answers = pd.DataFrame(cohort.answer_rows, columns=ANSWER_COLUMNS)
    write_csv(study.root / "trials.csv", pd.DataFrame(trials))
    write_csv(study.root / "answers.csv", answers.assign(simulated=simulated))
    _write_events(study, cohort)


def _write_events(study: Study, cohort: Cohort) -> None:
    """There are too many for a spreadsheet, and no cell holds anyone's text."""
    names = [field.name for field in fields(Event)]
    cells = attrgetter(*names)
    simulated = cohort.simulated
    packed = gzip.GzipFile(study.root / "events.csv.gz", "wb", compresslevel=6, mtime=0)
    with packed, io.TextIOWrapper(packed, "ascii", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["participant", "trial", *names, "simulated"])
        for person in cohort.complete:
            for trial in person.trials:
                writer.writerows(
                    [person.id, trial.trial, *cells(event), simulated]
                    for event in Recording(study, person.id, cohort.simulated, trial, None).events
                )
