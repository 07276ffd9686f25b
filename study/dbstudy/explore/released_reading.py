"""Reading a file in the first release's way, for saved brushes that fit no other reading."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from dbstudy.data.dataset import Dataset
from dbstudy.data.options import ReadOptions
from dbstudy.data.released import read_as_released
from dbstudy.data.sources import load_dataset
from dbstudy.errors import UserError
from dbstudy.explore.projected_data import RELEASED_READING, ProjectedData
from dbstudy.explore.released_work import upgrade_for
from dbstudy.explore.work import Work
from dbstudy.messages import Option

_NOTICE = (
    "Check: this is how dbstudy 0.1.0 read the file, which is not how it should be read. It is "
    "kept because your saved brushes are on these points. To start afresh under today's rules, "
    "name a new folder with " + Option("out") + "."
)


def read_for_work(
    source: str,
    options: ReadOptions,
    project: Callable[[Dataset, ReadOptions], ProjectedData],
    saved: Sequence[Work],
) -> ProjectedData:
    """By today's rules, unless only the released ones would reopen any of the `saved` work."""
    begun = [work for work in saved if not work.brushes.is_untouched]
    old = [work for work in begun if work.version == 1 or RELEASED_READING in work.origin.options]

    def as_released() -> ProjectedData | None:
        earlier = read_as_released(source, options) if options.metadata is None else None
        if earlier is None:
            return None
        earlier = replace(earlier, notes=(*earlier.notes, _NOTICE))
        projected = project(earlier, replace(options, as_released=True))
        return projected if _reopens(source, projected, old) else None

    try:
        today = project(load_dataset(source, options), options)
    except UserError:
        if old and (projected := as_released()):
            return projected
        raise
    return today if not old or _reopens(source, today, begun) else as_released() or today


def _reopens(source: str, projected: ProjectedData, saved: Sequence[Work]) -> bool:
    origin, upgrade = projected.origin(), upgrade_for(source, projected)
    return any(work.origin == origin for work in saved) or any(map(upgrade, saved))
