"""`dbstudy.brush`: the explorer on data from a script, with no saved work."""

import sys

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dbstudy.data.describe import summary
from dbstudy.data.sources import from_memory
from dbstudy.errors import spelled
from dbstudy.explore.first_start import notice_if_slow
from dbstudy.explore.projected_data import ProjectedData, prepare_scatterplot
from dbstudy.explore.session import Session
from dbstudy.explore.work import ViewState
from dbstudy.messages import as_keyword, only

_NO_OPTIONS = only((), as_keyword)


def brush_in_memory(
    data: ArrayLike, projection: ArrayLike | None, images: ArrayLike | None
) -> NDArray[np.int64]:
    with spelled(_NO_OPTIONS):
        dataset = from_memory(data, projection, images)
    print(summary(dataset, _NO_OPTIONS), file=sys.stderr)
    with notice_if_slow():
        from dbstudy.window.explorer.app import get_ready, run_explorer

        get_ready()
    scatterplot = prepare_scatterplot(ProjectedData("brush", dataset), _announce)
    session = Session(scatterplot.scene)
    run_explorer(scatterplot, session, ViewState(), autosave=None)
    return dataset.per_source_row(session.labels, 0).astype(np.int64)


def _announce(stage: str, done: int, total: int) -> None:
    if total > 1:
        end = "\n" if done == total else ""
        print(f"\r{stage}: {done / total:.0%}", end=end, file=sys.stderr, flush=True)
