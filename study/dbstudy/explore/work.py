"""`work.json`: all that an explorer window needs to reopen as it was."""

import json
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from dbstudy.errors import UserError
from dbstudy.explore.history import Step, pack_labels, unpack_labels
from dbstudy.files import replacing
from dbstudy.messages import Option, Words

VERSION = 2
BRUSH_COUNT = 100
FIRST_BRUSHES = 10
"""So many are listed from the start, one for each digit key."""

PointStyle = Literal["dots", "snippets", "glyphs"]


def default_name(number: int) -> str:
    return f"Brush {number}"


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class DataSignature(_Stored):
    """What the work was done on. It applies to nothing else."""

    points: int
    data_sha256: str
    """Of the row IDs, the feature names and the values as read, before any scaling."""
    options: dict[str, str]
    """Whatever else shapes the data space or the layout."""

    def differences(self, other: "DataSignature") -> list[Words]:
        """How this origin differs from `other`, in words."""
        found: list[Words] = [
            (Option(name[2:]) if name.startswith("--") else name)
            + f" was {self.options.get(name, 'not set')}, "
            f"now {other.options.get(name, 'not set')}"
            for name in sorted(self.options.keys() | other.options.keys())
            if self.options.get(name) != other.options.get(name)
        ]
        if self.points != other.points:
            found.append(f"there were {self.points:,} rows, now {other.points:,}")
        elif self.data_sha256 != other.data_sha256:
            found.append("the rows, columns or values differ")
        return found


class ViewState(_Stored):
    """`center` is in canvas coordinates. None stands for the window's own choice."""

    zoom: Annotated[float, Field(ge=1)] = 1.0
    center: tuple[float, float] | None = None
    style: PointStyle | None = None
    first_attribute: Annotated[int, Field(ge=0)] = 0
    color: str | None = None
    """The column that colours the points."""


class Brushwork(_Stored):
    """`steps` are packed labels, oldest first; the present ones are at `position`."""

    names: Annotated[tuple[str, ...], Field(min_length=FIRST_BRUSHES, max_length=BRUSH_COUNT)]
    active: Annotated[int, Field(ge=1, le=BRUSH_COUNT)]
    technique: str
    """Empty until one has been in hand."""
    steps: tuple[str, ...]
    position: Annotated[int, Field(ge=0)]

    @classmethod
    def blank(cls, points: int) -> "Brushwork":
        return cls(
            names=tuple(default_name(number) for number in range(1, FIRST_BRUSHES + 1)),
            active=1,
            technique="",
            steps=(pack_labels(np.zeros(points)),),
            position=0,
        )

    @property
    def is_untouched(self) -> bool:
        """Whether nothing was ever brushed or named, so that there is nothing to lose."""
        named = any(name != default_name(number) for number, name in enumerate(self.names, 1))
        return len(self.steps) == 1 and not named


class Snapshot(NamedTuple):
    """Brushwork that is quick to take and to compare, as its steps are not yet packed."""

    names: tuple[str, ...]
    active: int
    technique: str
    steps: tuple[Step, ...]
    position: int

    def packed(self) -> Brushwork:
        steps = tuple(step.pack() for step in self.steps)
        return Brushwork.model_validate(self._asdict() | {"steps": steps})


class Work(_Stored):
    version: int = VERSION
    origin: DataSignature
    brushes: Brushwork
    view: ViewState


def write_work(path: Path, work: Work) -> None:
    with replacing(path) as file:
        # Piece by piece, so that a thread that writes a long history lets the window draw.
        encoder = json.JSONEncoder(ensure_ascii=False, indent=1)
        for piece in encoder.iterencode(work.model_dump(exclude_none=True)):
            file.write(piece.encode("utf-8"))
        file.write(b"\n")


def read_work(path: Path) -> Work:
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] > VERSION:
            raise UserError(
                f"{path} was saved by a newer dbstudy (format {stored['version']}; this one "
                f"reads up to {VERSION}). Upgrade dbstudy, or choose another folder with "
                + Option("out")
                + "."
            )
        work = Work.model_validate(stored)
        _check_steps(work)
    except (ValueError, KeyError, TypeError) as error:
        raise UserError(
            f"{path} is damaged, or is not saved work, and was left as it is. Choose another "
            "folder with " + Option("out") + "; add " + Option("import_labels") + " with the "
            "labels.csv beside it to carry on."
        ) from error
    return work


def _check_steps(work: Work) -> None:
    if work.brushes.position >= len(work.brushes.steps):
        raise ValueError("the present step is missing")
    brushes = len(work.brushes.names)
    if work.brushes.active > brushes:
        raise ValueError("the brush in hand is missing")
    for labels in map(unpack_labels, work.brushes.steps):
        if len(labels) != work.origin.points or labels.min() < 0 or labels.max() > brushes:
            raise ValueError("a step does not fit the points")
