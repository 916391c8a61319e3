"""``PlaneGraph``: a user's graph, embedded and coloured. It is to a matching what a region is to a tiling."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np

from ..core.estimate import COUNT_HINT
from ..core.packed.bands import SetBands
from ..formats.molecules.formula import Formula, formula_of
from ..planar.embedding.drawing import drawing
from ..planar.embedding.rotation import Rotation, kasteleyn_signs
from ..planar.encoding import Encoding, minimal_matching
from ..planar.graph import Bipartite
from ..planar.hall import hall_witness, maximum_matching
from ..planar.kasteleyn import count as kasteleyn
from ..support.errors import DistLatticeError, InfeasibleError, NotTileableError, advising, brief, some
from ..support.jit import Array
from ..support.lengths import not_too_long
from ..support.reals import NotReal, Number, real
from ..support.work import Budget

Edge = tuple[Any, Any]


def _scalar(value: Any) -> Any:
    """Take the number out of an array without axes, which ``*=`` would change in place."""
    return value[()] if isinstance(value, np.ndarray) and not value.ndim else value


def _stored(value: Any) -> Number | None:
    """Convert an attribute for a pickle, to one of Python's numbers, which load without other libraries.

    A value that is no number may not pickle, so it becomes None. It is not dropped, since an edge without the
    attribute would weigh 1.
    """
    try:
        return real(value)
    except NotReal:
        return None


@dataclass(eq=False, repr=False)
class PlaneGraph:
    """A bipartite graph with its embedding and its colours, and the encoding of its matchings.

    The nodes are in the order of a sweep across the graph. The edges are as ``graph.edges()`` has them.

    The lattice takes its colours and its faces from the ``core``, which has the edges that are ``kept``. That
    is the graph itself, except in the subclass for graphs with odd cycles.
    """

    nodes: list[Any]
    rotation: Rotation
    black: Array
    outer: Array  # a face of each component that has an edge
    xy: Array | None  # the user's positions
    attributes: list[dict[Any, Any]]  # of the edges. They are the graph's own, except in a snapshot.
    mol: Any = None  # the RDKit molecule behind the graph, unless the user has given positions

    def snapshot(self) -> "PlaneGraph":
        """Copy the edges' attributes and the molecule, so that no later change to them has an effect."""
        nothing: dict[Any, Any] = {}
        copies = [dict(data) if data else nothing for data in self.attributes]
        values = chain.from_iterable(map(dict.values, filter(None, copies)))
        if any(issubclass(kind, np.ndarray) for kind in set(map(type, values))):
            copies = [{key: _scalar(value) for key, value in data.items()} for data in copies]
        return replace(self, attributes=copies, mol=copy(self.mol))

    @property
    def core(self) -> "PlaneGraph":
        return self

    @property
    def kept(self) -> Array:
        return np.ones(len(self.rotation.ends), np.bool_)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        ends = map(self.nodes.__getitem__, self.rotation.source.tolist())
        return tuple(zip(ends, ends))

    @cached_property
    def bands(self) -> SetBands[Edge]:
        """The bands whose union, for a packed word, is the set of its matched edges."""
        return self.encoding.bands(self.edges)

    @cached_property
    def points(self) -> Array:
        """The position of each node: the user's, or else that in a drawing of the embedding."""
        return drawing(self.rotation, self.outer) if self.xy is None else self.xy

    @cached_property
    def formula(self) -> Formula | None:
        """What a picture shows of the molecule, if the graph is one. It has no effect on the lattice."""
        return None if self.mol is None else formula_of(self.mol, self.nodes, self.edges)

    @cached_property
    def graph(self) -> Bipartite:
        return Bipartite(self.rotation.source[self.rotation.darts ^ 1], self.rotation.start, self.black)

    @cached_property
    def bounded(self) -> Array:
        """The faces that are not outer."""
        return np.delete(np.arange(self.rotation.faces), self.outer)

    @cached_property
    def sides(self) -> tuple[Array, Array]:
        """The faces to the left and right of each edge, from its black end: ``Encoding``'s tail and head."""
        return self.rotation.sides(self.outer, self.black[self.rotation.ends[:, 1]])

    @cached_property
    def negative(self) -> Array:
        """Kasteleyn's sign in each slot of ``graph``."""
        signs = kasteleyn_signs(self.rotation.lengths[self.bounded], *self.sides)
        return np.asarray(signs[self.rotation.darts >> 1])

    def count(self, budget: Budget) -> int:
        with advising(COUNT_HINT):
            return kasteleyn.count(self.graph, self.negative, budget)

    @cached_property
    def encoding(self) -> Encoding:
        """The encoding of the matchings as words. It raises ``NotTileableError`` if there is none."""
        core, (u, v) = self.core, self.rotation.ends.T
        if ((mate := maximum_matching(core.graph)) < 0).any():
            raise self._why_not(hall_witness(core.graph, mate))
        # A dropped edge keeps the outside on both of its sides, so no flip changes it.
        tail, head = sides = np.full((2, len(u)), faces := len(core.bounded), np.int32)
        sides[:, self.kept] = core.sides
        return Encoding(faces, tail, head, minimal_matching(faces, tail, head, mate[u] == v))

    @property
    def site_faces(self) -> Array:
        """The face of the core that names each site."""
        return np.asarray(self.core.bounded[self.encoding.leaders[:-1]])

    @cached_property
    def sites(self) -> tuple[tuple[Any, ...], ...]:
        rotation = self.core.rotation
        nodes = tuple(map(self.nodes.__getitem__, rotation.source[rotation.walks].tolist()))
        spans = list(pairwise(rotation.first.tolist()))
        return tuple(nodes[slice(*spans[face])] for face in self.site_faces.tolist())

    def places(self, edges: Any) -> Array:
        """Return the number of each of a user's edges, whose ends may come in either order."""
        if isinstance(edges, str | bytes) or not isinstance(edges, Iterable):
            raise DistLatticeError(f"expected a collection of edges (u, v), not {brief(edges)}")
        return np.array([self._place(edge) for edge in edges], np.intp)

    def word_of_edges(self, edges: Any) -> Array:
        """Return the word of a user's edges. If they are no perfect matching, the error names a bad node."""
        matched = np.zeros(len(self.edges), np.bool_)
        try:
            matched[self.places(not_too_long(edges, len(self.nodes) // 2, "edges"))] = True
        except DistLatticeError as error:
            raise InfeasibleError(f"this is no perfect matching: {error}") from None
        covered = np.bincount(self.rotation.ends[matched].ravel(), minlength=len(self.nodes))
        if (covered != 1).any():
            node = (covered > 1).argmax() if covered.max() > 1 else (covered == 0).argmax()
            how = f"{covered[node]} edges meet" if covered[node] else "no edge meets"
            raise InfeasibleError(f"this is no perfect matching: {how} the node {brief(self.nodes[node])}")
        return self.encoding.word(matched)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PlaneGraph):
            return NotImplemented
        return self is other or (self._shape == other._shape and self.nodes == other.nodes)

    def __hash__(self) -> int:
        return hash(self._shape)

    def __str__(self) -> str:
        return f"{len(self.nodes):,} nodes and {len(self.rotation.ends):,} edges"

    def __getstate__(self) -> dict[str, Any]:
        """Return the graph with its embedding, and those attributes that can serve as weights.

        The embedding is stored so that the words do not depend on networkx. A molecule is stored as its
        formula, which loads without RDKit.
        """
        weights = [
            {key: _stored(value) for key, value in data.items() if type(key) is str}
            for data in self.attributes
        ]
        arrays = {"ends": self.rotation.ends, "darts": self.rotation.darts, "black": self.black}
        state = arrays | {"outer": self.outer, "xy": self.xy, "nodes": self.nodes, "attributes": weights}
        return state | ({"formula": self.formula._asdict()} if self.formula else {})

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.rotation = Rotation(len(state["nodes"]), state["ends"], state["darts"])
        vars(self).update({key: state[key] for key in ("nodes", "black", "outer", "xy", "attributes")})
        self.formula = Formula(**state["formula"]) if "formula" in state else None

    @cached_property
    def _shape(self) -> tuple[bytes, ...]:
        """The rotation, the colours and the bounded faces as bytes. The words depend on nothing else."""
        return *(array.tobytes() for array in self.graph), self.bounded.tobytes()

    @cached_property
    def _number(self) -> dict[Edge, int]:
        return {edge: i for i, edge in enumerate(self.edges)}

    def _place(self, edge: Any) -> int:
        try:
            u, v = list[Any]() if isinstance(edge, str | bytes) else edge
            return self._number[u, v] if (u, v) in self._number else self._number[v, u]
        except (TypeError, ValueError, KeyError):
            hint = "" if self.mol is None else ", which has only the atoms that take a double bond"
            hint = ": edges come in a list such as [(u, v)]" if isinstance(edge, int) else hint
            raise DistLatticeError(f"{brief(edge)} is not an edge of the graph{hint}") from None

    def _why_not(self, nodes: Array) -> NotTileableError:
        witness, count = [self.nodes[node] for node in nodes.tolist()], len(nodes)
        reason = f"the node {brief(witness[0])} has no neighbour"
        if count > 1:
            neighbours = "1 neighbour" if count == 2 else f"{count - 1:,} neighbours"
            reason = f"the {count:,} nodes {some(witness)} have only {neighbours} between them"
        return NotTileableError(f"the graph has no perfect matching: {reason}", frozenset(witness))
