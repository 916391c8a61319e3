"""``Conditions``: some parts that an element must have or lack, and the words that meet them.

A word w has a part ``c + w[u] - w[v]`` times. So a condition fixes the difference of two letters, which is a
pair of constraints like any other.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, InfeasibleError, big, brief, some, witnessed
from ...support.jit import Array
from ...support.lengths import not_endless
from ..system import System
from ..tightening import Problem, Tight, tied
from .parts import NEVER, Parts


@dataclass(frozen=True, eq=False)
class Conditions:
    """The places of some parts, and how often an element must have each."""

    places: Array = field(default_factory=lambda: np.empty(0, np.intp))
    times: Array = field(default_factory=lambda: np.empty(0, np.int32))

    @classmethod
    def of(cls, parts: Parts, having: Any, lacking: Any = ()) -> "Conditions":
        """Check a user's parts. Raise ``InfeasibleError`` if a wanted one is known to be in no element."""
        if parts.binary and isinstance(having, dict) and {0} & set(filter(np.isscalar, having.values())):
            raise DistLatticeError(f"expected a collection of {parts.kind}s, not the values {brief(having)}")
        if not parts.binary and not _is_empty(lacking):
            raise DistLatticeError(
                f"the elements in which a {parts.kind} lacks a value need form no lattice: give its value, "
                "as in where({v: 2}), or take an interval"
            )
        having, lacking = (not_endless(given, f"{parts.kind}s") for given in (having, lacking))
        wanted = cls() if _is_empty(having) else cls(*parts.wanted(having))
        banned = cls().places if _is_empty(lacking) else np.setdiff1d(parts.find(lacking), NEVER)
        if NEVER in wanted.places:
            never = [name for name in having if NEVER in parts.find([name])]
            problem = f"no element of this lattice has the {parts.kind} {brief(never[0])}"
            raise witnessed(InfeasibleError(problem), never[:1])
        return wanted + cls(banned, np.zeros(len(banned), np.int32))

    def __len__(self) -> int:
        return len(self.places)

    def __add__(self, other: "Conditions") -> "Conditions":
        return Conditions(np.append(self.places, other.places), np.append(self.times, other.times))

    def __getitem__(self, chosen: Array) -> "Conditions":
        return Conditions(self.places[chosen], self.times[chosen])

    def ties(self, system: System, parts: Parts) -> tuple[Array, Array, Array]:
        """Give arrays u, v and d, such that the conditions say ``w[v] - w[u] == d``, as ``Parts.ends`` does.

        A difference that no word has is cut short, so that it fits an array of integers.
        """
        (u, v, c), beyond = (end[self.places] for end in parts.ends()), system.largest + 1
        return u, v, (c.astype(object) - self.times).clip(-beyond, beyond).astype(np.int64)

    def solved(self, system: System, parts: Parts) -> Tight:
        """Find the words that meet the conditions, as a new system whose variables are the old letters.

        If there is none, the ``InfeasibleError`` names some conditions that clash.
        """

        def refusal(_: Problem, cycle: list[int]) -> Exception:
            clashing = self[np.unique([arc % len(self) for arc in cycle if arc < 2 * len(self)])]
            error = InfeasibleError(f"no element of this lattice {clashing.spelled(parts)}")
            return witnessed(error, dict.fromkeys(clashing.names(parts)))

        return tied(system, self.ties(system, parts), system.low, system.high, refusal)

    def names(self, parts: Parts) -> list[Any]:
        return list(map(parts.name, self.places.tolist()))

    def sides(self, parts: Parts) -> tuple[list[Any], list[Any]]:
        """Name the binary parts that an element must have, and those that it must lack."""
        return self[self.times == 1].names(parts), self[self.times == 0].names(parts)

    def spelled(self, parts: Parts) -> str:
        """Write the conditions as what an element does: it has some parts, and lacks others."""
        if not parts.binary:
            values = list(zip(self.names(parts), self.times.tolist()))
            return "has " + some(values, spell=lambda item: f"x[{brief(item[0])}] = {big(item[1])}")
        return " and ".join(
            f"{verb} the {parts.kind}{'s' * (len(names) > 1)} {some(names)}"
            for verb, names in zip(("has", "lacks"), self.sides(parts))
            if names
        )


def _is_empty(given: Any) -> bool:
    return isinstance(given, tuple | list | set | dict) and not given
