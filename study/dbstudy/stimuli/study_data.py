"""Reading a study's data sets, with messages in the terms of the study file."""

from dataclasses import replace
from pathlib import Path

from dbstudy.data.dataset import Dataset
from dbstudy.data.scaling import SCALE_NOTES
from dbstudy.data.sources import load_dataset
from dbstudy.design.stimulus_settings import DataSettings
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.messages import as_key, only, spell


def data_sets(study: Study) -> dict[str | None, DataSettings]:
    """By level of the variable `data`, which is None in a study that does not name it."""
    return dict(study.datasets.items()) if study.datasets else {None: study.data}


def table_of(study: Study, level: str | None) -> str:
    """The table of the study file that says how this data set is read."""
    if level is None:
        return "data"
    written = study.specs["data"][level]
    is_path = study.datasets[level].source == written.replace("\\", "/")
    return "data" if is_path else f"datasets.{written}"


def data_refusal(study: Study, level: str | None, key: str, problem: str) -> UserError:
    which = "" if level is None else f" (for the data set {level})"
    return UserError(f"{study.argument}: {key}{which}: {problem}")


def read_study_data(study: Study, level: str | None = None) -> Dataset:
    """Its notes are plain text."""
    data, table = data_sets(study)[level], table_of(study, level)
    spelling = only(DataSettings.model_fields, as_key(table))
    metadata = data.metadata and study.path_of(data.metadata)
    if metadata and not Path(metadata).exists():
        problem = f"{metadata} does not exist. Give a path relative to the study file."
        raise data_refusal(study, level, f"{table}.metadata", problem)
    options = replace(data.options, metadata=metadata, as_released=study.version == 1)
    try:
        dataset = load_dataset(study.source_of(data), options)
    except UserError as error:
        key = f"{table}.{error.option}" if error.option in DataSettings.model_fields else table
        raise data_refusal(study, level, key, spell(error.words, spelling)) from error
    # "Without scaling" would mislead here, where PCA and standardising are still to come.
    notes = (spell(note, spelling) for note in dataset.notes if note != SCALE_NOTES["none"])
    return replace(dataset, notes=tuple(notes))
