"""Reading a study's data set, with messages in the terms of the study file."""

import re
from dataclasses import replace

from dbstudy.data.dataset import Dataset
from dbstudy.data.sources import load_dataset
from dbstudy.data.wording import quoted
from dbstudy.design.stimulus_settings import DataSettings
from dbstudy.design.study import Study
from dbstudy.errors import UserError

_FLAG = re.compile(
    rf"(?<![\w-])(?P<verb>[Pp]ass )?--(?P<key>{'|'.join(DataSettings.model_fields)})\b"
    r"(?: (?P<value>drop|mean|point|comma|standard|\d+)\b)?"
)
_NAMING_KEYS = ("label", "id", "features", "ignore", "sheet", "encoding")


def read_study_data(study: Study) -> Dataset:
    try:
        dataset = load_dataset(study.data_source, study.data.options)
    except UserError as error:
        key = _key_at_fault(study.data, str(error))
        raise UserError(f"{study.argument}: {key}: {_flags_as_keys(str(error))}") from error
    # "Without scaling" would mislead here, where PCA and standardising are still to come.
    notes = (_flags_as_keys(note) for note in dataset.notes if "without scaling" not in note)
    return replace(dataset, notes=tuple(notes))


def _flags_as_keys(text: str) -> str:
    """The readers speak of `dbstudy explore`'s flags, each of which is a key under [data]."""

    def as_key(flag: re.Match[str]) -> str:
        verb = {"pass ": "set ", "Pass ": "Set ", None: ""}[flag["verb"]]
        if not (value := flag["value"]):
            return f"{verb}data.{flag['key']}"
        return f"{verb}data.{flag['key']} = " + (value if value.isdigit() else f'"{value}"')

    return _FLAG.sub(as_key, text)


def _key_at_fault(settings: DataSettings, message: str) -> str:
    """The key whose value the message's first sentence quotes, or else the whole table."""
    complaint = re.split(r"(?<=')\. ", message)[0]
    for key in _NAMING_KEYS:
        value = getattr(settings, key) or ()
        if any(
            quoted(name) in complaint for name in ([value] if isinstance(value, str) else value)
        ):
            return f"data.{key}"
    return "data"
