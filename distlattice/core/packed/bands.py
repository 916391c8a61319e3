"""``Bands``: a function of a word, put together from remembered results on a few slices of its bytes.

Words that are asked about one after another share most of their slices, even where no whole word comes twice.
"""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")

KEPT_BYTES = 2**24  # for all bands of one function
ENTRY_BYTES = 350  # for a slice in a dict, beside the slice itself and the contents of its result
SET_BYTES = 64  # for a member of a set, on average: its table is a sixth to three fifths full
FEW_MEMBERS, MOST_BANDS = 8, 8  # in the part of a set that one band gives, and for one set


class Bands(Generic[T]):
    """``make(i, piece)`` gives the result of the i-th slice, which takes about ``size`` bytes.

    A band that is full forgets all and begins again, so the memory is bounded. Threads may share the bands.
    """

    def __init__(self, slices: Sequence[slice], make: Callable[[int, bytes], T], size: int) -> None:
        self.bands = [(i, piece, dict[bytes, T]()) for i, piece in enumerate(slices)]
        self.make, self.size = make, size

    def learn(self, i: int, piece: bytes) -> T:
        known, result = self.bands[i][2], self.make(i, piece)
        most = KEPT_BYTES // len(self.bands) // (ENTRY_BYTES + self.size + len(piece))
        if len(known) >= most:
            known.clear()
        if most:
            known[piece] = result
        return result


class BitBands(Bands[int]):
    def union(self, word: bytes, bits: int) -> int:
        """Add the bits of each band to these."""
        for i, piece, known in self.bands:
            found = known.get(word[piece])
            bits |= self.learn(i, word[piece]) if found is None else found
        return bits


class SetBands(Bands[frozenset[T]]):
    def union(self, word: bytes) -> frozenset[T]:
        """Unite the sets of the bands. That reuses their hashes, which take most of the time of a new set."""
        sets = []
        for i, piece, known in self.bands:
            found = known.get(word[piece])
            sets.append(self.learn(i, word[piece]) if found is None else found)
        return frozenset.union(*sets)


def runs(length: int, members: int) -> list[slice]:
    """Cut a row of candidates for a set of about so many members into equal runs, one for each band."""
    count = max(1, min(round(members / FEW_MEMBERS), MOST_BANDS, length))
    return [slice(length * i // count, length * (i + 1) // count) for i in range(count)]
