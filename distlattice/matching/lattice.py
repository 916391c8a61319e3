"""``MatchingLattice``: the perfect matchings of a plane bipartite graph, ordered by flips (Propp)."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import networkx as nx

from ..core.lattice import DistributiveLattice
from ..planar.determinants import Determinants
from ..support.jit import Array
from ..support.limits import MAX_MEMORY, MAX_SECONDS, Size
from ..support.work import Budget
from . import small
from .engine import MatchingEngine
from .from_networkx import embed
from .matching import Matching
from .plane import Edge, PlaneGraph


class MatchingLattice(DistributiveLattice[Matching]):
    """The perfect matchings of a plane graph, ordered by flips around its faces.

    For a molecule they are its Kekulé structures, and the Hasse diagram is its resonance graph. A site is a
    bounded face, as the tuple of its nodes.

    Parameters
    ----------
    graph : networkx.Graph or networkx.PlanarEmbedding
        A planar graph, with any hashable nodes. It must be bipartite, or become so without the edges that no
        perfect matching uses. Later changes to it or to its attributes do not reach the lattice.
    pos : mapping, networkx.PlanarEmbedding or False, optional
        A point (x, y) for each node, such that no two straight edges cross. By default the nodes' attribute
        ``pos``, which False ignores. Without points or an embedding, networkx's planarity test finds one.
    outer : iterable of nodes, optional
        The nodes around the face that never flips. By default it is the unbounded face of the drawing, or
        else a longest face.
    order : iterable of sites, optional
        All sites, in the order wanted for the letters of a word. By default they sweep across the graph.

    Raises
    ------
    NotPlaneBipartiteError
        If the edges that the matchings use have an odd cycle, or the graph is not planar, or it crosses
        itself in ``pos``.
    NotTileableError
        If it has no perfect matching.
    DistLatticeError
        If it has a loop or parallel edges, a node lacks its position, or ``outer`` is no face.

    Examples
    --------
    >>> import distlattice as dl
    >>> L = dl.MatchingLattice(dl.benzenoid("333333"))  # coronene
    >>> L.count(), L.count_by_covers()
    (20, [1, 8, 9, 2])
    """

    _engine: Determinants[Matching]

    def __init__(
        self,
        graph: "nx.Graph",
        pos: Any = None,
        outer: Iterable[Any] | None = None,
        order: Iterable[tuple[Any, ...]] | None = None,
    ) -> None:
        plane = graph if isinstance(graph, PlaneGraph) else embed(graph, pos, outer).snapshot()
        self._engine = self._origin = MatchingEngine(plane, order)

    @property
    def edges(self) -> tuple[Edge, ...]:
        """Every edge of the graph, once, as and where ``graph.edges()`` first gives it."""
        return self._origin.plane.edges

    def from_edges(self, edges: Iterable[Edge]) -> Matching:
        """Find the element that has these edges.

        Parameters
        ----------
        edges : iterable of edges
            Each edge is a pair of nodes, in either order.

        Returns
        -------
        Matching
            The perfect matching made of them.

        Raises
        ------
        InfeasibleError
            If they are no perfect matching, or one outside this interval.
        """
        origin = self._origin
        matching = origin.element(origin.from_encoding(origin.plane.word_of_edges(edges)))
        self._engine.word(matching)
        return matching

    def edge_masks(self, words: Any) -> Array:
        """Turn a batch of words into their edges.

        Parameters
        ----------
        words : array_like
            A word in each row. A batch from ``words(columns=True)`` is the fastest.

        Returns
        -------
        ndarray of bool
            A row for each word and a column for each of ``edges``, true where the edge is matched.

        Raises
        ------
        InfeasibleError
            If a row is no word of this lattice.
        """
        return self._engine.masks(words)

    def heights(self, m: Matching, flow: Any = None) -> dict[tuple[Any, ...], float]:
        """Find the height function of a matching, on the faces. A flip up adds 1 at its site.

        Seen from its black end, an edge has on its left the height on its right, plus 1 if it is matched,
        minus its flow. In the bottom of the whole lattice, the first site of each piece has the height 0.
        A piece is a set of faces that can be reached from each other without crossing the outer face.

        Parameters
        ----------
        m : Matching
            An element of this lattice.
        flow : mapping, callable, array_like or str, optional
            A number of any sign for each edge, in the forms that ``distribution`` takes for weights. A
            mapping gives 0 where it is silent, and an attribute must be on every edge. The flow must add up
            to 1 at each node off the outer face, as ``distribution().probabilities()`` does. By default it is
            1/d on each edge, if all those nodes have the degree d.

        Returns
        -------
        dict
            A float for each of ``sites``. An interval or a ``where`` gives the heights of the whole lattice.

        Raises
        ------
        DistLatticeError
            If the flow does not add up to 1 at a node, or none is given and the degrees differ.
        InfeasibleError
            If ``m`` is no element of this lattice.

        Examples
        --------
        >>> import networkx as nx
        >>> L = MatchingLattice(nx.ladder_graph(3))
        >>> [list(L.heights(m).values()) for m in L]
        [[0.0, -0.25], [0.0, 0.75], [1.0, 0.75]]
        """
        word = self._engine.word(m)
        return self._engine.named_heights(lambda: word, flow)

    def probability(
        self, edges: Iterable[Edge], *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS
    ) -> Fraction:
        """Find the exact probability that a uniform random element has some edges.

        For one bond of a molecule, that is its Pauling bond order.

        Parameters
        ----------
        edges : iterable of edges
            Each edge is a pair of nodes, in either order.
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        Fraction
            The share of the elements that have all of them.

        Raises
        ------
        DistLatticeError
            If a pair is no edge of the graph.
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.

        Examples
        --------
        >>> import networkx as nx
        >>> MatchingLattice(nx.ladder_graph(3)).probability([(0, 3)])
        Fraction(2, 3)
        """
        return super().probability(edges, max_memory=max_memory, max_seconds=max_seconds)

    def _arguments(self) -> tuple[Any, ...]:
        return self._origin.plane, None, None, None if self._origin.order is None else self._origin.sites


def count_matchings(
    graph: "nx.Graph", pos: Any = None, *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS
) -> int:
    """Count the perfect matchings of any planar graph exactly, by Kasteleyn's determinant or Pfaffian.

    Parameters
    ----------
    graph : networkx.Graph or networkx.PlanarEmbedding
        A planar graph, with any hashable nodes. It need not be bipartite.
    pos : mapping, networkx.PlanarEmbedding or False, optional
        As for ``MatchingLattice``. The count does not depend on it.
    max_memory : int or str
        The most bytes that the work may take.
    max_seconds : int or float
        The longest that the work may be predicted to take.

    Returns
    -------
    int
        The number of perfect matchings, which is 0 if there is none.

    Raises
    ------
    NotPlaneBipartiteError
        If the graph is not planar, or crosses itself in ``pos``.
    LimitError
        If the work needs more than ``max_memory`` or ``max_seconds``.

    Examples
    --------
    >>> import networkx as nx
    >>> count_matchings(nx.hypercube_graph(3))
    9
    """
    budget = Budget.of(max_memory, max_seconds)
    found = small.count(graph, pos, budget)
    return embed(graph, pos).count(budget) if found is None else found
