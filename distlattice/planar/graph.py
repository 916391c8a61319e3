"""A bipartite graph as arrays."""

from typing import NamedTuple

import numpy as np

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

    def degrees(self) -> Array:
        return np.diff(np.append(0, np.cumsum(self.neighbour >= 0, dtype=np.int32))[self.start])
