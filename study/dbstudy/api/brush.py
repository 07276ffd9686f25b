"""`dbstudy.brush`."""

import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def brush(
    data: Any, projection: ArrayLike | None = None, images: ArrayLike | None = None, **options: Any
) -> NDArray[np.int64]:
    """Open the explorer on `data`, and return one label per row when its window is closed.

    Args:
        data: An array, a sparse matrix, a DataFrame or an AnnData with a row per point, or the
            path of a file. It is not changed. A DataFrame's numeric columns are standardised; an
            array is used as it is.
        projection: Where each row is drawn, shaped (rows, 2), or "pca" or "tsne". The default is
            the data's own projection if it has one, and otherwise PCA.
        images: A picture for each row, shaped (rows, height, width) or (rows, height, width, 3).
        **options: The options of `dbstudy explore`, with underscores for dashes, such as
            `metric="cosine"`, `color="species"` or `sample=5000`. `technique` may be a class,
            `metadata` a DataFrame, and `settings` is a dictionary. With `out`, the work is saved
            in that folder and reopens.

    Returns:
        Each row's brush number, from 1 to 100, or 0 for a row in no brush. Rows that are not
        shown, as for a blank cell, get 0. How the data was read is printed on standard error.

    Raises:
        dbstudy.errors.UserError: The data cannot be used, or there is no display.

    Example:
        >>> from sklearn.datasets import load_digits
        >>> digits = load_digits()
        >>> labels = dbstudy.brush(digits.data, "tsne", images=digits.images)
    """
    from dbstudy.api.options import SPELLING, open_from_keywords, projected_from_keywords, say
    from dbstudy.data.describe import summary
    from dbstudy.errors import spelled
    from dbstudy.explore.first_start import notice_if_slow

    with spelled(SPELLING), ThreadPoolExecutor(1) as executor:
        projected = projected_from_keywords(data, projection, images, **options)
        for words in (summary(projected.dataset, SPELLING), *projected.notes):
            say(words)
        with notice_if_slow():
            from dbstudy.window.explorer.app import get_ready, run_explorer

            get_ready()
        with open_from_keywords(projected, data, options, say, _announce, executor) as opened:
            run_explorer(opened)
    if opened.session.fault:
        say(opened.session.fault.words)
    return projected.dataset.per_source_row(opened.session.labels, 0).astype(np.int64)


def _announce(stage: str, done: int, total: int) -> None:
    if total > 1:
        end = "\n" if done == total else ""
        print(f"\r{stage}: {done / total:.0%}", end=end, file=sys.stderr, flush=True)
