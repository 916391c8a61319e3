"""The queries about single elements: each turns elements into words, asks the system, and turns back."""

from abc import ABC
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from typing import Any, Generic, Self, TypeVar

import numpy as np

from ..support import spelling
from ..support.errors import DistLatticeError, InfeasibleError, brief, whole
from ..support.jit import Array
from ..support.limits import MAX_MEMORY, Size
from ..support.progress import track
from ..support.work import Budget, Cost
from .engine import Engine
from .system import System

E = TypeVar("E")


class ElementQueries(ABC, Generic[E]):
    """The part of ``DistributiveLattice`` that looks at a few elements at a time."""

    _engine: Engine[E]

    @property
    def _system(self) -> System:
        return self._engine.system

    @property
    def sites(self) -> tuple[Any, ...]:
        """The places that flip, one for each letter of a word."""
        return self._engine.sites

    @property
    def bottom(self) -> E:
        """The least element. For a whole region it is the minimal tiling."""
        return self._engine.element(self._system.low)

    @property
    def top(self) -> E:
        """The greatest element. For a whole region it is the maximal tiling."""
        return self._engine.element(self._system.high)

    @property
    def height(self) -> int:
        """The number of flips from the bottom to the top."""
        return self._system.height

    def __contains__(self, x: object) -> bool:
        try:
            self._engine.word(x)
        except DistLatticeError:
            return False
        return True

    def word(self, x: E) -> tuple[int, ...]:
        """Encode an element as a word, which has one letter for each of ``sites``.

        Parameters
        ----------
        x : element
            An element of this lattice.

        Returns
        -------
        tuple of int
            For each site, the number of flips there since the least element of the whole lattice.

        Raises
        ------
        InfeasibleError
            If an argument is not an element of this lattice.
        """
        return tuple(self._engine.word(x).tolist())

    def from_word(self, w: Iterable[int] | str) -> E:
        """Decode a word.

        Parameters
        ----------
        w : iterable of int, or str
            The letters, as integers or as text such as "0110" or "0,12,1".

        Returns
        -------
        element
            The element that has this word.

        Raises
        ------
        InfeasibleError
            If there is none. The message names a site that is at fault.
        """
        size = self._system.size
        if not isinstance(w, Iterable):
            raise InfeasibleError(f"a word is a sequence of integers or a string, not {brief(w)}")
        letters = spelling.parse(w, size) if isinstance(w, str) else [whole(a, "a letter") for a in w]
        if len(letters) != size:
            raise InfeasibleError(f"a word has {size:,} letters here, one a site, not {len(letters):,}")
        word = self._engine.bounded(np.array(letters, object), "no element has this word")
        u, v, c = self._system.constraints()
        for i in np.flatnonzero(word[v] - word[u] > c)[:1]:
            here, there = (
                f"the letter {word[at]} at the site {brief(self.sites[at])}" for at in (v[i], u[i])
            )
            raise InfeasibleError(f"no element has this word: {here} is too high for {there}")
        return self._engine.element(word)

    def successor(self, x: E) -> E | None:
        """Step to the next element in the lexicographic order of words.

        Parameters
        ----------
        x : element
            An element of this lattice.

        Returns
        -------
        element or None
            The next element, or None after the top.
        """
        word = self._system.successor(self._engine.word(x))
        return None if word is None else self._engine.element(word)

    def meet(self, *xs: E) -> E:
        """Find the greatest lower bound.

        Parameters
        ----------
        *xs : element
            Any number of elements.

        Returns
        -------
        element
            The greatest element under all of them. The meet of none is the top.
        """
        return self._engine.element(reduce(np.minimum, map(self._engine.word, xs), self._system.high))

    def join(self, *xs: E) -> E:
        """Find the least upper bound.

        Parameters
        ----------
        *xs : element
            Any number of elements.

        Returns
        -------
        element
            The least element over all of them. The join of none is the bottom.
        """
        return self._engine.element(reduce(np.maximum, map(self._engine.word, xs), self._system.low))

    def rank(self, x: E) -> int:
        """Count the flips from the bottom to an element.

        Parameters
        ----------
        x : element
            An element of this lattice.

        Returns
        -------
        int
            From 0 for ``bottom`` to ``height`` for ``top``.
        """
        return int((self._engine.word(x) - self._system.low).sum())

    def upper_covers(self, x: E, *, max_memory: Size = MAX_MEMORY) -> dict[Any, E]:
        """Find the elements that lie one flip above an element.

        Parameters
        ----------
        x : element
            An element of this lattice.
        max_memory : int or str
            The most bytes that the result may take.

        Returns
        -------
        dict
            For each site that can flip up, the result of that flip.

        Raises
        ------
        LimitError
            If it needs more than ``max_memory``.
        """
        return self._covers(x, 1, Budget.of(max_memory))

    def lower_covers(self, x: E, *, max_memory: Size = MAX_MEMORY) -> dict[Any, E]:
        """Find the elements that lie one flip below an element.

        Parameters
        ----------
        x : element
            An element of this lattice.
        max_memory : int or str
            The most bytes that the result may take.

        Returns
        -------
        dict
            For each site that can flip down, the result of that flip.

        Raises
        ------
        LimitError
            If it needs more than ``max_memory``.
        """
        return self._covers(x, -1, Budget.of(max_memory))

    def _covers(self, x: E, step: int, budget: Budget) -> dict[Any, E]:
        engine, word = self._engine, self._engine.word(x)
        places = self._system.rising(word) if step > 0 else self._system.falling(word)
        each = engine.element_bytes(int(word.sum()) + 1) + 100
        budget.check(Cost(f"a mapping of {len(places):,} covers", len(places) * each))
        return {self.sites[v]: engine.element(_flipped(word, v, step)) for v in places}

    def distance(self, x: E, y: E) -> int:
        """Find the flip distance.

        Parameters
        ----------
        x, y : element
            Two elements of this lattice.

        Returns
        -------
        int
            The least number of flips, up or down, that lead from ``x`` to ``y``.
        """
        return int(np.abs(self._engine.word(x) - self._engine.word(y)).sum())

    def geodesic(self, x: E, y: E, *, max_memory: Size = MAX_MEMORY) -> list[E]:
        """Find a shortest flip path.

        Parameters
        ----------
        x, y : element
            Two elements of this lattice.
        max_memory : int or str
            The most bytes that the result may take.

        Returns
        -------
        list
            The path with both its ends. It goes down from ``x`` to the meet, and then up to ``y``.

        Raises
        ------
        LimitError
            If it needs more than ``max_memory``.
        """
        ends = self._engine.word(x), self._engine.word(y)
        meet, sides = np.minimum(*ends), []
        least, size = int(meet.sum()), self._engine.element_bytes
        memory = sum((int(end.sum()) - least) * (size((least + int(end.sum())) // 2) + 60) for end in ends)
        Budget.of(max_memory).check(Cost(f"a path of {self.distance(x, y):,} flips", memory))
        for end in ends:
            word, side = meet, [self._engine.element(meet)]
            for v in track(path := self._system.climb(meet, end), "flipping", len(path)):
                word = _flipped(word, v, 1)
                side.append(self._engine.element(word))
            sides.append(side)
        return sides[0][::-1] + sides[1][1:]

    def interval(self, lower: E, upper: E) -> Self:
        """Restrict the lattice to the elements between two of them.

        Parameters
        ----------
        lower, upper : element
            The two ends, which belong to the interval.

        Returns
        -------
        DistributiveLattice
            A lattice of the same kind, with the same sites and words.

        Raises
        ------
        InfeasibleError
            If ``lower <= upper`` does not hold.
        """
        low, high = self._engine.word(lower), self._engine.word(upper)
        for v in np.flatnonzero(low > high)[:1]:
            how = "lies above" if (low >= high).all() else "is incomparable with"
            letters = f"at the site {brief(self.sites[v])} their letters are {low[v]} and {high[v]}"
            raise InfeasibleError(f"there is no interval: the lower end {how} the upper end ({letters})")
        return self._between(low, high)

    def _between(self, low: Array, high: Array) -> Self:
        interval = object.__new__(type(self))
        vars(interval).update(vars(self), _engine=self._engine.between(low, high))
        return interval

    def mobius(self, x: E, y: E) -> int:
        """Evaluate the Möbius function.

        Parameters
        ----------
        x, y : element
            Two elements of this lattice.

        Returns
        -------
        int
            ``(-1) ** k`` if ``y`` is the join of ``x`` and k of its upper covers, and else 0.
        """
        word = self._engine.word(x)
        step = self._engine.word(y) - word
        sign = -1 if step.sum() % 2 else 1
        rising = self._system.rising(word)
        step[rising] -= step[rising] == 1
        return 0 if step.any() else sign

    def rowmotion(self, x: E) -> E:
        """Apply rowmotion, a bijection of the lattice.

        Parameters
        ----------
        x : element
            An element of this lattice.

        Returns
        -------
        element
            The join of the minimal irreducibles that are not under ``x``.
        """
        word = self._engine.word(x)
        rising = self._system.rising(word)
        return self._engine.element(self._system.least(rising, word[rising] + 1))

    def join_irreducibles(self) -> Mapping[tuple[Any, int], E]:
        """Give the elements that have one lower cover, which Desreux and Rémila call meet-irreducible.

        Returns
        -------
        Mapping
            The key ``(site, k)`` has the least element whose letter at ``site`` is at least k. Each value is
            built when it is asked for.
        """
        return Irreducibles(self, join=True)

    def meet_irreducibles(self) -> Mapping[tuple[Any, int], E]:
        """Give the elements that have one upper cover.

        Returns
        -------
        Mapping
            The key ``(site, k)`` has the greatest element whose letter at ``site`` is below k. Each value is
            built when it is asked for.
        """
        return Irreducibles(self, join=False)


def engine_of(lattice: ElementQueries[E]) -> Engine[E]:
    """The integers behind a user's lattice, or an error if it is none."""
    if not isinstance(lattice, ElementQueries):
        raise DistLatticeError(
            f"expected a TilingLattice, a MatchingLattice or an IdealLattice, not {brief(lattice)}"
        )
    return lattice._engine


def _flipped(word: Array, v: int, step: int) -> Array:
    word = word.copy()
    word[v] += step
    return word


class Irreducibles(Mapping[tuple[Any, int], E]):
    """Each value is built on demand, by the generalized Thurston algorithm."""

    def __init__(self, lattice: ElementQueries[E], join: bool) -> None:
        self._lattice, self._join = lattice, join

    @property
    def _engine(self) -> Engine[E]:
        return engine_of(self._lattice)

    def __contains__(self, key: object) -> bool:
        engine = self._lattice._engine
        match key:
            case (site, int() | np.integer() as k) if (v := engine.position.get(site)) is not None:
                return bool(engine.system.low.item(v) < k <= engine.system.high.item(v))
        return False

    def __getitem__(self, key: tuple[Any, int]) -> E:
        if key not in self:
            raise KeyError(key)
        v, k = self._engine.position[key[0]], key[1]
        return self._engine.element(
            self._engine.system.least(v, k) if self._join else self._engine.system.greatest(v, k - 1)
        )

    def __iter__(self) -> Iterator[tuple[Any, int]]:
        bounds = zip(self._lattice.sites, self._engine.system.low.tolist(), self._engine.system.high.tolist())
        return ((site, k) for site, low, high in bounds for k in range(low + 1, high + 1))

    def __len__(self) -> int:
        return self._engine.system.height

    def __repr__(self) -> str:
        return f"<{len(self):,} {'join' if self._join else 'meet'}-irreducibles>"
