"""One stimulus, and its .npz file."""

import io
import zipfile
from dataclasses import dataclass, fields

import numpy as np

from dbstudy.errors import UserError

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True, eq=False)
class Stimulus:
    """The arrays have one row per point, in an order that says nothing about the classes."""

    name: str
    data: np.ndarray
    """The MD space."""
    projection: np.ndarray
    labels: np.ndarray
    """Integers: the source's own if it has whole-number labels, else each class's rank by name."""
    rows: np.ndarray
    """Each point's index in the data set, from 0."""
    images: np.ndarray | None
    target: int
    """The label to brush."""
    target_name: str
    example_data: np.ndarray
    """The target class's mean in the MD space, to draw as an example glyph."""
    example_image: np.ndarray | None
    """A typical image of the target class."""


_STORED = tuple(field.name for field in fields(Stimulus))


def check_version(version: int, newest: int, place: object) -> None:
    if version > newest:
        raise UserError(
            f"{place} has format version {version}, but this dbstudy reads up to "
            f"{newest}. Upgrade dbstudy."
        )


def encode(stimulus: Stimulus) -> bytes:
    """Give an .npz file whose bytes do not depend on when it is written."""
    values = {"version": FORMAT_VERSION} | {name: getattr(stimulus, name) for name in _STORED}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, value in values.items():
            if value is None:
                continue
            entry = zipfile.ZipInfo(f"{name}.npy", date_time=(1980, 1, 1, 0, 0, 0))
            entry.create_system = 3
            entry.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as file:
                np.lib.format.write_array(file, np.asarray(value, order="C"), allow_pickle=False)
    return buffer.getvalue()


def decode(content: bytes, place: object) -> Stimulus:
    with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
        check_version(int(arrays["version"]), FORMAT_VERSION, place)
        return Stimulus(
            name=str(arrays["name"]),
            data=arrays["data"],
            projection=arrays["projection"],
            labels=arrays["labels"],
            rows=arrays["rows"],
            images=arrays.get("images"),
            target=int(arrays["target"]),
            target_name=str(arrays["target_name"]),
            example_data=arrays["example_data"],
            example_image=arrays.get("example_image"),
        )
