"""``DistributiveLattice``: the queries about a lattice as a whole, which count, sample or list it."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..support import progress as bars
from ..support.arrays import int32
from ..support.errors import InfeasibleError, advising, big, switch, whole
from ..support.hook import notebook_svg
from ..support.jit import Array
from ..support.limits import MAX_MEMORY, MAX_NODES, MAX_SECONDS, Size, amount
from ..support.seeds import Seed
from ..support.threads import cores
from ..support.work import Budget, Cost
from . import hasse
from .estimate import COUNT_HINT, Estimate
from .listing.batches import batches
from .map_reduce import Work, map_reduce
from .shards import Shard, cut
from .structure.queries import StructureQueries
from .sublattice import where
from .weighting.conditions import Conditions
from .weighting.given import along
from .weighting.grading import Grading

if TYPE_CHECKING:
    import networkx as nx

    from .distribution import Distribution

E = TypeVar("E")
R = TypeVar("R")


class DistributiveLattice(StructureQueries[E]):
    """A finite distributive lattice, which is never stored as a list.

    The kinds are ``TilingLattice``, ``MatchingLattice``, ``IdealLattice``, ``ConstraintLattice``,
    ``StableMatchingLattice`` and ``MinCutLattice``. There is no ``len``, since counts outgrow it: use
    ``count()``. ``max_memory`` is always in bytes; work that needs more raises ``LimitError``.
    """

    def words(
        self,
        batch_size: int | None = None,
        start: E | None = None,
        *,
        columns: bool = False,
        max_memory: Size = MAX_MEMORY,
    ) -> Iterator[Array]:
        """List all words in lexicographic order, in batches.

        Parameters
        ----------
        batch_size : int, optional
            The most words in one array. By default it suits the processor's cache.
        start : element, optional
            The first element to list. By default it is the bottom.
        columns : bool
            Whether to store each array column by column, in Fortran order. Its shape and its entries stay the
            same. That suits work on a whole batch, such as its masks or its sums. Rows suit work on one word
            at a time.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        iterator of ndarray
            Fresh 2-D arrays with a word in each row. The letters have the smallest unsigned type that holds
            them: widen it before you subtract.

        Examples
        --------
        >>> import distlattice as dl
        >>> [batch.tolist() for batch in dl.TilingLattice(dl.rectangle(2, 3)).words(2)]
        [[[0, 0], [0, 1]], [[1, 1]]]
        >>> sum(int(batch.sum()) for batch in dl.TilingLattice(dl.rectangle(4, 4)).words(columns=True))
        180
        """
        rows = self._engine.batch_rows(batch_size, Budget.of(max_memory))
        first = None if start is None else self._engine.word(start)
        return batches(self._system, rows, first, columns=switch(columns, "columns"))

    def __iter__(self) -> Iterator[E]:
        return chain.from_iterable(map(self._engine.elements, self.words()))

    def count(self, *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS) -> int:
        """Count the elements exactly, without listing them.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        int
            The number of elements.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.
        """
        with advising(COUNT_HINT):
            return self._engine.count(Budget.of(max_memory, max_seconds))

    def estimate_count(
        self,
        error: float = 0.05,
        rng: Seed = None,
        *,
        seed: Seed = None,
        threads: int | None = None,
        max_sweeps: Size | None = None,
        max_memory: Size = MAX_MEMORY,
        max_seconds: Size = MAX_SECONDS,
        progress: bool = False,
    ) -> Estimate:
        """Estimate the number of elements, with an error bar, where ``count`` is out of reach.

        Parameters
        ----------
        error : float
            The largest standard error of the logarithm, so 0.05 is about 5% of the number. Half the error
            takes four times as long.
        rng : int or numpy.random.Generator, optional
            Makes the result repeatable within one version, as for ``sample``.
        seed : int or numpy.random.Generator, optional
            Another name for ``rng``.
        threads : int, optional
            By default one for each core. The result does not depend on it.
        max_sweeps : int, optional
            The limit of the trial which shows that exact samples can be had, as for ``sample_words``.
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        Estimate
            It has the logarithm ``log``, its standard ``error``, and the number ``value``. Where the exact
            answer is the quicker one, it is given, with the error 0.

        Raises
        ------
        DistLatticeError
            If ``error`` is not a positive number.
        LimitError
            If the work needs more than a limit allows, or no honest error can be given.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.TilingLattice(dl.rectangle(8, 8)).estimate_count()
        <Estimate 12988816 +/- 0 (exact)>
        """
        return self.distribution().estimate_partition_function(
            error,
            rng,
            seed=seed,
            threads=threads,
            max_sweeps=max_sweeps,
            max_memory=max_memory,
            max_seconds=max_seconds,
            progress=progress,
        )

    def probability(
        self, parts: Any, *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS
    ) -> Fraction:
        """Find the exact probability that a uniform random element has some parts, all at once.

        Parameters
        ----------
        parts : iterable or mapping
            Tiles, edges, nodes or pairs, or a mapping from variables to their values, as for ``where``.
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        Fraction
            The share of the elements that have all of them.

        Raises
        ------
        DistLatticeError
            If a tile, edge, node or variable does not exist.
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.IdealLattice({"a": ["b"]}).probability(["a"])
        Fraction(2, 3)
        """
        engine, budget = self._engine, Budget.of(max_memory, max_seconds)
        try:
            wanted = Conditions.of(engine.parts, parts)
            hits = engine.count_having(wanted, budget) if wanted else engine.count(budget)
        except InfeasibleError:
            hits = 0
        return Fraction(hits, engine.count(budget) if hits else 1)

    def rank_sizes(self, *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS) -> list[int]:
        """Count the elements of each rank. These are the coefficients of the rank generating function.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        list of int
            The entry k is the number of elements that lie k flips above the bottom.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.TilingLattice(dl.hexagon(2, 2, 2)).rank_sizes()
        [1, 1, 3, 3, 4, 3, 3, 1, 1]
        """
        budget = Budget.of(max_memory, max_seconds)
        return self._engine.grade_sizes(Grading.by_rank(self._system.size), budget)

    def index(self, x: E, *, max_memory: Size = MAX_MEMORY) -> int:
        """Find an element's place in the listing.

        A place near either end is found by listing up to it, and any other in a decision diagram or by
        counts.

        Parameters
        ----------
        x : element
            An element of this lattice.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        int
            The place, from 0.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.
        """
        engine = self._engine
        return engine.places.index(engine.word(x), engine.count, Budget.of(max_memory))

    def at(self, i: int, *, max_memory: Size = MAX_MEMORY) -> E:
        """Find the element at a place of the listing, in the ways that ``index`` has.

        Parameters
        ----------
        i : int
            The place, from 0. A negative place counts from the end.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        element
            The element whose ``index`` is ``i``.

        Raises
        ------
        IndexError
            If there is no such place.
        LimitError
            If the work needs more than ``max_memory``.
        """
        letters = self._engine.places.word(whole(i, "the index"), Budget.of(max_memory))
        return self._engine.unpack(self._engine.steps.spelled(letters).tobytes())

    def sample(
        self,
        seed: Seed = None,
        *,
        rng: Seed = None,
        method: str = "auto",
        threads: int | None = None,
        max_sweeps: Size | None = None,
        max_memory: Size = MAX_MEMORY,
        progress: bool = False,
    ) -> E:
        """Draw a uniform random element.

        Parameters
        ----------
        seed : int or numpy.random.Generator, optional
            Makes the result repeatable within one version. A Generator moves on, so each call gives new
            samples. By default the coins come from the operating system.
        rng : int or numpy.random.Generator, optional
            Another name for ``seed``.
        method, threads, max_sweeps, max_memory, progress : optional
            As for ``sample_words``.

        Returns
        -------
        element
            The element of the first word that ``sample_words`` gives.
        """
        words = self.sample_words(
            1,
            seed,
            rng=rng,
            method=method,
            threads=threads,
            max_sweeps=max_sweeps,
            max_memory=max_memory,
            progress=progress,
        )
        return self._engine.element(words[0])

    def sample_words(
        self,
        n: int,
        seed: Seed = None,
        *,
        rng: Seed = None,
        method: str = "auto",
        threads: int | None = None,
        max_sweeps: Size | None = None,
        max_memory: Size = MAX_MEMORY,
        progress: bool = False,
    ) -> Array:
        """Draw the words of independent, uniform random elements.

        Parameters
        ----------
        n : int
            The number of samples.
        seed : int or numpy.random.Generator, optional
            Makes the result repeatable within one version. A Generator moves on, so each call gives new
            samples. By default the coins come from the operating system.
        rng : int or numpy.random.Generator, optional
            Another name for ``seed``.
        method : {"auto", "diagram", "coupling", "shuffling", "tree"}
            A walk in the decision diagram, coupling from the past, domino shuffling (for whole regions,
            graphs and patterns), or a walk down a tree decomposition. By default it is the one predicted to
            be fastest for ``n`` samples.
        threads : int, optional
            By default one for each core. The words do not depend on it.
        max_sweeps : int, optional
            The limit of the trial that comes before a coupling. The trial has coins of its own, and a sample
            that has begun runs to its end, so a refusal causes no bias.
        max_memory : int or str
            The most bytes that the work may take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        ndarray
            A word in each of ``n`` rows. With a named method, the first rows do not depend on ``n``.

        Raises
        ------
        DistLatticeError
            If the method cannot serve this lattice, or both ``seed`` and ``rng`` are given.
        LimitError
            If the work needs more than ``max_sweeps`` or ``max_memory``.
        """
        return self.distribution().sample_words(
            n,
            seed,
            rng=rng,
            method=method,
            threads=threads,
            max_sweeps=max_sweeps,
            max_memory=max_memory,
            progress=progress,
        )

    def distribution(self, weights: Any = None, q: float | Fraction = 1) -> "Distribution[E]":
        """Give each element a chance in proportion to ``q ** rank`` times the weights of its parts.

        Parameters
        ----------
        weights : mapping, callable, array_like or str, optional
            A positive number for each of ``region.pairs``, each edge of a graph, each node of an order or of
            a cut, each stable pair, or each variable, which counts as often as its value says. A mapping
            gives 1 where it is silent, and a function takes one of these parts. An array runs along
            ``parts``. For matchings, a string names an attribute of the edges, and a missing one is 1.
        q : int, Fraction or float
            The factor for each flip up. Under ``where``, it counts the flips of the lattice that was
            conditioned, from that lattice's bottom.

        Returns
        -------
        Distribution
            It gives samples, probabilities, means, the partition function and the mode.

        Raises
        ------
        DistLatticeError
            If a weight is not positive and finite, or belongs to no tile or node. Also for an array, if the
            parts are the numbers from 0 in another order that no ``order`` has asked for.

        Examples
        --------
        >>> import distlattice as dl
        >>> D = dl.TilingLattice(dl.rectangle(2, 2)).distribution({((0, 0), (0, 1)): 3})
        >>> D.partition_function(), D.probabilities().round(2).tolist()
        (4, [0.75, 0.25, 0.25, 0.75])
        """
        from .distribution import Distribution

        values = None if weights is None else along(self._engine.parts, weights, "weight", 1)
        return Distribution(self, values, q)

    def minimize(self, costs: Any, *, progress: bool = False) -> E:
        """Find the cheapest element, exactly, by a minimum cut.

        Parameters
        ----------
        costs : mapping, callable, array_like or str
            A number of any sign for each tile, edge, node, pair or variable, in the forms that
            ``distribution`` takes for weights. A mapping gives 0 where it is silent, and an attribute must be
            on every edge. A float counts as the binary fraction that it holds.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        element
            The least of the elements whose parts have the least sum of costs. A solution of constraints costs
            the sum of ``costs[v] * x[v]``.

        Raises
        ------
        DistLatticeError
            If a cost is not a finite number, or belongs to no part.
            An array is refused where ``distribution`` refuses it.

        Examples
        --------
        >>> import distlattice as dl, networkx as nx
        >>> L = dl.IdealLattice(nx.DiGraph([("dig", "gold"), ("dig", "coal"), ("drill", "oil")]))
        >>> sorted(L.minimize({"dig": 5, "gold": -4, "coal": -2, "drill": 9, "oil": -7}))
        ['coal', 'dig', 'gold']
        """
        from .weighting.costs import cheapest_word

        engine = self._engine
        with bars.shown(progress):
            return engine.element(cheapest_word(engine.system, engine.parts, costs))

    def shards(self, n: int, *, max_memory: Size = MAX_MEMORY) -> list[Shard[E]]:
        """Cut the listing into pieces that other processes or machines can list.

        Parameters
        ----------
        n : int
            The number of pieces.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        list of Shard
            Picklable pieces, in order, whose sizes differ by at most one.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.
        """
        n = whole(n, "the number of shards", 1)
        Budget.of(max_memory).check(Cost(f"a list of {big(n)} shards", n * (300 + 8 * self._system.size)))
        return cut(self, range(n), n, Budget.of(max_memory))

    def map_reduce(
        self,
        function: Callable[[Array], R],
        combine: Callable[[R, R], R],
        executor: Executor | None = None,
        progress: bool = False,
        *,
        shards: int | None = None,
        batch_size: int | None = None,
        columns: bool = False,
        max_memory: Size = MAX_MEMORY,
    ) -> R:
        """Apply a function to every batch of words, in parallel, and fold the results.

        Parameters
        ----------
        function : callable
            Takes a 2-D array with a word in each row.
        combine : callable
            Takes two results, in the order of the listing, and gives one. It must be associative.
        executor : concurrent.futures.Executor, optional
            By default a thread for each core. Threads suit a function that spends its time in numpy; for
            plain Python pass a ``ProcessPoolExecutor``.
        progress : bool
            Whether to show a bar on a terminal.
        shards : int, optional
            The number of pieces, and so the most workers that can be busy at once.
        batch_size : int, optional
            The most words in one array. By default it suits the processor's cache.
        columns : bool
            Whether to store each array column by column, as for ``words``.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        object
            The fold of all the results.

        Examples
        --------
        >>> import operator, distlattice as dl
        >>> dl.TilingLattice(dl.rectangle(4, 4)).map_reduce(lambda words: int(words.sum()), operator.add)
        180
        """
        rows = self._engine.batch_rows(batch_size, Budget.of(max_memory))
        work = Work(self._system, rows, switch(columns, "columns"), function, combine)
        with bars.shown(progress):
            if shards is None:  # enough to share the work out, and few beside the cost of starting each
                fewest = 64 if executor else 4 * cores()
                count = self._engine.numbering(fewest, Budget.of(max_memory)).total
                shards = min(max(count >> 26, fewest), 4096, count)
            return map_reduce(work, self.shards(shards, max_memory=max_memory), executor)

    def cover_edges(self, *, max_memory: Size = MAX_MEMORY) -> Array:
        """Give the edges of the Hasse diagram as an array.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        ndarray
            Sorted rows ``(lower, upper)`` of places in the listing.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.
        """
        return hasse.cover_edges(self._engine, Budget.of(max_memory))

    def hasse_diagram(self, *, max_nodes: Size = MAX_NODES, max_memory: Size = MAX_MEMORY) -> "nx.DiGraph":
        """Build the Hasse diagram, which is the flip graph with its edges directed upwards.

        Parameters
        ----------
        max_nodes : int
            The most elements that the lattice may have.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        networkx.DiGraph
            The nodes are the places in the listing, with the attributes ``word`` and ``rank``. Each edge has
            the attribute ``site``.

        Raises
        ------
        LimitError
            If the work needs more than ``max_nodes`` or ``max_memory``.
        """
        max_nodes, budget = amount(max_nodes, "max_nodes"), Budget.of(max_memory)
        hasse.count_nodes(self._engine, max_nodes, "the Hasse diagram", budget)
        return hasse.hasse_diagram(self._engine, budget)

    def __repr__(self) -> str:
        count = "" if self._engine.total is None else f", {big(self._engine.total)} elements"
        return f"<{type(self).__name__}: {self._system.size:,} sites, height {self.height:,}{count}>"

    def _repr_svg_(self) -> str | None:
        return notebook_svg(self)

    @abstractmethod
    def _arguments(self) -> tuple[Any, ...]:
        """Give what the constructor needs to make the whole lattice again."""

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the constructor's arguments, any conditions, and the two ends as words of the whole."""
        (low, high), conditions = self._engine.origin_ends(), self._engine.conditions
        state = {"low": low, "high": high, "margins": self._engine.margins}
        state |= vars(conditions) if conditions else {}
        return type(self), self._with(self._engine.origin)._arguments(), state  # noqa: SLF001

    def __setstate__(self, state: dict[str, Any]) -> None:
        engine, ends = self._engine, [np.array(state["low"]), np.array(state["high"])]
        if "places" in state:
            engine = where(engine, Conditions(state["places"], state["times"]))
            ends = [int32(engine.frame.word(end)) for end in ends]
        self._engine = engine.between(*ends)
        if "margins" in state:
            self._engine.margins = state["margins"]
        elif self._engine.is_whole:  # an older format, in which the conditions are those of a whole lattice
            self._engine.margins = engine.margins
