"""``DimerSublattice``: the matchings under conditions, which are all matchings of a graph with fewer edges.

Kasteleyn's signs serve that graph too. But its own lattice would have another order, if the lost edges leave
one piece inside another. So the words come from the ``Sublattice``, and only the counts from the graph.
"""

from functools import cached_property
from typing import TypeVar

import numpy as np

from ..core.sublattice import Sublattice
from ..support.jit import Array
from .determinants import Determinants
from .encoding import Encoding
from .graph import Bipartite

E = TypeVar("E")


class DimerSublattice(Sublattice[E], Determinants[E]):
    @cached_property
    def encoding(self) -> Encoding:  # type: ignore[override]
        return Encoding(self.system.size, *self.parts.ends(), single=True)

    def banned(self) -> Array:
        """Mark the edges that the conditions forbid: those that are lacking, and the rivals of the others."""
        graph = self.origin.signed_graph()[0]
        places, times = self.conditions.places, self.conditions.times
        banned = np.zeros(self.parts.count, np.bool_)
        banned[places[times == 0]] = True
        banned[graph.rivals(self.slot_edges(), places[times == 1])] = True
        return banned

    def signed_graph(self) -> tuple[Bipartite, Array]:
        graph, negative = self.origin.signed_graph()
        neighbour = np.where(self.banned()[self.slot_edges()], np.int32(-1), graph.neighbour)
        return graph._replace(neighbour=neighbour), negative

    def slot_edges(self) -> Array:
        return np.asarray(self.origin.slot_edges())
