"""Pieces of a listing, which other processes or machines can list."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, Generic, TypeVar

import numpy as np

from ..support.errors import big, switch
from ..support.jit import Array
from ..support.limits import MAX_MEMORY, Size
from ..support.work import Budget
from .elements import ElementQueries, engine_of
from .listing.batches import batches

E = TypeVar("E")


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

    def words(
        self, batch_size: int | None = None, *, columns: bool = False, max_memory: Size = MAX_MEMORY
    ) -> Iterator[Array]:
        """List the words of this piece, in batches.

        Parameters
        ----------
        batch_size : int, optional
            The most words in one array. By default it suits the processor's cache.
        columns : bool
            Whether to store each array column by column, as for a lattice's ``words``.
        max_memory : int or str
            The most bytes that one array may take.

        Returns
        -------
        iterator of ndarray
            Fresh 2-D arrays with a word in each row.
        """
        engine = engine_of(self._lattice)
        rows = engine.batch_rows(batch_size, Budget.of(max_memory), self.count())
        return batches(engine.system, rows, first_word(self), self.count(), switch(columns, "columns"))

    def __iter__(self) -> Iterator[E]:
        return chain.from_iterable(map(engine_of(self._lattice).elements, self.words()))

    def __repr__(self) -> str:
        return f"<Shard from {big(self.start)} to {big(self.stop)}>"


def cut(lattice: ElementQueries[E], chosen: range, n: int, budget: Budget) -> list[Shard[E]]:
    """Cut the listing into ``n`` nearly equal shards, and return those whose numbers are in ``chosen``."""
    numbering = engine_of(lattice).numbering(len(chosen), budget)
    cuts = [-(-numbering.total * i // n) for i in range(chosen.start, chosen.stop + 1)]
    firsts = numbering.words([place % numbering.total for place in cuts[:-1]]).tolist()
    return [Shard(start, stop, lattice, tuple(first)) for start, stop, first in zip(cuts, cuts[1:], firsts)]


def first_word(shard: Shard[Any]) -> Array:
    return np.array(shard._first, np.int32)
