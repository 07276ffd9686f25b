"""Taking out of a record whatever could single its participant out."""

import secrets
from collections.abc import Iterator

from dbstudy.design.study import Study
from dbstudy.experiment.records.entries import Answered, Entry, Sitting
from dbstudy.experiment.records.record_folder import Record

_ID_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"
"""With no digits or vowels, an ID is never taken for a number, a date or a word."""


def new_ids(count: int) -> list[str]:
    """Sorted, so that tables keep the order of the slots."""
    ids: set[str] = set()
    while len(ids) < count:
        ids.add("".join(secrets.choice(_ID_LETTERS) for _ in range(6)))
    return sorted(ids)


def shared_questions(study: Study) -> set[str]:
    """The keys of those about the techniques. Any other may be about the person."""
    procedure = study.procedure
    ratings = {question.key for question in procedure.rating if question.kind != "text"}
    return ratings | {q.key for q in procedure.closing if q.kind in ("scale", "technique")}


def anonymous_entries(study: Study, record: Record, new_id: str) -> Iterator[Entry]:
    """All sittings become one."""
    kept = shared_questions(study)
    yield record.find(Sitting)[0].model_copy(update={"at": "", "participant": new_id})
    for entry in record.entries:
        if isinstance(entry, Answered):
            answers = {key: answer for key, answer in entry.answers.items() if key in kept}
            yield entry.model_copy(update={"at": "", "answers": answers})
        elif not isinstance(entry, Sitting):
            yield entry.model_copy(update={"at": ""})
