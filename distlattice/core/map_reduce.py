"""Map a function over the batches of a listing and combine the results, in parallel.

Any executor serves that has ``submit``, and whose futures have ``result`` and ``cancel``. No executor can
stop a task that is running. So each task returns after a moment, and says where the next task must go on.
Once no more tasks are submitted, the work ends.

The results of a shard's batches are combined in pairs, then pairs of pairs, and so on. That grouping is
fixed, so the result does not depend on where the tasks happened to end.
"""

import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing, nullcontext
from functools import reduce
from typing import Any, Generic, NamedTuple, TypeVar

from ..support.jit import Array
from ..support.progress import track
from ..support.threads import cores
from .listing.batches import batches
from .shards import Shard, first_word
from .system import System

R = TypeVar("R")
MOMENT = 0.25  # seconds of one task
AT_FIRST = 64  # shards under way at the start. More begin as long as no task has to queue.


class Run(NamedTuple):
    """The combined result of ``length`` consecutive batches of a shard, from the batch ``first`` on."""

    first: int
    length: int
    result: Any


class Rest(NamedTuple):
    """What is left of a shard: the number of its next batch, its next word, and how many words remain."""

    batch: int
    word: Array | None
    words: int


class Work(NamedTuple, Generic[R]):
    """What to do: apply ``function`` to each batch of ``rows`` words, and ``combine`` the results."""

    system: System
    rows: int | None
    columns: bool  # whether the batches are in Fortran order
    function: Callable[[Array], R]
    combine: Callable[[R, R], R]

    def push(self, runs: list[Run], run: Run) -> None:
        """Append a run to ``runs``, merging aligned runs of equal length as a binary counter carries."""
        while runs and runs[-1].length == run.length and runs[-1].first % (2 * run.length) == 0:
            first, length, result = runs.pop()
            run = Run(first, 2 * length, self.combine(result, run.result))
        runs.append(run)


def map_reduce(work: Work[R], shards: Sequence[Shard[Any]], executor: Executor | None) -> R:
    """Do the work on all words of the shards, and return the results combined into one.

    Results are combined in the order of the listing, so ``work.combine`` need only be associative.
    """
    shards = [shard for shard in shards if shard.count()]
    runs: dict[int, list[Run]] = {}
    folded, finished, turn = list[R](), set[int](), 0
    opened = nullcontext(executor) if executor else ThreadPoolExecutor(cores())
    with opened as pool, closing(_steps(pool, work, shards)) as steps:
        for step in track(steps, "listing", shards[-1].stop, lambda step: step.listed):
            for run in step.runs:
                work.push(runs.setdefault(step.shard, []), run)
            if step.last:
                finished.add(step.shard)
            while turn in finished:
                own = reduce(work.combine, (run.result for run in runs.pop(turn)))
                folded, turn = [reduce(work.combine, [*folded, own])], turn + 1
    return folded[0]


class Step(NamedTuple):
    shard: int
    runs: list[Run]
    listed: int
    last: bool


def _steps(pool: Executor, work: Work[Any], shards: Sequence[Shard[Any]]) -> Generator[Step, None, None]:
    """Submit the tasks, and yield their results, oldest first. A shard has one task at a time."""
    waiting = deque((i, Rest(0, first_word(shard), shard.count())) for i, shard in enumerate(shards))
    tasks, room = deque[tuple[int, Rest, float, Any]](), AT_FIRST
    try:
        while waiting or tasks:
            while waiting and len(tasks) < room:
                i, rest = waiting.popleft()
                tasks.append((i, rest, time.monotonic(), pool.submit(_task, work, rest)))
            runs, rest, seconds = tasks[0][-1].result()
            i, before, submitted, _ = tasks.popleft()
            if time.monotonic() - submitted < 2 * seconds:  # the task did not have to queue
                room += 1
            if rest.words:
                waiting.appendleft((i, rest))
            yield Step(i, runs, before.words - rest.words, not rest.words)
    finally:
        for *_, future in tasks:
            future.cancel()


def _task(work: Work[Any], rest: Rest) -> tuple[list[Run], Rest, float]:
    """Work on a shard for a moment. Return the runs that were made, what is left, and the seconds taken."""
    (number, word, left), runs, began = rest, list[Run](), time.monotonic()
    for batch in batches(work.system, work.rows, word, left, work.columns):
        last, left = batch[-1].astype("int32"), left - len(batch)  # the function may change its batch
        work.push(runs, Run(number, 1, work.function(batch)))
        number += 1
        if time.monotonic() > began + MOMENT:
            break
    return runs, Rest(number, work.system.successor(last), left), time.monotonic() - began
