"""The queries about single elements: each turns elements into words, asks the system, and turns back."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from typing import Any, Generic, Self, TypeVar

import numpy as np

from ..support import spelling
from ..support.arrays import int32
from ..support.errors import DistLatticeError, InfeasibleError, big, brief, some, whole
from ..support.jit import Array
from .system import System

E = TypeVar("E")


class WordOrder(ABC, Generic[E]):
    """The half of ``DistributiveLattice`` that looks at a few elements at a time."""

    _system: System

    @property
    @abstractmethod
    def sites(self) -> tuple[Any, ...]:
        """The places that flip, one for each letter of a word."""

    @abstractmethod
    def _elements(self, words: Array) -> Iterable[E]:
        """The elements of a batch of words."""

    @abstractmethod
    def _encode(self, x: Any) -> Array:
        """The word of an element of the whole lattice, or an error that says why it is none."""

    def _element(self, word: Array) -> E:
        return next(iter(self._elements(word[None])))

    def _word(self, x: Any) -> Array:
        return self._bounded(self._encode(x), "the element lies outside this interval")

    def _bounded(self, word: Array, problem: str) -> Array:
        low, high = self._system.low, self._system.high
        for v in np.flatnonzero((word < low) | (word > high))[:1]:
            letter = f"its letter at the site {brief(self.sites[v])} is {big(int(word[v]))}"
            raise InfeasibleError(f"{problem}: {letter}, and must be from {low[v]} to {high[v]}")
        return int32(word)

    @cached_property
    def _position(self) -> dict[Any, int]:
        return {site: v for v, site in enumerate(self.sites)}

    @property
    def bottom(self) -> E:
        return self._element(self._system.low)

    @property
    def top(self) -> E:
        return self._element(self._system.high)

    @property
    def height(self) -> int:
        """The number of flips from the bottom to the top."""
        return self._system.height

    def __contains__(self, x: object) -> bool:
        try:
            self._word(x)
        except DistLatticeError:
            return False
        return True

    def word(self, x: E) -> tuple[int, ...]:
        """For each site, the number of flips there since the least element of the whole lattice."""
        return tuple(self._word(x).tolist())

    def from_word(self, w: Iterable[int] | str) -> E:
        """The element with this word, given as integers or as text such as "0110" or "0,12,1"."""
        size = self._system.size
        if not isinstance(w, Iterable):
            raise InfeasibleError(f"a word is a sequence of integers or a string, not {brief(w)}")
        letters = spelling.parse(w, size) if isinstance(w, str) else [whole(a, "a letter") for a in w]
        if len(letters) != size:
            raise InfeasibleError(f"a word has {size:,} letters here, one a site, not {len(letters):,}")
        word = self._bounded(np.array(letters, object), "no element has this word")
        u, v, c = self._system.constraints()
        for i in np.flatnonzero(word[v] - word[u] > c)[:1]:
            here, there = (
                f"the letter {word[at]} at the site {brief(self.sites[at])}" for at in (v[i], u[i])
            )
            raise InfeasibleError(f"no element has this word: {here} is too high for {there}")
        return self._element(word)

    def successor(self, x: E) -> E | None:
        """The next element in the lexicographic order of words, or None after the top."""
        word = self._system.successor(self._word(x))
        return None if word is None else self._element(word)

    def meet(self, *xs: E) -> E:
        """The greatest element under all of ``xs``."""
        return self._element(reduce(np.minimum, map(self._word, xs), self._system.high))

    def join(self, *xs: E) -> E:
        """The least element over all of ``xs``."""
        return self._element(reduce(np.maximum, map(self._word, xs), self._system.low))

    def rank(self, x: E) -> int:
        """The number of flips from ``bottom`` to ``x``."""
        return int((self._word(x) - self._system.low).sum())

    def upper_covers(self, x: E) -> dict[Any, E]:
        """For each site that can flip up in ``x``, the result."""
        word = self._word(x)
        return {self.sites[v]: self._element(_flipped(word, v, 1)) for v in self._system.rising(word)}

    def lower_covers(self, x: E) -> dict[Any, E]:
        """For each site that can flip down in ``x``, the result."""
        word = self._word(x)
        return {self.sites[v]: self._element(_flipped(word, v, -1)) for v in self._system.falling(word)}

    def distance(self, x: E, y: E) -> int:
        """The least number of flips from ``x`` to ``y``."""
        return int(np.abs(self._word(x) - self._word(y)).sum())

    def geodesic(self, x: E, y: E) -> list[E]:
        """A shortest flip path with both its ends: down from ``x`` to the meet, then up to ``y``."""
        ends = self._word(x), self._word(y)
        meet, sides = np.minimum(*ends), []
        for end in ends:
            word, side = meet, [self._element(meet)]
            for v in self._system.climb(meet, end):
                word = _flipped(word, v, 1)
                side.append(self._element(word))
            sides.append(side)
        return sides[0][::-1] + sides[1][1:]

    def interval(self, lower: E, upper: E) -> Self:
        low, high = self._word(lower), self._word(upper)
        for v in np.flatnonzero(low > high)[:1]:
            how = "lies above" if (low >= high).all() else "is incomparable with"
            letters = f"at the site {brief(self.sites[v])} their letters are {low[v]} and {high[v]}"
            raise InfeasibleError(f"there is no interval: the lower end {how} the upper end ({letters})")
        interval = object.__new__(type(self))
        vars(interval).update(vars(self), _system=self._system.between(low, high))
        return interval

    def mobius(self, x: E, y: E) -> int:
        """The Möbius function: +1 or -1 if ``y`` is a join of upper covers of ``x``, else 0."""
        word = self._word(x)
        step = self._word(y) - word
        sign = -1 if step.sum() % 2 else 1
        rising = self._system.rising(word)
        step[rising] -= step[rising] == 1
        return 0 if step.any() else sign

    def rowmotion(self, x: E) -> E:
        """The element whose ideal is generated by the minimal irreducibles that are not under ``x``."""
        word = self._word(x)
        rising = self._system.rising(word)
        return self._element(self._system.least(rising, word[rising] + 1))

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


def _flipped(word: Array, v: int, step: int) -> Array:
    word = word.copy()
    word[v] += step
    return word


class Irreducibles(Mapping[tuple[Any, int], E]):
    """Each value is built on demand, by the generalized Thurston algorithm."""

    def __init__(self, lattice: WordOrder[E], join: bool) -> None:
        self._lattice, self._system, self._join = lattice, lattice._system, join

    def __contains__(self, key: object) -> bool:
        match key:
            case (site, int() | np.integer() as k) if site in self._lattice._position:
                v = self._lattice._position[site]
                return bool(self._system.low[v] < k <= self._system.high[v])
        return False

    def __getitem__(self, key: tuple[Any, int]) -> E:
        if key not in self:
            raise KeyError(key)
        v, k = self._lattice._position[key[0]], key[1]
        return self._lattice._element(
            self._system.least(v, k) if self._join else self._system.greatest(v, k - 1)
        )

    def __iter__(self) -> Iterator[tuple[Any, int]]:
        bounds = zip(self._lattice.sites, self._system.low.tolist(), self._system.high.tolist())
        return ((site, k) for site, low, high in bounds for k in range(low + 1, high + 1))

    def __len__(self) -> int:
        return self._system.height

    def __repr__(self) -> str:
        return f"<{len(self):,} {'join' if self._join else 'meet'}-irreducibles>"


def numbering(sites: Sequence[Any], order: Sequence[Any]) -> Array:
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
