"""Antichains of irreducibles, by way of the lattice's cubes.

A cube is an interval whose top is its bottom after some flips that are all possible at once. Those flips are
an antichain. The two ends of a cube obey difference constraints again, so cubes are the words of a system.
"""

import numpy as np

from ...support.jit import Array
from ...support.work import Budget
from ..counting import choice as counting
from ..system import System
from ..weighting.optimum import best_word


def _cubes(system: System, among: Array | None) -> tuple[System, Array]:
    """Return the system whose words are the cubes, and signs whose product with a word is its dimension.

    That system has each free letter twice: for the bottom of the cube, and then for its top. If ``among``
    says which letters may flip, it has each of the others once, with the sign 0.
    """
    twice = np.ones(len(system.free), np.bool_) if among is None else among[system.free]
    system = system.select(system.free)
    (u, v, c), top = system.constraints(), (1 + twice).cumsum() - 1
    bottom, signs = top - twice, np.zeros(system.size + np.count_nonzero(twice))
    lower, upper = bottom[twice], top[twice]
    signs[lower], signs[upper] = -1, 1
    rules = (bottom[u], top[v], c), (upper, lower, 0 * lower), (lower, upper, 0 * lower + 1)
    low, high = system.low.repeat(1 + twice), system.high.repeat(1 + twice)
    return System.unchecked(low, high, *map(np.concatenate, zip(*rules))), signs


def largest_cube(system: System, among: Array | None = None) -> tuple[Array, Array]:
    """Return the top word of a cube of the greatest dimension, and the letters that flip down in it."""
    cubes, signs = _cubes(system, among)
    both = best_word(cubes, signs.astype(np.int64))
    top = system.low.copy()
    top[system.free], bottom = both[signs >= 0], both[signs <= 0]
    return top, system.free[top[system.free] > bottom]


def width(system: System) -> int:
    """The size of the largest antichain, which is the dimension of the largest cube."""
    return len(largest_cube(system)[1])


def by_dimension(system: System, count: int | None, budget: Budget, among: Array | None = None) -> list[int]:
    """Return the number of cubes of each dimension.

    ``count`` is the number of words, which bounds the size of the coefficients. If it is None, the cubes are
    counted instead. That count is refused no later than their polynomial would be.
    """
    whole, signs = _cubes(system, among)
    bits = counting.count(whole, budget).bit_length() if count is None else None
    largest = len(largest_cube(system, among)[1])
    return counting.polynomial(whole, signs, largest, bits or (count or 0).bit_length() + largest, budget)


def by_size(system: System, count: int | None, budget: Budget) -> list[int]:
    """Return the number of antichains of each size, which is the number of words with so many lower covers.

    A word with k lower covers is the top of the cubes that ``(1 + x) ** k`` counts by dimension. So the
    result is the polynomial of all cubes, taken at ``x - 1``.
    """
    from flint import fmpz_poly

    return list(map(int, fmpz_poly(by_dimension(system, count, budget))(fmpz_poly([-1, 1])).coeffs()))
