"""``Bands``: compute a function of a packed word from cached results for a few slices of its bytes.

A *band* is one slice, with its cache. Words that are asked about one after another share most of their
slices, even where no whole word comes twice.
"""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import Generic, TypeVar

import numpy as np

from ...support.jit import Array
from ..system import System

T = TypeVar("T")

KEPT_BYTES = 2**24  # for all bands of one function
ENTRY_BYTES = 350  # for a slice in a dict, beside the slice itself and the contents of its result
SET_BYTES = 64  # for a member of a set, on average: its table is a sixth to three fifths full
FEW_MEMBERS, MOST_BANDS = 8, 8  # about the fewest members that one band gives, and the most bands of a set
CANDIDATES = 4  # for each member, at most. A band with more would have too many different slices to recur.


class Bands(Generic[T]):
    """A cache of results for each of some slices of a word.

    ``make(i, piece)`` computes the result for the i-th slice from its bytes. A result takes about ``size``
    bytes. A band that is full is emptied, so the memory is bounded. Threads may share the bands.
    """

    def __init__(self, slices: Sequence[slice], make: Callable[[int, bytes], T], size: int) -> None:
        self.bands = [(i, piece, dict[bytes, T]()) for i, piece in enumerate(slices)]
        self.make, self.size = make, size

    def learn(self, i: int, piece: bytes) -> T:
        """Compute the result for the i-th slice, cache it if there is room, and return it."""
        known, result = self.bands[i][2], self.make(i, piece)
        most = KEPT_BYTES // len(self.bands) // (ENTRY_BYTES + self.size + len(piece))
        if len(known) >= most:
            known.clear()
        if most:
            known[piece] = result
        return result


class BitBands(Bands[int]):
    def union(self, word: bytes, bits: int) -> int:
        """Return the bitwise or of ``bits`` and each band's result for this word."""
        for i, piece, known in self.bands:
            found = known.get(word[piece])
            bits |= self.learn(i, word[piece]) if found is None else found
        return bits


class SumBands(Bands[Array]):
    def total(self, word: bytes) -> Array:
        """Return a new array with the sum of the bands' arrays for this word. There must be several bands."""
        total = None
        for i, piece, known in self.bands:
            if (found := known.get(word[piece])) is None:
                found = self.learn(i, word[piece])
            total = found if total is None else total + found
        return total  # type: ignore[return-value]


class SetBands(Bands[frozenset[T]]):
    def union(self, word: bytes) -> frozenset[T]:
        """Return the union of each band's set for this word.

        A union reuses the hashes of the members, and hashing takes most of the time of building a new set.
        """
        sets = []
        for i, piece, known in self.bands:
            found = known.get(word[piece])
            sets.append(self.learn(i, word[piece]) if found is None else found)
        return frozenset.union(*sets)


def runs(length: int, members: int) -> list[slice]:
    """Cut ``range(length)`` into nearly equal slices, one for each band.

    The bands will give sets of about ``members`` members, out of ``length`` candidates.
    """
    count = max(1, min(round(members / FEW_MEMBERS), MOST_BANDS, length))
    return [slice(length * i // count, length * (i + 1) // count) for i in range(count)]


def part_bands(system: System, ends: tuple[Array, Array, Array], names: Sequence[T]) -> SetBands[T]:
    """Make the bands whose union, for a packed word, is the set of the ``names`` of the parts that it has.

    ``ends`` are as ``Parts.ends`` gives them, with c as booleans. The parts are sorted by the later of their
    two sites, and each band takes one run of them. A band's slice of the word holds both ends of its parts.
    """
    (u, v, c), size, dtype = ends, system.size, system.dtype
    both = np.stack([u, v]).astype(np.intp)
    inner, twice_middle = both < size, np.append(system.low + system.high, 0)
    members = int((2 * c + twice_middle[u] - twice_middle[v]).sum()) // 2  # halfway up the lattice
    parts = np.argsort((both * inner).max(0), kind="stable")
    slices, tables = [], []
    for run in runs(len(parts), max(members, len(parts) // CANDIDATES)):
        own = parts[run]
        sites = both[:, own][inner[:, own]]
        first, stop = (int(sites.min()), int(sites.max()) + 1) if len(sites) else (0, 0)
        tail, head = np.minimum(both[:, own], stop) - first
        slices.append(slice(first * dtype.itemsize, stop * dtype.itemsize))
        tables.append((list(map(names.__getitem__, own.tolist())), tail, head, c[own]))
    zero = bytes(dtype.itemsize)

    def make(band: int, piece: bytes) -> frozenset[T]:
        named, tail, head, at_first = tables[band]
        letters = np.frombuffer(piece + zero, dtype)
        return frozenset(compress(named, ((letters[tail] != letters[head]) ^ at_first).tobytes()))

    return SetBands(slices, make, SET_BYTES * members // len(slices))
