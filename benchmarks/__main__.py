"""Print each row beside its target. Name groups to run only those."""

import platform
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import click
import joblib
import numpy as np

from benchmarks.frames import fashion_rows, measure_large_frames, measure_trial_frames
from benchmarks.lens_update import measure_lens_update
from benchmarks.preparing import measure_preparing
from benchmarks.processes import run_python
from benchmarks.stimulus_search import measure_stimulus_search
from dbstudy.brushing import Neighborhood
from dbstudy.brushing.neighbors.cache import cached_neighborhood
from dbstudy.brushing.warmup import warm_up
from dbstudy.errors import UserError

SIZES = (700, 7_000, 70_000)

_fashion = cache(fashion_rows)


def _row(work: str, figure: str, target: str, met: bool) -> str:
    return f"{work:<42} {figure:<50} {target:<20} {'met' if met else 'MISSED'}"


def frames(folder: Path) -> Iterator[str]:
    timings = measure_trial_frames()
    for technique, timing in timings.items():
        median, p99 = timing.percentile(50), timing.percentile(99)
        figure = f"p99 {p99:.1f} ms, median {median:.1f}, longest {timing.percentile(100):.1f}"
        yield _row(f"Frame, 800 snippets, {technique}", figure, "p99 <= 16.7 ms", p99 <= 16.7)
    timing = measure_large_frames(_fashion())
    median, p95, longest = (timing.percentile(rank) for rank in (50, 95, 100))
    figure = f"p95 {p95:.1f} ms, median {median:.1f}, longest {longest:.1f}"
    yield _row(f"Frame, 70,000 dots, {timing.brushed:,} brushed", figure, "p95 <= 33 ms", p95 <= 33)
    yield f"  (video driver {timing.driver}, window {timing.window[0]} x {timing.window[1]})"


def lens(folder: Path) -> Iterator[str]:
    median, p95 = np.percentile(measure_lens_update(Neighborhood(_fashion()[:20_000])), [50, 95])
    figure = f"p95 {p95:.1f} ms, median {median:.1f}"
    yield _row("Lens update, 20,000 points, 2,000 brushed", figure, "<= 10 ms", p95 <= 10)


def preparing(folder: Path) -> Iterator[str]:
    cold, cached = measure_preparing(folder), measure_preparing(folder)
    figure = f"{cold.seconds:.1f} s, {cold.peak_gb:.2f} GB"
    met = cold.seconds <= 60 and cold.peak_gb <= 1.5
    yield _row("Preparing 70,000 images", figure, "<= 60 s and 1.5 GB", met)
    figure = f"{cached.seconds:.1f} s ({cached.process_seconds:.1f} s with Python's start)"
    yield _row("Preparing them from the cache", figure, "<= 2 s", cached.seconds <= 2)


def search(folder: Path) -> Iterator[str]:
    ours = measure_stimulus_search()
    figure = f"{ours.speedup:.1f}x: {ours.seconds:.1f} s; stock {ours.baseline_seconds:.1f} s"
    yield _row("One low stimulus, 450 points, one core", figure, ">= 6x", ours.speedup >= 6)
    figure = f"{ours.objective:.4f}; stock {ours.baseline_objective:.4f}"
    met = ours.objective >= ours.baseline_objective - 0.002
    yield _row("Its objective", figure, "within 0.002", met)


def commands(folder: Path) -> Iterator[str]:
    for command, minutes in (("generate-stimuli", 5), ("simulate", 4)):
        seconds = run_python("-m", "dbstudy", command, folder=folder).seconds
        met = seconds <= 60 * minutes
        yield _row(f"{command}, Study 1", f"{seconds:.0f} s", f"<= {minutes} min", met)
    usage, bare = (
        np.median([run_python(*arguments, folder=folder).seconds for _ in range(9)])
        for arguments in (("-m", "dbstudy", "--help"), ("-c", "pass"))
    )
    figure = f"{usage:.2f} s; bare Python {bare:.2f} s"
    yield _row("dbstudy --help", figure, "<= 0.3 s", usage <= 0.3)


def scaling(folder: Path) -> Iterator[str]:
    yield "\nPoints in 50 dimensions, a tenth brushed"
    yield "  Points   Preparing  Peak memory  Lens update  Frame p95"
    for size in SIZES:
        rows, path = _fashion()[:size], folder / f"{size}.npy"
        np.save(path, rows)
        prepared = measure_preparing(folder, str(path))
        update = np.median(measure_lens_update(cached_neighborhood(rows)))
        frame = measure_large_frames(rows).percentile(95)
        yield (
            f"{size:>8,} {prepared.seconds:>9.1f} s {prepared.peak_gb:>9.2f} GB "
            f"{update:>9.1f} ms {frame:>7.1f} ms"
        )


GROUPS: dict[str, Callable[[Path], Iterator[str]]] = {
    group.__name__: group for group in (frames, lens, preparing, search, commands, scaling)
}


@click.command(help=__doc__)
@click.argument("groups", nargs=-1, type=click.Choice(list(GROUPS)))
def main(groups: tuple[str, ...]) -> None:
    click.echo(
        f"{platform.system()} {platform.machine()}, {joblib.cpu_count()} cores, "
        f"Python {platform.python_version()}\n"
    )
    warm_up()  # compiling happens once for an installation, and is in no row
    skipped = False
    for name in groups or GROUPS:
        with tempfile.TemporaryDirectory() as folder:
            try:
                for line in GROUPS[name](Path(folder)):
                    click.echo(line)
            except UserError as error:
                click.echo(f"{name}: not measured. {error}")
                skipped = True
    raise SystemExit(skipped)


if __name__ == "__main__":
    main()
