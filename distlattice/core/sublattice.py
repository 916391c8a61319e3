"""``where``: the elements that meet some conditions, which are closed under meet and join.

Where the parts are the letters themselves, as the nodes of an order are, those elements form an interval.
Else the conditions tie letters together. Tied letters become one site, so a ``Sublattice`` has its own words.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from ..support.arrays import int32
from ..support.errors import InfeasibleError
from ..support.jit import Array
from .engine import Engine
from .tightening import Tight
from .weighting.conditions import Conditions
from .weighting.parts import Parts

E = TypeVar("E")
LIFTED = 2**20  # letters of the origin's words that a listing holds at a time


def where(engine: Engine[E], new: Conditions) -> Engine[E]:
    """Give the engine of those elements that meet the conditions, or raise ``InfeasibleError``."""
    if not new:
        return engine
    narrowed = _meeting(engine, new)
    (old_low, old_high), (low, high) = engine.origin_ends(), narrowed.origin_ends()
    below, above = engine.margins
    narrowed.margins = below + int((low - old_low).sum()), above + int((old_high - high).sum())
    return narrowed


def _meeting(engine: Engine[E], new: Conditions) -> Engine[E]:
    origin, conditions = engine.origin, engine.conditions + new
    if (origin.parts.ends()[1] == origin.system.size).all():
        return engine.between(*_ends(new.solved(engine.system, engine.parts)))
    if not engine.is_whole:  # an error names all that clashes within the interval
        ends = _ends(conditions.solved(origin.system.between(*engine.origin_ends()), origin.parts))
    whole = (origin.sublattice or Sublattice)(origin, conditions)
    return whole if engine.is_whole else whole.between(*(int32(whole.frame.word(end)) for end in ends))


def _ends(tight: Tight) -> tuple[Array, Array]:
    return int32(tight.least), int32(tight.values(tight.system.high))


class Sublattice(Engine[E]):
    """All elements of a kind's whole lattice that meet some conditions, or an interval of those.

    It turns words into those of its ``origin``, and leaves the elements to that engine.
    """

    def __init__(self, origin: Engine[E], conditions: Conditions) -> None:
        self._origin, self.conditions, self.unit_slack = origin, conditions, origin.unit_slack
        self.frame = conditions.solved(origin.system, origin.parts)
        self.ties = conditions.ties(origin.system, origin.parts)
        super().__init__(self.frame.system)

    @cached_property
    def sites(self) -> tuple[Any, ...]:
        return tuple(map(self.origin.sites.__getitem__, self.frame.leaders.tolist()))

    @cached_property
    def parts(self) -> Parts:
        return Tied(self.origin.parts, self.frame)

    def unpack(self, word: bytes) -> E:
        return self.origin.element(self.frame.values(np.frombuffer(word, self.steps.dtype)))  # type: ignore[no-any-return]

    def elements(self, words: Array) -> Iterable[E]:
        rows = LIFTED // self.origin.system.size + 1
        lifted = (self.frame.values(words[at : at + rows]) for at in range(0, len(words), rows))
        return chain.from_iterable(map(self.origin.elements, lifted))

    def pack(self, x: Any) -> bytes:
        letters, (u, v, apart) = np.append(self.origin.word(x), 0), self.ties
        if (broken := letters.take(v) - letters.take(u) != apart).any():
            each = self.conditions[broken].spelled(self.parts)
            raise InfeasibleError(f"the element lies outside this lattice, in which each {each}")
        word = self.steps.packed(self.frame.word(letters[:-1]))
        return word if self.is_whole else self.inside(word)

    def members(self, x: E) -> Iterable[Any]:
        return self.origin.members(x)  # type: ignore[no-any-return]

    def listed(self, x: E) -> Iterable[Any]:
        return self.origin.listed(x)  # type: ignore[no-any-return]

    def element_bytes(self, letters: int) -> int:
        return int(self.origin.element_bytes(letters))


class Tied(Parts):
    """The parts of a whole lattice, with their ends in the words of a sublattice."""

    def __init__(self, parts: Parts, frame: Tight) -> None:
        self.parts, self.count, self.binary = parts, parts.count, parts.binary
        self.kind, self.listed_in, self.how_to_forbid = parts.kind, parts.listed_in, parts.how_to_forbid
        (u, v, c), site = parts.ends(), int32(np.append(frame.site, frame.system.size))
        self.stored = site[u], site[v], parts.present(frame.least).astype(c.dtype)

    def ends(self) -> tuple[Array, Array, Array]:
        return self.stored

    def names(self) -> Sequence[Any]:
        return self.parts.names()

    def name(self, place: int) -> Any:
        return self.parts.name(place)

    def find(self, names: Any) -> Array:
        return self.parts.find(names)

    def wanted(self, names: Any) -> tuple[Array, Array]:
        return self.parts.wanted(names)

    def attribute(self, name: str) -> Sequence[Any] | None:
        return self.parts.attribute(name)
