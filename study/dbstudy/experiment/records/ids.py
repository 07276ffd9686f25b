"""Participant IDs. They are text, and part of a file name on every system."""

import re

from dbstudy.design.names import WINDOWS_DEVICE
from dbstudy.errors import UserError

MAX_LENGTH = 40
REPLAYED_FOLDER = ".replayed"
DERIVED_FOLDERS = ("report", "power", REPLAYED_FOLDER)
"""Where output computed from the records goes, within their folder."""

_SAFE = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?")


def check_id(participant_id: str) -> None:
    if not _SAFE.fullmatch(participant_id):
        reason = (
            "it is not safe as a file name. Use the letters A to Z and digits, with '-', '_' or "
            "'.' only between them"
        )
    elif len(participant_id) > MAX_LENGTH:
        reason = f"it is longer than {MAX_LENGTH} characters"
    elif WINDOWS_DEVICE.fullmatch(participant_id):
        reason = "Windows reserves that file name"
    elif participant_id.lower() in ("simulated", *DERIVED_FOLDERS):
        reason = "dbstudy has a folder of that name among the results"
    else:
        return
    raise UserError(f"{participant_id!r} cannot be an ID: {reason}. Choose one such as P01.")


def id_order(participant_id: str) -> tuple[str, str]:
    """A sort key that puts P2 before P10."""
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(MAX_LENGTH), participant_id)
    return padded.lower(), participant_id
