"""``DistributiveLattice``: the queries about a lattice as a whole, which count, sample or list it."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING, Self, TypeVar

import numpy as np

from ..support import progress as bars
from ..support.errors import LimitError, big, check_memory, over_limit, whole
from ..support.jit import Array
from ..support.limits import MAX_MEMORY, MAX_NODES, QUICK_MEMORY
from . import chains, covers, diagram, hasse, listing, sampling
from .elements import WordOrder
from .shards import Shard, cores, map_reduce

if TYPE_CHECKING:
    import networkx as nx

E = TypeVar("E")
R = TypeVar("R")


class DistributiveLattice(WordOrder[E]):
    """A finite distributive lattice, which is never stored as a list.

    The two kinds are ``TilingLattice`` and ``IdealLattice``. There is no ``len``, since counts outgrow
    it: use ``count()``. ``max_memory`` is always in bytes; work that needs more raises ``LimitError``.
    """

    _total: int | None = None
    _diagram: diagram.Diagram | None = None

    def interval(self, lower: E, upper: E) -> Self:
        """The elements from ``lower`` to ``upper``, as a lattice of the same kind with the same words."""
        interval = super().interval(lower, upper)
        interval._total = interval._diagram = None
        return interval

    def words(
        self, batch_size: int | None = None, start: E | None = None, *, max_memory: int = MAX_MEMORY
    ) -> Iterator[Array]:
        """All words in lexicographic order, from the element ``start`` on, in fresh 2-D arrays.

        A row is a word. The letters have the smallest unsigned type that holds them: widen it before
        you subtract.

        >>> import distlattice as dl
        >>> [batch.tolist() for batch in dl.TilingLattice(dl.rectangle(2, 3)).words(2)]
        [[[0, 0], [0, 1]], [[1, 1]]]
        """
        rows = self._rows(batch_size, max_memory)
        return listing.batches(self._system, rows, None if start is None else self._word(start))

    def __iter__(self) -> Iterator[E]:
        return chain.from_iterable(map(self._elements, self.words()))

    def count(self, *, max_memory: int = MAX_MEMORY) -> int:
        """The number of elements."""
        max_memory = whole(max_memory, "max_memory", 0)
        if self._total is None:
            self._total = self._count(max_memory)
        return self._total

    def rank_sizes(self, *, max_memory: int = MAX_MEMORY) -> list[int]:
        """The number of elements of each rank."""
        return diagram.rank_sizes(self._system, self.count(max_memory=max_memory), max_memory)

    def count_maximal_chains(self, *, max_memory: int = MAX_MEMORY) -> int:
        """The number of shortest flip paths from the bottom to the top."""
        return chains.count_maximal_chains(self._system, max_memory)

    def index(self, x: E, *, max_memory: int = MAX_MEMORY) -> int:
        """The place of ``x`` in the listing, from 0."""
        word = self._word(x)
        return self._numbering(max_memory).index(word)

    def at(self, i: int, *, max_memory: int = MAX_MEMORY) -> E:
        """The element at place ``i`` of the listing. A negative place counts from the end."""
        i, numbering = whole(i, "the index"), self._numbering(max_memory)
        if not -numbering.count <= i < numbering.count:
            raise IndexError(f"the index {big(i)} is out of range for {big(numbering.count)} elements")
        return self._element(numbering.words([i % numbering.count])[0])

    def sample(
        self,
        seed: int | None = None,
        *,
        method: str = "auto",
        threads: int | None = None,
        max_sweeps: int | None = None,
        max_memory: int = MAX_MEMORY,
    ) -> E:
        """An exactly uniform element: the first of ``sample_words``, whose options it takes."""
        words = self.sample_words(
            1, seed, method=method, threads=threads, max_sweeps=max_sweeps, max_memory=max_memory
        )
        return self._element(words[0])

    def sample_words(
        self,
        n: int,
        seed: int | None = None,
        *,
        method: str = "auto",
        threads: int | None = None,
        max_sweeps: int | None = None,
        max_memory: int = MAX_MEMORY,
    ) -> Array:
        """The words of ``n`` independent, exactly uniform elements, one a row.

        ``method`` is "diagram", "coupling" (from the past) or "auto". A seed gives the same words with any
        number of ``threads``. A coupling that needs more than ``max_sweeps`` raises ``LimitError``: raise
        the limit and keep the seed, because trying other seeds until one ends is biased.
        """
        n, seed = whole(n, "the number of samples", 0), None if seed is None else whole(seed, "the seed", 0)
        threads = cores() if threads is None else whole(threads, "threads", 1)
        max_sweeps = None if max_sweeps is None else whole(max_sweeps, "max_sweeps", 1)
        needed = n * self._system.size * self._system.dtype.itemsize
        check_memory(f"an array of {big(n)} words", needed, max_memory)
        return sampling.sample_words(self._system, n, seed, method, threads, max_sweeps, max_memory)

    def shards(self, n: int, *, max_memory: int = MAX_MEMORY) -> list[Shard[E]]:
        """The listing cut into ``n`` picklable pieces, in order, whose sizes differ by at most one."""
        n = whole(n, "the number of shards", 1)
        check_memory(f"a list of {big(n)} shards", n * (300 + 8 * self._system.size), max_memory)
        return self._shards(range(n), n, max_memory)

    def map_reduce(
        self,
        function: Callable[[Array], R],
        combine: Callable[[R, R], R],
        executor: Executor | None = None,
        progress: bool = False,
        *,
        shards: int | None = None,
        batch_size: int | None = None,
        max_memory: int = MAX_MEMORY,
    ) -> R:
        """Apply ``function`` to every batch of words, and fold the results in order with ``combine``.

        The work runs in ``shards`` tasks on ``executor``, by default a thread for each core. Threads suit a
        function that spends its time in numpy; for plain Python pass a ``ProcessPoolExecutor``.

        >>> import operator, distlattice as dl
        >>> dl.TilingLattice(dl.rectangle(4, 4)).map_reduce(lambda words: int(words.sum()), operator.add)
        180
        """
        rows = self._rows(batch_size, max_memory)
        with bars.shown(progress):
            if shards is None:  # enough to share the work out, and few beside the cost of starting each
                count = self._numbering(max_memory).count
                shards = min(max(count >> 26, 64 if executor else 4 * cores()), 4096, count)
            return map_reduce(self.shards(shards, max_memory=max_memory), function, combine, executor, rows)

    def cover_edges(self, *, max_memory: int = MAX_MEMORY) -> Array:
        """The edges of ``hasse_diagram``, sorted, as an array of shape (E, 2)."""
        if self._exceeds(whole(max_memory, "max_memory", 0) // 8 + 1):
            size = f"the array of covers of {self._size()} elements needs more than {big(max_memory)} bytes"
            raise over_limit(size, max_memory, "max_memory", covers.INTERVAL_HINT)
        return covers.cover_edges(self._system, self.count(), max_memory)

    def hasse_diagram(self, *, max_nodes: int = MAX_NODES, max_memory: int = MAX_MEMORY) -> "nx.DiGraph":
        """The covers, from lower to upper, on the nodes 0 to N - 1 in listing order.

        Nodes have the attributes ``word`` and ``rank``, and edges have ``site``.
        """
        count = self._count_within(max_nodes, "the Hasse diagram", "max_nodes")
        needed = 8 * count * self._system.size
        check_memory(f"a graph of {count:,} words", needed, max_memory, covers.INTERVAL_HINT)
        return hasse.hasse_diagram(self._system, self.sites, count, max_memory)

    def __repr__(self) -> str:
        count = "" if self._total is None else f", {big(self._total)} elements"
        return f"<{type(self).__name__}: {self._system.size:,} sites, height {self.height:,}{count}>"

    def _repr_svg_(self) -> str | None:
        from ..export import notebook

        return notebook.svg(self)

    def _count(self, max_memory: int) -> int:
        return diagram.count(self._system, max_memory)

    def _quick_count(self) -> int | None:
        """The count, if it takes about a second at most."""
        if self._total is None and self._is_quick():
            with suppress(LimitError):
                self.count(max_memory=QUICK_MEMORY)
        return self._total

    def _is_quick(self) -> bool:
        return len(self._system.free) <= 6000

    def _at_least(self) -> int:
        """The flips that one element allows are independent, and the middle element allows many."""
        middle = (self._system.low + self._system.high) // 2
        flips = max(int(side.sum()) for side in self._system.flips(middle[None]))
        return max(1 << flips, self.height + 1)

    def _size(self) -> str:
        count = self._quick_count()
        return f"{big(self._at_least())} or more" if count is None else big(count)

    def _rows(self, batch_size: int | None, max_memory: int) -> int | None:
        if batch_size is None:
            return None
        rows, width = whole(batch_size, "batch_size", 1), self._system.size * self._system.dtype.itemsize
        if rows * width > max_memory and self._exceeds(max_memory // width):
            check_memory(f"a batch of {big(rows)} words", rows * width, max_memory)
        return rows

    def _exceeds(self, limit: int) -> bool:
        return (self._total or self._at_least()) > limit or self.count() > limit

    def _count_within(self, limit: int, what: str, option: str) -> int:
        """The count, or at once an error if it passes ``limit``."""
        if self._exceeds(whole(limit, option, 0)):
            raise over_limit(f"{what} has {self._size()} elements", limit, option, covers.INTERVAL_HINT)
        return self.count()

    def _numbering(self, max_memory: int) -> diagram.Diagram:
        if self._diagram is None:
            self._diagram = diagram.Diagram(self._system, self._system.free, max_memory, diagram.ORDER_HINT)
        return self._diagram

    def _shards(self, chosen: range, n: int, max_memory: int) -> list[Shard[E]]:
        numbering = self._numbering(max_memory)
        cuts = [-(-numbering.count * i // n) for i in range(chosen.start, chosen.stop + 1)]
        firsts = numbering.words([cut % numbering.count for cut in cuts[:-1]]).tolist()
        return [Shard(start, stop, self, tuple(first)) for start, stop, first in zip(cuts, cuts[1:], firsts)]

    def _ends(self) -> dict[str, Array]:
        return {"low": self._system.low, "high": self._system.high}

    def __setstate__(self, ends: dict[str, Array]) -> None:
        """A pickle holds the constructor's arguments and the two ends, and nothing of the engine."""
        self._system = self._system.between(np.array(ends["low"]), np.array(ends["high"]))
