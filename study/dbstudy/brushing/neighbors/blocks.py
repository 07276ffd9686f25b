"""Work through many rows a block at a time, on every core."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_limits

from dbstudy.progress import Progress

# With larger blocks, the allocator returns each one's memory and must fault it in again.
BLOCK_ROWS = 100
_THREADS_PAY_FROM = 2000
# Each thread holds a block of distances to every point.
_MOST_THREADS = 8


def in_blocks(
    work: Callable[[int, int], None],
    rows: int,
    stage: str,
    progress: Progress | None,
    block_rows: int = BLOCK_ROWS,
) -> None:
    """Call `work(start, stop)` for each block. It must release the GIL to gain anything."""

    def run(start: int) -> int:
        stop = min(start + block_rows, rows)
        work(start, stop)
        return stop

    starts = range(0, rows, block_rows)
    if rows < _THREADS_PAY_FROM:
        for start in starts:
            run(start)
        return
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    with threadpool_limits(1):
        try:
            for done in pool.map(run, starts):
                if progress:
                    progress(stage, done, rows)
        finally:
            pool.shutdown(cancel_futures=True)
