"""``Parities``: a word from the parities of its letters, where every constraint has a slack of 0 or 1.

There the parities of two letters tell whether their constraint is tight, so a chain of flips needs nothing
else of most sites. A site whose bounds do not follow from those of its neighbours is *counted*: a chain must
hold its whole letter. Letters count from the bottom's.
"""

import numpy as np

from ...support.arrays import int32
from ...support.jit import Array, kernel, linear
from ..system import System


class Parities:
    def __init__(self, system: System) -> None:
        (u, v, c), size = system.constraints(), system.size
        self.low, self.span = system.low, system.high - system.low
        self.slack = c + self.low[u] - self.low[v]  # in the bottom
        capping = (u != v) & (system.high[u] + c == system.high[v])
        lifted = np.bincount(u[(u != v) & (self.slack == 0)], minlength=size) > 0
        self.counted = ~lifted | (np.bincount(v[capping], minlength=size) == 0)

        # Any other letter follows from its parity and from a neighbour that caps it, which is read first.
        chosen = np.flatnonzero(capping & ~self.counted[v])
        chosen = chosen[np.unique(v[chosen], return_index=True)[1]]
        parent, depth = np.arange(size), (~self.counted).astype(np.intp)
        parent[v[chosen]] = u[chosen]
        while depth[parent].any():
            depth, parent = depth + depth[parent], parent[parent]
        chosen = chosen[np.argsort(depth[v[chosen]], kind="stable")]
        self.following = int32(np.stack([u, v, self.slack], 1)[chosen])

    def word(self, letters: Array) -> Array:
        """Give the word with these counted letters, and these parities elsewhere. It changes ``letters``."""
        _follow(self.following, letters)
        return np.asarray(letters + self.low)


@kernel(linear, lean=True)
def _follow(following: Array, letters: Array) -> None:
    """For each row (u, v, slack), make the letter at v the highest of its parity that u allows."""
    for k in range(len(following)):
        v, most = following[k, 1], letters[following[k, 0]] + following[k, 2]
        letters[v] = most - ((most ^ letters[v]) & 1)
