"""The words of a small system as Python's integers, which spares numpy's overhead on tiny arrays.

The *code* of a word has a byte for each site, with as many low bits set as the letter says. So the bit
``8 * v + k - 1`` stands for the irreducible ``(v, k)``, and a code is the ideal of Birkhoff's theorem: the
order is inclusion, the meet is ``&`` and the join is ``|``.
"""

from collections.abc import Callable
from functools import cached_property, reduce
from operator import getitem, or_

from ..system import System
from .bands import BitBands
from .steps import Steps

LARGEST = 8  # the largest letter that a byte holds in unary
LONGEST = 256  # letters in a word, beyond which numpy is as fast
BAND = 14  # letters that are looked up together

UNARY = bytes((1 << min(letter, LARGEST)) - 1 for letter in range(256))
LETTER = bytes(byte.bit_count() for byte in range(256))
_number = int.from_bytes


def steps_of(system: System) -> Steps:
    """Choose the fastest operations that serve this system."""
    return UnarySteps(system) if system.largest <= LARGEST and system.size <= LONGEST else Steps(system)


class UnarySteps(Steps):
    def __init__(self, system: System) -> None:
        super().__init__(system)
        self.size = system.size
        self.low, high = (_number(end.translate(UNARY), "little") for end in (self.bottom, self.top))
        self.every = (1 << 8 * self.size) - 1
        self.beyond = self.every ^ high  # the bits that not even the top has

    def obeys(self, word: bytes) -> bool:
        code = _number(word.translate(UNARY), "little")
        return not code & self.barred.union(word, self.beyond) and code | self.low == code

    def is_under(self, one: bytes, other: bytes) -> bool:
        code = _number(one.translate(UNARY))
        return code & _number(other.translate(UNARY)) == code

    def meet(self, one: bytes, other: bytes) -> bytes:
        code = _number(one.translate(UNARY)) & _number(other.translate(UNARY))
        return code.to_bytes(self.size).translate(LETTER)

    def join(self, one: bytes, other: bytes) -> bytes:
        code = _number(one.translate(UNARY)) | _number(other.translate(UNARY))
        return code.to_bytes(self.size).translate(LETTER)

    def distance(self, one: bytes, other: bytes) -> int:
        return (_number(one.translate(UNARY)) ^ _number(other.translate(UNARY))).bit_count()

    def movable(self, word: bytes, step: int) -> bytes:
        return (self.addable(word) if step > 0 else self.removable(word)).to_bytes(self.size, "little")

    def least(self, v: int, k: int) -> bytes:
        return self.below[8 * v + k - 1].to_bytes(self.size, "little").translate(LETTER)

    def successor(self, word: bytes) -> bytes | None:
        if (last := self.addable(word).bit_length() - 1) < 0:
            return None
        code = self.implied.union(word[: last >> 3], self.below[last])
        return code.to_bytes(self.size, "little").translate(LETTER)

    def rowmotion(self, word: bytes) -> bytes:
        code, addable, below = self.low, self.addable(word), self.below
        while addable:
            bit = addable.bit_length() - 1
            code |= below[bit]
            addable ^= 1 << bit
        return code.to_bytes(self.size, "little").translate(LETTER)

    def addable(self, word: bytes) -> int:
        """Return the bits of the minimal irreducibles that the word lacks. Each is a possible flip up."""
        return self.every ^ self.barred.union(word, self.beyond | _number(word.translate(UNARY), "little"))

    def removable(self, word: bytes) -> int:
        """Return the bits of the maximal irreducibles that the word has. Each is a possible flip down."""
        return _number(word.translate(UNARY), "little") ^ self.needed.union(word, self.low)

    @cached_property
    def arcs(self) -> tuple[list[list[tuple[int, int]]], ...]:
        """Two lists: for each site, the pairs (other site, c) of ``System.caps``, and of ``System.lifts``.

        Each site also caps and lifts itself with c = 1, because a flip changes a letter by only 1.
        """
        caps, lifts = ([[(v, 1)] for v in self.positions] for _ in range(2))
        for u, v, c in zip(*(side.tolist() for side in self.system.rules.binding())):
            if c < LARGEST:  # else it forbids nothing
                caps[u].append((v, c))
                lifts[v].append((u, c))
        return caps, lifts

    @cached_property
    def barred(self) -> BitBands:
        """Bands that give the irreducibles which the constraints keep out of a word and its upper covers."""
        caps = self.arcs[0]
        return self._by_letter(lambda u, k: reduce(or_, [255 - UNARY[k + c] << 8 * v for v, c in caps[u]]))

    @cached_property
    def needed(self) -> BitBands:
        """Bands that give the irreducibles which the constraints keep in a word and in its lower covers."""
        lifts = self.arcs[1]
        return self._by_letter(lambda v, k: reduce(or_, [UNARY[max(k - c, 0)] << 8 * u for u, c in lifts[v]]))

    @cached_property
    def implied(self) -> BitBands:
        """Bands that give, for a prefix, the code of the least word that begins with it."""
        below = self.below
        return self._by_letter(lambda v, k: below.get(8 * v + k - 1, 0) if k else 0)

    @cached_property
    def below(self) -> dict[int, int]:
        """For the bit of each irreducible, the code of the least word that has it. Found depth first."""
        below, lifts, low = dict[int, int](), self.arcs[1], self.bottom
        stack = [8 * v + k for v in self.positions for k in range(low[v], self.top[v])][::-1]
        while stack:
            v, k = divmod(bit := stack.pop(), 8)
            if bit not in below:
                lower = [8 * u + k - c for u, c in lifts[v] if k - c >= low[u]]
                if missing := [other for other in lower if other not in below]:
                    stack += bit, *missing
                else:
                    below[bit] = reduce(or_, map(below.__getitem__, lower), self.low | 1 << bit)
        return below

    def _by_letter(self, effect: Callable[[int, int], int]) -> BitBands:
        """Make the bands that give the bitwise or of ``effect(v, word[v])`` over all sites v."""
        table = [[effect(v, k) for k in range(self.system.largest + 1)] for v in self.positions]
        slices = [slice(v, v + BAND) for v in range(0, self.size or 1, BAND)]
        return BitBands(
            slices, lambda i, piece: reduce(or_, map(getitem, table[slices[i]], piece), 0), self.size
        )
