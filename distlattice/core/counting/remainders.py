"""A large integer from its residues: the choice of the primes, and the Chinese remainder theorem."""

import math
from collections.abc import Iterable

import numpy as np

from ...support.progress import track

PRIME_BITS = 25  # of each of the default primes, at least, as long as a million are enough


def choose_primes(bits: float, avoided: list[int], under: int = 2**26) -> list[int]:
    """Return enough primes for a signed number of so many bits. None divides a number of ``avoided``.

    They are the greatest ones ``under`` an even bound. By default floats hold their products exactly.
    """
    from flint import fmpz

    large, primes, p = [number for number in avoided if number > 2**20], [], under + 1
    while bits > -2:
        if fmpz(p := p - 2).is_prime() and all(number % p for number in large):
            primes.append(p)
            bits -= math.log2(p)
    return primes


def combine(residues: Iterable[list[int]], primes: list[int], label: str = "remainders") -> list[int]:
    """Return the absolute values of the numbers with these residues, by the Chinese remainder theorem.

    ``residues`` has a row for each prime. ``label`` names the progress bar.
    """
    values, modulus = np.zeros(1, object), 1
    for row, p in zip(track(residues, label, len(primes)), primes):
        values = values + modulus * ((np.array(row, object) - values % p) * pow(modulus, -1, p) % p)
        modulus *= p
    return [min(value, modulus - value) for value in values]
