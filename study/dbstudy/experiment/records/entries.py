"""The record format: each line of a record file is one of these entries, as JSON."""

from collections.abc import Callable
from datetime import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, model_serializer, model_validator

from dbstudy.design.variables.variable import Level

FORMAT_VERSION = 1
_OWN_KEYS = ("technique", "inspection", "distortion", "nontriviality", "clusters", "points")
"""Format 1 gave these conditions keys of their own in a line, and scripts read them there."""

Answer = str | int | float | None
Part = Literal["demographics", "rating", "closing"]
DisplayInfo = dict[str, int | float | bool | str]
"""What the window says of itself and the screen; empty in a simulation."""


def timestamp() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


class Stamped(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    at: str = Field(default_factory=timestamp)
    """Wall-clock time, for people to read. Nothing is measured or ordered by it."""


class Sitting(Stamped):
    """The first line of every file."""

    kind: Literal["sitting"] = "sitting"
    version: int = FORMAT_VERSION
    participant: str
    slot: int = Field(ge=1)
    simulated: bool
    software: str
    platform: str
    display: DisplayInfo
    study_digest: str
    stimuli: dict[str, str]
    """The SHA-256 of each stimulus that the slot uses."""
    study: dict[str, Any]


class Passed(Stamped):
    """The participant went on from a step that has no other result, such as consent."""

    kind: Literal["passed"] = "passed"
    step: str


class Answered(Stamped):
    kind: Literal["answers"] = "answers"
    step: str
    part: Part
    technique: str | None
    answers: dict[str, Answer]


class TrainingClock(Stamped):
    kind: Literal["training_clock"] = "training_clock"
    block: int
    used_s: float


class TrialStarted(Stamped):
    """Shows that a stimulus was seen, even if its trial never ends."""

    kind: Literal["trial_started"] = "trial_started"
    trial: int


class Brushed(Stamped):
    """A result and the events behind it share a line, so a crash cannot part them."""

    block: int
    conditions: dict[str, Level]
    """In training, only of the variables that do not act on the stimulus."""
    stimulus: str
    f1: float = Field(ge=0, le=1)
    time_s: float = Field(ge=0)
    flags: tuple[str, ...]
    finish_ms: float
    longest_frame_ms: float | None
    software: str
    display: DisplayInfo
    study_digest: str
    stimulus_sha256: str
    selection: tuple[int, ...]
    frames_ms: str
    """Packed, like the events."""
    events: str

    @property
    def technique(self) -> str:
        return str(self.conditions["technique"])

    @model_validator(mode="before")
    @classmethod
    def _gather_conditions(cls, fields: Any) -> Any:
        if not isinstance(fields, dict) or not isinstance(fields.get("conditions", {}), dict):
            return fields
        conditions = {key: fields[key] for key in _OWN_KEYS if key in fields}
        conditions |= fields.get("conditions", {})
        if "technique" not in conditions:
            raise ValueError("it names no technique")
        return fields | {"conditions": conditions}

    @model_serializer(mode="wrap")
    def _spread_conditions(self, dump: Callable[[Self], dict[str, Any]]) -> dict[str, Any]:
        fields = dump(self)
        others = fields.pop("conditions")
        own = {key: others.pop(key) for key in _OWN_KEYS if key in others}
        return own | ({"conditions": others} if others else {}) | fields


class TrainingRound(Brushed):
    kind: Literal["training"] = "training"


class TrialRecord(Brushed):
    kind: Literal["trial"] = "trial"
    trial: int
    """From 1, over the whole run."""
    position: int
    """From 1, within the block."""


class Withdrawal(Stamped):
    """The content of a mark's file; not a line of a record."""

    version: int = FORMAT_VERSION
    simulated: bool


Entry = Sitting | Passed | Answered | TrainingClock | TrialStarted | TrainingRound | TrialRecord
ENTRY: TypeAdapter[Entry] = TypeAdapter(Annotated[Entry, Field(discriminator="kind")])
