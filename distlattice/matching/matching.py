"""``Matching``: a plane graph and a word, from which the edges follow on demand."""

from typing import Any

from ..planar.element import Dimers
from ..planar.encoding import Encoding
from ..support.errors import DistLatticeError
from .plane import Edge, PlaneGraph


class Matching(Dimers):
    """A perfect matching of a plane graph, as a ``MatchingLattice`` gives it.

    Matchings are immutable, and equal when their edges and the embeddings of their graphs are.
    ``x <= y`` says that flips up lead from x to y; ``x & y`` is the meet and ``x | y`` the join.
    """

    __slots__ = ()
    _home: PlaneGraph
    _home_key = "graph"

    def __init__(self, *_: Any) -> None:
        raise DistLatticeError("a Matching comes from its lattice: MatchingLattice(graph).from_edges(edges)")

    @property
    def edges(self) -> frozenset[Edge]:
        """The matched edges, each as ``graph.edges()`` gives it."""
        return self._home.bands.union(self._bytes)

    def __repr__(self) -> str:
        return f"<Matching of {len(self._home.nodes):,} nodes: {self._spelled}>"

    @property
    def _encoding(self) -> Encoding:
        return self._home.encoding

    def _foreign(self, home: PlaneGraph) -> Exception:
        return DistLatticeError(
            "the matchings are of different graphs or embeddings: L.from_edges(m.edges) carries one over"
        )


def plane_of(matching: Matching) -> PlaneGraph:
    return matching._home
