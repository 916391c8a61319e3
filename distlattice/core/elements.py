"""The queries about single elements: each turns elements into words, asks the system, and turns back."""

from abc import ABC
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import compress
from typing import Any, Generic, Self, TypeVar

import numpy as np

from ..support import spelling
from ..support.errors import DistLatticeError, InfeasibleError, brief, whole
from ..support.lengths import not_too_long
from ..support.limits import MAX_MEMORY, Size
from ..support.progress import track
from ..support.work import Budget, Cost
from .engine import Engine
from .sublattice import where
from .system import System
from .weighting.conditions import Conditions

E = TypeVar("E")
SHORT_WORD = 1024  # bytes, with which all covers of an element fit the default limit many times over


class ElementQueries(ABC, Generic[E]):
    """The part of ``DistributiveLattice`` that looks at a few elements at a time."""

    _engine: Engine[E]
    _keeper: Any = None  # what its uniform samples have prepared

    @property
    def _system(self) -> System:
        return self._engine.system

    @property
    def sites(self) -> tuple[Any, ...]:
        """The places that flip, one for each letter of a word."""
        return self._engine.sites

    @property
    def parts(self) -> tuple[Any, ...]:
        """All tiles, edges, nodes, pairs or variables, in the order of ``probabilities`` and of weights."""
        return self._engine.part_names

    @property
    def bottom(self) -> E:
        """The least element. For a whole region it is the minimal tiling."""
        return self._engine.unpack(self._engine.steps.bottom)

    @property
    def top(self) -> E:
        """The greatest element. For a whole region it is the maximal tiling."""
        return self._engine.unpack(self._engine.steps.top)

    @property
    def height(self) -> int:
        """The number of flips from the bottom to the top."""
        return self._system.height

    def __contains__(self, x: object) -> bool:
        try:
            self._engine.pack(x)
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
        return tuple(self._engine.steps.spelled(self._engine.pack(x)))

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
        if type(w) is tuple and len(w) == size:
            letters = _integers(w)
        elif isinstance(w, str):
            letters = spelling.parse(w, size)
        elif isinstance(w, Iterable):
            letters = _integers(not_too_long(w, size, "letters in the word", InfeasibleError))
        else:
            raise InfeasibleError(f"a word is a sequence of integers or a string, not {brief(w)}")
        return self._engine.unpack(self._engine.checked(letters))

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
        engine = self._engine
        word = engine.steps.successor(engine.pack(x))
        return None if word is None else engine.unpack(word)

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
        engine = self._engine
        return engine.unpack(reduce(engine.steps.meet, map(engine.pack, xs))) if xs else self.top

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
        engine = self._engine
        return engine.unpack(reduce(engine.steps.join, map(engine.pack, xs))) if xs else self.bottom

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
        engine = self._engine
        return engine.steps.distance(engine.steps.bottom, engine.pack(x))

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
        return self._covers(x, 1, max_memory)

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
        return self._covers(x, -1, max_memory)

    def _covers(self, x: E, step: int, max_memory: Size) -> dict[Any, E]:
        engine = self._engine
        word = engine.pack(x)
        movable = engine.steps.movable(word, step)
        if max_memory is not MAX_MEMORY or len(word) > SHORT_WORD:
            each = engine.element_bytes(int(engine.steps.letters(word).sum()) + 1) + 100
            count = len(movable) - movable.count(0)
            Budget.of(max_memory).check(Cost(f"a mapping of {count:,} covers", count * each))
        return engine.covers(word, movable, step)

    def toggle(self, x: E, site: Any, k: int | None = None) -> E:
        """Flip an element at one site, if it can flip there.

        Parameters
        ----------
        x : element
            An element of this lattice.
        site : site
            One of ``sites``. For ideals it is a node.
        k : int, optional
            The irreducible ``(site, k)`` is added or removed, so the letter goes from k - 1 to k or back. By
            default the site flips up or down, whichever it can.

        Returns
        -------
        element
            The result of the flip, or else ``x``. A second toggle with the same ``k`` undoes the first.

        Raises
        ------
        DistLatticeError
            If the site does not exist, or if it can flip both ways and ``k`` is not given.

        Examples
        --------
        >>> import distlattice as dl
        >>> L = dl.IdealLattice({"a": ["b"]})
        >>> L.toggle({"a"}, "a"), L.toggle({"a", "b"}, "a") == {"a", "b"}
        (frozenset(), True)
        """
        engine = self._engine
        letters, v = engine.steps.spelled(engine.pack(x)), engine.place_of(site)
        letter, (least, most) = letters[v], engine.steps.room(letters, v)
        if k is None:
            if least < letter < most:
                ways = f"k={letter} to flip down or k={letter + 1} to flip up"
                raise DistLatticeError(f"the site {brief(site)} can flip both ways: give {ways}")
            letters[v] = letter + (letter < most) - (letter > least)
        elif least < (k := whole(k, "k", 1)) <= most and k - 1 <= letter <= k:
            letters[v] = 2 * k - 1 - letter
        return engine.unpack(letters.tobytes())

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
        engine = self._engine
        return engine.steps.distance(engine.pack(x), engine.pack(y))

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
        engine, steps = self._engine, self._engine.steps
        ends = engine.pack(x), engine.pack(y)
        meet, sides = steps.meet(*ends), []
        least, lengths = int(steps.letters(meet).sum()), [steps.distance(meet, end) for end in ends]
        memory = sum(length * (engine.element_bytes(least + length // 2) + 60) for length in lengths)
        Budget.of(max_memory).check(Cost(f"a path of {sum(lengths):,} flips", memory))
        for end, length in zip(ends, lengths):
            climb = track(steps.climb(meet, end), "flipping", length)
            sides.append(list(map(engine.unpack, climb)))
        return [*sides[0][::-1], engine.unpack(meet), *sides[1]]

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
        if (low > high).any():
            v = (low > high).argmax()
            how = "lies above" if (low >= high).all() else "is incomparable with"
            letters = f"at the site {brief(self.sites[v])} their letters are {low[v]} and {high[v]}"
            raise InfeasibleError(f"there is no interval: the lower end {how} the upper end ({letters})")
        return self._with(self._engine.between(low, high))

    def where(self, having: Any = (), lacking: Any = ()) -> Self:
        """Restrict the lattice to the elements that have some parts and lack others.

        All tilings of a region, or all matchings of a graph, keep their fast counts and samples.

        Parameters
        ----------
        having : iterable or mapping
            Tiles or edges, each a pair in either order; nodes; or pairs (proposer, receiver). For constraints
            it is a mapping from some variables to their values.
        lacking : iterable
            Such parts that no element may have. Constraints take none.

        Returns
        -------
        DistributiveLattice
            A lattice of the same kind, whose elements are this one's, in the same order. For ideals, cuts and
            constraints it is an interval. Else it has its own sites, words and ranks: it drops the sites that
            cannot flip, and joins those that can only flip together under the name of the first. In its
            distributions, q still counts the flips of this lattice.

        Raises
        ------
        InfeasibleError
            If no element meets the conditions. The ``witness`` has some parts that clash.
        DistLatticeError
            If a tile, edge, node or variable does not exist.

        Examples
        --------
        >>> import distlattice as dl
        >>> L = dl.TilingLattice(dl.rectangle(4, 4))
        >>> L.where(having=[((1, 1), (1, 2))]).count(), L.where(lacking=[((1, 1), (1, 2))]).count()
        (6, 30)
        """
        return self._with(where(self._engine, Conditions.of(self._engine.parts, having, lacking)))

    def _with(self, engine: Engine[E]) -> Self:
        """Make a lattice of the same kind from the engine of an interval or a sublattice."""
        lattice = object.__new__(type(self))
        vars(lattice).update(vars(self), _engine=engine, _keeper=None)
        return lattice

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
        steps, word, other = self._engine.steps, self._engine.pack(x), self._engine.pack(y)
        distance, before, after = steps.distance(word, other), steps.spelled(word), steps.spelled(other)
        rising = compress(steps.positions, steps.movable(word, 1))
        raised = sum(after[v] > before[v] for v in rising)
        return (-1) ** distance if raised == distance else 0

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
        engine = self._engine
        return engine.unpack(engine.steps.rowmotion(engine.pack(x)))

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
    """Give the engine behind a user's lattice, or raise an error if it is no lattice."""
    if not isinstance(lattice, ElementQueries):
        raise DistLatticeError(f"expected a lattice, such as a TilingLattice, not {brief(lattice)}")
    return lattice._engine


def _integers(letters: Iterable[Any]) -> list[int]:
    given = (
        letters.tolist() if isinstance(letters, np.ndarray) and letters.dtype.kind in "iu" else list(letters)
    )
    return given if set(map(type, given)) <= {int} else [whole(letter, "a letter") for letter in given]


class Irreducibles(Mapping[tuple[Any, int], E]):
    """One family of irreducibles as a mapping. The generalized Thurston algorithm builds each on demand."""

    def __init__(self, lattice: ElementQueries[E], join: bool) -> None:
        self._lattice, self._join = lattice, join

    def __contains__(self, key: object) -> bool:
        engine = self._lattice._engine
        match key:
            case (site, int() | np.integer() as k) if (v := engine.position.get(site)) is not None:
                return bool(engine.system.low.item(v) < k <= engine.system.high.item(v))
        return False

    def __getitem__(self, key: tuple[Any, int]) -> E:
        if key not in self:
            raise KeyError(key)
        engine, k = self._lattice._engine, int(key[1])
        v = engine.position[key[0]]
        if self._join:
            return engine.unpack(engine.steps.least(v, k))
        return engine.element(engine.system.greatest(v, k - 1))

    def __iter__(self) -> Iterator[tuple[Any, int]]:
        system = self._lattice._system
        bounds = zip(self._lattice.sites, system.low.tolist(), system.high.tolist())
        return ((site, k) for site, low, high in bounds for k in range(low + 1, high + 1))

    def __len__(self) -> int:
        return self._lattice.height

    def __repr__(self) -> str:
        return f"<{len(self):,} {'join' if self._join else 'meet'}-irreducibles>"
