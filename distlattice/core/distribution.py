"""``Distribution``: a lattice's elements under weights."""

import math
import sys
from fractions import Fraction
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np

from ..support import progress as bars
from ..support.errors import DistLatticeError, advising, big, brief, whole
from ..support.jit import Array
from ..support.lengths import not_endless
from ..support.limits import MAX_MEMORY, MAX_SECONDS, Size, amount
from ..support.seeds import Seed, entropy
from ..support.threads import cores
from ..support.work import Budget, Cost
from .elements import ElementQueries, engine_of
from .engine import Engine
from .estimate import SUM_HINT, Estimate
from .sampling.keeper import Keeper
from .weighting.mode import heaviest_word
from .weighting.parts import NEVER
from .weighting.protocols import Draw, Oracle, ValueOracle
from .weighting.weights import Weights, number

E = TypeVar("E")


class Distribution(Generic[E]):
    """A random element of a lattice, as the lattice's ``distribution`` gives it. It can be pickled."""

    def __init__(self, _lattice: ElementQueries[E], _weights: Array | None, _q: Any) -> None:
        self._lattice, self._engine = _lattice, engine_of(_lattice)
        self._weights = Weights(self._engine.parts, self._engine.grading, _weights, _q)
        if self._weights.values is None and self._weights.uniform:
            self._keeper: Keeper = _lattice._keeper or Keeper(self._engine, self._weights)
            _lattice._keeper = self._keeper
        else:
            self._keeper = Keeper(self._engine, self._weights)
        self._solver: tuple[Budget, Oracle] | None = None
        self._mean: Array | None = None  # the mean word, which all calls of ``covariances`` share

    def where(self, having: Any = (), lacking: Any = ()) -> "Distribution[E]":
        """Condition the distribution on having some parts and lacking others.

        Parameters
        ----------
        having, lacking : iterable or mapping
            As for the lattice's ``where``.

        Returns
        -------
        Distribution
            It is on the lattice ``L.where(having, lacking)``, and has that lattice's words. Each element
            keeps its weight, so the partition function is the weight of all that meet the conditions.

        Raises
        ------
        InfeasibleError
            If no element meets the conditions. The ``witness`` has some parts that clash.

        Examples
        --------
        >>> import distlattice as dl
        >>> D = dl.IdealLattice({"a": ["b"]}).distribution(q=10)
        >>> D.where(having=["a"]).partition_function(), D.where(lacking=["a"]).partition_function()
        (110, 1)
        """
        return Distribution(self._lattice.where(having, lacking), self._weights.values, self._weights.q)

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
        """Draw a random element.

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
        limits: dict[str, Any] = {"max_sweeps": max_sweeps, "max_memory": max_memory}
        words = self.sample_words(
            1, seed, rng=rng, method=method, threads=threads, progress=progress, **limits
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
        """Draw the words of independent random elements.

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
        n, system = whole(n, "the number of samples", 0), self._engine.system
        max_sweeps = _sweep_limit(max_sweeps)
        draw = _draw(seed, rng, threads)
        budget = Budget.of(max_memory)
        if (memory := n * system.size * system.dtype.itemsize) > budget.memory:
            raise budget.refusal(Cost(f"an array of {big(n)} words", memory))
        words = np.empty((n, system.size), system.dtype)
        is_seeded = seed is not None or rng is not None
        with bars.shown(progress):
            self._keeper.sample(words, method, is_seeded, (budget, max_sweeps), draw)
        return words

    def glauber(
        self,
        start: E,
        sweeps: int,
        rng: Seed = None,
        *,
        seed: Seed = None,
        max_seconds: Size = MAX_SECONDS,
        progress: bool = False,
    ) -> E:
        """Run Glauber dynamics, the heat-bath chain, from an element. The result is not an exact sample.

        A sweep visits each site once, and draws its letter anew from this distribution, given the others.

        Parameters
        ----------
        start : element
            An element of the lattice.
        sweeps : int
            The number of sweeps, from 0.
        rng : int or numpy.random.Generator, optional
            An integer gives the same coins in each call, so that chains from two starts are coupled, and keep
            their order. To go on with one chain in a loop, pass a Generator.
        seed : int or numpy.random.Generator, optional
            Another name for ``rng``.
        max_seconds : int or float
            The longest that the work may be predicted to take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        element
            The element after the last sweep.

        Raises
        ------
        DistLatticeError
            If ``start`` is no element of the lattice. If it only breaks a rule, it is an ``InfeasibleError``.
        LimitError
            If the work needs more than ``max_seconds``.

        Examples
        --------
        >>> import distlattice as dl
        >>> L = dl.TilingLattice(dl.hexagon(5, 5, 5))
        >>> D = L.distribution()
        >>> D.glauber(L.bottom, 10, rng=1) <= D.glauber(L.top, 10, rng=1)
        True
        """
        try:
            word = self._engine.word(start)
        except DistLatticeError as error:
            error.args = (f"the start {brief(start)} is no element of this lattice: {error}",)
            raise
        sweeps = whole(sweeps, "the number of sweeps", 0)
        budget = Budget.of(MAX_MEMORY, max_seconds)
        with bars.shown(progress):
            return self._engine.element(self._keeper.glauber.run(word, sweeps, entropy(seed, rng), budget))

    def probabilities(self, *, max_memory: Size = MAX_MEMORY, progress: bool = False) -> Array:
        """Find the probability of each tile, edge, node or stable pair, or the mean of each variable.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        ndarray of float
            Along ``L.parts``. The rounding error is absolute, so use ``probability`` for a very rare tile.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.
        """
        mean = self.mean_word(max_memory=max_memory, progress=progress)
        try:
            means = self._weights.parts.present(mean).astype(np.float64, copy=False)
        except OverflowError:
            raise DistLatticeError("a mean is too large for a float: use mean_word()") from None
        return np.asarray(means.clip(0, 1) if self._weights.parts.binary else means)

    def probability(self, tiles: Any, *, max_memory: Size = MAX_MEMORY, progress: bool = False) -> float:
        """Find the probability of having some tiles, edges, nodes, pairs or values, all at once.

        Parameters
        ----------
        tiles : iterable or mapping
            Tiles or edges, each a pair in either order; nodes; or pairs (proposer, receiver). For constraints
            it is a mapping from some variables to their values.
        max_memory : int or str
            The most bytes that the work may take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        float
            The probability of having them all.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.
        """
        places, times = self._weights.parts.wanted(not_endless(tiles, f"{self._weights.parts.kind}s"))
        if (places == NEVER).any():
            return 0.0
        with bars.shown(progress):
            return min(self._solved(max_memory).chance(places, times), 1.0) if len(places) else 1.0

    def covariances(self, part: Any, *, max_memory: Size = MAX_MEMORY, progress: bool = False) -> Array:
        """Find the covariance of one tile, edge, node, stable pair or variable with each of them.

        Parameters
        ----------
        part : tile, edge, node, pair or variable
            One of ``L.parts``. A tile or an edge is a pair in either order.
        max_memory : int or str
            The most bytes that the work may take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        ndarray of float
            Along ``L.parts``. For two parts it is the chance of both, minus the product of their chances, and
            for two variables the covariance of their values. The rounding error is absolute.

        Raises
        ------
        DistLatticeError
            If ``part`` is no part of the lattice.
        LimitError
            If the work needs more than ``max_memory``.

        Examples
        --------
        >>> import distlattice as dl
        >>> D = dl.TilingLattice(dl.rectangle(2, 2)).distribution()
        >>> D.covariances(((0, 0), (0, 1))).round(2).tolist()
        [0.25, -0.25, -0.25, 0.25]
        """
        parts = self._weights.parts
        place = parts.find_one(part)
        budget = Budget.of(max_memory)
        coefficients = self._coefficients(place)
        if not coefficients.any():
            return np.zeros(parts.count)
        with bars.shown(progress):
            if self._mean is None:
                self._mean = self.mean_word(max_memory=max_memory)
            if parts.binary:
                alone = parts.present(self._mean).clip(0, 1)
                given = self.where(having=[parts.name(place)]).probabilities(max_memory=max_memory)
                return np.asarray(alone[place] * (given - alone))
            oracle = self._solved(budget.memory)
            assert isinstance(oracle, ValueOracle), "only matchings lack one, and their parts are binary"
            of_letters = np.append(oracle.covariances(coefficients, self._mean), 0)
        u, v, _ = parts.ends()
        return np.asarray(of_letters[u] - of_letters[v])

    def mean_word(self, *, max_memory: Size = MAX_MEMORY, progress: bool = False) -> Array:
        """Find the expected letter at each site.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        ndarray of float
            Along ``L.sites``.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.
        """
        system = self._engine.system
        with bars.shown(progress):
            return np.asarray(np.clip(self._solved(max_memory).mean_word(), system.low, system.high))

    def mean_heights(
        self, flow: Any = None, *, max_memory: Size = MAX_MEMORY, progress: bool = False
    ) -> dict[Any, float]:
        """Find the expected height of a tiling at each vertex, or of a matching at each site.

        Parameters
        ----------
        flow : mapping, callable, array_like or str, optional
            For matchings only, as for ``MatchingLattice.heights``.
        max_memory : int or str
            The most bytes that the work may take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        dict
            A float for each vertex that ``Tiling.heights`` has, or for each of ``L.sites`` of matchings.

        Raises
        ------
        DistLatticeError
            If the elements are neither tilings nor matchings, an unbalanced hole makes the heights of tilings
            many-valued, or the flow is one that ``MatchingLattice.heights`` refuses.
        LimitError
            If the work needs more than ``max_memory``.

        Examples
        --------
        >>> import distlattice as dl
        >>> import networkx as nx
        >>> D = dl.MatchingLattice(nx.ladder_graph(3)).distribution()
        >>> [round(height, 3) for height in D.mean_heights().values()]
        [0.333, 0.417]
        """
        mean_word = partial(self.mean_word, max_memory=max_memory, progress=progress)
        return self._engine.named_heights(mean_word, flow)

    def partition_function(
        self, *, max_memory: Size = MAX_MEMORY, progress: bool = False, max_seconds: Size = MAX_SECONDS
    ) -> int | Fraction | float:
        """Add up the weights of all elements.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.
        progress : bool
            Whether long work shows a bar on a terminal.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        int, Fraction or float
            It is exact if q and the weights are integers or rationals, and else a float.

        Raises
        ------
        DistLatticeError
            If it is too large or too small for a float.
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.
        """
        budget = Budget.of(max_memory, max_seconds)
        if self._weights.exact:
            with bars.shown(progress), advising(SUM_HINT):
                if self._weights.uniform:
                    return self._engine.count(budget)
                total = self._engine.total_weight(self._weights, budget)
            return total.numerator if total.denominator == 1 else total
        log = self.log_partition_function(max_memory=max_memory, progress=progress)
        if not math.log(sys.float_info.min) < log < math.log(sys.float_info.max):
            raise DistLatticeError(
                f"the partition function is about 10^{log / math.log(10):.0f}, which no float holds: "
                "use log_partition_function(), or give q and the weights as ints or Fractions"
            )
        return math.exp(log)

    def log_partition_function(self, *, max_memory: Size = MAX_MEMORY, progress: bool = False) -> float:
        """Find the natural logarithm of the sum of the weights of all elements, however large that is.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        float
            The logarithm.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.
        """
        with bars.shown(progress), advising(SUM_HINT):
            return self._solved(max_memory).log_total()

    def estimate_partition_function(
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
        """Estimate the sum of the weights of all elements, with an error bar, by annealing.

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
            If ``error`` is not a positive number, or the logarithm is so large that its rounding passes it.
        LimitError
            If the work needs more than a limit allows, or no honest error can be given.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.IdealLattice({"a": ["b"]}).distribution(q=10).estimate_partition_function()
        <Estimate 111 +/- 0 (exact)>
        """
        from .annealing.choice import EstimateChoice

        wanted = float(min(number(error, "the error"), 1))
        draw = _draw(seed, rng, threads)
        budget = Budget.of(max_memory, max_seconds)
        choice = EstimateChoice(self._engine, self._weights, wanted, draw, budget, _sweep_limit(max_sweeps))
        with bars.shown(progress):
            return choice.fastest()

    def mode(self, *, progress: bool = False) -> E:
        """Find an element of the greatest weight, exactly, by a minimum cut.

        Parameters
        ----------
        progress : bool
            Whether long work shows a bar on a terminal.

        Returns
        -------
        element
            The least such element. A float counts as the binary fraction that it holds.
        """
        with bars.shown(progress):
            return self._engine.element(heaviest_word(self._engine.system, self._weights))

    def __repr__(self) -> str:
        weights = "" if self._weights.values is None else f", a weight for each {self._weights.parts.kind}"
        return f"<Distribution on {repr(self._lattice)[1:-1]}; q = {brief(self._weights.q)}{weights}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Distribution, (self._lattice, self._weights.values, self._weights.q)

    def _solved(self, max_memory: Size) -> Oracle:
        limit = Budget.of(max_memory)
        if self._solver is None or self._solver[0] != limit:
            self._solver = limit, self._engine.oracle(self._weights, limit)
        return self._solver[1]

    def _coefficients(self, place: int) -> Array:
        """Say by how much a flip up at each site changes a part. All are 0 just if the part is constant."""
        system = self._engine.system
        coefficients = np.zeros(system.size + 1)
        if place != NEVER:
            u, v, _ = self._weights.parts.ends()
            coefficients[u[place]] += 1
            coefficients[v[place]] -= 1
        return np.asarray(coefficients[:-1] * (system.low < system.high))


def _draw(seed: Seed, rng: Seed, threads: int | None) -> Draw:
    """Check a user's seed and number of threads."""
    threads = cores() if threads is None else whole(threads, "threads", 1)
    return Draw(entropy(seed, rng), threads)


def _sweep_limit(max_sweeps: Size | None) -> int | None:
    return None if max_sweeps is None else amount(max_sweeps, "max_sweeps", 1)


def engine_under(distribution: Distribution[E]) -> Engine[E]:
    """Return the engine of the lattice on which a distribution is defined."""
    return distribution._engine


def is_exact(distribution: Distribution[Any]) -> bool:
    """Whether the distribution's partition function is an exact number, and not a float."""
    return distribution._weights.exact
