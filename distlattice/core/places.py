"""``Places``: between words and their places in the listing, by the decision diagram, a listing or counts.

The diagram finds any place at once, but may take long to build. A place near either end is found sooner by
listing up to it, and one in a tree-like lattice by counting intervals. Repeated calls add up what those two
have taken, and so come to build the diagram.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from ..support import jit, timings
from ..support.errors import LimitError, big
from ..support.fastest import Method, fastest
from ..support.jit import Array
from ..support.progress import track
from ..support.work import Budget, Cost, TooSlow
from .diagram import layers as diagram
from .diagram.layers import Diagram
from .listing.batches import batches
from .system import System

T = TypeVar("T")
Count = Callable[[Budget], int]
# Where the diagram is refused, a listing and counts may be predicted to take so many seconds.
LONGEST, LONGEST_COUNTS = 3, 60
LISTING_BYTES, SITE_BYTES = 2**25, 100  # for a listing's batches and stores at most, and for each site
SHORT_DIAGRAM = 0.5  # seconds that counts must save, since the diagram also serves all later calls
PYTHON_STEPS = 200  # of a word, while the listing runs in Python


class Listed(NamedTuple):
    """Numbers the words of a small lattice as a ``Diagram`` does, but by listing them."""

    system: System
    total: int

    def words(self, indices: list[int]) -> Array:
        places = np.array(indices)
        words, listed = np.empty((len(places), self.system.size), self.system.dtype), 0
        for batch in batches(self.system, total=max(indices, default=-1) + 1):
            here = (listed <= places) & (places < listed + len(batch))
            words[here] = batch[places[here] - listed]
            listed += len(batch)
        return words


class Numbering(Protocol):
    """The number of words, with a way to find those at some places."""

    @property
    def total(self) -> int: ...

    def words(self, indices: list[int]) -> Array: ...


class Finder(Numbering, Protocol):
    def word(self, index: int) -> list[int]: ...

    def index(self, word: Array) -> int: ...


class Places:
    """The places of one system's words. ``hint`` ends a refusal of the diagram."""

    def __init__(self, system: System, hint: str) -> None:
        self.system, self.hint = system, hint
        self.width = system.size * system.dtype.itemsize  # the bytes of a word
        self.built: Diagram | None = None
        self.building = diagram.RISK * diagram.least_seconds(len(system.free))  # it rises with each attempt
        self.refused: tuple[int, LimitError] | None = None  # the last refusal, with its limit on memory
        self.spent = 0.0  # the predicted seconds of all listings and counts so far

    def diagram(self, budget: Budget) -> Diagram:
        """Give the decision diagram in the order of the listing, which is built once."""
        if self.built is None:
            self.built = Diagram(self.system, self.system.free, budget, self.hint)
        return self.built

    def word(self, place: int, budget: Budget) -> list[int]:
        """Find the word at a place, which counts from the end if it is negative, or raise ``IndexError``."""

        def find(finder: Finder) -> list[int]:
            _check_place(place, finder.total)
            return finder.word(place % finder.total)

        def by_listing(allowed: Budget) -> list[int]:
            self.spend(words, allowed)
            listed = 0
            for batch in track(batches(self.from_end(place < 0), total=words), "listing", words, len):
                listed += len(batch)
            _check_place(place, listed)
            return list((batch[-1] if place >= 0 else self.system.largest - batch[-1]).tolist())

        words = place + 1 if place >= 0 else -place
        return self.choose(find, 1, Method(self.spent + self.seconds(words), by_listing), budget)

    def index(self, word: Array, count: Count, budget: Budget) -> int:
        """Find the place of a word. ``count`` counts the words, which a listing from the end needs."""
        if self.built:
            return self.built.index(word)
        up, down = (int(side.sum()) for side in self.system.flips(word[None]))
        rank = int((word - self.system.low).sum())
        before, after = max(rank + 1, 1 << down), max(self.system.height - rank + 1, 1 << up)  # at least
        is_late = after < before
        search = _search(self.from_end(is_late), self.system.largest - word if is_late else word)

        def by_listing(allowed: Budget) -> int:
            self.check(min(before, after), allowed)
            for listed, is_found in search:  # a second attempt goes on where the first has stopped
                if is_found:
                    self.spent += self.seconds(listed)
                    return -1 - listed if is_late else listed
                self.check(listed, allowed)
            raise AssertionError("the word is in the listing")

        listing = Method(self.spent + self.seconds(min(before, after)), by_listing, diagram.RISK)
        place = self.choose(lambda finder: finder.index(word), 1, listing, budget)
        return place if place >= 0 else place + count(budget)

    def numbering(self, searches: int, at_least: int, count: Count, budget: Budget) -> Numbering:
        """Give a way to make so many searches all over the listing, which has ``at_least`` so many words."""

        def by_listing(allowed: Budget) -> Numbering:
            self.check(at_least, allowed)
            self.spend(count(budget), allowed)
            return Listed(self.system, count(budget))

        listing = Method(self.spent + self.seconds(at_least), by_listing)
        return self.choose(lambda finder: finder, searches, listing, budget)

    def choose(self, find: Callable[[Finder], T], searches: int, listing: Method[T], budget: Budget) -> T:
        """Answer by so many ``searches`` of a finder, or by a ``listing``."""
        if self.built:
            return find(self.built)

        def try_diagram(allowed: Budget) -> T:
            if self.refused and self.refused[0] == allowed.memory:
                raise self.refused[1]
            try:
                return find(self.diagram(allowed))
            except LimitError as refusal:
                self.refused = allowed.memory, refusal
                raise

        def try_counts(allowed: Budget) -> T:
            from .counting.numbering import Counted

            if least > LONGEST_COUNTS:
                raise LimitError("there are too many letters to count for", LONGEST_COUNTS)
            left = Budget(allowed.memory, LONGEST_COUNTS, allowed.patience - self.spent)
            try:
                counted = Counted(self.system, searches, left)
            except TooSlow as slow:
                raise TooSlow(max(self.spent + slow.seconds, 2 * allowed.patience)) from None
            self.spent += searches * counted.seconds
            return find(counted)

        least = SHORT_DIAGRAM + searches * len(self.system.free) * timings.COUNTED_START
        building = Method(self.building, try_diagram, diagram.RISK)
        found = fastest([building, listing, Method(self.spent + least, try_counts)], budget)
        self.building = building.seconds
        return found

    def from_end(self, is_last: bool) -> System:
        return self.system.dual() if is_last else self.system

    def seconds(self, words: int) -> float:
        """Predict the seconds to list so many words. The first ones run in Python, or wait for numba."""
        words = min(words, 2**64)
        each = timings.LISTING_WORD + timings.LISTING_BYTE * self.width
        start = timings.LISTING_START + timings.LISTING_SITE * self.system.size
        return start + min(words * PYTHON_STEPS * jit.STEP, jit.SHARED) + words * each

    def check(self, words: int, allowed: Budget) -> None:
        """Give up a listing of so many words, if it passes a limit or the diagram is faster."""
        if self.seconds(words) - self.seconds(0) > LONGEST:
            raise LimitError(f"a listing of {big(words)} words takes too long", LONGEST)
        memory = min(words * self.width, LISTING_BYTES) + SITE_BYTES * self.system.size
        allowed.check(Cost("the listing", memory, self.spent + self.seconds(words)))

    def spend(self, words: int, allowed: Budget) -> None:
        self.check(words, allowed)
        self.spent += self.seconds(words)


def _check_place(place: int, count: int) -> None:
    if not -count <= place < count:
        raise IndexError(f"the index {big(place)} is out of range for {big(count)} elements")


def _search(system: System, word: Array) -> Iterator[tuple[int, bool]]:
    """List up to a word. Yield the number of words so far and False, and at last its place and True."""
    listed, rows, start = 0, 16, system.low
    while True:
        for batch in batches(system, start=start, total=rows + 1):
            differing = np.flatnonzero(batch[-1] != word)
            if not len(differing) or batch[-1, differing[0]] > word[differing[0]]:
                yield listed + int((batch == word).all(1).argmax()), True
                return
            listed += len(batch)
            yield listed, False
        listed, rows, start = listed - 1, 8 * rows, batch[-1]  # a short search lists few words
