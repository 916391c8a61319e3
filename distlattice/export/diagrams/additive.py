"""The additive layout: each irreducible has a vector, and an element lies at the sum of those under it.

Every vector rises one rank. The irreducibles of one chain share theirs, so the lattice is drawn as part of a
grid with as few directions as can be.
"""

import numpy as np

from ...support.errors import DistLatticeError
from ...support.jit import Array
from ..posets import Poset

STARTS, STEPS = 12, 250  # of the search for a narrow drawing


def places(poset: Poset) -> Array:
    """Each node's x, with the nodes of a rank at least 1 apart, and the top straight over the bottom."""
    counts, ranks = _chain_counts(poset), np.array(poset.ranks)
    chains: int = counts.shape[1]
    generator = np.random.default_rng(0)
    if chains < 2:
        return np.zeros(len(ranks))
    # Take out the shear, which would move no node of a rank against another.
    counts = counts - np.outer(counts.sum(1) / counts.sum(1).max(), counts[ranks.argmax()])

    def spread(slopes: Array) -> tuple[float, Array]:
        x = counts @ slopes
        order = np.lexsort((x, ranks))
        gap = max(np.diff(x[order])[np.diff(ranks[order]) == 0].min(), 1e-9)
        distinct = np.diff(np.sort(slopes)).min() > 0.3 * gap  # or edges of two directions look alike
        return np.ptp(x) / gap * (1 if distinct else 2) if np.ptp(x) > 1e-6 else np.inf, x / gap

    def searched() -> tuple[float, Array]:
        slopes = generator.standard_normal(chains)
        best = spread(slopes)
        for step in range(STEPS):
            moved = generator.standard_normal(chains) * (generator.random(chains) < 0.5)
            moved *= 0.02 ** (step / STEPS)
            if (trial := spread(slopes + moved))[0] < best[0]:
                best, slopes = trial, slopes + moved
        return best

    return min((searched() for _ in range(STARTS)), key=lambda found: found[0])[1]


def _chain_counts(poset: Poset) -> Array:
    """For each node, how many irreducibles of each chain lie under it.

    One that is comparable to all others is left out, and so points straight up.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_bipartite_matching

    lower, upper = np.array(poset.edges, np.intp).reshape(-1, 2).T
    irreducible = np.flatnonzero(np.bincount(upper, minlength=len(poset.nodes)) == 1)
    under = np.zeros((len(poset.nodes), len(irreducible)), np.bool_)
    under[irreducible, np.arange(len(irreducible))] = True
    for edge in np.argsort(np.array(poset.ranks)[lower], kind="stable"):
        under[upper[edge]] |= under[lower[edge]]
    steps = under[upper].sum(1) - under[lower].sum(1)
    if (steps != 1).any() or len(set(map(bytes, under))) < len(under) or max(poset.ranks) != len(irreducible):
        raise DistLatticeError("the additive layout is for a distributive lattice, and this graph is none")
    # Dilworth's theorem: a largest matching of each irreducible to a lower one gives the fewest chains.
    order = csr_matrix(under[irreducible] & ~np.eye(len(irreducible), dtype=np.bool_))
    previous, chain = maximum_bipartite_matching(order, "column"), np.arange(len(irreducible))
    for i in np.argsort(under[irreducible].sum(1), kind="stable"):
        chain[i] = chain[previous[i]] if previous[i] >= 0 else i
    slanted = (under[irreducible] | under[irreducible].T).sum(1) < len(irreducible)
    return np.asarray(under[:, slanted].astype(float) @ (chain[slanted, None] == np.unique(chain[slanted])))
