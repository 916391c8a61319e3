"""``Engine``: the interface between a kind of lattice and the queries.

A kind gives a ``System``, names its sites, and turns words into elements and back. It may also override a
method here with a faster one for its own case. The queries, and the layers above, use nothing else of it:
``elements.engine_of`` gives the engine of a user's lattice.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import Any, Generic, Self, TypeVar

import numpy as np

from ..support.arrays import int32
from ..support.errors import DistLatticeError, InfeasibleError, LimitError, big, brief, some, whole
from ..support.jit import Array
from ..support.limits import MAX_MEMORY
from ..support.work import QUICK, Budget, Cost
from .diagram.layers import ORDER_HINT
from .packed.bands import SetBands, part_bands
from .packed.unary import steps_of
from .places import Numbering, Places
from .system import System
from .tightening import Tight
from .weighting.conditions import Conditions
from .weighting.grading import Grading
from .weighting.parts import NEVER, Parts
from .weighting.protocols import Oracle, Shuffler
from .weighting.weights import Weights

E = TypeVar("E")
Found = tuple[Iterable[Any], Sequence[int]]  # an element's members, and numbers that rise with the element


class Engine(ABC, Generic[E]):
    """One lattice, sublattice or interval as integers, with what has been computed of it so far."""

    total: int | None = None  # the count, once it is known
    conditions = Conditions()  # only a ``Sublattice`` has any
    is_whole = True  # whether it has all elements that meet them, and is no smaller interval
    margins = 0, 0  # under conditions, the ``below`` and the ``above`` of its ``grading``
    takes_order = False  # whether the kind lets users choose the order of the sites
    unit_slack = False  # whether every constraint has a slack of 0 or 1 in every word
    sublattice: Any = None  # the kind's subclass of ``Sublattice``, if it has faster methods for those
    _origin: "Engine[E] | None" = None
    _places: Places | None = None

    def __init__(self, system: System) -> None:
        self.system, self.steps = system, steps_of(system)

    # What a kind must give.

    @property
    @abstractmethod
    def sites(self) -> tuple[Any, ...]:
        """The places that flip, one for each letter of a word."""

    @abstractmethod
    def unpack(self, word: bytes) -> E:
        """Turn one packed word into its element."""

    @abstractmethod
    def pack(self, x: Any) -> bytes:
        """Turn an element into its packed word, or raise an error that says why it is no element.

        ``checked`` does that for any list of letters. If they are known to be a word of the whole lattice,
        ``inside`` is enough.
        """

    @property
    @abstractmethod
    def parts(self) -> Parts:
        """All that an element can be made of."""

    # What a kind may do faster, or may add.

    def elements(self, words: Array) -> Iterable[E]:
        """Turn a batch of words into elements."""
        return map(self.unpack, self.steps.packed_rows(words))

    def members(self, x: E) -> Iterable[Any]:
        """List what an element is made of, such as its tiles, in a fixed order."""
        return compress(self.parts.names(), self.parts.present(self.word(x)))

    def listed(self, x: E) -> Iterable[Any]:
        """Give the items of an element's list in a file of JSON lines."""
        return self.members(x)

    def element_bytes(self, letters: int) -> int:
        """Estimate the memory of an element whose letters have this sum."""
        return self.system.size * self.system.dtype.itemsize + 100

    def covers(self, word: bytes, movable: bytes, step: int) -> dict[Any, E]:
        """Flip a packed word up (step 1) or down (-1) at each ``movable`` site."""
        found, sites, unpack, letters = {}, self.sites, self.unpack, self.steps.spelled(word)
        for v in compress(self.steps.positions, movable):
            letters[v] += step
            found[sites[v]] = unpack(letters.tobytes())
            letters[v] -= step
        return found

    def count_afresh(self, budget: Budget) -> int:
        from .counting import choice as counting

        return counting.count(self.system, budget)

    def count_having(self, wanted: Conditions, budget: Budget) -> int:
        """Count the elements that have some parts. It may raise ``InfeasibleError`` if there is none."""
        from .counting import choice as counting

        return counting.count(wanted.solved(self.system, self.parts).system, budget)

    def count_by_flips(self, grading: Grading, budget: Budget) -> list[int]:
        """Count the elements of each grade, from the bottom's to the top's."""
        from .counting import choice as counting

        bits = self.count(budget).bit_length()
        return counting.polynomial(self.system, grading.flips, grading.span(self.system), bits, budget)

    def total_weight(self, weights: Weights, budget: Budget) -> Fraction:
        """Compute the exact partition function."""
        from .counting import choice as counting

        weights.check_powers(self.system)
        bottom = weights.of_bottom(self.system)
        return bottom * counting.total(self.system, weights.factors(self.system.size), budget)

    def oracle(self, weights: Weights, budget: Budget) -> Oracle:
        """Build the method that gives probabilities and sums under these weights, which coupling cannot."""
        from .weighting import walk

        return walk.Walk(self.system, weights, walk.cheapest(self.system, budget), budget)

    def shuffles(self, weights: Weights) -> bool:
        """Say whether shuffling applies: the elements are all matchings of a weighted plane graph."""
        return False

    def shuffler(self, weights: Weights, budget: Budget) -> Shuffler:
        """Make the sampler of the method "shuffling", which needs ``shuffles`` to hold."""
        raise DistLatticeError(
            "shuffling serves the tilings of a whole region, the matchings of a whole graph, and all "
            "patterns of a top row with one weight for each row, and not an interval or another kind: use "
            "the method 'diagram', 'tree' or 'coupling'"
        )

    def grid(self) -> Array | None:
        """Give each site's row and column, if the sites lie on a grid. Coupling can then be far faster."""
        return None

    def search(self) -> Iterator[Found]:
        """Find all elements for ``verify``, from the kind's definition, and without the engine.

        One element lies under another if none of its numbers is greater. By default the search is on the
        constraints, which checks the engine but not the constraints themselves.
        """
        from .plain import solutions

        system = self.system
        for word in solutions(system.size, *system.constraints(), system.low.tolist(), system.high.tolist()):
            yield self.members(self.element(np.array(word))), word

    def heights_in(self, lattice: "Engine[E]", word: Callable[[], Array], flow: Any) -> Array:
        """Compute the ``heights`` of a word of ``lattice``, whose ``origin`` this engine is."""
        raise DistLatticeError("only tilings and matchings have heights: mean_word() gives the mean letters")

    def height_places(self, lattice: "Engine[E]") -> Sequence[Any]:
        """List the vertices or faces at which such a lattice has its heights."""
        return lattice.sites

    # What every kind gets.

    @property
    def origin(self) -> Any:
        """The engine of the kind's whole lattice, of which this may be an interval or a sublattice."""
        return self._origin or self

    @cached_property
    def frame(self) -> Tight:
        """The way between this engine's words and those of its ``origin``, which are the ``values``."""
        each = np.arange(self.system.size)
        return Tight(self.origin.system, each, 0 * each, each)

    def heights(self, word: Callable[[], Array], flow: Any = None) -> Array:
        """Compute the heights of a word or a mean word.

        ``word`` may take long, so it is called only once the heights are known to exist under this flow.
        """
        return np.asarray(self.origin.heights_in(self, word, flow))

    def named_heights(self, word: Callable[[], Array], flow: Any) -> dict[Any, float]:
        heights = self.heights(word, flow)
        return dict(zip(self.origin.height_places(self), heights.tolist()))

    def origin_ends(self) -> tuple[Array, Array]:
        """Give the bottom and the top as words of the ``origin``."""
        ends = self.system.low, self.system.high
        low, high = (int32(self.frame.values(end)) for end in ends) if self.conditions else ends
        return low, high

    @property
    def grading(self) -> Grading:
        """The powers of q, which count the flips of the lattice that was conditioned."""
        return Grading(self.site_flips, *self.margins)

    @cached_property
    def site_flips(self) -> Array:
        """For how many flips of the ``origin`` a flip at each site stands."""
        size = self.system.size
        if not self.conditions:
            return Grading.by_rank(size).flips
        return np.bincount(self.frame.site, minlength=size + 1)[:-1]

    @cached_property
    def part_names(self) -> tuple[Any, ...]:
        return tuple(self.parts.names())

    @cached_property
    def position(self) -> dict[Any, int]:
        """The place of each site in a word."""
        return {site: v for v, site in enumerate(self.sites)}

    def place_of(self, site: Any) -> int:
        """Find the place of a user's site, or raise an error that names it."""
        try:
            return self.position[tuple(site) if isinstance(site, list | np.ndarray) else site]
        except (KeyError, TypeError):
            known = f"whose sites are {some(self.sites, 3)}" if self.sites else "which has none"
            raise DistLatticeError(f"{brief(site)} is not a site of this lattice, {known}") from None

    def element(self, word: Array) -> E:
        return self.unpack(self.steps.packed(word))

    def word(self, x: Any) -> Array:
        return self.steps.letters(self.pack(x))

    def checked(self, letters: list[int]) -> bytes:
        """Pack a word of this lattice, or raise an error that names a site which is at fault."""
        if len(letters) != (size := self.system.size):
            raise InfeasibleError(f"a word has {size:,} letters here, one a site, not {len(letters):,}")
        if not letters or 0 <= min(letters) <= max(letters) <= self.system.largest:
            packed = self.steps.spelled(letters).tobytes()
            if self.steps.obeys(packed):
                return packed
        word = self.bounded(np.array(letters, object), "no element has this word")
        u, v, c = self.system.constraints()
        i = np.argmax(word[v] - word[u] > c)
        here, there = (f"the letter {word[at]} at the site {brief(self.sites[at])}" for at in (v[i], u[i]))
        raise InfeasibleError(f"no element has this word: {here} is too high for {there}")

    @cached_property
    def part_sets(self) -> SetBands[Any]:
        """The bands whose union, for a packed word, is the frozenset of its parts, which must be binary."""
        return part_bands(self.system, self.parts.ends(), self.parts.names())

    def made_of(self, names: Any, noun: str) -> bytes | None:
        """Pack the word that has just these parts, or give None if there is none.

        It serves whole lattices whose letters are 0 or 1. Errors call an element by the ``noun``.
        """
        try:
            places = np.unique(self.parts.find(names))
        except DistLatticeError as error:
            raise InfeasibleError(f"this is no {noun}: {error}") from None
        if NEVER in places:
            return None
        bringing = self.parts.ends()[0][places]
        word = self.system.least(bringing[bringing < self.system.size], 1)
        has = np.flatnonzero(self.parts.present(word))
        return self.steps.packed(word) if np.array_equal(has, places) else None

    def limits(self) -> tuple[list[int] | None, list[int] | None]:
        """Say how often each end of an interval has each part, for ``search``. A whole lattice has none."""
        if self.is_whole:
            return None, None
        return self.parts.present(self.system.low).tolist(), self.parts.present(self.system.high).tolist()

    def inside(self, word: bytes) -> bytes:
        """Give a packed word of the whole lattice back, or raise an error if this interval lacks it."""
        if not self.steps.is_inside(word):
            self.bounded(self.steps.letters(word), "the element lies outside this interval")
        return word

    def bounded(self, word: Array, problem: str) -> Array:
        """Give a word back as int32, or raise an error that names a letter outside its bounds."""
        low, high = self.system.low, self.system.high
        if (outside := (word < low) | (word > high)).any():
            v = outside.argmax()
            letter = f"its letter at the site {brief(self.sites[v])} is {big(int(word[v]))}"
            raise InfeasibleError(f"{problem}: {letter}, and must be from {low[v]} to {high[v]}")
        return int32(word)

    def between(self, low: Array, high: Array) -> Self:
        """Make the engine of the interval between two words."""
        interval, system = copy(self), self.system.between(low, high)
        vars(interval).update(system=system, steps=steps_of(system), total=None, _places=None)
        vars(interval).update(_origin=self.origin, margins=(0, 0))
        interval.is_whole = self.is_whole and system.height == self.system.height
        return interval

    @property
    def places(self) -> Places:
        if self._places is None:
            self._places = Places(self.system, ORDER_HINT if self.origin.takes_order else "")
        return self._places

    def numbering(self, searches: int, budget: Budget) -> Numbering:
        """Give the count, with a way to find the words at so many places all over the listing."""
        return self.places.numbering(searches, self.at_least(), self.count, budget)

    def count(self, budget: Budget) -> int:
        if self.total is None:
            self.total = self.count_afresh(budget)
        return self.total

    def grade_sizes(self, grading: Grading, budget: Budget) -> list[int]:
        """Count the elements of each grade, from 0 to the highest of the lattice that was conditioned."""
        ranks = grading.span(self.system) + 1
        zeros = grading.below + grading.above
        least = ranks * (self.system.least_bits() // 2 + 40) + 8 * zeros  # so a refusal precedes the count
        budget.check(Cost(f"a list of {ranks + zeros:,} rank sizes", least, least=True))
        return [0] * grading.below + self.count_by_flips(grading, budget) + [0] * grading.above

    def quick_count(self) -> int | None:
        """Count the elements if that takes about a second at most, and else give None."""
        if self.total is None:
            with suppress(LimitError):
                self.count(QUICK)
        return self.total

    def exceeds(self, limit: int) -> bool:
        """Say whether there are more elements than ``limit``. It counts only if it must."""
        return self.at_least() > limit or self.count(Budget(MAX_MEMORY)) > limit

    def batch_rows(self, batch_size: Any, budget: Budget, total: int | None = None) -> int | None:
        """Check a user's size for the batches of a listing of ``total`` words, which by default are all."""
        if batch_size is None:
            return None
        rows, width = whole(batch_size, "batch_size", 1), self.system.size * self.system.dtype.itemsize
        if rows * width > budget.memory and (total is not None or self.exceeds(budget.memory // width)):
            most = min(rows, (self.quick_count() or rows) if total is None else total)
            budget.check(Cost(f"a batch of {big(most)} words", most * width))
        return rows

    @property
    def how_to_narrow(self) -> str:
        """Advice for a refusal to show all elements, or all irreducibles."""
        if self.is_whole:
            return "Or take an interval: L.interval(lower, upper) (--lower, --upper)."
        return "Or choose two ends that are nearer together."

    def count_text(self) -> str:
        """Write the count, or a lower bound of it, for a message."""
        count = self.quick_count()
        return f"{big(self.at_least())} or more" if count is None else big(count)

    def at_least(self) -> int:
        """Give the count if it is known, and else a lower bound."""
        return self.total or max(1 << self.system.least_bits(), self.system.height + 1)


def site_order(sites: Sequence[Any], order: Sequence[Any], hint: str = "") -> Array:
    """Find the place among ``sites`` of each site in a user's ``order``, which must list each once.

    The ``hint`` ends the error for a name that is no site.
    """
    unused = dict(zip(sites, range(len(sites))))
    places = []
    for site in order:
        try:
            places.append(unused.pop(site))
        except (KeyError, TypeError):
            problem = "twice" if site in sites else f"but that is no site{hint}"
            raise DistLatticeError(f"the order lists {brief(site)} {problem}") from None
    if unused:
        raise DistLatticeError(f"the order must list every site, and lacks {some(unused)}")
    return np.array(places, np.intp)
