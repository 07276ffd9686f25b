"""`dbstudy.widget`."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from numbers import Integral
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from dbstudy.api.options import SPELLING, open_from_keywords, projected_from_keywords
from dbstudy.brushing.warmup import warm_up
from dbstudy.data.describe import summary
from dbstudy.data.optional import require
from dbstudy.errors import UserError, spelled
from dbstudy.explore.first_start import notice_if_slow
from dbstudy.messages import Words, spell

if TYPE_CHECKING:
    from dbstudy.notebook.brush_widget import BrushWidget

_SIZES = range(300, 1201)


def widget(
    data: Any,
    projection: ArrayLike | None = None,
    images: ArrayLike | None = None,
    *,
    size: int = 600,
    **options: Any,
) -> "BrushWidget":
    """Make a plot to brush in a Jupyter cell. It needs `dbstudy[notebook]`.

    Args:
        data: An array, a sparse matrix, a DataFrame or an AnnData with a row per point, or the
            path of a file. It is not changed.
        projection: Where each row is drawn, shaped (rows, 2), or "pca" or "tsne". The default is
            the data's own projection if it has one, and otherwise PCA.
        images: A picture for each row, shaped (rows, height, width) or (rows, height, width, 3).
        size: The plot's side in CSS pixels, from 300 to 1200. It shrinks to fit a narrow cell.
        **options: The options of `dbstudy explore`, with underscores for dashes, such as
            `metric="cosine"` or `color="species"`. With `out`, the work is saved in that folder,
            from which this function and `dbstudy explore` both reopen it.

    Returns:
        A widget, which a cell shows when it is the last expression. Its `labels` hold each row's
        brush number, or 0, and its `names` the brushes' names; both can be assigned to.
        `observe(callback, "labels")` calls back when the labels change. `colors` gives the
        brushes' colours for a linked plot, and `close()` frees the folder `out`.

    Raises:
        dbstudy.errors.UserError: The data or an option cannot be used, or anywidget is missing.

    Example:
        >>> from sklearn.datasets import load_digits
        >>> digits = load_digits()
        >>> view = dbstudy.widget(digits.data, projection="tsne", images=digits.images)
        >>> view  # brush here
        >>> digits.target[view.labels == 1]  # in a later cell
    """
    require("anywidget", "notebook", "dbstudy.widget")
    from dbstudy.notebook.brush_widget import BrushWidget, close_widget_in
    from dbstudy.notebook.progress import progress_bar

    if not isinstance(size, Integral) or size not in _SIZES:
        words = f"size= must be a whole number of pixels, from {_SIZES[0]} to {_SIZES[-1]}."
        raise UserError(words, option="size")
    with spelled(SPELLING), ExitStack() as resources:
        projected = projected_from_keywords(data, projection, images, **options)
        for words in (summary(projected.dataset, SPELLING), *projected.notes):
            _say(words)
        with notice_if_slow():
            warm_up()
        if options.get("out") is not None:
            close_widget_in(options["out"])
        executor = resources.enter_context(ThreadPoolExecutor(1))
        with progress_bar() as progress:
            opening = open_from_keywords(projected, data, options, _say, progress, executor)
            exploration = resources.enter_context(opening)
        with notice_if_slow():
            return BrushWidget(exploration, resources, int(size))


def _say(words: Words) -> None:
    """Not on standard error, which a notebook shows in red."""
    print(spell(words, SPELLING))
