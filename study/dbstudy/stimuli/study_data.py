"""Reading a study's data set, with messages in the terms of the study file."""

from dataclasses import replace

from dbstudy.data.dataset import Dataset
from dbstudy.data.prepare import SCALE_NOTES
from dbstudy.data.sources import load_dataset
from dbstudy.design.stimulus_settings import DataSettings
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.messages import as_key, only, spell

_AS_DATA_KEY = only(DataSettings.model_fields, as_key("data"))


def read_study_data(study: Study) -> Dataset:
    """Its notes are plain text."""
    try:
        dataset = load_dataset(study.source_of(study.data), study.data.options)
    except UserError as error:
        key = f"data.{error.option}" if error.option in DataSettings.model_fields else "data"
        raise UserError(f"{study.argument}: {key}: {spell(error.words, _AS_DATA_KEY)}") from error
    # "Without scaling" would mislead here, where PCA and standardising are still to come.
    notes = (spell(note, _AS_DATA_KEY) for note in dataset.notes if note != SCALE_NOTES["none"])
    return replace(dataset, notes=tuple(notes))
