"""Whether the explorer finds exact or approximate neighbours, and what it says about that."""

import numpy as np

from dbstudy.brushing import Neighborhood
from dbstudy.brushing.neighbors import approximate
from dbstudy.brushing.neighbors.cache import cached_neighborhood
from dbstudy.brushing.neighbors.neighborhood import ApproximateNeighborhood
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words
from dbstudy.progress import Progress, unreported

APPROXIMATE_ABOVE_ROWS = 20_000
# The exact search's time grows with rows², and its memory with rows × √rows.
MOST_EXACT_ROWS = 200_000
_STAGE = "Linking neighbours"
_GOOD_RECALL = 0.8
_INSTALL = 'pip install "dbstudy[large]"'


def search_notes(rows: int) -> tuple[Words, ...]:
    if _approximates(rows):
        return (f"Neighbours are approximate, as there are over {APPROXIMATE_ABOVE_ROWS:,} rows.",)
    if rows > MOST_EXACT_ROWS:
        return (_needs_faiss(rows),)
    if rows > APPROXIMATE_ABOVE_ROWS:
        return (
            "Neighbours are exact, which is slow for this many rows. For a quicker start with "
            f"approximate ones, install faiss: {_INSTALL}",
        )
    return ()


def recall_notes(neighborhood: Neighborhood) -> tuple[Words, ...]:
    if not isinstance(neighborhood, ApproximateNeighborhood):
        return ()
    found = f"In a sample of rows, {neighborhood.recall:.0%} of the true neighbours were found."
    if neighborhood.recall >= _GOOD_RECALL:
        return (found,)
    fewer = Advice(" Fewer dimensions are easier to search: try ", Option("dimensions", 15), ".")
    return (found + " The others are stood in for by points a little further off." + fewer,)


def check_searchable(rows: int) -> None:
    if rows > MOST_EXACT_ROWS and not _approximates(rows):
        raise UserError(_needs_faiss(rows), option="sample")


def neighborhood_of(space: np.ndarray, progress: Progress) -> Neighborhood:
    kind = ApproximateNeighborhood if _approximates(len(space)) else Neighborhood
    neighborhood = cached_neighborhood(space, progress, kind)
    report = progress if len(space) > APPROXIMATE_ABOVE_ROWS else unreported
    report(_STAGE, 0, 1)
    neighborhood.reach([])  # builds its graphs now, or the first lens would wait for them
    report(_STAGE, 1, 1)
    return neighborhood


def _approximates(rows: int) -> bool:
    return rows > APPROXIMATE_ABOVE_ROWS and approximate.is_available()


def _needs_faiss(rows: int) -> Words:
    return (
        f"Finding the neighbours of {rows:,} rows needs faiss. Install it with {_INSTALL}, or use "
        + Option("sample", MOST_EXACT_ROWS)
        + "."
    )
