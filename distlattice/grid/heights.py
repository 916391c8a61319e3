"""Height functions (Desreux and Rémila, section 1).

An edge runs clockwise around its black cell. The height rises by 1 along it, unless it lies inside a tile:
then it falls by 3 (dominoes) or 2 (lozenges). The first vertex of each connected part has height 0.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ..core.thurston import UNSET
from ..support.arrays import Arcs, first_connected, int32
from ..support.errors import DistLatticeError, InfeasibleError, big, brief, whole
from ..support.jit import Array, kernel, linear
from .cells import Cell, as_cells, integers, keys, locate
from .encoding import TileEncoding
from .faces import label_corners

USE_WORDS = "Use words instead: L.word(x), L.from_word(w) and a picture's sites (--sites) work on any region."


class Heights:
    """The graph of a region's vertices, which turns a tiling into heights, and heights into letters."""

    def __init__(self, encoding: TileEncoding) -> None:
        self.encoding, board = encoding, encoding.board
        corners = board.corners(np.arange(board.size)).reshape(-1, 2)
        self.keys, first, vertex = np.unique(keys(corners), return_index=True, return_inverse=True)
        faces = np.maximum(label_corners(board)[0].ravel()[first], -1)  # the outer face is the last
        self.points, self.site = corners[first], encoding.site_of_face[faces]
        self.vertex = int32(vertex)  # at each corner of each cell
        start, end = vertex, np.roll(vertex.reshape(-1, 4), -1, 1).ravel()
        self.rise = np.repeat(np.where(board.black, 1, -1), 4) * (start != end)  # along each side, clockwise
        sides = np.arange(2 * len(start))  # an arc's weight is its number: all sides clockwise, then all back
        self.arcs = Arcs.build(len(first), np.concatenate([start, end]), np.concatenate([end, start]), sides)

    @cached_property
    def vertices(self) -> list[Cell]:
        return as_cells(self.points)

    @cached_property
    def ends(self) -> tuple[Array, Array]:
        """The heights of the minimal tiling, and those of the maximal tiling."""
        return self.lowest, self.of(self.encoding.system.high)

    @cached_property
    def lowest(self) -> Array:
        """The heights of the minimal tiling."""
        return self.under(self.encoding.minimal)

    @cached_property
    def anchor(self) -> Array:
        """For each vertex, the site at the first vertex of its connected part."""
        return np.asarray(self.site[first_connected(len(self.keys), self.arcs.sources(), self.arcs.end)])

    def of(self, word: Array) -> Array:
        """Return the height of each vertex in the tiling with this word.

        A flip raises its site by the period. Each connected part is then shifted to keep its first vertex at
        0.
        """
        rises = np.zeros(len(word) + 1, np.int32)
        rises[:-1] = word
        rises *= self.encoding.board.period
        return np.asarray(self.lowest + rises.take(self.site) - rises.take(self.anchor))

    def under(self, laid: Array) -> Array:
        """Return the height of each vertex in the tiling that has the pairs marked in ``laid``.

        If ``laid`` holds the probability of each tile, the result is the mean heights.
        """
        board, kind = self.encoding.board, np.result_type(laid, np.int32)
        (first, second, side), rise = board.pairs, self.rise.astype(kind)
        for places in 4 * first + side, 4 * second + (side + 2) % 4:
            rise[places] *= 1 - board.period * laid
        heights = np.full(len(self.keys), UNSET, kind)
        steps = np.concatenate([rise, -rise])[self.arcs.weight]
        if (clash := _integrate(heights, self.arcs.start, self.arcs.end, steps)) >= 0:
            raise DistLatticeError(
                "heights are many-valued in this region: a walk around an unbalanced hole gives the vertex "
                f"{self.vertices[clash]} a second height. {USE_WORDS}"
            )
        return heights

    def of_cells(self, heights: Array) -> Array:
        """For each cell, the mean of these heights over its vertices."""
        sums = (heights[self.vertex] * abs(self.rise)).reshape(-1, 4).sum(1)  # an apex counts once
        return np.asarray(sums / self.encoding.board.period)

    def letters(self, heights: Mapping[Cell, int]) -> list[tuple[Cell, int, int, int]]:
        """Check a user's heights, and return for each a tuple (vertex, height, index of its site, letter)."""
        if not isinstance(heights, Mapping):
            raise DistLatticeError(f"heights are a mapping from vertices to integers, not {brief(heights)}")
        (bottom, top), period = self.ends, self.encoding.board.period
        points, high = integers(heights, "vertex"), np.append(self.encoding.system.high, 0)
        result = []
        for vertex, v, value in zip(as_cells(points), locate(self.keys, keys(points)), heights.values()):
            height = whole(value, f"the height at {vertex}")
            if v < 0:
                raise InfeasibleError(f"{vertex} is not a vertex of the region")
            if top[v] - bottom[v] != period * high[self.site[v]]:
                raise DistLatticeError(f"{vertex} is on a piece whose heights move with a hole. {USE_WORDS}")
            if height not in range(bottom[v], top[v] + 1, period):
                known = f"runs from {bottom[v]} to {top[v]} in steps of {period}"
                known = known if top[v] > bottom[v] else f"is always {top[v]}"
                raise InfeasibleError(f"no tiling has the height {big(height)} at {vertex}: there it {known}")
            result.append((vertex, height, int(self.site[v]), (height - int(bottom[v])) // period))
        return result


@kernel(linear)
def _integrate(heights: Array, start: Array, end: Array, rise: Array) -> int:
    """Fill ``heights`` by adding up the rises along the arcs. Return a vertex with two heights, or -1."""
    stack = np.empty(len(heights), np.int32)
    for first in range(len(heights)):
        if heights[first] != UNSET:
            continue
        heights[first], stack[0], depth = 0, first, 1
        while depth:
            depth -= 1
            v = stack[depth]
            for arc in range(start[v], start[v + 1]):
                if heights[end[arc]] == UNSET:
                    heights[end[arc]], stack[depth] = heights[v] + rise[arc], end[arc]
                    depth += 1
                elif abs(heights[v] + rise[arc] - heights[end[arc]]) > 0.5:
                    return int(end[arc])
    return -1
