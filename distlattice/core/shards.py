"""Pieces of a listing, and a fold over them on any ``concurrent.futures`` executor."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain, takewhile
from typing import Any, Generic, TypeVar

import numpy as np

from ..support.errors import big, whole
from ..support.jit import Array
from ..support.progress import track
from ..support.work import Budget
from . import listing
from .elements import ElementQueries, engine_of
from .system import System

E = TypeVar("E")
R = TypeVar("R")


@dataclass(frozen=True, repr=False)
class Shard(Generic[E]):
    """A piece of a lattice's listing, as ``shards`` gives it. Iterate over it to get its elements.

    Attributes
    ----------
    start, stop : int
        The place of its first element, and the place after its last.
    """

    start: int
    stop: int
    _lattice: ElementQueries[E] = field(compare=False)
    _first: tuple[int, ...]

    def count(self) -> int:
        """Count the elements of this piece.

        Returns
        -------
        int
            The difference of ``stop`` and ``start``.
        """
        return self.stop - self.start

    def words(self, batch_size: int | None = None) -> Iterator[Array]:
        """List the words of this piece, in batches.

        Parameters
        ----------
        batch_size : int, optional
            The most words in one array. By default it suits the processor's cache.

        Returns
        -------
        iterator of ndarray
            Fresh 2-D arrays with a word in each row.
        """
        rows = None if batch_size is None else whole(batch_size, "batch_size", 1)
        return listing.batches(*_job(self, rows))

    def __iter__(self) -> Iterator[E]:
        return chain.from_iterable(map(engine_of(self._lattice).elements, self.words()))

    def __repr__(self) -> str:
        return f"<Shard from {big(self.start)} to {big(self.stop)}>"


def cut(lattice: ElementQueries[E], chosen: range, n: int, budget: Budget) -> list[Shard[E]]:
    """Some of the ``n`` equal pieces of a listing."""
    numbering = engine_of(lattice).numbering(budget)
    cuts = [-(-numbering.count * i // n) for i in range(chosen.start, chosen.stop + 1)]
    firsts = numbering.words([place % numbering.count for place in cuts[:-1]]).tolist()
    return [Shard(start, stop, lattice, tuple(first)) for start, stop, first in zip(cuts, cuts[1:], firsts)]


def first_word(shard: Shard[Any]) -> Array:
    return np.array(shard._first, np.int32)


def _job(shard: Shard[Any], rows: int | None) -> tuple[System, int | None, Array, int]:
    """The arguments of ``listing.batches``."""
    return engine_of(shard._lattice).system, rows, first_word(shard), shard.count()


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
                futures.append(pool.submit(_fold, _job(shard, batch_size), function, combine, stop))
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
