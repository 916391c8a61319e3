"""``Lozenges``: patterns as the tilings of their trapezoid, which can be shuffled."""

from fractions import Fraction
from itertools import accumulate
from operator import mul

import numpy as np

from ..core.tightening import Tight
from ..core.weighting.grading import Grading
from ..core.weighting.weights import Weights
from ..grid.board import RIGHT
from ..planar.shuffling.solver import BLOCK_BYTES, DiamondShuffler, largest_order
from ..support import timings
from ..support.jit import Array
from ..support.reals import Number
from ..support.work import Budget, Cost
from ..tiling.engine import TilingEngine
from ..tiling.trapezoids import entries_of, trapezoid


def least_cost(top: tuple[int, ...]) -> Cost:
    """Predict the cost of a shuffle from below, before the trapezoid is made. The top row must end in 0."""
    order = top[0] + len(top)
    descent = timings.SHUFFLING_RATIO * order**3 / 3
    seconds = timings.FITTING_START + timings.FITTING_BLOCK * order**2 + descent
    return Cost(f"shuffling in a diamond of order {order:,}", BLOCK_BYTES * order**2, seconds, least=True)


class Lozenges:
    """The tilings of a trapezoid as ``Matchings`` for a shuffler, which then gives the words of patterns.

    The top row must end in 0. ``tight`` has the sites of the patterns.
    """

    def __init__(self, top: tuple[int, ...], tight: Tight) -> None:
        self.tilings = TilingEngine(trapezoid(top, max_cells=2 * len(top) * (len(top) + top[0])), None)
        self.encoding, self.board = self.tilings.encoding, self.tilings.domain.board
        self.leaders = tight.leaders
        self.least = entries_of(self.board, self.encoding.minimal[None])[0, self.leaders]

    def from_encoding(self, words: Array) -> Array:
        masks = self.encoding.masks(words.astype(self.encoding.dtype))[0]
        return np.asarray(entries_of(self.board, masks)[:, self.leaders] - self.least)

    def edge_powers(self, grading: Grading) -> Array:
        return self.tilings.edge_powers(grading)

    def banned(self) -> None:
        return None

    def rivals(self, edges: Array) -> Array | None:
        return self.tilings.rivals(edges)

    def shuffler(self, row_weights: list[Number], q: Number, budget: Budget) -> DiamondShuffler:
        """Make the shuffler for patterns whose entries have these weights, one for each row."""
        weights = Weights(self.tilings.parts, self.tilings.grading, self.tile_weights(row_weights), q)
        return DiamondShuffler(self, self.tilings.outlines(budget, largest_order(budget)), weights, budget)

    def tile_weights(self, row_weights: list[Number]) -> Array | None:
        """Weigh the tiles so that a flip at an entry gains the weight of its row.

        Such a flip brings a flat tile that begins with a white cell into the entry's row of cells, and takes
        one out of the next row.
        """
        if all(weight == 1 for weight in row_weights):
            return None
        upwards = accumulate((Fraction(weight) for weight in reversed(row_weights)), mul, initial=Fraction(1))
        from_each_row = np.array(list(upwards)[::-1], object)
        first, _, side = self.board.pairs
        is_weighted = (side == RIGHT) & ~self.board.black[first]
        return np.asarray(from_each_row[np.where(is_weighted, self.board.cells[first, 0], -1)])
