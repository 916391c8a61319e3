"""The queries about single elements: each turns elements into words, asks the system, and turns back."""

from abc import ABC
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, Generic, Self, TypeVar

import numpy as np

from ..support import spelling
from ..support.errors import DistLatticeError, InfeasibleError, brief, some, whole
from ..support.jit import Array
from .engine import Engine
from .system import System

E = TypeVar("E")


class ElementQueries(ABC, Generic[E]):
    """The half of ``DistributiveLattice`` that looks at a few elements at a time."""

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
        return self._engine.element(self._system.low)

    @property
    def top(self) -> E:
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
        """For each site, the number of flips there since the least element of the whole lattice."""
        return tuple(self._engine.word(x).tolist())

    def from_word(self, w: Iterable[int] | str) -> E:
        """The element with this word, given as integers or as text such as "0110" or "0,12,1"."""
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
        """The next element in the lexicographic order of words, or None after the top."""
        word = self._system.successor(self._engine.word(x))
        return None if word is None else self._engine.element(word)

    def meet(self, *xs: E) -> E:
        """The greatest element under all of ``xs``."""
        return self._engine.element(reduce(np.minimum, map(self._engine.word, xs), self._system.high))

    def join(self, *xs: E) -> E:
        """The least element over all of ``xs``."""
        return self._engine.element(reduce(np.maximum, map(self._engine.word, xs), self._system.low))

    def rank(self, x: E) -> int:
        """The number of flips from ``bottom`` to ``x``."""
        return int((self._engine.word(x) - self._system.low).sum())

    def upper_covers(self, x: E) -> dict[Any, E]:
        """For each site that can flip up in ``x``, the result."""
        word = self._engine.word(x)
        return {self.sites[v]: self._engine.element(_flipped(word, v, 1)) for v in self._system.rising(word)}

    def lower_covers(self, x: E) -> dict[Any, E]:
        """For each site that can flip down in ``x``, the result."""
        word = self._engine.word(x)
        return {
            self.sites[v]: self._engine.element(_flipped(word, v, -1)) for v in self._system.falling(word)
        }

    def distance(self, x: E, y: E) -> int:
        """The least number of flips from ``x`` to ``y``."""
        return int(np.abs(self._engine.word(x) - self._engine.word(y)).sum())

    def geodesic(self, x: E, y: E) -> list[E]:
        """A shortest flip path with both its ends: down from ``x`` to the meet, then up to ``y``."""
        ends = self._engine.word(x), self._engine.word(y)
        meet, sides = np.minimum(*ends), []
        for end in ends:
            word, side = meet, [self._engine.element(meet)]
            for v in self._system.climb(meet, end):
                word = _flipped(word, v, 1)
                side.append(self._engine.element(word))
            sides.append(side)
        return sides[0][::-1] + sides[1][1:]

    def interval(self, lower: E, upper: E) -> Self:
        """The elements from ``lower`` to ``upper``, as a lattice of the same kind with the same words."""
        low, high = self._engine.word(lower), self._engine.word(upper)
        for v in np.flatnonzero(low > high)[:1]:
            how = "lies above" if (low >= high).all() else "is incomparable with"
            letters = f"at the site {brief(self.sites[v])} their letters are {low[v]} and {high[v]}"
            raise InfeasibleError(f"there is no interval: the lower end {how} the upper end ({letters})")
        interval = object.__new__(type(self))
        vars(interval).update(vars(self), _engine=self._engine.between(low, high))
        return interval

    def mobius(self, x: E, y: E) -> int:
        """The Möbius function: +1 or -1 if ``y`` is a join of upper covers of ``x``, else 0."""
        word = self._engine.word(x)
        step = self._engine.word(y) - word
        sign = -1 if step.sum() % 2 else 1
        rising = self._system.rising(word)
        step[rising] -= step[rising] == 1
        return 0 if step.any() else sign

    def rowmotion(self, x: E) -> E:
        """The element whose ideal is generated by the minimal irreducibles that are not under ``x``."""
        word = self._engine.word(x)
        rising = self._system.rising(word)
        return self._engine.element(self._system.least(rising, word[rising] + 1))

    def join_irreducibles(self) -> Mapping[tuple[Any, int], E]:
        """Lazily, ``(site, k)`` to the least element whose letter at ``site`` is at least k.

        These are the elements with one lower cover. Desreux and Rémila call them meet-irreducible.
        """
        return Irreducibles(self, join=True)

    def meet_irreducibles(self) -> Mapping[tuple[Any, int], E]:
        """Lazily, ``(site, k)`` to the greatest element whose letter at ``site`` is below k.

        These are the elements with one upper cover.
        """
        return Irreducibles(self, join=False)


def engine_of(lattice: ElementQueries[E]) -> Engine[E]:
    """The integers behind a user's lattice, or an error if it is none."""
    if not isinstance(lattice, ElementQueries):
        raise DistLatticeError(f"expected a TilingLattice or an IdealLattice, not {brief(lattice)}")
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
        match key:
            case (site, int() | np.integer() as k) if site in self._engine.position:
                v = self._engine.position[site]
                return bool(self._engine.system.low[v] < k <= self._engine.system.high[v])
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


def site_order(sites: Sequence[Any], order: Sequence[Any]) -> Array:
    """For each site of a user's ``order``, its place among ``sites``."""
    unused = {site: v for v, site in enumerate(sites)}
    places = []
    for site in order:
        if not isinstance(site, Hashable) or site not in unused:
            problem = "twice" if site in sites else "but that is no site"
            raise DistLatticeError(f"the order lists {brief(site)} {problem}")
        places.append(unused.pop(site))
    if unused:
        raise DistLatticeError(f"the order must list every site, and lacks {some(unused)}")
    return np.array(places, np.intp)
