"""A bar in the cell while neighbours are found or a layout is made."""

from collections.abc import Iterator
from contextlib import contextmanager

from IPython import get_ipython
from IPython.display import display
from ipywidgets import HBox, IntProgress, Label

from dbstudy.progress import Progress


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """It shows only for work of several steps, and leaves nothing in the saved notebook."""
    bar, label = IntProgress(), Label()
    box = HBox([bar, label])
    shown = None

    def report(stage: str, done: int, total: int) -> None:
        nonlocal shown
        bar.max, bar.value, label.value = total, done, stage
        if shown is None and total > 1 and get_ipython():
            shown = display(box, display_id=True)

    try:
        yield report
    finally:
        if shown:
            shown.update({}, raw=True)
        for part in (box, bar, label):
            part.close()
