"""Count the maximal chains by climbing the lattice, with one rank of words in memory at a time."""

import math
from contextlib import suppress

import numpy as np

from ...support.arrays import distinct_rows
from ...support.errors import LimitError
from ...support.jit import Array
from ...support.progress import track
from ...support.work import QUICK, Budget, Cost
from ..counting import choice as counting
from ..system import System
from .splitting import WHAT

WORTH_FORECAST = 2**22  # bytes of a rank, beside which a forecast takes little time
SAMPLED = 2**16  # letters of the words that a forecast holds
FEWEST, MOST = 128, 2048  # such words
WIDE = 16  # values of a letter, from which on the words of a forecast are stirred
STIRRED = 4  # ranks from one stirring to the next
FORECASTS = 6  # that must all pass the limit for a refusal
DOUBT = 1.2  # the factor by which they must pass it


def rank_by_rank(system: System, budget: Budget) -> int:
    """Climb the ranks, unless it is plain beforehand that one of them is too large."""
    flips = min(system.least_bits(), 64)
    _check(_bytes(system, math.comb(flips, flips // 2), 0), budget)
    if flips > 6:
        count = 0
        with suppress(LimitError):  # the count only serves to refuse early, so go on without it
            count = counting.count(system, QUICK)
        _check(_bytes(system, count // (system.height + 1), 0), budget)
    return climbed(system, budget)


def climbed(system: System, budget: Budget) -> int:
    """Count the maximal chains by climbing the ranks, with the number of chains up to each word of a rank."""
    words, chains = system.low.astype(system.dtype)[None], np.ones(1, np.int64)
    foreseen = False
    for rank in track(range(system.height), "climbing", system.height):
        position, lower = np.divmod(np.flatnonzero(system.flips(words)[0]), len(words))
        memory = _bytes(system, len(lower), rank)
        _check(memory, budget)
        if memory > WORTH_FORECAST and not foreseen:
            _foresee(system, words, rank, budget)
            foreseen = True
        words = words.take(lower, 0)  # far quicker than an index
        words[np.arange(len(lower)), position] += 1
        first, upper = distinct_rows(words)
        if chains.dtype != object and int(chains.max()) * system.size >= 2**63:  # the next sums may not fit
            chains = chains.astype(object)
        words, terms, chains = words.take(first, 0), chains[lower], np.zeros(len(first), chains.dtype)
        for at in range(0, len(terms), 2**20):
            np.add.at(chains, upper[at : at + 2**20], terms[at : at + 2**20])
    return int(chains[0])


def _bytes(system: System, covers: float, rank: int) -> float:
    """Return the memory for the step from a rank that has so many upper covers."""
    return covers * (8 * system.size + 100 + rank)


def _check(memory: float, budget: Budget) -> None:
    budget.check(Cost(WHAT, memory, least=True))


def _foresee(system: System, words: Array, rank: int, budget: Budget) -> None:
    """Refuse the climb from the words of this rank, if all forecasts agree that a later one is too large."""
    least = math.inf
    for seed in range(FORECASTS):
        least = min(least, forecast(system, words, rank, DOUBT * budget.memory, seed) / DOUBT)
        if least <= budget.memory:
            return
    _check(least, budget)


def forecast(system: System, words: Array, rank: int, enough: float, seed: int) -> float:
    """Estimate the most bytes of a step from this rank on, or stop at the first that takes over ``enough``.

    A uniform sample of the words climbs in place of all, along a sample of their upper covers. A word with k
    lower covers is reached k times too often, so it has the weight 1 / k. The weights give the size of the
    next rank, and the sample is drawn afresh by them.
    """
    coins, size = np.random.default_rng(seed), min(max(SAMPLED // system.size, FEWEST), MOST)
    count, most, each = float(len(words)), 0.0, np.arange(size)
    words = words.take(coins.integers(len(words), size=size), 0)
    up, is_wide = system.flips(words)[0], (system.high - system.low).max() >= WIDE
    for at in range(rank, system.height):
        if is_wide and at % STIRRED == 0:
            words = _stirred(system, words, coins)
            up = system.flips(words)[0]
        lower, position = np.divmod(np.flatnonzero(up.T), system.size)
        memory = _bytes(system, count * len(lower) / size, at)
        most = max(most, memory)
        if most > enough or memory < most / 2:
            break
        chosen = ((each + coins.random(size)) * (len(lower) / size)).astype(np.intp)
        words = words.take(lower[chosen], 0)
        words[each, position[chosen]] += 1
        up, down = system.flips(words)
        shares = np.cumsum(1 / down.sum(0, np.uint32))
        count *= len(lower) / size * shares[-1] / size
        kept = np.searchsorted(shares[:-1], (each + coins.random()) * (shares[-1] / size))
        words, up = words.take(kept, 0), up.take(kept, 1)
    return most


def _stirred(system: System, words: Array, coins: np.random.Generator) -> Array:
    """Move a random amount from one letter of each word to another, where that gives a word.

    This keeps the uniform law on a rank. Flips alone would not spread a sample over wide ranges.
    """
    each, moved = np.arange(len(words)), words.T.astype(np.int64, order="C")
    giver, taker = coins.integers(system.size, size=(2, len(words)))
    amount = (float((system.high - system.low).max()) ** coins.random(len(words))).astype(np.int64)
    moved[giver, each] -= amount
    moved[taker, each] += amount
    fits = np.asarray(((system.low[:, None] <= moved) & (moved <= system.high[:, None])).all(0))
    u, v, c = system.constraints()
    for at in range(0, len(c), system.size):  # so many at a time take no more memory than the words do
        some = slice(at, at + system.size)
        fits &= (moved[v[some]] - moved[u[some]] <= c[some, None]).all(0)
    return np.where(fits[:, None], moved.T, words).astype(words.dtype)
