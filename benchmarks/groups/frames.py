"""Frame times in a trial, in the usual window and in ones that fill dense screens."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.frames import measure_trial_frames, screen_size
from benchmarks.rows import row

TARGETS_MS = {(1000, 640): 16.7, (2880, 1800): 12.0, (3840, 2160): 12.0}


def run(folder: Path) -> Iterator[str]:
    for (width, height), target in TARGETS_MS.items():
        for technique, timing in measure_trial_frames((width, height)).items():
            median, p99, longest = (timing.percentile(rank) for rank in (50, 99, 100))
            yield row(
                f"Frame, 800 snippets, {timing.window[0]} x {timing.window[1]}, {technique}",
                f"p99 {p99:.1f} ms, median {median:.1f}, longest {longest:.1f}",
                f"p99 <= {target:g} ms",
                p99 <= target,
            )
    width, height = screen_size()
    yield f"  (video driver {timing.driver}; only what fits {width} x {height} is presented)"
