"""The number of maximal chains, which are the linear extensions of the order of irreducibles."""

import math

import numpy as np

from ...support.arrays import distinct_rows
from ...support.progress import track
from ...support.work import Budget, Cost
from ..covers import INTERVAL_HINT
from ..system import System


def count_maximal_chains(system: System, budget: Budget) -> int:
    """A chain of a product is a shuffle of chains of its factors."""
    chains, length = 1, 0
    for factor in system.pieces(system.groups()):
        length += factor.height
        chains *= math.comb(length, factor.height) * _rank_by_rank(factor, budget)
    return chains


def _rank_by_rank(system: System, budget: Budget) -> int:
    words, chains = system.low.astype(system.dtype)[None], np.ones(1, object)
    for rank in track(range(system.height), "climbing", system.height):
        position, lower = np.nonzero(system.flips(words)[0])
        needed = len(lower) * (8 * system.size + 100 + rank)
        budget.check(Cost("counting the maximal chains", needed, hint=INTERVAL_HINT, least=True))
        words = words[lower]
        words[np.arange(len(lower)), position] += 1
        first, upper = distinct_rows(words)
        words, terms, chains = words[first], chains[lower], np.zeros(len(first), object)
        for at in range(0, len(terms), 2**20):
            np.add.at(chains, upper[at : at + 2**20], terms[at : at + 2**20])
    return int(chains[0])
