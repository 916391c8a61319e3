"""Runs each side of a comparison in a fresh process, pinned to its cores and capped in time and memory."""

import multiprocessing
import os
import resource
import time
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

MAX_SECONDS, MAX_BYTES = 600, 12 * 2**30
REPEAT_FOR, MOST_REPEATS = 15, 20


class Job(NamedTuple):
    """``prepare(*args)`` does the untimed set-up and returns the work to time, which returns its answer."""

    prepare: Callable[..., Callable[[], Any]]
    args: tuple[Any, ...] = ()
    cores: int = 1


class Result(NamedTuple):
    seconds: float
    answer: Any
    peak: int  # bytes, for the whole process


def peak_memory() -> int:
    with open("/proc/self/status") as status:
        return next(1024 * int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def _best(job: Job) -> Result:
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: job.cores])
    resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
    work, times = job.prepare(*job.args), []
    while sum(times) < REPEAT_FOR and len(times) < MOST_REPEATS:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return Result(min(times), answer, peak_memory())


@cache
def measure(job: Job) -> Result:
    """The best of 20 runs, or of as many as start within 15 seconds."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply_async(_best, [job]).get(MAX_SECONDS)
