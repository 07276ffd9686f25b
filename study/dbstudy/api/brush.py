"""`dbstudy.brush`."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def brush(
    data: ArrayLike, projection: ArrayLike | None = None, images: ArrayLike | None = None
) -> NDArray[np.int64]:
    """Open the explorer on `data`, and return one label per row when its window is closed.

    Args:
        data: An array or a DataFrame with a row per point. It is not changed. A DataFrame's
            numeric columns are standardised; an array is used as it is.
        projection: Where each row is drawn, shaped (rows, 2). The default is PCA.
        images: A picture for each row, shaped (rows, height, width) or (rows, height, width, 3).

    Returns:
        Each row's brush number, from 1 to 10, or 0 for a row in no brush. Rows with blank cells
        are not shown and get 0. How the data was read is printed on standard error.

    Raises:
        dbstudy.errors.UserError: The data cannot be used, or there is no display.
    """
    from dbstudy.window.explorer.in_memory import brush_in_memory

    return brush_in_memory(data, projection, images)
