"""The number of maximal chains, which are the linear extensions of the order of irreducibles."""

import math
from contextlib import suppress

import numpy as np

from ...support.arrays import distinct_rows
from ...support.errors import LimitError
from ...support.progress import track
from ...support.work import QUICK, Budget, Cost
from ..counting import choice as counting
from ..counting.sums import product
from ..listing.covers import INTERVAL_HINT
from ..system import System


def count_maximal_chains(system: System, budget: Budget) -> int:
    """Count the maximal chains, one direct factor at a time.

    A maximal chain of a product interleaves one maximal chain of each factor. So the count is the product of
    the factors' counts and a multinomial coefficient.
    """
    from flint import fmpz

    memory = system.height * system.height.bit_length() // 2  # for a few copies of the height's factorial
    budget.check(Cost("counting the maximal chains", memory, hint=INTERVAL_HINT, least=True))
    factors = list(system.alike())
    chains = product(fmpz(_rank_by_rank(factor, budget)) ** times for factor, times in factors)
    orders = product(fmpz.fac_ui(factor.height) ** times for factor, times in factors)
    return int(chains * (fmpz.fac_ui(system.height) // orders))


def _rank_by_rank(system: System, budget: Budget) -> int:
    """Count the maximal chains by climbing the ranks, with the number of chains up to each word of a rank."""

    def check(covers: int, rank: int) -> None:
        memory = covers * (8 * system.size + 100 + rank)
        budget.check(Cost("counting the maximal chains", memory, hint=INTERVAL_HINT, least=True))

    if system.size == 1:
        return 1
    check(math.comb(flips := min(system.least_bits(), 64), flips // 2), 0)
    if flips > 6:
        count = 0
        with suppress(LimitError):  # the count only serves to refuse early, so go on without it
            count = counting.count(system, QUICK)
        check(count // (system.height + 1), 0)
    words, chains = system.low.astype(system.dtype)[None], np.ones(1, object)
    for rank in track(range(system.height), "climbing", system.height):
        position, lower = np.nonzero(system.flips(words)[0])
        check(len(lower), rank)
        words = words[lower]
        words[np.arange(len(lower)), position] += 1
        first, upper = distinct_rows(words)
        words, terms, chains = words[first], chains[lower], np.zeros(len(first), object)
        for at in range(0, len(terms), 2**20):
            np.add.at(chains, upper[at : at + 2**20], terms[at : at + 2**20])
    return int(chains[0])
