"""Running independent jobs in worker processes of one thread each."""

import functools
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from typing import TypeVar

import joblib
from threadpoolctl import threadpool_limits

from dbstudy.errors import UserError
from dbstudy.messages import Option

Job = TypeVar("Job")
Result = TypeVar("Result")


def run_unordered(
    work: Callable[[Job], Result], jobs: Iterable[Job], processes: int | None
) -> Generator[Result, None, None]:
    """Yield results as they finish. Closing the generator stops the workers.

    Jobs are taken only a few ahead of the workers, so a generator of them need not fit in memory.
    """
    waiting = iter(jobs)
    first = list(islice(waiting, processes or joblib.cpu_count()))
    processes, jobs = max(1, len(first)), chain(first, waiting)
    with joblib.parallel_config("loky", inner_max_num_threads=1):
        parallel = joblib.Parallel(
            processes, return_as="generator_unordered", batch_size=1, max_nbytes=None
        )
    results = parallel(joblib.delayed(_run)(work, job, os.getpid()) for job in jobs)
    try:
        for result in results:  # noqa: UP028 - `yield from` would close them outside the filter
            yield result
    except (BrokenProcessPool, MemoryError) as error:
        raise UserError(
            "A worker process was ended or ran out of memory. Finished work is kept. Run the "
            "command again with fewer " + Option("jobs") + ", or use fewer points."
        ) from error
    finally:
        with warnings.catch_warnings(action="ignore"):  # joblib warns of the jobs it cancels
            results.close()


def _run(work: Callable[[Job], Result], job: Job, parent: int) -> Result:
    if os.getpid() != parent:
        _follow(parent)
    with threadpool_limits(1):
        return work(job)


@functools.cache
def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    # On Windows a launcher may stand between the two, and the parent's ID outlives it anyway.
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
