"""A large maze is millions of small objects and no garbage, and looking for some would double the time."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_rarely() -> None:
    """For our own processes. By default the collector walks all that imports made again and again, and at exit."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


@contextmanager
def collector_paused() -> Iterator[None]:
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
