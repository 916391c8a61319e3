"""Runs each side of a comparison in a fresh process, pinned to its cores and capped in time and memory."""

import multiprocessing
import os
import resource
import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, NamedTuple

MAX_SECONDS, MAX_BYTES = 600, 12 * 2**30
REPEAT_FOR, MOST_REPEATS = 10, 20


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


_work: Callable[[], Any]  # in a side's process


def _prepare(job: Job) -> None:
    global _work
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: job.cores])
    resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
    _work = job.prepare(*job.args)


def _run() -> Result:
    start = time.perf_counter()
    answer = _work()
    return Result(time.perf_counter() - start, answer, peak_memory())


def once(job: Job) -> Any:
    """The answer of a job that takes its own times."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply_async(_prepare, [job]).get(MAX_SECONDS)
        return pool.apply_async(_run).get(MAX_SECONDS).answer


def measure(*jobs: Job) -> list[Result]:
    """The jobs run in turns, so that a busy host slows them alike. Each has 20 runs or 10 seconds."""
    with ExitStack() as stack:
        sides = [(stack.enter_context(multiprocessing.get_context("spawn").Pool(1)), []) for _ in jobs]
        for (pool, _), job in zip(sides, jobs):
            pool.apply_async(_prepare, [job]).get(MAX_SECONDS)
        for _ in range(MOST_REPEATS):
            for pool, runs in sides:
                if sum(run.seconds for run in runs) < REPEAT_FOR:
                    runs.append(pool.apply_async(_run).get(MAX_SECONDS))
    return [runs[-1]._replace(seconds=min(run.seconds for run in runs)) for _, runs in sides]
