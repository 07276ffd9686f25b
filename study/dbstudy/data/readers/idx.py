"""IDX, the format in which MNIST and Fashion-MNIST are published."""

import math
import re
import struct
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.arrays import from_array
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.text import open_bytes
from dbstudy.errors import UserError

_TYPES = {0x08: "u1", 0x09: "i1", 0x0B: ">i2", 0x0C: ">i4", 0x0D: ">f4", 0x0E: ">f8"}


def read(path: Path, options: ReadOptions) -> RawData:
    array, labels, notes = read_idx_files(idx_image_files(path) if path.is_dir() else [path])
    raw = from_array(str(path), array, options)
    raw.labels = None if labels is None else labels.astype(str)
    raw.notes[:0] = notes
    return raw


def _is_idx(start: bytes) -> bool:
    return len(start) >= 8 and start[:2] == b"\0\0" and start[2] in _TYPES and 1 <= start[3] <= 4


def idx_image_files(folder: Path) -> list[Path]:
    """Training images first, as in the published order; an unpacked copy stands for its .gz."""
    found: dict[str, Path] = {}
    for path in sorted(folder.iterdir()):
        named = re.fullmatch(r"([^.].*)?images[-.]idx\d-\w+(\.gz)?", path.name)
        if named and path.is_file():
            found.setdefault(named[1] or "", path)
    return [found[part] for part in sorted(found, key=lambda part: ("train" not in part, part))]


def read_idx_files(paths: list[Path]) -> tuple[NDArray[Any], NDArray[Any] | None, list[str]]:
    """The files' contents joined, the labels found beside them, and notes."""
    parts = [_read_array(path) for path in paths]
    for path, part in zip(paths, parts, strict=True):
        if part.ndim == 1:
            raise UserError(f"{path} holds labels. Give the images file, or the folder with both.")
        if part.shape[1:] != parts[0].shape[1:]:
            raise UserError(f"{path} and {paths[0].name} differ in image size. Give one of them.")
    notes = [f"Read as IDX: {', then '.join(path.name for path in paths)}."]
    labels = [_labels_beside(path, len(part)) for path, part in zip(paths, parts, strict=True)]
    found = [part for part in labels if part is not None]
    if len(found) < len(paths):
        notes.append("No labels: not every images file has a labels file beside it.")
        return np.concatenate(parts), None, notes
    return np.concatenate(parts), np.concatenate(found), notes


def _labels_beside(images: Path, expected: int) -> NDArray[Any] | None:
    prefix, word, _ = images.name.rpartition("images")
    pattern = re.compile(re.escape(prefix) + r"labels[-.]idx1-\w+(\.gz)?")
    paths = [path for path in sorted(images.parent.iterdir()) if pattern.fullmatch(path.name)]
    if not word or not paths:
        return None
    labels = _read_array(paths[0])
    if labels.shape != (expected,):
        raise UserError(
            f"{paths[0]} has {len(labels):,} labels for the {expected:,} images of {images.name}. "
            "Put the matching labels file there, or remove this one."
        )
    return labels


def _read_array(path: Path) -> NDArray[Any]:
    with open_bytes(path) as file:
        content = file.read()
    if not _is_idx(content[:8]) or len(content) < 4 + 4 * content[3]:
        raise UserError(f"{path} is not an IDX file. Copy or download it again.")
    dtype, dimensions = np.dtype(_TYPES[content[2]]), content[3]
    shape = struct.unpack_from(f">{dimensions}I", content, 4)
    offset = 4 + 4 * dimensions
    expected = offset + math.prod(shape) * dtype.itemsize
    if len(content) != expected:
        raise UserError(
            f"{path} has {len(content):,} bytes where its header promises {expected:,}. "
            "Copy or download it again."
        )
    array = np.frombuffer(content, dtype, offset=offset).reshape(shape)
    return array.astype(dtype.newbyteorder("="), copy=False)
