"""How well a simulated analyst labels Fashion-MNIST's classes in five gestures."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import ideal_users
from benchmarks.data_sets import fashion, fashion_rows
from benchmarks.rows import row
from dbstudy.brushing.neighbors.cache import cached_neighborhood
from dbstudy.data.readers.named import FASHION_CLASSES
from dbstudy.explore.neighbor_search import neighborhood_of
from dbstudy.explore.projection import tsne
from dbstudy.progress import unreported

# The four tops overlap in the pixels' space. They are shown too, and count in the mean of ten.
SIX = [
    FASHION_CLASSES.index(name)
    for name in ("Trouser", "Dress", "Sandal", "Sneaker", "Bag", "Ankle boot")
]
STARTS = 3


def run(folder: Path) -> Iterator[str]:
    rows = fashion_rows()
    classes = [fashion().labels == str(number) for number in range(len(FASHION_CLASSES))]
    exact, explorers = cached_neighborhood(rows), neighborhood_of(rows, unreported)

    def by_class(user: Callable[[np.ndarray, np.ndarray], float]) -> np.ndarray:
        starts = partial(ideal_users.starts, exact.neighbors, count=STARTS, seed=0)
        return np.array([np.mean([user(c, start) for start in starts(c)]) for c in classes])

    walk = ideal_users.plain_walk(explorers.neighbors)
    scores = {
        "Reach": by_class(partial(ideal_users.f1_with_reach_lens, explorers)),
        "Reach, exact": by_class(partial(ideal_users.f1_with_reach_lens, exact)),
        "Plain walk": by_class(partial(ideal_users.f1_with_measure, walk)),
        "Closeness": by_class(partial(ideal_users.f1_with_measure, exact.closeness)),
    }
    layout = tsne(rows, 0, unreported)
    for name, lassos in (("One lasso", 1), ("Five lassos", ideal_users.TAKES)):
        scores[name] = np.array([ideal_users.f1_with_lassos(layout, c, lassos) for c in classes])

    means = {name: values[SIX].mean() for name, values in scores.items()}
    found = explorers.neighbors[:, :30]
    recall = (found[:, :, None] == exact.neighbors[:, None, :30]).any(axis=2).mean()
    figure = f"{means['Reach']:.3f}; recall of all 70,000 rows' neighbours {recall:.3f}"
    yield row(
        "F1 after five takes, six classes", figure, ">= 0.78, aim 0.85", means["Reach"] >= 0.78
    )
    for title, name in (("closeness", "Closeness"), ("five ideal lassos on t-SNE", "Five lassos")):
        ahead = "ahead" if means["Reach"] > means[name] else "BEHIND"
        yield f"  (beside {title}, {means[name]:.3f}: reach is {ahead})"
    table = {
        **{
            name + " *" * (number in SIX): [values[number] for values in scores.values()]
            for number, name in enumerate(FASHION_CLASSES)
        },
        "The six *": list(means.values()),
        "All ten": [values.mean() for values in scores.values()],
    }
    yield f"\n  {'Simulated F1':<14}" + "".join(f"{name:>14}" for name in scores)
    for name, values in table.items():
        yield f"  {name:<14}" + "".join(f"{value:>14.3f}" for value in values)
    yield ""
