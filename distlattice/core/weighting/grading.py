"""``Grading``: the power of q that each element has."""

from typing import NamedTuple

import numpy as np

from ...support.jit import Array
from ..system import System


class Grading(NamedTuple):
    """Gives the word w the *grade* ``below + flips @ (w - low)``.

    Without conditions that is the rank. Under conditions it is the rank in the lattice that was conditioned.
    One flip of a sublattice may stand for several there, and that lattice may reach lower and higher.
    """

    flips: Array  # for each site
    below: int = 0  # the grade of the bottom
    above: int = 0  # the number of grades over that of the top

    @classmethod
    def by_rank(cls, size: int) -> "Grading":
        return cls(np.broadcast_to(np.int64(1), size))

    def span(self, system: System) -> int:
        """Return the top's grade, less the bottom's."""
        return int(self.flips @ (system.high - system.low))
