"""Image files of any size, depth and number of pages, as one array."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, ImageSequence

from dbstudy.data.wording import count
from dbstudy.messages import Words

LONGEST_SIDE = 64
_MOST_PAGES = 16


@dataclass(frozen=True, slots=True)
class SmallImage:
    pages: list[NDArray[Any]]
    """Upright and shrunk: bytes, grey or in colour, or floats for more than 8 bits of grey."""
    size: tuple[int, int]
    """As it was."""
    page_count: int


def open_small(path: str, as_released: bool) -> SmallImage | None:
    try:
        with Image.open(path) as file:
            size = file.size
            # A photograph's further frames are previews and depth maps.
            is_stack = file.format in ("TIFF", "GIF") and not as_released
            page_count = getattr(file, "n_frames", 1) if is_stack else 1
            file.draft("RGB", (2 * LONGEST_SIDE, 2 * LONGEST_SIDE))
            pages = ImageSequence.Iterator(file) if 1 < page_count <= _MOST_PAGES else [file]
            return SmallImage([_shrunk(page, as_released) for page in pages], size, page_count)
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, Image.DecompressionBombError):
        return None


def _shrunk(page: Image.Image, as_released: bool) -> NDArray[Any]:
    picture = ImageOps.exif_transpose(page)
    if picture.mode.startswith(("I", "F")):  # Pillow would clip these to white.
        levels: NDArray[Any] = np.nan_to_num(
            np.asarray(picture, dtype=np.float64), posinf=0, neginf=0
        )
        if as_released:
            levels = levels.clip(min=0)
            levels = np.round(levels * 255 / (levels.max() or 1))
        picture = Image.fromarray(levels.astype(np.uint8 if as_released else np.float32))
    if picture.has_transparency_data:
        paper = Image.new("RGBA", picture.size, "white")
        picture = Image.alpha_composite(paper, picture.convert("RGBA"))
    if picture.mode not in ("L", "F", "RGB"):
        picture = picture.convert("RGB")
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    pixels = np.asarray(picture)
    is_grey = pixels.ndim == 3 and (pixels == pixels[..., :1]).all()
    return pixels[..., 0].copy() if is_grey else pixels


def stacked(opened: list[SmallImage]) -> tuple[NDArray[Any], NDArray[np.uint8], list[Words]]:
    """Each file's pixels, a picture of each, and notes."""
    counts = {image.page_count for image in opened}
    depth = len(opened[0].pages) if len(counts) == 1 else 1
    pages = [page for image in opened for page in image.pages[:depth]]
    height, width = Counter(page.shape[:2] for page in pages).most_common(1)[0][0]
    is_colour = any(page.ndim == 3 for page in pages)
    sizes = {image.size for image in opened}
    resized = f", resized from {count(len(sizes), 'size')}" if sizes != {(width, height)} else ""
    kind = "colour" if is_colour else "grey"
    notes: list[Words] = [
        f"The features are each image's {width} x {height} {kind} pixels{resized}."
    ]
    if depth > 1:
        notes.append(f"All {depth} pages of each file are used; its picture is their maximum.")
    elif counts != {1}:
        stacks = count(sum(image.page_count > 1 for image in opened), "file")
        notes.append(
            f"Check the {stacks} with several pages: only the first is used. All pages are used "
            f"if every file has the same number, up to {_MOST_PAGES}."
        )

    deep = [page for page in pages if page.dtype != np.uint8]
    low = min([0.0, *(float(page.min()) for page in deep)])
    high = max((float(page.max()) for page in deep), default=0.0)
    if deep:
        notes.append(
            f"Images of more than 8 bits share one range: {low:g} is black, {high:g} white."
        )
    shape = (len(pages), height, width, 3) if is_colour else (len(pages), height, width)
    values = np.empty(shape, dtype=np.float32 if deep else np.uint8)
    for at, page in enumerate(pages):
        if page.shape[:2] != (height, width):
            page = np.asarray(Image.fromarray(page).resize((width, height)))
        if page.dtype != np.uint8:
            page = (page - low) * (255 / (high - low or 1))
        values[at] = page[..., None] if is_colour and page.ndim == 2 else page
    values = values.reshape(len(opened), depth, *shape[1:])
    pictures = values[:, 0] if depth == 1 else values.max(axis=1)
    return values, pictures.clip(0, 255).round().astype(np.uint8) if deep else pictures, notes
