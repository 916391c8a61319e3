"""The symmetric words of a lattice, written with one letter for each orbit of sites.

A symmetry s permutes the sites, and keeps or reverses the order. So a symmetric word has ``w[s(v)] = w[v]``,
or ``w[s(v)] = top[v] - w[v]``. Take each irreducible as a Boolean variable. Then these equations and the
constraints are clauses of two literals. If such clauses have any solution, they still have one after every
choice that propagation does not refute. So no prefix is a dead end.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...support.arrays import Arcs, distinct_rows, first_connected, int32
from ...support.jit import Array
from ..system import Constraints, System


class Action(NamedTuple):
    """What a symmetry of the whole lattice does to its words."""

    target: Array  # the position to which each letter goes
    reverses: bool


@dataclass(frozen=True, eq=False)
class Quotient:
    """The symmetric words of the system ``whole``. The first letter of each orbit determines the others."""

    whole: System  # its bottom is all zeros
    orbit: Array  # for each letter, the number of its orbit
    mirrored: Array  # for each letter, whether it equals its top minus the letter of its orbit
    members: Arcs  # from an orbit to its letters, with the weight 1 if mirrored. A letter may be there twice.
    outline: System  # the orbits' bounds, and which are neighbours. Its constraints are not the quotient's.
    leaders: Array  # the letter that stands for each orbit of the outline

    def select(self, orbits: Array) -> "Quotient":
        """Return the quotient on these orbits, in this order. The other orbits must be frozen."""
        outline = replace(self.outline.select(orbits), largest=self.whole.largest)
        return replace(self, outline=outline, leaders=self.leaders[orbits])

    def span(self, k: int) -> tuple[int, int]:
        """Return the least and the greatest letter of the orbit k at which its members obey the constraints.

        Mirrored members fall as the others rise, so the members of one orbit can contradict each other.
        """
        positions, mirrored = self._members(k)
        plain, top = positions[~mirrored], int(self.whole.high[positions[0]])
        if not mirrored.any():
            return 0, top
        under = top - int(self.whole.greatest(plain, 0)[positions[mirrored]].min())
        over = int(self.whole.least(plain, top)[positions[mirrored]].max())
        return (under + 1) // 2, top - (over + 1) // 2

    def effects(self, k: int) -> tuple[Array, Array]:
        """Return how the letter of the orbit k bounds every orbit's letter, as ``System.effects`` does.

        As the orbit's letter rises, its plain members rise and its mirrored members fall.
        """
        positions, mirrored = self._members(k)
        whole, top = self.whole, self.whole.high[positions[0]]
        one, other = (
            np.stack([whole.least(positions[rising], top), -whole.greatest(positions[~rising], 0)], 1)
            for rising in (~mirrored, mirrored)
        )
        return one[self.leaders] - top, other[self.leaders]

    def near(self, orbits: Array) -> "Quotient":
        """Return a small quotient, as ``System.near`` does. It serves only ``span`` and ``effects``."""
        hull = self.whole.hull(np.flatnonzero(np.isin(self.orbit, self.orbit[self.leaders[orbits]])))
        place = np.full(self.whole.size, -1, np.int32)
        place[hull] = np.arange(len(hull))
        members, leaders = self.members._replace(end=place[self.members.end]), place[self.leaders[orbits]]
        whole = self.whole.select(hull)
        return replace(self, whole=whole, orbit=self.orbit[hull], members=members, leaders=leaders)

    def expanded(self, words: Array) -> Array:
        """Turn a batch of words with a letter for each orbit into words with a letter for each site."""
        letters = int32(words)[:, self.orbit]
        return np.where(self.mirrored, self.whole.high - letters, letters)

    def _members(self, k: int) -> tuple[Array, Array]:
        orbit = self.orbit[self.leaders[k]]
        own = slice(*self.members.start[orbit : orbit + 2])
        return self.members.end[own], self.members.weight[own] == 1


def quotient_by(whole: System, interval: System, actions: Sequence[Action]) -> Quotient | None:
    """Return the quotient of the words in ``interval`` that all actions fix, or None if there is none."""
    size, own = whole.size, np.arange(whole.size)
    # The node 2v is the letter v, and 2v + 1 is the top less that letter.
    images = [(2 * a.target + (side ^ a.reverses), 2 * own + side) for a in actions for side in (0, 1)]
    first = first_connected(2 * size, *map(np.concatenate, zip((own, own), *images)))
    leaders, orbit = np.unique(first[::2] // 2, return_inverse=True)
    nodes = np.flatnonzero(first % 2 == 0)
    member, mirrored, top = nodes // 2, nodes % 2, whole.high[nodes // 2]
    low, high = np.zeros(len(leaders), np.int32), whole.high[leaders]
    np.maximum.at(low, orbit[member], np.where(mirrored, top - interval.high[member], interval.low[member]))
    np.minimum.at(high, orbit[member], np.where(mirrored, top - interval.low[member], interval.high[member]))
    if (low > high).any() or (whole.high[first[::2] == first[1::2]] % 2).any():
        return None
    u, v, _ = whole.constraints()
    apart = orbit[u] != orbit[v]
    links = np.stack([orbit[u], orbit[v]], 1)[apart]
    links = links[distinct_rows(links)[0]].T
    outline = System(low, high, Constraints(len(low), links[0], links[1], 0 * links[0]), whole.largest)
    members = Arcs.build(len(leaders), orbit[member], member, mirrored)
    return Quotient(whole, orbit, first[::2] % 2 == 1, members, outline, leaders)
