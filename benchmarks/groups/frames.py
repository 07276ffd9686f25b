"""Frame times in a trial."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.frames import measure_trial_frames
from benchmarks.rows import row


def run(folder: Path) -> Iterator[str]:
    timings = measure_trial_frames()
    for technique, timing in timings.items():
        median, p99 = timing.percentile(50), timing.percentile(99)
        figure = f"p99 {p99:.1f} ms, median {median:.1f}, longest {timing.percentile(100):.1f}"
        yield row(f"Frame, 800 snippets, {technique}", figure, "p99 <= 16.7 ms", p99 <= 16.7)
    yield f"  (video driver {timing.driver}, window {timing.window[0]} x {timing.window[1]})"
