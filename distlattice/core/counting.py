"""Counts and exact sums for any system: piece by piece, each by the decision diagram or on a tree.

The cost of a tree is known beforehand, and that of the diagram is not. So the diagram gets a part of the
tree's predicted time to finish in, or all the time that it needs if no tree fits in memory.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np

from ..support.errors import LimitError, big, check_memory, over_limit
from ..support.jit import Array
from . import covers, diagram
from .sums import Factors, along_layers, product, up_branches
from .system import System
from .tree.decomposition import ABSURD, WIDEST
from .tree.tables import BAG_BYTES, WHAT, Tree, best_tree

T = TypeVar("T")
SMALL = 12  # letters of a piece that is not worth a choice of its own
LUMP = 1024  # letters of such pieces that are taken together


def pieces(system: System) -> Iterator[tuple[Array, System]]:
    """The positions and the system of each independent piece. Small pieces come in lumps."""
    groups, lump, size = [], [], 0
    for group in system.groups():
        if len(group) > SMALL:
            groups.append(group)
        else:
            lump.append(group)
            size += len(group)
        if size >= LUMP:
            groups, lump, size = [*groups, np.concatenate(lump)], [], 0
    groups += [np.concatenate(lump)] if lump else []
    return zip(groups, system.pieces(groups))


def plan(piece: System, max_memory: int) -> Tree | None:
    """The best tree, unless the piece is too wide for any, or too long to look for one."""
    return best_tree(covers.reduced(piece)) if BAG_BYTES * piece.size <= max_memory else None


def cheaper(
    piece: System,
    max_memory: int,
    memory: Callable[[Tree], float],
    on_tree: Callable[[Tree], T],
    by_diagram: Callable[[Array, float], T],
) -> T:
    """The result of one of the two methods. The diagram takes an order of the letters, and its patience."""
    tree = plan(piece, max_memory)
    if tree and memory(tree) <= max_memory:
        if diagram.least_seconds(piece.size) < (patience := tree.seconds / 4):
            with suppress(LimitError):
                return by_diagram(diagram.narrowest(piece)[0], patience)
        return on_tree(tree)
    try:
        return by_diagram(diagram.narrowest(piece)[0], math.inf)
    except LimitError:
        if tree is None:
            raise
    need = f"{big(math.ceil(memory(tree)))} bytes{' or more' * bool(tree.rows.max() > ABSURD)}"
    size = f"{WHAT} needs {need}, and the decision diagram does not fit either"
    raise over_limit(size, max_memory, "max_memory", covers.INTERVAL_HINT)


def checked_tree(system: System, max_memory: int, memory: Callable[[Tree], float]) -> Tree:
    """For users who name the method. All letters of the system are free."""
    check_memory(WHAT, BAG_BYTES * system.size, max_memory, covers.INTERVAL_HINT)
    if (tree := plan(system, max_memory)) is None:
        size = f"{WHAT} has a bag of more than {WIDEST} letters, which is a fixed limit"
        raise LimitError(f"{size}. {covers.INTERVAL_HINT}", WIDEST)
    check_memory(WHAT, math.ceil(memory(tree)), max_memory, covers.INTERVAL_HINT)
    return tree


def count(system: System, max_memory: int) -> int:
    return int(_sum(system, Factors(), max_memory))


def total(system: System, ratios: Array, max_memory: int) -> Fraction:
    """The sum over the words of the product of ``ratios ** (w - low)``, which are Fractions."""
    pairs = [number for ratio in ratios for number in ratio.as_integer_ratio()]
    twos = [(number & -number).bit_length() - 1 for number in pairs]
    odd = np.array([number >> shift for number, shift in zip(pairs, twos)], object)
    factors = Factors(odd.reshape(-1, 2), np.array(twos, np.int64).reshape(-1, 2))
    scale = product(map(pow, pairs[1::2], (system.high - system.low).tolist()))
    return Fraction(int(_sum(system, factors, max_memory)), scale)


def polynomial(system: System, signs: Array, degree: int, bits: int, max_memory: int) -> list[int]:
    """The sum over the words of ``x ** (signs @ (w - low))``, read off its value at a large power of two.

    No exponent may be negative or pass ``degree``, and no coefficient may have more than ``bits``.
    """
    size, spans = bits // 8 + 1, system.high - system.low
    check_memory(f"a list of {degree + 1:,} counts", (degree + 1) * (4 * size + 40), max_memory)
    twos, lowest = 8 * size * np.stack([signs > 0, signs < 0], 1).astype(np.int64), int(spans @ (signs < 0))
    most_bits = 8 * size * (degree + 1 + diagram.NARROW * int(spans.max())) if lowest else math.inf
    value = int(_sum(system, Factors(None, twos, most_bits), max_memory) >> 8 * size * lowest)
    digits = value.to_bytes(size * (degree + 1), "little")
    return [int.from_bytes(digits[at : at + size], "little") for at in range(0, len(digits), size)]


def _sum(system: System, factors: Factors, max_memory: int) -> Any:
    return product(_piece(piece, factors.select(at), max_memory) for at, piece in pieces(system))


def _piece(piece: System, factors: Factors, max_memory: int) -> Any:
    bits = factors.bits(piece)

    def value_bytes(length: Any) -> Any:
        """An edge's term, and its share of a node's sum."""
        return 32 + np.minimum(length, factors.most_bits) // 4

    def on_tree(tree: Tree) -> Any:
        return up_branches(piece, tree.branches(max_memory), factors)

    def by_diagram(order: Array, patience: float) -> Any:
        swept, passing = piece.select(order), int(value_bytes(bits.sum()))
        layers = diagram.layers(swept, max_memory, passing, patience=patience)
        return along_layers(swept, layers, factors.select(order))

    return cheaper(
        piece, max_memory, lambda tree: tree.memory(0, value_bytes(tree.under(bits))), on_tree, by_diagram
    )
