"""The number of cores, and work on a pool of threads, which all stop on Ctrl-C or on an error."""

import os
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

from .progress import track

T = TypeVar("T")
R = TypeVar("R")
QUEUED = 2**12  # items at a time, since each takes a future


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_order(
    work: Callable[[T], R], items: Sequence[T], threads: int, stop: threading.Event, label: str = "sampling"
) -> Iterator[R]:
    """Yield ``work(item)`` for each item in order, computed on a pool of threads.

    ``work`` must look at ``stop`` often, and return once it is set. With one item or one thread, the work
    runs on the caller's thread. ``label`` names the progress bar.
    """
    if len(items) <= 1:
        yield from map(work, items)
        return
    if threads == 1:
        yield from track(map(work, items), label, len(items))
        return

    def results() -> Iterator[R]:
        for at in range(0, len(items), QUEUED):
            yield from pool.map(lambda item: context.copy().run(work, item), items[at : at + QUEUED])

    pool, context = ThreadPoolExecutor(threads), copy_context()  # the threads may show progress too
    try:
        yield from track(results(), label, len(items))
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)  # a thread may be waiting for the compiler


def wavefront(
    work: Callable[[T], None], bands: Sequence[Sequence[T]], threads: int, stop: threading.Event
) -> Generator[Sequence[T], None, None]:
    """Run ``work`` on a table of tasks, each after the one before it and the one above it.

    Each thread takes a band at a time. Yield the bands as they are finished, or skipped once ``stop`` is set.
    """
    if threads == 1:
        for band in bands:
            for task in band:
                if not stop.is_set():
                    work(task)
            yield band
        return
    permits = [threading.Semaphore(0) for _ in range(len(bands) + 1)]  # for each band, of the one above
    permits[0].release(len(bands[0]))

    def run(number: int) -> Sequence[T]:
        try:
            for task in bands[number]:
                permits[number].acquire()
                if stop.is_set():
                    break
                work(task)
                permits[number + 1].release()
        except BaseException:
            stop.set()
            raise
        finally:
            permits[number + 1].release()  # so that the next band sees a stop
        return bands[number]

    pool, context = ThreadPoolExecutor(threads), copy_context()
    try:
        yield from pool.map(lambda number: context.copy().run(run, number), range(len(bands)))
    except BaseException:
        stop.set()
        raise
    finally:
        pool.shutdown(wait=False, cancel_futures=True)  # a thread may be waiting for the compiler
