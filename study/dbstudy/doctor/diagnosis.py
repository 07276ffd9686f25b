"""What one check found."""

from typing import Literal, NamedTuple

from dbstudy.messages import Words

State = Literal["ok", "warning", "failed", "skipped"]
"""`failed` would spoil a study. A check is `skipped` only after another has failed."""


class Diagnosis(NamedTuple):
    state: State
    subject: str
    text: Words
    """What was seen and, unless all is well, what to do."""
