"""The height function of a perfect matching, on the bounded faces of its plane graph.

A matching, as 1 on its edges and 0 on the others, adds up to 1 at each node. If a *flow* does so too, their
difference is the gradient of a function on the faces. Seen from its black end, an edge has the height
``matched - flow`` more on its left than on its right. No path crosses the outer face, so the flow is free at
the nodes around it, and each *piece* of faces that edges join has a constant of its own.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ..core.weighting.given import along
from ..core.weighting.parts import Parts
from ..planar import dual
from ..support.arrays import first_connected, int32
from ..support.errors import DistLatticeError, brief, witnessed
from ..support.jit import Array
from ..support.reals import NotReal, real
from .plane import PlaneGraph

TOLERANCE = 1e-7  # of a flow's sum at a node. It admits single precision.
SUCH_AS = "such as flow=D.probabilities() for D = L.distribution()"


class FaceHeights:
    """The heights at a graph's sites, from its words. ``order`` is that of a ``DimerEngine``.

    A site of several faces has the height of the face that names it.
    """

    def __init__(self, plane: PlaneGraph, parts: Parts, order: Array | None) -> None:
        self.plane = plane
        self.parts = parts
        self.rotation = plane.core.rotation
        self.minimal = plane.encoding.minimal[plane.kept]
        faces = plane.encoding.leaders[:-1]
        self.site_faces = faces if order is None else faces[order]
        self.forest = DualForest(len(plane.core.bounded), *plane.core.sides, self.site_faces)

    def of_bottom(self, flow: Any) -> tuple[Array, int]:
        """Check a user's flow. Return the bottom's height at each site, as numerators and a denominator."""
        if flow is None:
            return self._by_default
        values = _as_floats(self.parts, along(self.parts, flow, "flow", 0))[self.plane.kept]
        self._check_sums(values)
        return self.forest.integral(self.minimal - values)[self.site_faces], 1

    @cached_property
    def _by_default(self) -> tuple[Array, int]:
        """The result for the flow 1/d. Its numerators are integers, so equal heights are equal floats."""
        degree = self._common_degree()
        return self.forest.integral(degree * self.minimal - 1.0)[self.site_faces], degree

    @cached_property
    def _inner_nodes(self) -> Array:
        """The nodes off the outer faces."""
        is_inner = np.ones(self.rotation.size, np.bool_)
        is_inner[self.rotation.source[np.isin(self.rotation.face, self.plane.core.outer)]] = False
        return np.flatnonzero(is_inner)

    def _common_degree(self) -> int:
        """Find the degree of all inner nodes. If there are none, take that of the grid that would fit."""
        degrees = np.diff(self.rotation.start)
        inner = self._inner_nodes
        if not len(inner):
            has_only_squares = (self.rotation.lengths[self.plane.core.bounded] == 4).all()
            return 4 if has_only_squares else int(degrees.max())
        first = inner[0]
        others = inner[degrees[inner] != degrees[first]]
        if len(others):
            names = self.plane.nodes[first], self.plane.nodes[others[0]]
            problem = (
                f"this graph has no default flow, since off the outer face the node {brief(names[0])} has "
                f"the degree {degrees[first]:,} and {brief(names[1])} has {degrees[others[0]]:,}"
                f"{self._proviso}. Give a flow that adds up to 1 at each such node, {SUCH_AS}."
            )
            raise witnessed(DistLatticeError(problem), names)
        return int(degrees[first])

    def _check_sums(self, flow: Array) -> None:
        inner = self._inner_nodes
        sums = np.bincount(self.rotation.source, flow.repeat(2), self.rotation.size)[inner]
        wrong = np.flatnonzero(abs(sums - 1) > TOLERANCE)
        if len(wrong):
            node = self.plane.nodes[inner[wrong[0]]]
            problem = (
                f"the flow adds up to {sums[wrong[0]]:.10g} at the node {brief(node)}{self._proviso}. "
                f"Give one that adds up to 1 at each node off the outer face, {SUCH_AS}."
            )
            raise witnessed(DistLatticeError(problem), [node])

    @property
    def _proviso(self) -> str:
        """What a message adds for a graph with odd cycles, whose dropped edges lie between no two faces."""
        return "" if self.plane.core is self.plane else ", without the edges that no matching uses"


class DualForest:
    """A spanning tree of each piece of the bounded faces, whose root is the piece's first of ``roots``.

    ``tail`` and ``head`` give the two faces of each edge, and the number ``faces`` stands for the outer ones.
    """

    def __init__(self, faces: int, tail: Array, head: Array, roots: Array) -> None:
        inner = np.flatnonzero((tail < faces) & (head < faces))
        piece = first_connected(faces, tail[inner], head[inner])
        roots = roots[np.unique(piece[roots], return_index=True)[1]]
        # Each root gets a link to the outer face, in place of all the edges that lead there.
        tails = int32(np.append(roots, tail[inner]))
        heads = int32(np.append(np.full(len(roots), faces), head[inner]))
        face, link = dual.spanning_tree(faces, tails, heads).T
        self.parent = np.full(faces + 1, faces)
        self.parent[face] = tails[link] + heads[link] - face
        is_edge = link >= len(roots)
        self.children = face[is_edge]
        self.edges = inner[link[is_edge] - len(roots)]  # from each child to its parent
        self.signs = np.where(tail[self.edges] == self.children, 1, -1)

    def integral(self, rises: Array) -> Array:
        """Return the function on the faces that is 0 at the roots, and rises so from each head to its tail.

        It sums along the paths to the roots by pointer jumping, which also keeps the rounding small.
        """
        sums = np.zeros(len(self.parent))
        sums[self.children] = self.signs * rises[self.edges]
        ancestor = self.parent
        while (ancestor != ancestor[-1]).any():
            sums += sums[ancestor]
            ancestor = ancestor[ancestor]
        return sums[:-1]


def _as_floats(parts: Parts, values: Array) -> Array:
    """Convert a flow to floats, or raise an error that names an edge on which it is no finite number."""
    is_plain = values.dtype.kind in "biuf" and values.itemsize <= 8
    if is_plain or set(map(type, values)) <= {float}:
        floats = values.astype(np.float64)
    else:
        floats = np.fromiter(map(_float_or_nan, values), np.float64)
    bad = np.flatnonzero(~np.isfinite(floats))
    if len(bad):
        edge = parts.name(bad[0])
        given = brief(values.item(bad[0]))
        problem = f"the flow on the edge {brief(edge)} must be a real number that a float holds, not {given}"
        raise witnessed(DistLatticeError(problem), [edge])
    return floats


def _float_or_nan(value: Any) -> float:
    try:
        return float(real(value))
    except (NotReal, OverflowError):
        return math.nan
