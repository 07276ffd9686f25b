"""Frame times in a trial and in the explorer."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.frames import fashion_rows, measure_large_frames, measure_trial_frames
from benchmarks.rows import row


def run(folder: Path) -> Iterator[str]:
    timings = measure_trial_frames()
    for technique, timing in timings.items():
        median, p99 = timing.percentile(50), timing.percentile(99)
        figure = f"p99 {p99:.1f} ms, median {median:.1f}, longest {timing.percentile(100):.1f}"
        yield row(f"Frame, 800 snippets, {technique}", figure, "p99 <= 16.7 ms", p99 <= 16.7)
    timing = measure_large_frames(fashion_rows())
    median, p95, longest = (timing.percentile(rank) for rank in (50, 95, 100))
    figure = f"p95 {p95:.1f} ms, median {median:.1f}, longest {longest:.1f}"
    yield row(f"Frame, 70,000 dots, {timing.brushed:,} brushed", figure, "p95 <= 33 ms", p95 <= 33)
    yield f"  (video driver {timing.driver}, window {timing.window[0]} x {timing.window[1]})"
