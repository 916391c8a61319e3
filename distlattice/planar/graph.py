"""A bipartite graph as arrays."""

from typing import NamedTuple

import numpy as np

from ..support.arrays import int32
from ..support.jit import Array


class Bipartite(NamedTuple):
    """The node v has the slots ``start[v]`` up to ``start[v + 1]``, and each holds a neighbour or -1."""

    neighbour: Array
    start: Array
    black: Array

    @property
    def size(self) -> int:
        return len(self.black)

    @property
    def balanced(self) -> bool:
        return 2 * int(self.black.sum()) == self.size

    def without(self, nodes: Array) -> tuple["Bipartite", Array]:
        """The graph on the other nodes, and which slots it keeps."""
        kept, widths = np.ones(self.size, np.bool_), np.diff(self.start)
        kept[nodes] = False
        number, slots = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1), np.repeat(kept, widths)
        start = np.append(0, np.cumsum(widths[kept]))
        return Bipartite(int32(number[self.neighbour[slots]]), int32(start), self.black[kept]), slots

    def degrees(self) -> Array:
        return np.diff(np.append(0, np.cumsum(self.neighbour >= 0, dtype=np.int32))[self.start])
