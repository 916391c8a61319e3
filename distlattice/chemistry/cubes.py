"""The Clar covers of a lattice, as its cubes in which only six-rings flip.

A six-ring is a site unless it is the outer face, or has something inside it. Such a *hoop* flips all the
sites inside it at once. Each set of hoops that can be sextets together is a *case*. Its covers are the cubes
of a sublattice, in which those hoops alternate and have room to flip up.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from ..core.engine import Engine
from ..core.structure import antichains
from ..core.system import System
from ..core.tightening import Tight, tied
from ..matching.matching import Matching
from ..planar.rings import Ring
from ..support import timings
from ..support.arrays import first_connected
from ..support.errors import InfeasibleError
from ..support.jit import Array
from ..support.progress import track
from ..support.work import Budget, Cost
from .covers import Pieces, six_rings

WHAT = "deciding the six-rings that are no sites"


class Hoop(NamedTuple):
    """A six-ring that is no site."""

    ring: Ring
    inside: Array  # the sites that rise when it flips up
    doubles: Array  # the three edges that it loses then


class Case(NamedTuple):
    """Some hoops, and the words in which they can all flip up."""

    hoops: tuple[Hoop, ...]
    frame: Tight


class Cubes:
    """The six-rings of a lattice of Kekulé structures: the ring of each site that is one, and the others."""

    def __init__(self, engine: Engine[Matching]) -> None:
        self.engine, self.system = engine, engine.system
        self.tail, self.head, self.minimal = engine.parts.ends()
        self.ring_at: dict[int, Ring] = {}
        self.others: list[tuple[Ring, list[int]]] = []  # with their edges
        tail, head, size = self.tail, self.head, self.system.size
        is_free, apart = np.append(self.system.high > self.system.low, False), tail != head
        edges_at = np.bincount(np.append(tail[apart], head[apart]), minlength=size + 1).tolist()
        self.changes = apart & (is_free[tail] | is_free[head])  # for each edge
        for ring, edges in six_rings(engine.origin.plane, self.changes):
            beside_all = set.intersection(*({tail.item(edge), head.item(edge)} for edge in edges))
            if sites := [site for site in beside_all - {size} if edges_at[site] == len(ring)]:
                self.ring_at[sites[0]] = ring
            else:
                self.others.append((ring, edges))
        self.among = np.isin(np.arange(size), list(self.ring_at))

    def pieces(self) -> Pieces:
        """Say which bonds are ever double, and list the six-rings whose bonds all change."""
        at_bottom = self.engine.parts.present(self.system.low) > 0
        return self.changes | at_bottom, [*self.ring_at.values(), *(ring for ring, _ in self.others)]

    def seconds(self, cases: float) -> float:
        """Predict how long it takes to find so many cases, and the largest cube of each."""
        return cases * (timings.CLAR_CASE + self.system.size * timings.CLAR_CASE_SITE)

    def by_sextets(self, budget: Budget) -> list[int]:
        """Count the covers by their sextets."""
        unhurried = budget._replace(patience=math.inf)
        if not self.others:
            return antichains.by_dimension(self.system, self.engine.quick_count(), unhurried, self.among)
        count, total = self.engine.quick_count(), fmpz_poly([1])
        for cases in self._cases_by_factor(budget):
            terms = fmpz_poly()
            for hoops, frame in cases:
                counts = antichains.by_dimension(frame.system, count, unhurried, self._among(frame))
                terms += fmpz_poly([0] * len(hoops) + counts)
            total *= terms
        return list(map(int, total.coeffs()))

    def with_most_sextets(self, budget: Budget) -> tuple[Matching, list[Ring]]:
        """Find a Kekulé structure, and as many sextets in it as any structure has."""
        if not self.others:
            word, sites = antichains.largest_cube(self.system, self.among)
            return self.engine.element(word), [self.ring_at[site] for site in sites.tolist()]
        word, sextets = self.system.low, []
        for cases in self._cases_by_factor(budget):
            own_word, rings = max(map(self._best_of, cases), key=lambda best: len(best[1]))
            word = np.maximum(word, own_word)
            sextets += rings
        return self.engine.element(word), sextets

    def _best_of(self, case: Case) -> tuple[Array, list[Ring]]:
        """Return the word and the sextets of a case's best cover."""
        hoops, frame = case
        word, sites = antichains.largest_cube(frame.system, self._among(frame))
        rings = [self.ring_at[site] for site in frame.leaders[sites].tolist()]
        return frame.values(word), rings + [hoop.ring for hoop in hoops]

    def _among(self, frame: Tight) -> Array:
        """Say which sites of a case are six-rings. One that is tied to another site cannot flip alone."""
        members = np.bincount(frame.site, minlength=frame.system.size + 1)[:-1]
        return np.asarray(self.among[frame.leaders] & (members == 1))

    def _cases_by_factor(self, budget: Budget) -> Iterator[Iterator[Case]]:
        """Yield the cases of each independent part of the lattice. Their number shows only on the way."""
        tried = 0

        def cases(factor: System, chosen: tuple[Hoop, ...], hoops: list[Hoop]) -> Iterator[Case]:
            """Yield the case of the ``chosen`` hoops, and all that add some of the other ``hoops`` to it."""
            nonlocal tried
            tried += 1
            if (frame := self._frame(factor, chosen)) is None:
                return
            least = max(tried, 2 ** len(chosen))  # each subset of a case is a case
            budget.check(Cost(WHAT, 0, self.seconds(least), least=True))
            for at, hoop in enumerate(hoops):
                apart = [other for other in hoops[at + 1 :] if set(other.ring).isdisjoint(hoop.ring)]
                yield from cases(factor, (*chosen, hoop), apart)
            yield Case(chosen, frame)

        budget.check(Cost(WHAT, 0, self.seconds(len(self.others)), least=True))
        for factor, hoops in self._factors(list(self._hoops())):
            yield track(cases(factor, (), hoops), "deciding rings")

    def _hoops(self) -> Iterator[Hoop]:
        """Yield the six-rings that are no sites, and that are sextets in some cover."""
        size = self.system.size
        for ring, edges in track(self.others, "trying rings", len(self.others)):
            side = first_connected(size + 1, np.delete(self.tail, edges), np.delete(self.head, edges))
            inside = side != side[size]
            if (inside[self.tail[edges]] != inside[self.head[edges]]).all():
                hoop = Hoop(ring, np.flatnonzero(inside), np.array(edges)[inside[self.head[edges]]])
                if self._frame(self.system, (hoop,)) is not None:
                    yield hoop

    def _factors(self, hoops: list[Hoop]) -> Iterator[tuple[System, list[Hoop]]]:
        """Split the lattice into independent intervals from its bottom, each with its hoops.

        All that has no hoop is one interval.
        """
        system, (u, v, c) = self.system, self.system.constraints()
        binding = system.high[v] - system.low[u] > c
        links = [(u[binding], v[binding])]
        for hoop in hoops:
            touched = np.setdiff1d(np.append(hoop.inside, self.tail[hoop.doubles]), system.size)
            links.append((touched[1:], touched[:-1]))
        factor = first_connected(system.size, *map(np.concatenate, zip(*links)))
        hoops_of: dict[int, list[Hoop]] = {}
        for hoop in hoops:
            hoops_of.setdefault(factor.item(hoop.inside[0]), []).append(hoop)
        factor[~np.isin(factor, list(hoops_of))] = -1
        for name in np.unique(factor).tolist():
            high = np.where(factor == name, system.high, system.low)
            yield system.between(system.low, high), hoops_of.get(name, [])

    def _frame(self, factor: System, hoops: tuple[Hoop, ...]) -> Tight | None:
        """Find the words in which these hoops can all flip up, or return None if there is none."""
        high = factor.high.copy()
        for hoop in hoops:
            high[hoop.inside] -= 1
        doubles = np.array([hoop.doubles for hoop in hoops], np.intp).ravel()
        ties = self.tail[doubles], self.head[doubles], self.minimal[doubles].astype(np.int64) - 1
        try:
            return tied(factor, ties, factor.low, high)
        except InfeasibleError:
            return None
