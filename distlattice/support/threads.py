"""Samples on a pool of threads, which all stop on Ctrl-C or on an error."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

from .progress import track

T = TypeVar("T")
R = TypeVar("R")


def in_order(work: Callable[[T], R], items: Sequence[T], threads: int, stop: threading.Event) -> Iterator[R]:
    """The result for each item. ``work`` must look at ``stop`` often, and return once it is set.

    A single item runs on the caller's thread.
    """

    def results() -> Iterator[R]:
        for at in range(0, len(items), 2**12):
            yield from (pool.map if len(items) > 1 else map)(
                lambda item: context.copy().run(work, item), items[at : at + 2**12]
            )

    pool, context = ThreadPoolExecutor(threads), copy_context()  # the threads may show progress too
    try:
        yield from track(results(), "sampling", len(items)) if len(items) > 1 else results()
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)  # a thread may be waiting for the compiler
