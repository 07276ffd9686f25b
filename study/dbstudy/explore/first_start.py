"""Explaining the wait while numba compiles, which it does once after installation."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Timer

_PATIENCE_S = 4
_NOTICE = "Starting. The first time after installing, this can take a minute."


@contextmanager
def notice_if_slow() -> Iterator[None]:
    timer = Timer(_PATIENCE_S, lambda: print(_NOTICE, file=sys.stderr, flush=True))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
