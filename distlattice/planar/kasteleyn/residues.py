"""Arithmetic modulo many primes at once, and the way back to polynomials."""

from functools import reduce
from itertools import accumulate

import numpy as np

from ...support.jit import Array, kernel, linear

MOST_BITS = 2**26  # of the product of the primes


class Lanes:
    """Arithmetic modulo many primes at once. The last axis of an array has a *lane* for each prime.

    A residue is a float within about 2 ** 25 of 0. So products add up exactly, and in vector registers.
    """

    def __init__(self, primes: Array) -> None:
        self.primes, self.p, self.over_p, self.one = primes, 1.0 * primes, 1 / primes, np.ones(len(primes))

    def near(self, values: Array) -> Array:
        """Reduce the values to their residues nearest to 0."""
        return np.asarray(values - np.rint(values * self.over_p) * self.p)

    def add(self, total: Array, scale: Array, value: Array, factor: Array) -> None:
        """Turn the first rows of ``total`` into ``total * scale + value * factor``."""
        _add(value, factor, total, scale, self.p, self.over_p)

    def power(self, base: Array, exponent: int) -> Array:
        result = base if exponent else np.ones_like(base)
        for bit in f"{exponent:b}"[1:]:
            result = self.near(result * result)
            result = self.near(result * base) if bit == "1" else result
        return result

    def inverse(self, base: Array) -> Array:
        """Return the inverse of each residue, by Fermat's little theorem. The residue 0 gives 0."""
        result = np.ones_like(base)
        for bit in reversed(range(26)):
            result = self.near(self.near(result * result) * np.where(self.primes - 2 >> bit & 1, base, 1))
        return result

    def determinant(self, rows: list[Array]) -> Array:
        """Return the determinant in each lane, by Gaussian elimination. A short row is filled with zeros."""
        matrix, lanes = np.zeros((len(rows), len(rows), len(self.p))), np.arange(len(self.p))
        for row, values in zip(matrix, rows):
            row[: len(values)] = values
        sign = scale = divisor = self.one
        while len(matrix) > 1:
            lead = np.argmax(matrix[:, 0] != 0, 0)
            if lead.any():
                matrix[0], matrix[lead, :, lanes] = matrix[lead, :, lanes].T, matrix[0].T.copy()
                sign = np.where(lead, -sign, sign)
            pivot = matrix[0, 0]  # it multiplies the other rows, which spares an inverse until the end
            for row in matrix[1:]:
                self.add(row[1:], pivot, matrix[0, 1:], -row[0])
            matrix, divisor, scale = matrix[1:, 1:], self.near(divisor * scale), self.near(scale * pivot)
        return self.near(sign * matrix[0, 0] * (self.inverse(divisor) if len(rows) > 2 else 1))


@kernel(linear, lean=True)
def _add(value: Array, factor: Array, total: Array, scale: Array, p: Array, over_p: Array) -> None:
    for row in range(len(value)):
        ours, theirs = total[row], value[row]
        for lane in range(np.uint64(len(p))):
            both = ours[lane] * scale[lane] + theirs[lane] * factor[lane]
            ours[lane] = both - np.rint(both * over_p[lane]) * p[lane]


def powers_of(base: int, exponents: Array, p: int) -> Array:
    """Raise a number to each of these exponents modulo p. None may be negative."""
    powers = np.ones(len(exponents), np.int64)
    for bit in range(int(exponents.max(initial=0)).bit_length()):
        powers[exponents >> bit & 1 == 1] *= pow(base, 1 << bit, p)
        powers %= p
    return powers


def interpolate(values: Array, p: int) -> list[int]:
    """Return the coefficients modulo p of the polynomial that has these values at 1, 2, and so on.

    The terms of Lagrange's sum are added in pairs, and pairs of pairs.
    """
    from flint import nmod_poly

    size = len(values)
    last = pow(reduce(lambda a, b: a * b % p, range(1, size), 1), -1, p)
    over = np.array(list(accumulate(range(size - 1, 0, -1), lambda a, b: a * b % p, initial=last)))
    signs = 1 - 2 * (np.arange(size)[::-1] % 2)
    residues = signs * values * over % p * over[::-1] % p  # `over` has the inverses of the factorials
    x, (r, s) = np.arange(1, size, 2), (residues[:-1:2], residues[1::2])  # the first round, in numpy
    sums = np.stack([-r * (x + 1) - s * x, r + s, x * (x + 1), -2 * x - 1], 1) % p
    terms = [(nmod_poly([a, b], p), nmod_poly([c, d, 1], p)) for a, b, c, d in sums.tolist()]
    terms += [(nmod_poly([int(residues[-1])], p), nmod_poly([p - size, 1], p))] * (size % 2)
    while len(terms) > 1:
        pairs = zip(terms[::2], terms[1::2])
        terms = [(a * d + c * b, b * d) for (a, b), (c, d) in pairs] + terms[len(terms) // 2 * 2 :]
    coefficients = list(map(int, terms[0][0].coeffs()))
    return coefficients + [0] * (size - len(coefficients))
