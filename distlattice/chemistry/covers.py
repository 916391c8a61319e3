"""The Clar covers of any graph, by a sweep across its atoms. It needs no lattice."""

import math
from collections.abc import Iterator
from operator import add, lshift

import numpy as np

from ..matching.plane import PlaneGraph
from ..planar import sweep
from ..planar.blossoms import Matcher
from ..planar.embedding.rotation import sweep_order
from ..planar.rings import Ring, edges_of, rings
from ..support import timings
from ..support.jit import Array
from ..support.progress import track
from ..support.work import Budget, Cost

Pieces = tuple[Array, list[Ring]]  # which bonds may be double, and the six-rings that may be sextets
SEXTET = 6  # atoms
LAYERS = 3  # of memory: one layer of the sweep, and the next, which may be twice as large


def six_rings(plane: PlaneGraph, among: Array) -> Iterator[tuple[Ring, list[int]]]:
    """Yield the nodes and the edges of each six-ring whose edges are all ``among`` these."""
    ends = plane.rotation.ends
    number = dict(zip(map(frozenset, ends[among].tolist()), np.flatnonzero(among).tolist()))
    for ring in rings(len(plane.nodes), ends, SEXTET):
        if len(edges := edges_of(ring, number)) == SEXTET:
            yield ring, edges


def _pieces(plane: PlaneGraph) -> Pieces:
    ends = plane.rotation.ends
    used = Matcher(len(plane.nodes), ends).may_alternate(ends)
    return used, [ring for ring, _ in six_rings(plane, used)]


class Covers:
    """The bonds and the six-rings of a graph that has a perfect matching, as the ``parts`` of a sweep.

    Bonds that are plainly never double are left out. That often parts the graph, and keeps the sweep narrow.
    A lattice knows its own ``pieces``, which also keep the sweep to its conditions.
    """

    def __init__(self, plane: PlaneGraph, budget: Budget, pieces: Pieces | None = None) -> None:
        size, ends, self.budget = len(plane.nodes), plane.rotation.ends, budget
        used, hexagons = pieces or _pieces(plane)
        self.parts = [*map(tuple, ends[used].tolist()), *hexagons]
        place = np.argsort(sweep_order(size, ends[used])).tolist()
        self.begun: list[list[tuple[int, int]]] = [[] for _ in place]  # each part's bits, and its number
        for number, part in enumerate(self.parts):
            first = min(place[node] for node in part)
            self.begun[first].append((sum(1 << place[node] - first for node in part), number))

    def by_sextets(self) -> list[int]:
        """Count the covers by their sextets. A value holds all coefficients, each in a field of bits."""
        field = math.prod(len(own) or 1 for own in self.begun).bit_length()
        gains = [field * (len(part) == SEXTET) for part in self.parts]
        total = self._swept(gains, 1, lshift, add)
        return [total >> shift & 2**field - 1 for shift in range(0, total.bit_length(), field)]

    def with_most_sextets(self) -> tuple[list[Ring], list[Ring]]:
        """Find the double bonds of a Kekulé structure, and as many sextets in it as any structure has.

        A value has a bit for each part of its cover, and above those its number of sextets.
        """
        count = len(self.parts)
        gains = [(len(part) == SEXTET) << count | 1 << number for number, part in enumerate(self.parts)]
        best = self._swept(gains, 0, add, max)
        chosen = [part for number, part in enumerate(self.parts) if best >> number & 1]
        bonds = [part[i : i + 2] for part in chosen for i in range(0, len(part), 2)]
        return bonds, [part for part in chosen if len(part) == SEXTET]

    def _swept(self, gains: list[int], start: int, extend: sweep.Operation, merge: sweep.Operation) -> int:
        """Sweep, and stop as soon as the states pass the budget. Their number is not known beforehand."""
        parts = [[(nodes, gains[number]) for nodes, number in own] for own in self.begun]
        states = 0
        for values in track(sweep.layers(parts, start, extend, merge), "sweeping", len(parts)):
            states += len(values)
            each = sweep.STATE_BYTES + max(values.values()).bit_length() / 8
            memory, seconds = LAYERS * len(values) * each, states * timings.SWEEP_STATE
            self.budget.check(Cost("the sweep for Clar covers", memory, seconds, least=True))
        return values[0]
