"""A plane drawing of an embedding, in which the faces are as regular as they can be.

Each face is cut into the triangles of a regular polygon. The boundary is laid out first, with the angles that
those polygons give it, and each inner node then goes to a weighted mean of its neighbours. That draws a
benzenoid or a grid exactly. Where the boundary would overlap itself, as a helicene's does, it is bent towards
a circle. On a circle the drawing is plane by Tutte's theorem, with Floater's weights.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...support.arrays import grouped
from ...support.jit import Array
from . import crossings
from .rotation import Rotation, search

BENDS = (0, 0.15, 0.3, 0.45, 0.6, 0.8, 1)  # how far each attempt bends the boundary towards a circle
CLEARANCE = 0.4  # a drawing is good enough if all nodes are this share of its longest edge apart
GAP = 1.5  # between components, in lengths of an edge


def drawing(rotation: Rotation, outer: Array) -> Array:
    """Return a point (x, y) for each node, with y going up. ``outer`` lists the outer faces.

    In each component the median length of an edge is 1.
    """
    root = search(rotation.size, rotation.ends).root
    outside = np.isin(rotation.face, outer)
    xy, corner, below = np.zeros((rotation.size, 2)), np.zeros(2), 0.0
    edges = dict(zip(np.unique(root[rotation.ends[:, 0]]).tolist(), grouped(root[rotation.ends[:, 0]])))
    slot = np.argsort(rotation.darts)
    for nodes in grouped(root):
        if len(nodes) > 1:
            darts = (2 * edges[nodes[0]][:, None] + (0, 1)).ravel()
            ends = np.searchsorted(nodes, rotation.source[darts]).reshape(-1, 2)
            piece = Rotation(len(nodes), ends, np.argsort(slot[darts]))
            xy[nodes] = _connected(piece, piece.face[outside[darts].argmax()])
        low, high = xy[nodes].min(0), xy[nodes].max(0)
        xy[nodes] += corner - (low[0], high[1])  # in rows, like words on a page
        corner[0], below = corner[0] + high[0] - low[0] + GAP, min(below, xy[nodes, 1].min() - GAP)
        if corner[0] > 6 + 2 * rotation.size**0.5:
            corner[:] = 0, below
    return xy


def _connected(rotation: Rotation, outer: int) -> Array:
    """Draw a connected graph: return the first plane attempt whose nodes are ``CLEARANCE`` apart.

    Failing that, return the plane attempt with the most room. If no attempt is plane, draw on a grid.
    """
    from scipy.spatial import KDTree

    rim, best = rotation.walks[rotation.first[outer] : rotation.first[outer + 1]], None
    for z in _attempts(rotation, outer):
        steps = np.diff(z[rotation.ends]).ravel()
        if not np.isfinite(z).all() or not (unit := np.median(abs(steps))):
            continue
        xy = _upright(z / unit, steps)
        room = np.asarray(KDTree(xy).query(xy, 2)[0])[:, 1].min() / abs(steps).max() * unit
        if (best is None or room > best[0]) and crossings.is_plane(xy, rotation, rim):
            best = room, xy
            if room >= CLEARANCE:
                break
    return _on_a_grid(rotation, outer) if best is None else best[1]


def _upright(z: Array, steps: Array) -> Array:
    """Rotate the complex points z so that one of the first edges is vertical, and return rows (x, y).

    ``steps`` has the vector of each edge. The edge is chosen that makes the drawing least high.
    """
    ways = steps[:24][steps[:24] != 0]
    choices = (z * 1j * abs(way) / way for way in ways)
    z = min(choices, key=lambda turned: round(np.ptp(turned.imag), 6), default=z)
    return np.stack([z.real, z.imag], 1)


def _attempts(rotation: Rotation, outer: int) -> Iterator[Array]:
    """Yield drawings as complex numbers, the most natural first. The caller checks that they are plane."""
    rim, size = rotation.around(outer)[::-1], rotation.size
    times = np.bincount(rim, minlength=size)
    mesh = Mesh(rotation, outer, fenced=False)
    inside = np.where(rotation.face == outer, 0, np.pi - 2 * np.pi / rotation.lengths[rotation.face])
    spare = 2 * np.pi - np.bincount(rotation.source, inside, size)
    turns = (spare[rim] / times[rim]) - np.pi
    turns += (2 * np.pi - turns.sum()) / len(rim)
    for bend in BENDS:
        z = _polygon((1 - bend) * turns + bend * 2 * np.pi / len(rim))
        mean = (np.bincount(rim, z.real, size) + 1j * np.bincount(rim, z.imag, size))[rim] / times[rim]
        yield mesh.placed(rim, mean)[:size]
    if (fenced := Mesh(rotation, outer, fenced=True)).size > mesh.size:
        mesh, rim = fenced, fenced.rim
    for _ in range(12):  # deep inside, Tutte's drawing shrinks exponentially: let large triangles pull harder
        z = mesh.placed(rim, _polygon(np.full(len(rim), 2 * np.pi / len(rim))))
        yield z[:size]
        mesh.even_out(z)


def _polygon(turns: Array) -> Array:
    """Return the corners of a closed polygon with these turning angles, and sides as near 1 as can be."""
    ways = np.exp(1j * turns.cumsum())
    lengths = 1 - np.linalg.lstsq([ways.real, ways.imag], [ways.real.sum(), ways.imag.sum()], rcond=1e-9)[0]
    return np.asarray((lengths * ways).cumsum() - lengths * ways)


class Mesh:
    """The bounded faces as triangles, with new nodes after the graph's own.

    A face gets a node at its centre. If it meets a node twice, it first gets a ring of nodes along its sides,
    so that no two triangles coincide. With ``fenced`` the outer face may get such a ring too.
    """

    def __init__(self, rotation: Rotation, outer: int, fenced: bool) -> None:
        self.size, triangles, weights = rotation.size, [], []
        for face in range(rotation.faces):
            ring = rotation.around(face)
            sides = len(ring)
            if (fenced or face != outer) and (sides < 3 or len(set(ring.tolist())) < sides):
                walk, ring = ring.repeat(2), self.size + np.arange(2 * sides)
                self.size += len(ring)
                after, onward = np.roll(ring, -1), np.roll(walk, -1)
                triangles += [np.stack([walk, after, ring], 1), np.stack([walk, onward, after], 1)[1::2]]
                weights.append(np.full((3 * sides, 3), 0.5))
            if face == outer:
                self.rim = ring[::-1]
                continue
            triangles.append(np.stack([ring, np.roll(ring, -1), np.full(len(ring), self.size)], 1))
            angle = np.pi / len(ring)  # the cotangents of the angles that face the three sides
            weights.append(np.tile([1 / np.tan(2 * angle), np.tan(angle), np.tan(angle)], (len(ring), 1)))
            self.size += 1
        self.triangles = np.concatenate([np.empty((0, 3), np.intp), *triangles])
        self.weights = np.concatenate([np.empty((0, 3)), *weights]).clip(1e-9)

    def placed(self, rim: Array, points: Array) -> Array:
        """Place the nodes ``rim`` at ``points``, and each other at a weighted mean of its neighbours."""
        from scipy.sparse import coo_array, csgraph
        from scipy.sparse.linalg import spsolve

        z, free = np.zeros(self.size, complex), np.delete(np.arange(self.size), rim)
        z[rim] = points
        if len(free):
            sides = self.triangles.ravel(), np.roll(self.triangles, -1, 1).ravel()
            springs = coo_array((self.weights.ravel(), sides), shape=(self.size, self.size))
            laplacian: Any = csgraph.laplacian((springs + springs.T).tocsr())
            rows = laplacian.tocsr()[free]
            pulls = -(rows @ z)
            z[free] = spsolve(rows[:, free].tocsc(), np.stack([pulls.real, pulls.imag], 1)) @ (1, 1j)
        return z

    def even_out(self, z: Array) -> None:
        """Raise the weights of the triangles that are large in the drawing z, and lower the others'."""
        a, b, c = z[self.triangles].T
        areas = abs(((b - a).conj() * (c - a)).imag)
        self.weights *= (areas / areas.mean()).clip(1e-4)[:, None] ** 0.35


def _on_a_grid(rotation: Rotation, outer: int) -> Array:
    """Draw the mesh on an integer grid, by networkx. This serves where floats are too coarse for Tutte's way.

    networkx puts the largest face outside, and the largest face of the mesh is its rim.
    """
    import networkx as nx

    mesh = Mesh(rotation, outer, fenced=True)
    graph = nx.Graph(zip(mesh.triangles.ravel().tolist(), np.roll(mesh.triangles, -1, 1).ravel().tolist()))
    graph.add_edges_from((-1, node) for node in mesh.rim.tolist())  # that leaves one embedding, or its mirror
    embedding = nx.check_planarity(graph)[1]
    embedding.remove_node(-1)
    pos = nx.combinatorial_embedding_to_pos(embedding, fully_triangulate=False)
    a, b, c = (complex(*pos[node]) for node in mesh.triangles[0].tolist())
    mirror = np.sign(((b - a).conjugate() * (c - a)).imag)
    xy = np.array([pos[node] for node in range(rotation.size)]) * (mirror, 1)
    return np.asarray(xy / np.median(np.hypot(*np.diff(xy[rotation.ends], axis=1)[:, 0].T)))
