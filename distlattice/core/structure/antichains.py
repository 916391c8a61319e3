"""Antichains of irreducibles, by way of the lattice's cubes.

A cube is an interval whose top is its bottom after some flips that are all possible at once. Those flips are
an antichain. The two ends of a cube obey difference constraints again, so cubes are the words of a system.
"""

import numpy as np

from ...support.jit import Array
from ...support.work import Budget
from ..counting import choice as counting
from ..system import System
from ..weighting import min_cut


def _cubes(system: System) -> tuple[System, Array]:
    """Return the system whose words are the cubes, and signs whose product with a word is its dimension.

    That system has each free letter twice: for the bottom of the cube, and then for its top.
    """
    system = system.select(system.free)
    (u, v, c), bottom = system.constraints(), 2 * np.arange(system.size)
    rules = (2 * u, 2 * v + 1, c), (bottom + 1, bottom, 0 * bottom), (bottom, bottom + 1, 0 * bottom + 1)
    cubes = System.unchecked(system.low.repeat(2), system.high.repeat(2), *map(np.concatenate, zip(*rules)))
    return cubes, np.tile([-1.0, 1.0], system.size)


def width(system: System) -> int:
    """The size of the largest antichain, which is the dimension of the largest cube."""
    cubes, signs = _cubes(system)
    return int(signs @ min_cut.heaviest(cubes, signs))


def by_size(system: System, count: int | None, budget: Budget) -> list[int]:
    """Return the number of antichains of each size, which is the number of words with so many lower covers.

    A word with k lower covers is the top of the cubes that ``(1 + x) ** k`` counts by dimension. So the
    result is the polynomial of all cubes, taken at ``x - 1``.

    ``count`` is the number of words, which bounds the size of the coefficients. If it is None, the cubes are
    counted instead. That count is refused no later than their polynomial would be.
    """
    from flint import fmpz_poly

    whole, signs = _cubes(system)
    bits = counting.count(whole, budget).bit_length() if count is None else None
    largest = width(system)
    cubes = counting.polynomial(whole, signs, largest, bits or (count or 0).bit_length() + largest, budget)
    return list(map(int, fmpz_poly(cubes)(fmpz_poly([-1, 1])).coeffs()))
