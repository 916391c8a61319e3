"""From a networkx graph to a ``PlaneGraph``, or to the reason why it is none."""

import math
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from fractions import Fraction
from itertools import chain, compress, islice
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..formats.molecules.conjugation import molecule_of
from ..planar.embedding import crossings
from ..planar.embedding.points import Points, inverted
from ..planar.embedding.rotation import Rotation, odd_cycles, search, sweep_order
from ..support.arrays import counting_sort, int32
from ..support.errors import DistLatticeError, NotPlaneBipartiteError, brief, some
from ..support.jit import Array
from ..support.lengths import not_too_long
from ..support.nesting import check_depth
from ..support.reals import WHOLE, NotReal, Number, is_rounded, real
from ..support.searches import Search
from . import planarity
from .odd import OddGraph
from .plane import PlaneGraph

IGNORE = "To ignore the positions, set pos=False (--ignore-pos)."


class Numbered(NamedTuple):
    """A graph as the list of its nodes, and a row of two places in that list for each edge."""

    nodes: list[Any]
    ends: Array

    def in_order(self, order: Array) -> "Numbered":
        return Numbered(list(map(self.nodes.__getitem__, order.tolist())), inverted(order)[self.ends])

    def named(self, nodes: Iterable[int]) -> tuple[Any, ...]:
        return tuple(self.nodes[node] for node in nodes)


def embed(graph: Any, pos: Any = None, outer: Any = None) -> PlaneGraph:
    """Check a user's graph, colour it, and find its rotation and its outer faces.

    The nodes get numbers along a sweep, which keeps determinants and decision diagrams narrow.
    """
    numbered, attributes = _numbered(graph)
    points = _positions(graph, numbered.nodes, pos)
    if points is None:
        order = sweep_order(len(numbered.nodes), numbered.ends)
    else:
        order = (grid := crossings.reading_grid(points, numbered.ends)).order
    numbered = numbered.in_order(order)
    forest = search(len(order), numbered.ends)
    odd, wanted = any(odd_cycles(numbered.ends, forest)), _outer_nodes(numbered, forest, outer)
    if odd:  # which nodes are the first of their components is known only once edges have been dropped
        black = _marked(graph, numbered, np.arange(len(order)))
    else:
        black = forest.odd ^ _marked(graph, numbered, np.flatnonzero(forest.parent < 0))[forest.root]
    embedding = next((given for given in (pos, graph) if isinstance(given, nx.PlanarEmbedding)), None)
    rotations: Iterable[Rotation]
    xy = unbounded = None
    mol = molecule_of(graph) if points is None else None
    if points is not None:
        drawn, unbounded = _drawn(numbered, forest, points.renumbered(order), grid.renumbered(order))
        xy, rotations = points.floats[order], [drawn]
    elif embedding is not None:
        rotations = [_embedded(numbered, forest, embedding)]
    else:
        rotations = _tested(numbered, wanted, mol is not None)
    for rotation in rotations:
        faces = _outer_faces(rotation, forest, wanted, unbounded)
        if -1 not in faces.values():
            outside = np.array(list(faces.values()), np.intp)
            kind = OddGraph if odd else PlaneGraph
            return kind(numbered.nodes, rotation, black, outside, xy, attributes, mol)
    nodes = numbered.named(next(wanted[root] for root, face in faces.items() if face < 0))
    hint = ". Without an embedding, list them in their order." * (xy is None and embedding is None)
    raise DistLatticeError(f"outer is no face: no face has just the nodes {some(nodes)} around it{hint}")


def _numbered(graph: Any) -> tuple[Numbered, list[dict[Any, Any]]]:
    """Check a graph and number its nodes in its own order. Also return the attributes of each edge."""
    if not isinstance(graph, nx.Graph):
        ways = "chemistry.graph(molecule), benzenoid('55') or region.to_networkx()"
        raise DistLatticeError(f"expected a networkx graph, such as {ways}, not {brief(graph)}")
    if graph.is_directed() and not isinstance(graph, nx.PlanarEmbedding):
        raise DistLatticeError("the graph is directed, and matchings are not: pass graph.to_undirected()")
    check_depth(graph)
    rows = dict(graph.adjacency())
    number = dict(zip(nodes := list(rows), range(len(rows))))
    source = np.arange(len(nodes)).repeat(np.fromiter(map(len, rows.values()), np.intp))
    end = np.fromiter(map(number.__getitem__, chain.from_iterable(rows.values())), np.intp)
    if len(loops := source[source == end]):
        raise DistLatticeError(f"the graph has a loop at the node {brief(nodes[loops[0]])}")
    forward = source < end
    numbered = Numbered(nodes, int32(np.stack([source[forward], end[forward]], 1)))
    attributes = list(compress(chain.from_iterable(row.values() for row in rows.values()), forward.tolist()))
    if graph.is_multigraph():
        if parallel := next((pair for pair in zip(numbered.ends, attributes) if len(pair[1]) > 1), None):
            ends, keyed = parallel
            raise DistLatticeError(
                f"the graph has {len(keyed)} parallel edges {brief(numbered.named(ends))}. "
                "One edge whose weight is their number gives the same partition function."
            )
        attributes = [data for keyed in attributes for data in keyed.values()]
    return numbered, attributes


def _positions(graph: Any, nodes: list[Any], pos: Any) -> Points | None:
    if pos is False or isinstance(pos, nx.PlanarEmbedding):
        return None
    if pos is None:
        pos = {node: place for node, place in graph.nodes(data="pos") if place is not None}
        if not pos:
            return None
    elif isinstance(pos, str | bytes) or not hasattr(pos, "__getitem__"):
        raise DistLatticeError(f"pos maps each node to a point (x, y), and cannot be {brief(pos)}")
    with suppress(LookupError, TypeError, ValueError, OverflowError):
        xy = np.array(places := list(map(pos.__getitem__, nodes)))
        if xy.shape == (len(nodes), 2) and _are_floats(xy, places):
            return Points(xy.astype(np.float64))
    coordinates = [number for node in nodes for number in _point(pos, node)]
    with suppress(OverflowError):
        if (floats := list(map(float, coordinates))) == coordinates:
            return Points(np.array(floats).reshape(-1, 2))
    return Points(np.array([Fraction(number) for number in coordinates], object).reshape(-1, 2))


def _are_floats(xy: Array, places: list[Any]) -> bool:
    """Whether floats hold these places exactly. numpy rounds large integers and Sage's rationals unasked."""
    if xy.dtype.kind not in "iuf" or xy.itemsize > 8 or not ((xy > -WHOLE) & (xy < WHOLE)).all():
        return False
    if xy.dtype.kind != "f" or set(map(type, places)) == {np.ndarray}:
        return True
    kinds = set(map(type, chain.from_iterable(places)))
    return all(issubclass(kind, int | float | np.number) for kind in kinds)


def _point(pos: Any, node: Any) -> tuple[Number, Number]:
    """Return a node's position (x, y). A third coordinate may be 0, as programs for chemistry write it."""
    try:
        place = pos[node]
    except (LookupError, TypeError):
        raise DistLatticeError(f"the node {brief(node)} has no position. {IGNORE}") from None
    if not isinstance(place, str | bytes):
        with suppress(NotReal, TypeError, ValueError):
            x, y, *z = map(_coordinate, place)
            if _is_finite(x) and _is_finite(y) and z in ([], [0]):
                return x, y
    problem = f"the position of the node {brief(node)} must be two finite numbers, not {brief(place)}"
    raise DistLatticeError(f"{problem}. {IGNORE}")


def _is_finite(number: Number) -> bool:
    return not isinstance(number, float) or math.isfinite(number)


def _coordinate(value: Any) -> Number:
    """Read a number, or its text.

    A number with more bits than a float stays exact, if it has ``as_integer_ratio``.
    """
    if isinstance(value, float | str | bytes):
        return float(value)
    number = real(value)
    if is_rounded(number) and _is_finite(number) and hasattr(value, "as_integer_ratio"):
        return Fraction(*map(int, value.as_integer_ratio()))
    return number


def _marked(graph: Any, numbered: Numbered, among: Array) -> Array:
    """Say for each node whether it is one of these, and its attribute ``bipartite`` is 1.

    The first node of each component is black if it is marked so, and else white.
    """
    black = np.zeros(len(numbered.nodes), np.bool_)
    marks = (graph.nodes[node].get("bipartite") for node in numbered.named(among.tolist()))
    black[among] = [str(mark) in ("1", "1.0", "True") for mark in marks]
    return black


def _drawn(numbered: Numbered, forest: Search, points: Points, grid: Points) -> tuple[Rotation, Array]:
    """Find the rotation of a drawing, and the unbounded face of each component.

    The grid decides only at which dart each node's ring begins, and so the order of the faces.
    """
    if twins := points.twins():
        u, v = numbered.named(twins)
        raise _not_plane(f"the nodes {brief(u)} and {brief(v)} have the same position", (u, v))
    rough = crossings.clockwise(grid, numbered.ends)
    sheet = crossings.clockwise(points, numbered.ends, rough)
    if not (clash := crossings.first_clash(points, sheet)):
        rotation = Rotation(len(numbered.nodes), numbered.ends, crossings.begun_like(sheet, rough.darts))
        return rotation, rotation.face[crossings.outer_darts(points, sheet, forest.root)]
    edge = numbered.named(numbered.ends[clash.edge])
    if clash.node >= 0:
        node = numbered.nodes[clash.node]
        raise _not_plane(f"the edge {brief(edge)} runs through the node {brief(node)}", (edge, node))
    other = numbered.named(numbered.ends[clash.other])
    raise _not_plane(f"the edges {brief(edge)} and {brief(other)} cross", (edge, other))


def _not_plane(problem: str, witness: tuple[Any, Any]) -> NotPlaneBipartiteError:
    return NotPlaneBipartiteError(f"the drawing is not plane: {problem}. {IGNORE}", witness)


def _embedded(numbered: Numbered, forest: Search, embedding: "nx.PlanarEmbedding") -> Rotation:
    number, rings = {node: i for i, node in enumerate(numbered.nodes)}, []
    start, darts = counting_sort(numbered.ends.ravel(), len(number))
    neighbours = numbered.ends.ravel()[darts ^ 1].tolist()
    for node, first, last in zip(numbered.nodes, start.tolist(), start[1:].tolist()):
        ring = []
        with suppress(KeyError):
            ring = [number[other] for other in islice(_clockwise(embedding[node]), last - first + 1)]
        if sorted(ring) != sorted(neighbours[first:last]):
            raise DistLatticeError(f"the embedding gives no clockwise order to the edges at {brief(node)}")
        rings.append(ring)
    rotation = planarity.rotation_of(numbered.ends, rings)
    if handles := rotation.handles(forest.root):
        next(_tested(numbered, {}))  # if no other order is plane either, there is a better witness
        raise NotPlaneBipartiteError(
            f"the embedding is not plane: its {rotation.faces:,} faces lie on a surface of genus {handles:,}"
        )
    return rotation


def _clockwise(row: Mapping[Any, Any]) -> Iterator[Any]:
    """Yield a node's neighbours clockwise, from its row of an embedding.

    networkx's ``neighbors_cw_order`` does the same, but fails on the view that ``subgraph`` gives.
    """
    if row:
        other = start = list(row)[-1]
        yield start
        while (other := row[other]["cw"]) != start:
            yield other


def _tested(numbered: Numbered, wanted: dict[int, list[int]], molecule: bool = False) -> Iterator[Rotation]:
    """Return the rotations that the planarity test finds. Raise with a witness if it finds none."""
    rotations = planarity.rotations(len(numbered.nodes), numbered.ends, list(wanted.values()), molecule)
    if first := next(rotations, None):
        return chain([first], rotations)
    branches, edges = planarity.kuratowski(numbered.ends)
    name = "K5" if len(branches) == 5 else "K3,3"
    raise NotPlaneBipartiteError(
        f"the graph is not planar: {len(edges):,} of its edges form a subdivision of {name}, "
        f"with the corners {some(numbered.named(branches))}",
        tuple(map(numbered.named, numbered.ends[edges].tolist())),
    )


def _outer_nodes(numbered: Numbered, forest: Search, outer: Any) -> dict[int, list[int]]:
    """Check a user's ``outer``, and return the numbers of its nodes under the root of their component."""
    if outer is None:
        return {}
    outer = not_too_long(outer, len(numbered.nodes) + len(numbered.ends), "nodes in outer")
    if isinstance(outer, str | bytes) or not isinstance(outer, Iterable) or not (nodes := list(outer)):
        raise DistLatticeError(f"outer lists the nodes around a face, and cannot be {brief(outer)}")
    number, wanted = {node: i for i, node in enumerate(numbered.nodes)}, dict[int, list[int]]()
    for node in nodes:
        try:
            wanted.setdefault(int(forest.root[number[node]]), []).append(number[node])
        except (KeyError, TypeError):
            raise DistLatticeError(f"outer is no face: {brief(node)} is not a node of the graph") from None
    if isinstance(outer, Set):  # its order may differ from run to run
        return {root: sorted(group) for root, group in sorted(wanted.items())}
    return wanted


def _outer_faces(
    rotation: Rotation, forest: Search, wanted: dict[int, list[int]], unbounded: Array | None
) -> dict[int, int]:
    """Return the outer face of each component, under the component's root.

    If the component has ``wanted`` nodes, it is the face with just those nodes, or -1 if there is no such
    face. Otherwise it is the ``unbounded`` face of the drawing, or without a drawing the first longest face.
    """
    roots = forest.root[rotation.first_nodes()]
    best = np.argsort(-rotation.lengths, kind="stable") if unbounded is None else unbounded
    faces = dict(zip(roots[best[::-1]].tolist(), best[::-1].tolist()))
    for root, nodes in wanted.items():
        near = rotation.face[rotation.darts[rotation.start[nodes[0]] : rotation.start[nodes[0] + 1]]]
        candidates = [faces[root], *near.tolist()] if root in faces else []
        fitting = (face for face in candidates if set(rotation.around(face).tolist()) == set(nodes))
        faces[root] = next(fitting, -1)
    return faces
