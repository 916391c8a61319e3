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
    """The integer factors by which the letters weigh a word.

    A word w weighs the product of ``above ** (w - low) * below ** (high - w)`` over its letters. Each factor
    is held as an odd integer and a power of two, since the power of two costs only a shift. With neither,
    every word weighs 1.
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
        """Return the number of bits that each letter can add to the length of a sum."""
        span, step = system.high - system.low, np.zeros((system.size, 2))
        if self.odd is not None:
            step += np.array([math.log2(factor) for factor in self.odd.ravel()]).reshape(-1, 2)
        if self.twos is not None:
            step += self.twos
        return np.asarray(np.log2(span + 1) + span * step.max(1))

    def weigh(self, terms: Array, system: System, position: int, letter: Array) -> Array:
        """Multiply each term by the factor of its ``letter`` at this position."""
        if self.plain:
            return terms
        up = letter.astype(np.intp) - system.low[position]
        span = int(system.high[position] - system.low[position])
        if self.odd is not None:
            (above, below), (steps, which) = self.odd[position], np.unique(up, return_inverse=True)
            terms = terms * np.array([above**k * below ** (span - k) for k in steps.tolist()], object)[which]
        if self.twos is not None:
            shifts = self.twos[position, 0] * up + self.twos[position, 1] * (span - up)
            terms = terms << shifts.astype(object)
        return terms

    def trim(self, sums: Array) -> tuple[Array, int]:
        """Divide the sums by the power of two that they share, and return them with its exponent.

        Nothing is divided unless ``most_bits`` is set.
        """
        if self.most_bits == math.inf:
            return sums, 0
        either = np.bitwise_or.reduce(sums)
        twos = int((either & -either).bit_length()) - 1
        return sums >> twos if twos else sums, twos

    def one(self) -> Array:
        """Return an array that holds the number 1, in the type of integer that suits these factors.

        FLINT multiplies long integers far faster than Python does, and short ones slower.
        """
        if self.plain:
            return np.ones(1, np.int64)
        from flint import fmpz

        return np.array([fmpz(1)], object)


def product(numbers: Iterable[Any], empty: Any = 1) -> Any:
    """Return the product of the numbers, or ``empty`` if there are none.

    They are multiplied in pairs, and pairs of pairs, so that many short factors do not each pass over one
    long product.
    """
    stack: list[Any] = []
    for count, number in enumerate(numbers, 1):
        stack.append(number)
        for _ in range((count & -count).bit_length() - 1):
            stack.append(_times(stack.pop(), stack.pop()))
    return reduce(_times, reversed(stack)) if stack else empty


def _times(a: Any, b: Any) -> Any:
    """Multiply two numbers. Ctrl-C cannot stop a multiplication, so a huge one is made in two steps."""
    if not all(hasattr(x, "bit_length") and x.bit_length() > 2**23 for x in (a, b)):
        return a * b
    a, b = (a, b) if a.bit_length() > b.bit_length() else (b, a)
    high = a >> (half := a.bit_length() // 2)
    return (high * b << half) + (a - (high << half)) * b


def along_layers(system: System, layers: Iterable[Layer], factors: Factors) -> Any:
    """Return the sum of the weights of the diagram's paths. Only one layer is held at a time.

    Sums that are only shifted and added use Python's integers, which are faster at that than FLINT's.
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
    """Return the sum of the weights of all words, from the leaves of a tree up. It empties ``branches``.

    An edge's term is its own factor times the product of the sums below it.
    """
    sums: dict[int, Array] = {}
    one, trimmed = factors.one(), 0
    for _ in track(range(len(branches)), "summing", len(branches)):
        position, first, letter, below = branches.pop()
        tables = [sums.pop(v) for v, _ in below]
        if not fit_in_64_bits(tables, int(system.high[position] - system.low[position]) + 1):
            tables = [table.astype(object, copy=False) for table in tables]
        terms = product((table[node] for table, (_, node) in zip(tables, below)), None)
        terms = factors.weigh(one.repeat(len(letter)) if terms is None else terms, system, position, letter)
        sums[position], twos = factors.trim(np.add.reduceat(terms, first[:-1]))
        trimmed += twos
    return product(table.tolist()[0] for table in sums.values()) << trimmed


def fit_in_64_bits(tables: list[Array], terms: int) -> bool:
    """Say whether 64 bits are sure to hold a sum of ``terms`` products, each of one entry from each table."""
    for table in tables:
        if table.dtype == object or (terms := terms * int(table.max())) >= 2**63:
            return False
    return True
