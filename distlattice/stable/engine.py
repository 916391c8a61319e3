"""``StableEngine``: between the ideals of a market's rotations and its ``StableMatching`` objects."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ..core.engine import Found
from ..core.members import Member, MemberEngine
from ..core.packed.bands import SetBands, part_bands
from ..core.system import System
from ..core.weighting.parts import NEVER, Listed
from ..support.arrays import grouped
from ..support.errors import DistLatticeError, InfeasibleError, brief, some, witnessed
from ..support.jit import Array
from ..support.searches import levels, simple
from .direct import Definition
from .market import Market
from .rotations import rotations_of

Pair = tuple[Any, Any]


class StableMatching(Member):
    """An element of a ``StableMatchingLattice``. It is immutable and hashable.

    ``m <= n`` says that no proposer does better in n. In ``m & n`` each proposer has the better of the two
    partners, and in ``m | n`` the worse.
    """

    __slots__ = ()

    @property
    def pairs(self) -> frozenset[Pair]:
        """The pairs ``(proposer, receiver)``, as a frozenset."""
        return self._home.bands.union(self._bytes)  # type: ignore[no-any-return]

    def _contents(self) -> frozenset[Pair]:
        return self.pairs

    def __repr__(self) -> str:
        return f"<StableMatching {some(list(self._home.members(self)), 8) or 'of nobody'}>"

    def __str__(self) -> str:
        return "\n".join(f"{proposer} {receiver}" for proposer, receiver in self._home.members(self))


class Pairs(Listed):
    """The stable pairs. A user may also name any other pair of a proposer and a receiver."""

    kind, listed_in = "pair", "L.pairs"
    how_to_forbid = "To avoid a pair, give it a cost in L.minimize."

    def __init__(self, market: Market, names: Iterable[Pair], ends: tuple[Array, Array, Array]) -> None:
        super().__init__(names, ends)
        self.market = market

    def numbers(self, name: Any) -> tuple[int, int]:
        """Give the numbers of a user's proposer and receiver."""
        try:
            proposer, receiver = [] if isinstance(name, str | bytes | set | frozenset) else name
            return self.market.proposers.place[proposer], self.market.receivers.place[receiver]
        except (KeyError, TypeError, ValueError):
            raise DistLatticeError(f"{brief(name)} is not a pair (proposer, receiver)") from None

    def place(self, name: Any) -> int:
        self.numbers(name)
        return self.position.get(tuple(name), NEVER)


class StableEngine(MemberEngine[StableMatching]):
    kind, unit_slack = StableMatching, True

    def __init__(self, market: Market, maker: type) -> None:
        self.market, (slot, best, found) = market, rotations_of(market)
        size = int(found.goes[found.broken].max(initial=-1)) + 1
        lower, upper = simple(size, found.lower, found.upper)
        # The rotations go level by level, so that a pair's two are near. The last item stands for none.
        turn = np.argsort(levels(size, lower, upper), kind="stable")
        site, low = np.append(np.argsort(turn), size), np.zeros(size, np.int32)
        super().__init__(System.build(low, low + 1, site[lower], site[upper], 0 * lower), maker)

        entries = np.union1d(best, np.flatnonzero(found.comes >= 0))
        self.ends = site[found.comes[entries]], site[found.goes[entries]], found.comes[entries] < 0
        self.broken = entries.searchsorted(found.broken)  # as places among the stable pairs
        proposer = market.proposers.start.searchsorted(entries, "right") - 1
        receiver = market.proposers.entry[entries]
        self.numbers = np.stack([proposer, receiver], 1)
        ranks = entries - market.proposers.start[proposer], slot[entries] - market.receivers.start[receiver]
        self.ranks = np.stack(ranks, 1) + 1  # that each stable pair gives its two members

    @cached_property
    def pairs(self) -> tuple[Pair, ...]:
        proposers, receivers = self.market.names()
        return tuple((proposers[p], receivers[r]) for p, r in self.numbers.tolist())

    @cached_property
    def sites(self) -> tuple[Any, ...]:
        cycles = (self.broken[own] for own in grouped(self.ends[1][self.broken]))
        return tuple(tuple(self.pairs[i] for i in np.roll(cycle, -cycle.argmin())) for cycle in cycles)

    @cached_property
    def parts(self) -> Pairs:
        return Pairs(self.market, self.pairs, self.ends)

    @cached_property
    def bands(self) -> SetBands[Pair]:
        return part_bands(self.system, self.ends, self.pairs)

    def arguments(self) -> tuple[Any, ...]:
        return self.market.arguments()

    def spell(self, x: Any) -> bytes:
        given = x.pairs if isinstance(x, StableMatching) else x.items() if hasattr(x, "items") else x
        try:
            places = np.unique(
                self.parts.find(given := list(given) if isinstance(given, Iterator) else given)
            )
        except DistLatticeError as error:
            raise InfeasibleError(f"this is no stable matching: {error}") from None
        if NEVER not in places:
            made_by = self.ends[0][places]
            word = self.system.least(made_by[made_by < self.system.size], 1)
            if np.array_equal(np.flatnonzero(self.parts.present(word)), places):
                return self.steps.packed(word)
        problem, witness = next(self.faults(sorted(set(map(self.parts.numbers, given)))))
        raise witnessed(InfeasibleError(f"this is no stable matching: {problem}"), witness)

    def faults(self, pairs: list[tuple[int, int]]) -> Iterator[tuple[str, tuple[Any, ...]]]:
        """Say why some pairs of numbers are no stable matching, each time with the names at fault."""
        plain, (proposers, receivers) = Definition(self.market), self.market.names()
        for p, r in pairs:
            if r not in plain.lists[p]:
                pair = proposers[p], receivers[r]
                yield f"{brief(pair[0])} and {brief(pair[1])} do not both list the other", pair
        for side, (names, most) in enumerate(
            [(proposers, [1] * len(proposers)), (receivers, plain.capacity)]
        ):
            for member, times in Counter(pair[side] for pair in pairs).items():
                if times > most[member]:
                    name = names[member]
                    yield f"{brief(name)} has room for {most[member]:,}, and is given {times:,}", (name,)
        for p, r in plain.blocking(plain.choices(pairs)):
            pair = proposers[p], receivers[r]
            yield f"{brief(pair[0])} and {brief(pair[1])} would both rather be together", pair

    def search(self) -> Iterator[Found]:
        plain, (proposers, receivers) = Definition(self.market), self.market.names()
        ends = (
            self.numbers[self.parts.present(end) == 1].tolist() for end in (self.system.low, self.system.high)
        )
        for choices in plain.stable(*((None, None) if self.is_whole else map(plain.choices, ends))):
            yield [(proposers[p], receivers[r]) for p, r in plain.pairs(choices)], choices
