"""A folder of images, whose pixels are the features and whose subfolders are the labels."""

import os
import re
from pathlib import Path

import numpy as np

from dbstudy.data.annotation import categories
from dbstudy.data.dataset import DROPPED, KEPT, NOT_SAMPLED
from dbstudy.data.formats import IMAGE_SUFFIXES
from dbstudy.data.image_files import SmallImage, open_small, stacked
from dbstudy.data.limits import check_size
from dbstudy.data.names import natural_order
from dbstudy.data.options import COLUMN_OPTIONS, ReadOptions
from dbstudy.data.prepare import sample_rows
from dbstudy.data.raw import RawData, from_pixels, statuses
from dbstudy.data.row_ids import FILE_IDS, as_text
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError

_IS_SPLIT = re.compile(r"train(ing)?|test(ing)?|val(id(ation)?)?|dev|eval", re.I).fullmatch


def read(folder: Path, options: ReadOptions) -> RawData:
    options.refuse(f"{folder} holds images, and has no named columns", *COLUMN_OPTIONS, "transpose")
    names, others = _list_files(folder, follows_links=not options.as_released)
    if not names:
        raise UserError(
            f"{folder} holds no images, and no IDX, 10x, Parquet or Arrow files. "
            "Give a folder of PNG or JPEG images, or the path of one data file."
        )
    check_size(str(folder), len(names), 1, options.sample)
    row_status = statuses(len(names), NOT_SAMPLED)
    opened: list[SmallImage] = []
    for row in sample_rows(len(names), options):
        image = open_small(f"{folder}/{names[row]}", options.as_released)
        row_status[row] = KEPT if image else DROPPED
        if image:
            opened.append(image)
    if not opened:
        raise UserError(f"{folder}: no image can be read, not even {names[0]}. Check the files.")

    values, images, notes = stacked(opened)
    raw = from_pixels(str(folder), values, None)
    raw.id_name, raw.ids, raw.row_status = FILE_IDS, as_text(names), row_status
    raw.images, raw.notes = images, [*notes, "IDs: the file names."]
    _label_by_subfolder(raw, options)
    if others:
        amount = count(len(others), "file")
        raw.notes.append(
            f"Skipped {amount} with no image extension: {listing(map(quoted, others))}."
        )
    if broken := [quoted(name) for name in raw.ids[row_status == DROPPED]]:
        raw.notes.append(f"Dropped {count(len(broken), 'unreadable image')}: {listing(broken)}.")
    return raw


def _label_by_subfolder(raw: RawData, options: ReadOptions) -> None:
    classes = [name.rpartition("/")[0] for name in raw.held(raw.ids)]
    note = "Labels: the subfolders."
    splits = [name.partition("/")[0] for name in classes]
    if not options.as_released and all(map(_IS_SPLIT, set(splits))):
        within = [name.partition("/")[2] for name in classes]
        if len(set(within)) > 1:
            classes, raw.annotations["split"] = within, categories(np.array(splits))
            note = f"Labels: the subfolders of {listing(sorted(set(splits)))}."
    if len(set(classes)) > 1:
        raw.labels = np.array(classes)
        raw.notes.append(note)


def _list_files(folder: Path, follows_links: bool) -> tuple[list[str], list[str]]:
    """Images and other files, leaving out what operating systems hide in folders."""
    images: list[str] = []
    others: list[str] = []
    for parent, subfolders, files in os.walk(folder, followlinks=follows_links):
        here = Path(parent)
        subfolders[:] = [
            name
            for name in subfolders
            if name[0] != "." and name != "__MACOSX" and not _leads_back(here / name, folder)
        ]
        within = "".join(f"{step}/" for step in here.relative_to(folder).parts)
        for name in files:
            if name[0] != ".":
                is_image = name.lower().endswith(IMAGE_SUFFIXES)
                (images if is_image else others).append(within + name)
    return sorted(images, key=natural_order), sorted(others)


def _leads_back(path: Path, folder: Path) -> bool:
    """Whether it is a link to a folder on the way to it, which could be followed for ever."""
    if not path.is_symlink():
        return False
    on_the_way = [parent for parent in path.parents if parent.is_relative_to(folder)]
    return any(parent.resolve().is_relative_to(path.resolve()) for parent in on_the_way)
