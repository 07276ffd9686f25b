"""The widget on all of Fashion-MNIST, in JupyterLab in headless Chromium."""

import math
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from benchmarks.data_sets import fashion_folder
from benchmarks.rows import row
from dbstudy.errors import UserError
from tests.support.jupyterlab import jupyterlab, what_is_missing

_SECONDS = 4
_TAKES = 4
_START = (285, 533)
"""Among the trousers, in the PCA layout."""
_PROBE = """() => {
  const probe = (window.probe = { drawn: 0, frames: 0, answerMs: [] });
  const canvas = document.querySelector(".dbs-plot canvas").getContext("2d");
  const put = canvas.putImageData.bind(canvas);
  canvas.putImageData = (...image) => { probe.drawn++; put(...image); };
  const tick = () => { probe.frames++; requestAnimationFrame(tick); };
  tick();
  let released;
  addEventListener("pointerup", ({ timeStamp }) => (released = timeStamp), true);
  new MutationObserver(() => probe.answerMs.push(performance.now() - released))
    .observe(document.querySelector(".dbs-count"), { childList: true });
}"""
_READING = "({ ...probe, bytes: receivedBytes, seconds: performance.now() / 1000 })"


def run(folder: Path) -> Iterator[str]:
    if missing := what_is_missing():
        raise UserError(f"It {missing}.")
    source = str(fashion_folder())
    with jupyterlab(folder) as lab:
        for ratio, delays in ((1, (0, 100)), (2, (0,))):
            with lab.notebook(pixel_ratio=ratio) as notebook:
                yield from _measure(notebook, source, ratio, delays)


def _measure(notebook: Any, source: str, ratio: int, delays: tuple[int, ...]) -> Iterator[str]:
    from tests.support.widget_user import WidgetUser

    page, brushed = notebook.page, []
    notebook.run("import dbstudy")
    for delay in delays:
        notebook.run(f"view = dbstudy.widget({source!r})\nview")
        user = WidgetUser(page)
        page.evaluate(_PROBE)
        notebook.delay(delay)
        setting = f"{delay} ms delay" if delay else f"pixel ratio {ratio}"

        yield _pointer_row(f"Widget, hovering, {setting}", page, _circling(user))

        user.drag(_START)
        for _ in range(_TAKES):
            page.wait_for_timeout(1500)
            user.take_ring(0.5)
        answer = statistics.median(page.evaluate("probe.answerMs"))
        figure = f"median {answer:.0f} ms, {user.count():,} brushed"
        yield row(f"Widget, click to count, {setting}", figure, "<= 300 ms", answer <= 300)

        page.wait_for_timeout(1500)
        yield _pointer_row(f"Widget, ring preview, {setting}", page, _sweep(user))

        rates = _rates(page, lambda _, user=user: (user.press("r"), page.wait_for_timeout(400)))
        figure = f"{rates['drawn']:.0f} frames a second, {rates['bytes'] / 1000:,.0f} kB/s"
        yield row(f"Widget, 70,000 moving, {setting}", figure, ">= 30", rates["drawn"] >= 30)

        notebook.delay(0)
        brushed.append(set(notebook.value("view.labels.nonzero()[0].tolist()")))
        notebook.run("view.close()")
    if len(brushed) == 2:
        differing = len(brushed[0] ^ brushed[1])
        figure = f"{differing:,} of {len(brushed[0]):,} labels differ"
        yield row("Widget, the same clicks with delay", figure, "none", not differing)


def _pointer_row(work: str, page: Any, act: Callable[[float], object]) -> str:
    """The painter moves in every frame. The points are redrawn when the kernel has new colours."""
    rates = _rates(page, act)
    figure = (
        f"{rates['frames']:.0f} frames a second, {rates['drawn']:.0f} recoloured, "
        f"{rates['bytes'] / 1000:,.0f} kB/s"
    )
    return row(work, figure, ">= 30", rates["frames"] >= 30)


def _circling(user: Any) -> Callable[[float], None]:
    """The pointer goes round the middle of the plot, once in two seconds."""
    return lambda t: user.move(300 + 120 * math.cos(math.pi * t), 300 + 120 * math.sin(math.pi * t))


def _sweep(user: Any) -> Callable[[float], None]:
    """The pointer goes in and out of the ring, once a second."""
    (near, y), (far, _) = user.in_ring(0.05), user.in_ring(0.95)
    return lambda t: user.move(near + (far - near) * math.sin(math.pi * t) ** 2, y)


def _rates(page: Any, act: Callable[[float], object]) -> dict[str, float]:
    """How much each count of the probe rises in a second, while `act` is done over and over."""
    before, start = page.evaluate(_READING), time.monotonic()
    while (t := time.monotonic() - start) < _SECONDS:
        act(t)
    after = page.evaluate(_READING)
    seconds = after["seconds"] - before["seconds"]
    return {name: (after[name] - before[name]) / seconds for name in ("drawn", "frames", "bytes")}
