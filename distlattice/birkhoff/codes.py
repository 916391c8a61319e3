"""Ideals as single integers, called *codes*, which stay short in a tall lattice.

Most irreducibles have a bit of their own. But then a chain of n irreducibles would take n bits in each of n
elements. So the irreducibles after the first ``PLAIN`` join one of a few chains if they can. Each chain has a
*field* of bits, which counts how many of its members the ideal has.
"""

import re
from collections.abc import Iterator

PLAIN, CHAINS = 256, 24


class Codes:
    """The layout of the codes for fewer than ``most`` irreducibles, and the operations on codes.

    The irreducibles are numbered from 0, and lower ones come first.
    """

    def __init__(self, most: int) -> None:
        self.width = most.bit_length() + 1  # of a field, whose top bit is a guard and always 0
        self.chains: list[list[int]] = []
        self.single: dict[int, int] = {}  # the irreducible that a bit stands for
        self.place: list[int] = []  # of each irreducible's bit, or of its chain's field
        self.fields = self.guards = 0

    def added(self, code: int) -> int:
        """Register a new irreducible that lies over all of this ideal. Return the ideal's code with it."""
        place, number = len(self.single) + CHAINS * self.width * (len(self.single) >= PLAIN), len(self.place)
        full = (c for c, chain in enumerate(self.chains) if self._count(code, c) == len(chain))
        if number >= PLAIN and (c := next(full, len(self.chains))) < CHAINS:
            place = PLAIN + c * self.width
            if c == len(self.chains):
                self.chains.append([])
                self.guards |= 1 << place + self.width - 1
                self.fields |= (1 << self.width) - 1 << place
            self.chains[c].append(number)
        else:
            self.single[place] = number
        self.place.append(place)
        return code + (1 << place)

    def without(self, code: int, maximal: int) -> int:
        return code - (1 << self.place[maximal])

    def union(self, a: int, b: int) -> int:
        """Return the code of the union of two ideals: all their single bits, and the greater of each field.

        One subtraction compares all fields. A field of a keeps its guard if it is at least that of b.
        """
        if not self.guards:
            return a | b
        greater = (a | self.guards) - (b & self.fields) & self.guards
        greater -= greater >> self.width - 1
        return a & (greater | ~self.fields) | b & ~greater

    def size(self, code: int) -> int:
        """Return the number of irreducibles in an ideal.

        One remainder adds up all fields, as in casting out nines. The modulus is a field with all its bits
        set.
        """
        return (code & ~self.fields).bit_count() + ((code & self.fields) >> PLAIN) % ((1 << self.width) - 1)

    def members(self, code: int, but: int = 0) -> list[int]:
        """List the irreducibles that the ideal ``code`` has and the ideal ``but`` lacks, the last first."""
        found = [self.single[place] for place in bits(code & ~but & ~self.fields)]
        for c, chain in enumerate(self.chains):
            found += chain[self._count(but, c) : self._count(code, c)]
        return sorted(found, reverse=True)

    def _count(self, code: int, chain: int) -> int:
        return (code & self.fields) >> PLAIN + chain * self.width & (1 << self.width) - 1


def bits(mask: int) -> Iterator[int]:
    """Yield the places of the ones in an integer, from the highest down."""
    digits = f"{mask:b}"
    return (len(digits) - found.end() for found in re.finditer("1", digits))
