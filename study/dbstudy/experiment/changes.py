"""Catching a study or a stimulus that is no longer what the records were made with."""

import json
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from dbstudy.design.meaning import meaning_of, study_digest
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.records.entries import Sitting
from dbstudy.experiment.records.record_folder import Record
from dbstudy.stimuli.storage.store import StimulusStore

_CHANGES_SHOWN = 5
_VALUE_WIDTH = 60


def stimulus_hashes(study: Study, names: Collection[str]) -> dict[str, str]:
    """Check these stored stimuli against their manifest, and return their hashes."""
    store = StimulusStore(study)
    store.verify(names)
    rows = store.manifest()
    return {name: rows[name].sha256 for name in names}


def check_study(study: Study, records: Sequence[Record]) -> None:
    for record in records:
        for sitting in record.find(Sitting):
            if sitting.slot > study.participants and study.can_grow:
                raise UserError(
                    f"{study.argument}: participants: {record.id} has slot {sitting.slot}, beyond "
                    f"the {study.participants} of the study file. Raise the number again."
                )
            if sitting.study_digest != study_digest(study):
                changes = list(_differences(sitting.study, meaning_of(study)))[:_CHANGES_SHOWN]
                raise UserError(
                    f"The study {study.name} has changed since {record.id} took part:"
                    + "".join(f"\n  {change}" for change in changes)
                    + _on_growing(study, sitting)
                    + "\nUndo the change, or save the changed study under a new file name, which "
                    f"gives it folders of its own. {_starting_over(study, sitting)}"
                )


def check_stimuli(study: Study, records: Sequence[Record]) -> None:
    given = {name for record in records for first in record.find(Sitting) for name in first.stimuli}
    hashes = stimulus_hashes(study, sorted(given))
    for record in records:
        for sitting in record.find(Sitting):
            for name, sha256 in sitting.stimuli.items():
                if hashes.get(name) != sha256:
                    raise UserError(
                        f"The stimulus {name} in {study.stimuli_folder} is not the one that "
                        f"{record.id} was given. Copy back the stimuli folder from a backup, or "
                        f"from the computer where {record.id} took part. "
                        + _starting_over(study, sitting)
                    )


def check_same_stimuli(records: Sequence[Record]) -> None:
    """Two computers that each generated their own stimuli may not have got the same ones."""
    first_seen: dict[str, tuple[str, str]] = {}
    for record in records:
        for sitting in record.find(Sitting):
            for name, sha256 in sitting.stimuli.items():
                other, expected = first_seen.setdefault(name, (record.id, sha256))
                if sha256 != expected:
                    raise UserError(
                        f"{other} and {record.id} were given different versions of the stimulus "
                        f"{name}. Withdraw those who had the wrong ones, or analyse them apart."
                    )


def _on_growing(study: Study, sitting: Sitting) -> str:
    if sitting.study.get("participants", study.participants) == study.participants:
        return ""
    return (
        "\nA cohort of version 1 cannot grow, as its schedule depends on its size. For more "
        "participants, run a copy of the study under a new name."
    )


def _starting_over(study: Study, sitting: Sitting) -> str:
    folder = study.results_folder(simulated=sitting.simulated)
    if sitting.simulated:
        return f"To simulate afresh, delete {folder}."
    return f"If the records so far are only rehearsals, move {folder} elsewhere."


def _differences(then: Any, now: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    if path in [("factors",), ("between",)]:  # stored as pairs, to keep their order
        then, now = then or [], now or []
        if dict(then) == dict(now) and then != now:
            yield "the factors are in another order"
        then, now = dict(then), dict(now)
    if isinstance(then, dict) or isinstance(now, dict):
        then, now = then or {}, now or {}
        for key in then | now:
            yield from _differences(then.get(key), now.get(key), (*path, key))
    elif then != now:
        old, new = _show(then), _show(now)
        change = f"was {old}, is now {new}" if len(old + new) <= 2 * _VALUE_WIDTH else "differs"
        yield f"{'.'.join(path)} {change}"


def _show(value: Any) -> str:
    return "the default" if value is None else json.dumps(value, ensure_ascii=False)
