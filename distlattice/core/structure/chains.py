"""The number of maximal chains, which are the linear extensions of the order of irreducibles."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from flint import fmpz

from ...support import timings
from ...support.arrays import int32
from ...support.errors import LimitError
from ...support.fastest import Method, fastest
from ...support.jit import Array
from ...support.limits import MAX_MEMORY
from ...support.work import QUICK, Budget, Cost
from ..counting.sums import product
from ..system import System
from .climbing import climbed, rank_by_rank
from .extensions import Block, decomposed
from .irreducibles import sorted_order
from .shapes import hooks
from .splitting import LARGEST, WHAT, count_by_splitting
from .upsets import Closures

WORTH_CUTTING = range(13, 2**16)  # irreducibles: fewer are climbed sooner, and more are slow to cut
FEW_WORDS = 10_000  # of a block, which are climbed sooner than a splitting is set up
FEW_PROBES, MANY_PROBES = 6, 128  # in each group of a forecast
FEW_SETS, MANY_SETS = 2e5, 1e12  # between these, a splitting is worth the many probes


def count_maximal_chains(system: System, budget: Budget) -> int:
    """Count the maximal chains, one direct factor at a time.

    A maximal chain of a product interleaves one maximal chain of each factor. So the count is the product of
    the factors' counts and a multinomial coefficient.
    """
    memory = system.height * system.height.bit_length() // 2  # for a few copies of the height's factorial
    budget.check(Cost(WHAT, memory, least=True))
    factors = list(system.alike())
    chains = product(fmpz(_of_factor(factor, budget)) ** times for factor, times in factors)
    orders = product(fmpz.fac_ui(factor.height) ** times for factor, times in factors)
    return int(chains * (fmpz.fac_ui(system.height) // orders))


def _of_factor(system: System, budget: Budget) -> Any:
    """Count by the hook formula for a Young diagram, and else block by block.

    What lies between the blocks costs only multinomial coefficients, so a rooted forest needs no more.
    """
    if system.size == 1:
        return 1
    if system.height not in WORTH_CUTTING:
        return rank_by_rank(system, budget)
    order = sorted_order(system, Budget(MAX_MEMORY))
    for covers in (order.lower, order.upper), _upside_down(order.size, order.lower, order.upper):
        if lengths := hooks(order.size, *covers):
            return fmpz.fac_ui(order.size) // product(map(fmpz, lengths))
    row, blocks, shuffles = decomposed(order)
    letters, ways = order.position[row], [_multinomial(sizes.tolist()) for _, sizes in shuffles]

    def interval(block: Block) -> System:
        """Give the words that have all irreducibles before a block, and none after it."""
        low, high = (int32(system.low + np.bincount(letters[:at], minlength=system.size)) for at in block[:2])
        return (between := system.between(low, high)).select(between.free)

    return product([*ways, *(fmpz(_of_block(block, interval, budget)) for block in blocks)])


def _multinomial(sizes: list[int]) -> Any:
    return fmpz.fac_ui(sum(sizes)) // product(map(fmpz.fac_ui, sizes))


def _upside_down(size: int, lower: Array, upper: Array) -> tuple[Array, Array]:
    """Give the covers of the dual order, which is again numbered along a linear extension."""
    return size - 1 - upper, size - 1 - lower


def _of_block(block: Block, interval: Callable[[Block], System], budget: Budget) -> int:
    """Count by splitting from the easier end, or by climbing, whichever is forecast to be faster.

    The climb holds only one rank at a time, so it may fit in memory where the splitting does not.
    """
    size = block.end - block.first
    if size > LARGEST:
        return rank_by_rank(interval(block), budget)
    closures = Closures.of(size, block.lower, block.upper)
    words = closures.forecast(FEW_PROBES, connected=False)

    @cache
    def easier_end(probes: int) -> tuple[float, Closures]:
        """Return the forecast of the connected sets, and the order, for the end that has fewer."""
        dual = Closures.of(size, *_upside_down(size, block.lower, block.upper))
        return min((end.forecast(probes), end) for end in (closures, dual))

    def try_splitting(allowed: Budget) -> int:
        sets, end = easier_end(FEW_PROBES)
        allowed.expect(sets * timings.SPLITTING_SET)
        if sets < FEW_SETS:
            with suppress(LimitError):  # a rough forecast can be far too low
                return count_by_splitting(end, sets, budget.capped(QUICK.memory))
        if sets < MANY_SETS:
            sets, end = easier_end(MANY_PROBES)
            allowed.expect(sets * timings.SPLITTING_SET)
        return count_by_splitting(end, sets, budget)

    def try_climbing(_: Budget) -> int:
        climb = climbed if words < FEW_WORDS else rank_by_rank
        return climb(interval(block), budget)

    splitting = Method(FEW_WORDS * timings.CLIMBING_WORD, try_splitting)
    climbing = Method(words * timings.CLIMBING_WORD, try_climbing)
    return fastest([splitting, climbing], budget)
