"""``StableEngine``: between the ideals of a market's rotations and its ``StableMatching`` objects."""

from collections.abc import Iterator, Set
from contextlib import suppress
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from ..core.engine import Found
from ..core.members import Member, MemberEngine
from ..core.system import System
from ..core.weighting.parts import NEVER, Listed
from ..support.arrays import grouped
from ..support.errors import DistLatticeError, InfeasibleError, brief, some, witnessed
from ..support.lengths import not_too_long
from ..support.searches import levels, simple
from .direct import Definition, Pair, shortlisted
from .market import Market
from .rotations import rotations_of


class StableMatching(Member):
    """An element of a ``StableMatchingLattice``. It is immutable and hashable.

    ``m <= n`` says that no proposer does better in n. In ``m & n`` each proposer has the better of the two
    partners, and in ``m | n`` the worse.
    """

    __slots__ = ()

    @property
    def pairs(self) -> frozenset[Pair]:
        """The pairs ``(proposer, receiver)``, as a frozenset."""
        return self._home.part_sets.union(self._bytes)  # type: ignore[no-any-return]

    def _contents(self) -> frozenset[Pair]:
        return self.pairs

    def __repr__(self) -> str:
        return f"<StableMatching {some(list(self._home.members(self)), 8) or 'of nobody'}>"

    def __str__(self) -> str:
        return "\n".join(f"{proposer}\t{receiver}" for proposer, receiver in self._home.members(self))


class Pairs(Listed):
    """The stable pairs. A user may also name any other pair of a proposer and a receiver."""

    kind, listed_in = "pair", "L.pairs"
    market: Market

    def place(self, name: Any) -> int:
        with suppress(TypeError, ValueError):
            proposer, receiver = [] if isinstance(name, str | bytes | Set) else name
            if proposer in self.market.proposers and receiver in self.market.receivers:
                return self.position.get((proposer, receiver), NEVER)
        raise DistLatticeError(f"{brief(name)} is not a pair (proposer, receiver)")


class StableEngine(MemberEngine[StableMatching]):
    kind, unit_slack = StableMatching, True

    def __init__(self, market: Market, maker: type) -> None:
        table, found = rotations_of(market)
        self.market, self.numbers, self.ranks, self.broken = market, table[:, :2], table[:, 2:], found.broken
        size = int(found.goes.max(initial=-1)) + 1
        lower, upper = simple(size, found.lower, found.upper)
        # The rotations go level by level, so that a pair's two are near. The last item stands for none.
        site = np.append(np.argsort(np.argsort(levels(size, lower, upper), kind="stable")), size)
        self.ends = site[found.comes], site[found.goes], found.comes < 0
        super().__init__(System.of_order(size, site[lower], site[upper]), maker)

    @cached_property
    def parts(self) -> Pairs:
        proposers, receivers = list(self.market.proposers), list(self.market.receivers)
        parts = Pairs(((proposers[p], receivers[r]) for p, r in self.numbers.tolist()), self.ends)
        parts.market = self.market
        return parts

    @cached_property
    def sites(self) -> tuple[Any, ...]:
        pairs, cycles = self.parts.names(), (self.broken[own] for own in grouped(self.ends[1][self.broken]))
        return tuple(tuple(pairs[i] for i in np.roll(cycle, -cycle.argmin())) for cycle in cycles)

    def arguments(self) -> tuple[Any, ...]:
        return tuple(self.market)

    def spell(self, x: Any) -> bytes:
        given = x.pairs if isinstance(x, StableMatching) else x.items() if hasattr(x, "items") else x
        given = not_too_long(given, len(self.market.proposers), "pairs", InfeasibleError)
        if (word := self.made_of(given, "stable matching")) is not None:
            return word
        problem, witness = next(Definition(self.market).faults(list(dict.fromkeys(map(tuple, given)))))
        raise witnessed(InfeasibleError(f"this is no stable matching: {problem}"), witness)

    def search(self) -> Iterator[Found]:
        plain, pairs = Definition(shortlisted(self.market)), self.parts.names()
        least, most = (end and plain.choices(list(compress(pairs, end))) for end in self.limits())
        return ((plain.pairs(choices), choices) for choices in plain.stable(least, most))
