"""``Points``: the positions of a drawing's nodes, exactly and as floats that decide most tests faster."""

from contextlib import suppress
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...support.jit import Array

BITS = 40  # a grid has 2 ** BITS steps across the drawing, and the noise of floats is far less than a step
UNDERFLOW = 2.0**-1000  # more than underflow can take from a cross product of numbers below 1
ROUNDED = 2.0**-48  # more than such a product changes when the numbers are first rounded to floats


class Points:
    """The nodes' positions. ``xy`` has a row (x, y) of floats or Fractions for each, with y going up."""

    def __init__(self, xy: Array) -> None:
        self.xy, self.are_floats = xy, xy.dtype != object

    @cached_property
    def exact(self) -> Array:
        """The rows (down, right), as Fractions."""
        turned = np.stack([-self.xy[:, 1], self.xy[:, 0]], 1)
        if not self.are_floats:
            return turned
        return np.fromiter(map(Fraction, turned.ravel().tolist()), object).reshape(-1, 2)

    @cached_property
    def near(self) -> Array:
        """The rows (down, right) as floats, scaled and perhaps moved so that none is above 1 in size."""
        xy = self.xy if self.are_floats else _in_unit_square(self.xy)
        scaled = np.ldexp(xy, -np.frexp(abs(xy).max(initial=0))[1])
        return np.ascontiguousarray(scaled[:, ::-1] * (-1, 1))

    @property
    def doubt(self) -> float:
        """A bound on the error of a cross product of rows of ``near``, apart from its own steps' rounding."""
        return UNDERFLOW if self.are_floats else ROUNDED

    @cached_property
    def floats(self) -> Array:
        """The rows (x, y) as floats. If floats cannot hold them apart, they are first moved and scaled."""
        if self.are_floats:
            return self.xy
        with suppress(OverflowError):
            if Points(xy := self.xy.astype(np.float64)).twins() is None:
                return xy
        return _in_unit_square(self.xy)

    @cached_property
    def order(self) -> Array:
        """The nodes from top to bottom, and from left to right where they are exactly level."""
        if self.are_floats:
            return np.lexsort((self.xy[:, 0], -self.xy[:, 1]))
        almost = np.lexsort(self.near.T[::-1]).tolist()  # a sort by floats leaves the exact sort little to do
        return np.array(sorted(almost, key=self.exact.tolist().__getitem__), np.intp)

    @cached_property
    def rank(self) -> Array:
        """The place of each node in ``order``."""
        return inverted(self.order)

    def renumbered(self, nodes: Array) -> "Points":
        """Give the same drawing, in which these nodes have the numbers 0, 1, 2 and so on."""
        points = Points(self.xy[nodes])
        points.order, points.near = inverted(nodes)[self.order].astype(np.intp), self.near[nodes]
        return points

    def twins(self) -> tuple[int, int] | None:
        """Return two nodes that lie at the same point, or None if there are none."""
        xy = self.xy[self.order]
        same = np.flatnonzero((xy[1:, 0] == xy[:-1, 0]) & (xy[1:, 1] == xy[:-1, 1]))
        return (int(self.order[same[0]]), int(self.order[same[0] + 1])) if len(same) else None

    def on_grid(self) -> "Points":
        """Round the points to a square grid. Nodes that meet there keep their exact order.

        The order of a graph's sites, and so the meaning of its stored words, depends on this rounding.
        """
        turned = self.floats * (0.5, -0.5)  # halves, so that no difference overflows
        turned = turned - turned.min(0, initial=np.inf)
        steps = np.rint(np.ldexp(turned, BITS - np.frexp(turned.max(initial=0))[1]))
        grid = Points(steps * (1, -1))
        grid.order = self.order[np.lexsort(steps[self.order].T)]
        return grid

    def stretched(self) -> "Points":
        """Scale each axis by itself, so that the drawing is as high as it is wide."""
        down, right = (_in_unit_square(column[:, None])[:, 0] for column in self.exact.T)
        points = Points(np.stack([right, -down], 1))
        points.order = self.order
        return points


def _in_unit_square(exact: Array) -> Array:
    """Move and scale rows of Fractions to lie between 0 and 1, and only then round them to floats."""
    moved = exact - exact.min(0)
    return np.asarray((moved / (moved.max() or 1)).astype(np.float64))


def inverted(permutation: Array) -> Array:
    """Return the place of each number in a permutation. Unlike ``argsort``, this takes linear time."""
    inverse = np.empty(len(permutation), np.int32)
    inverse[permutation] = np.arange(len(permutation))
    return inverse
