"""Pieces of a listing, and a fold over them on any ``concurrent.futures`` executor."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain, takewhile
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from ..support.errors import big, whole
from ..support.jit import Array
from ..support.progress import track
from . import listing
from .system import System

E = TypeVar("E")
R = TypeVar("R")


class Listable(Protocol):
    _system: System

    def _elements(self, words: Array) -> Iterable[Any]: ...


@dataclass(frozen=True, repr=False)
class Shard(Generic[E]):
    """The elements of a lattice's listing from place ``start`` up to, and without, place ``stop``."""

    start: int
    stop: int
    _lattice: Listable = field(compare=False)
    _first: tuple[int, ...]

    def count(self) -> int:
        return self.stop - self.start

    def words(self, batch_size: int | None = None) -> Iterator[Array]:
        """The words in fresh 2-D arrays, one word a row."""
        rows = None if batch_size is None else whole(batch_size, "batch_size", 1)
        return listing.batches(self._lattice._system, rows, self._start(), self.count())

    def __iter__(self) -> Iterator[E]:
        return chain.from_iterable(map(self._lattice._elements, self.words()))

    def __repr__(self) -> str:
        return f"<Shard from {big(self.start)} to {big(self.stop)}>"

    def _start(self) -> Array:
        return np.array(self._first, np.int32)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_reduce(
    shards: Sequence[Shard[Any]],
    function: Callable[[Array], R],
    combine: Callable[[R, R], R],
    executor: Executor | None,
    batch_size: int | None,
) -> R:
    """Results are combined in the order of the listing, so ``combine`` need only be associative."""
    shards = [shard for shard in shards if shard.count()]
    with nullcontext(executor) if executor else ThreadPoolExecutor(cores()) as pool:
        stop = threading.Event() if isinstance(pool, ThreadPoolExecutor) else None  # it cannot be pickled
        futures = []
        try:
            for shard in shards:
                job = shard._lattice._system, batch_size, shard._start(), shard.count()
                futures.append(pool.submit(_fold, job, function, combine, stop))
            done: Iterator[R] = track(_results(futures), "listing", len(futures))
            return reduce(combine, done)
        finally:
            if stop:
                stop.set()
            for future in futures:
                future.cancel()


def _results(futures: list[Any]) -> Iterator[Any]:
    """Each result in turn, let go once it is used."""
    futures.reverse()
    while futures:
        yield futures[-1].result()
        futures.pop()


def _fold(
    job: tuple[System, int | None, Array, int],
    function: Callable[[Array], R],
    combine: Callable[[R, R], R],
    stop: threading.Event | None,
) -> R:
    batches = takewhile(lambda _: not (stop and stop.is_set()), listing.batches(*job))
    return reduce(combine, map(function, batches))
