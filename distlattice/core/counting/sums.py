"""Exact sums over all words, along a decision diagram or up a tree of branches."""

import math
from collections.abc import Iterable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from ...support.jit import Array
from ...support.progress import track
from ..diagram.layers import Layer
from ..system import System
from ..tree.tables import Branch


class Factors(NamedTuple):
    """A word weighs the product of ``above ** (w - low) * below ** (high - w)`` over its letters.

    Each of the two is held as an odd integer and a power of two, which is only a shift. Without them, every
    word weighs 1.
    """

    odd: Array | None = None  # for each letter, above and below, as Python's integers
    twos: Array | None = None
    most_bits: float = math.inf  # of a partial sum, less the power of two that its whole table shares

    def select(self, positions: Array) -> "Factors":
        odd, twos = (None if part is None else part[positions] for part in self[:2])
        return Factors(odd, twos, self.most_bits)

    @property
    def plain(self) -> bool:
        return self.odd is None and self.twos is None

    def pair(self, position: int) -> tuple[int, int]:
        """Give ``above`` and ``below`` for one letter."""
        above, below = (1, 1) if self.odd is None else self.odd[position]
        if self.twos is None:
            return above, below
        return above << self.twos.item(position, 0), below << self.twos.item(position, 1)

    def bits(self, system: System) -> Array:
        """What each letter can add to the length of a sum."""
        span, step = system.high - system.low, np.zeros((system.size, 2))
        if self.odd is not None:
            step += np.array([math.log2(factor) for factor in self.odd.ravel()]).reshape(-1, 2)
        if self.twos is not None:
            step += self.twos
        return np.asarray(np.log2(span + 1) + span * step.max(1))

    def weigh(self, terms: Array, system: System, position: int, letter: Array) -> Array:
        """The terms, times the factors of these letters."""
        if self.plain:
            return terms
        up = letter.astype(np.intp) - system.low[position]
        span = int(system.high[position] - system.low[position])
        if self.odd is not None:
            (above, below), (steps, which) = self.odd[position], np.unique(up, return_inverse=True)
            terms = terms * np.array([above**k * below ** (span - k) for k in steps.tolist()], object)[which]
        if self.twos is not None:
            terms = terms << (self.twos[position, 0] * up + self.twos[position, 1] * (span - up)).astype(
                object
            )
        return terms

    def trim(self, sums: Array) -> tuple[Array, int]:
        """The sums without the power of two that they share, and its exponent."""
        if self.most_bits == math.inf:
            return sums, 0
        either = np.bitwise_or.reduce(sums)
        twos = int((either & -either).bit_length()) - 1
        return sums >> twos if twos else sums, twos

    def one(self) -> Array:
        """FLINT multiplies long integers far faster than Python does, and short ones slower."""
        if self.plain:
            return np.ones(1, np.int64)
        from flint import fmpz

        return np.array([fmpz(1)], object)


def product(numbers: Iterable[Any], empty: Any = 1) -> Any:
    """In pairs, and pairs of pairs, so that many short factors do not each pass over one long product."""
    stack: list[Any] = []
    for count, number in enumerate(numbers, 1):
        stack.append(number)
        for _ in range((count & -count).bit_length() - 1):
            stack.append(_times(stack.pop(), stack.pop()))
    return reduce(_times, reversed(stack)) if stack else empty


def _times(a: Any, b: Any) -> Any:
    """One multiplication does not hear Ctrl-C, so a huge one goes in two steps."""
    if not all(hasattr(x, "bit_length") and x.bit_length() > 2**23 for x in (a, b)):
        return a * b
    a, b = (a, b) if a.bit_length() > b.bit_length() else (b, a)
    high = a >> (half := a.bit_length() // 2)
    return (high * b << half) + (a - (high << half)) * b


def along_layers(system: System, layers: Iterable[Layer], factors: Factors) -> Any:
    """The sum of the weights of the diagram's paths. It holds one layer at a time.

    Where they are only shifted and added, Python's integers are faster than FLINT's.
    """
    paths, trimmed = np.ones(1, object) if factors.odd is None else factors.one(), 0
    for k, layer in enumerate(layers):
        terms = factors.weigh(paths[layer.parent], system, k, layer.letter)
        paths = np.zeros(layer.width, object)
        np.add.at(paths, layer.child, terms)
        paths, twos = factors.trim(paths)
        trimmed += twos
    return paths.sum() << trimmed


def up_branches(system: System, branches: list[Branch], factors: Factors) -> Any:
    """The same on a tree: an edge has the product of the sums below it. It uses the branches up."""
    sums: dict[int, Array] = {}
    one, trimmed = factors.one(), 0
    for _ in track(range(len(branches)), "summing", len(branches)):
        position, first, letter, below = branches.pop()
        tables = [sums.pop(v) for v, _ in below]
        if not _fit(tables, int(system.high[position] - system.low[position]) + 1):
            tables = [table.astype(object, copy=False) for table in tables]
        terms = product((table[node] for table, (_, node) in zip(tables, below)), None)
        terms = factors.weigh(one.repeat(len(letter)) if terms is None else terms, system, position, letter)
        sums[position], twos = factors.trim(np.add.reduceat(terms, first[:-1]))
        trimmed += twos
    return product(table.tolist()[0] for table in sums.values()) << trimmed


def _fit(tables: list[Array], terms: int) -> bool:
    """Whether a sum of so many products of their entries is sure to fit in 64 bits."""
    for table in tables:
        if table.dtype == object or (terms := terms * int(table.max())) >= 2**63:
            return False
    return True
