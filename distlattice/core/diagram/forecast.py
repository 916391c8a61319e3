"""Estimate the size of a decision diagram before it is built.

At a few cuts, fix the letters that have a constraint across the cut at random, and see how often the same
node comes again. Chao's estimate of the unseen (*Nonparametric estimation of the number of classes in a
population*, 1984) is a lower bound, however uneven the chances of the nodes are. To see how far it falls
short, the same estimate is made for the ways to fix those letters. Knuth's product of the choices gives the
number of those ways without bias.
"""

import math

import numpy as np

from ...support.arrays import distinct_rows
from ...support.jit import Array
from ..system import System
from . import prefixes
from .prefixes import Rules

CUTS, DRAWS = 8, 2**14  # the cuts that are looked at, and the random prefixes at each
WIDEST = 128  # the most letters to fix at a cut. Only the cuts before the first wider one are looked at.


def least_nodes(system: System, rules: Rules) -> tuple[dict[int, float], float]:
    """Return estimated lower bounds on the number of nodes: at each of a few cuts, and in all layers."""
    first, last = prefixes.neighbours(system.size, *system.constraints()[:2])
    behind, own = np.cumsum(1 - np.bincount(last, minlength=system.size)), np.arange(system.size)
    end = int(np.append(behind > WIDEST, True).argmax())
    generator = np.random.default_rng(0)
    found: dict[int, float] = {}
    for cut in (end * (np.arange(CUTS) + generator.random(CUTS)) / CUTS).astype(int).tolist():
        fixed, ahead = own[(own <= cut) & (last > cut)], own[(own > cut) & (first <= cut)][: 2 * WIDEST]
        if len(fixed):
            found[cut] = _nodes(system, rules, np.concatenate([fixed, ahead]), len(fixed), generator)
        if found.get(cut, 0) > DRAWS**2 / 32:  # hardly any node came twice, so no later cut can show more
            break
    *others, _ = sorted([0, *found.values()])  # the widest may be an exception, and counts as the next
    return found, sum(others + others[-1:]) * end / CUTS * (len(others) > CUTS // 2)


def _nodes(
    system: System, rules: Rules, columns: Array, fixed: int, generator: "np.random.Generator"
) -> float:
    """Estimate how many different nodes are left when the first ``fixed`` of these letters are fixed."""
    nodes, rules = prefixes.start(system, columns).repeat(DRAWS, 0), rules.near(columns)
    drawn, weights = np.empty((DRAWS, fixed), nodes.dtype), np.ones(DRAWS)
    for k in range(fixed):
        least, ways = prefixes.choices(nodes[:, 0], rules.span(k))
        drawn[:, k] = least + (generator.random(DRAWS) * ways).astype(np.int64)
        weights *= ways
        letters, which = _among(drawn[:, k].astype(np.int64))
        left = prefixes.bounds(rules, k, letters, letters, slice(k + 1, len(columns)), nodes.dtype)
        nodes = np.maximum(nodes[:, 1:], left.take(which, 0))
    (seen, unseen, _), (ways_seen, ways_unseen, twice) = _chao(nodes.reshape(DRAWS, -1)), _chao(drawn)
    all_ways = weights.mean() - 2 * weights.std() / math.sqrt(DRAWS)
    if twice >= 20 and unseen > ways_unseen / 2:  # the ways repeat, and few of them leave the same node
        unseen *= max(1, (all_ways - ways_seen) / ways_unseen) if ways_unseen else 1
    return seen + unseen


def _among(drawn: Array) -> tuple[Array, Array]:
    """Return some letters, no more than were drawn, and the place among them of each that was drawn."""
    least, most = drawn.min(), drawn.max()
    if most - least < len(drawn):
        return np.arange(least, most + 1), drawn - least
    return drawn, np.arange(len(drawn))


def _chao(rows: Array) -> tuple[int, float, int]:
    """Return the number of distinct rows, Chao's estimate of the unseen ones, and the number seen twice.

    The estimate divides by the number seen twice. It adds two standard deviations to that number, to stay
    low.
    """
    times = np.bincount(distinct_rows(rows)[1])
    once, twice = (int((times == count).sum()) for count in (1, 2))
    return len(times), once * (once - 1) / (2 * (twice + 2 * math.sqrt(twice) + 6)), twice
