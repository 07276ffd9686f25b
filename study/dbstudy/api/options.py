"""From the arguments of `dbstudy.brush` and `dbstudy.widget` to an open exploration."""

import os
import sys
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import numpy as np

from dbstudy.data.options import KEYWORDS, ReadOptions
from dbstudy.data.sources import load_dataset
from dbstudy.errors import UserError
from dbstudy.explore.choice import check_one_projection, laid_out
from dbstudy.explore.opening import Exploration, existing_inputs, open_exploration
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.files import expand_home
from dbstudy.messages import Option, Words, as_keyword, only, spell
from dbstudy.progress import Progress

PROJECTIONS = ("pca", "tsne")
_LAYOUT_KEYWORDS = ("dimensions", "outline")
_SESSION_KEYWORDS = ("color", "technique", "settings", "out", "import_labels", "import_column")
OPTIONS = (*KEYWORDS, *_LAYOUT_KEYWORDS, *_SESSION_KEYWORDS)
SPELLING = only((*OPTIONS, "projection", "images"), as_keyword)


def projected_from_keywords(
    data: Any, projection: Any = None, images: Any = None, **options: Any
) -> ProjectedData:
    """Options that concern the session are checked by name, and left to `open_from_keywords`."""
    for name in options:
        if name not in OPTIONS:
            raise UserError(f"{name!r} is not an option. Use one of {', '.join(sorted(OPTIONS))}.")
    method = None
    if isinstance(projection, str):
        method, projection = projection, None
        if method not in PROJECTIONS:
            words = Option("projection") + ' must be "pca", "tsne" or a place for each row.'
            raise UserError(words, option="projection")
    dimensions = options.get("dimensions")
    if dimensions is not None and not (
        isinstance(dimensions, int | np.integer) and dimensions >= 2
    ):
        words = Option("dimensions") + " must be a whole number of at least 2."
        raise UserError(words, option="dimensions")
    reading = ReadOptions.from_keywords(**{name: options.get(name) for name in KEYWORDS})
    check_one_projection(method, reading)
    dataset = load_dataset(data, reading, projection, images)
    name = Path(data).stem if isinstance(data, str | os.PathLike) else "brush"
    projected = ProjectedData(name, dataset, reading)
    return laid_out(projected, method, _path(options.get("outline")), options.get("dimensions"))


def open_from_keywords(
    projected: ProjectedData,
    data: Any,
    options: dict[str, Any],
    tell: Callable[[Words], None],
    progress: Progress,
    executor: Executor | None = None,
) -> AbstractContextManager[Exploration]:
    named = (data, *map(options.get, ("coordinates", "metadata", "outline")))
    return open_exploration(
        projected,
        tell,
        progress,
        source=data,
        out=_path(options.get("out")),
        inputs=existing_inputs(*named),
        labels_file=_path(options.get("import_labels")),
        labels_column=options.get("import_column"),
        technique=options.get("technique"),
        settings=options.get("settings"),
        color=options.get("color"),
        executor=executor,
    )


def say(words: Words) -> None:
    print(spell(words, SPELLING), file=sys.stderr)


def _path(given: str | os.PathLike | None) -> Path | None:
    return None if given is None else expand_home(Path(given))
