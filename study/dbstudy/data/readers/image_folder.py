"""A folder of images, whose pixels are the features and whose subfolders are the labels."""

import os
import re
from collections import Counter
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from dbstudy.data.arrays import refuse_named_columns
from dbstudy.data.dataset import DROPPED, KEPT, NOT_SAMPLED
from dbstudy.data.formats import IMAGE_SUFFIXES
from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.prepare import sample_rows
from dbstudy.data.raw import RawData, as_text, from_pixels
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError

LONGEST_SIDE = 64


def read(folder: Path, options: ReadOptions) -> RawData:
    refuse_named_columns(str(folder), options)
    names, others = _list_files(folder)
    if not names:
        raise UserError(
            f"{folder} holds no images and no IDX files. "
            "Give a folder of PNG or JPEG images, or the path of one data file."
        )
    check_size(str(folder), len(names), 1, options.sample)
    row_status = np.full(len(names), NOT_SAMPLED, dtype=object)
    pictures, sizes = [], set()
    for row in sample_rows(len(names), options):
        opened = _open_small(folder / names[row])
        row_status[row] = KEPT if opened else DROPPED
        if opened:
            pictures.append(opened[0])
            sizes.add(opened[1])
    if not pictures:
        raise UserError(f"{folder}: no image can be read, not even {names[0]}. Check the files.")

    size = Counter(picture.size for picture in pictures).most_common(1)[0][0]
    is_colour = any(map(_has_colour, pictures))
    mode = "RGB" if is_colour else "L"
    images = np.stack([np.asarray(picture.convert(mode).resize(size)) for picture in pictures])
    ids = as_text(names)
    classes = np.array([name.rpartition("/")[0] for name in ids[row_status == KEPT]])
    raw = from_pixels(str(folder), images, classes if len(set(classes)) > 1 else None)
    raw.id_name, raw.ids, raw.row_status = "file", ids, row_status

    shape = f"{size[0]} x {size[1]} {'colour' if is_colour else 'grey'} pixels"
    resized = f", resized from {count(len(sizes), 'size')}" if sizes != {size} else ""
    raw.notes.append(f"The features are each image's {shape}{resized}. IDs: the file names.")
    if raw.labels is not None:
        raw.notes.append("Labels: the subfolders.")
    if others:
        amount = count(len(others), "file")
        raw.notes.append(
            f"Skipped {amount} with no image extension: {listing(map(quoted, others))}."
        )
    if broken := [quoted(name) for name in ids[row_status == DROPPED]]:
        raw.notes.append(f"Dropped {count(len(broken), 'unreadable image')}: {listing(broken)}.")
    return raw


def _list_files(folder: Path) -> tuple[list[str], list[str]]:
    """Images and other files, leaving out what operating systems hide in folders."""
    images: list[str] = []
    others: list[str] = []
    for parent, subfolders, files in os.walk(folder):
        subfolders[:] = [name for name in subfolders if name[0] != "." and name != "__MACOSX"]
        within = Path(parent).relative_to(folder)
        for path in (within / name for name in files if not name.startswith(".")):
            (images if path.suffix.lower() in IMAGE_SUFFIXES else others).append(path.as_posix())
    return sorted(images, key=_natural_order), sorted(others)


def _natural_order(name: str) -> tuple[str, str]:
    """2.png before 10.png, and the same on every system."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name), name


def _open_small(path: Path) -> tuple[Image.Image, tuple[int, int]] | None:
    """The image in RGB, upright and shrunk, and the size that it had."""
    try:
        with Image.open(path) as file:
            size = file.size
            file.draft("RGB", (2 * LONGEST_SIDE, 2 * LONGEST_SIDE))
            picture = _as_rgb(ImageOps.exif_transpose(file))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    return picture, size


def _as_rgb(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith(("I", "F")):
        # Pillow would clip deep images to white. Few cameras fill 16 bits, so use each one's range.
        levels = np.nan_to_num(np.asarray(picture, dtype=np.float64)).clip(min=0)
        picture = Image.fromarray(np.round(levels * 255 / (levels.max() or 1)).astype(np.uint8))
    if picture.has_transparency_data:
        paper = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(paper, picture.convert("RGBA"))
    return picture.convert("RGB")


def _has_colour(picture: Image.Image) -> bool:
    pixels = np.asarray(picture)
    return bool((pixels != pixels[..., :1]).any())
