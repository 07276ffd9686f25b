"""Claims on an ID or a slot."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dbstudy.errors import UserError
from dbstudy.locking import claim, marker_advice


def id_lock(folder: Path, participant_id: str) -> Path:
    # Hashed, so that a file left by a crash before consent names nobody.
    digest = hashlib.sha256(participant_id.lower().encode("utf-8")).hexdigest()
    return folder / f".id-{digest[:16]}.lock"


def slot_lock(folder: Path, slot: int) -> Path:
    return folder / f".slot-{slot}.lock"


@contextmanager
def claim_id(folder: Path, participant_id: str) -> Iterator[None]:
    path = id_lock(folder, participant_id)
    with claim(path) as claimed:
        if not claimed:
            raise UserError(
                f"{participant_id} is running in another window or process. Close that one first."
                + marker_advice(path)
            )
        yield
