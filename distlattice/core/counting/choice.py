"""Counts and exact sums for any system: piece by piece, by the decision diagram, a tree or a forest."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

import numpy as np

from ...support import timings
from ...support.errors import LimitError
from ...support.fastest import Method, fastest
from ...support.jit import Array
from ...support.work import Budget, Cost
from ..diagram import layers as diagram
from ..forest.shape import Forest
from ..listing import covers
from ..system import System
from ..tree.decomposition import WIDEST
from ..tree.tables import BEYOND_MENDING, WHAT, Tree, balanced_tree, best_tree, least_cost
from . import small, windows
from .sums import Factors, along_layers, product, up_branches

T = TypeVar("T")
SMALL = 12  # letters of a piece that is not worth a choice of its own
LUMP = 1024  # letters of such pieces that are taken together
SCALE_BITS = 6  # ranges that are alike differ by fewer bits


def pieces(system: System) -> Iterator[tuple[Array, System]]:
    """Yield the positions and the system of each independent piece.

    Small pieces are joined in lumps, if their ranges are alike. So a wide one holds back no narrow one.
    """
    scales = np.log2(system.high - system.low + 1.0) // SCALE_BITS
    is_narrow = not scales.any()
    groups = []
    alike = defaultdict(list)
    for group in system.groups():
        if len(group) > SMALL:
            groups.append(group)
        else:
            alike[0 if is_narrow else scales[group].max()].append(group)
    for small_groups in alike.values():
        groups.extend(_lumps(small_groups))
    return zip(groups, system.pieces(groups))


def _lumps(groups: list[Array]) -> Iterator[Array]:
    """Join the groups in their order, until each lump has ``LUMP`` letters."""
    lump = []
    size = 0
    for group in groups:
        lump.append(group)
        size += len(group)
        if size >= LUMP:
            yield np.concatenate(lump)
            lump = []
            size = 0
    if lump:
        yield np.concatenate(lump)


def plan(piece: System, budget: Budget) -> Tree:
    """Return the best tree for a system of free letters, or refuse one that is too long or too wide."""
    budget.check(least_cost(piece.size))
    tree = best_tree(covers.reduced(piece), budget.patience)
    if tree is None:
        raise LimitError(f"{WHAT} has a bag of more than {WIDEST} letters, which is a fixed limit", WIDEST)
    return tree


def cheaper(
    piece: System,
    budget: Budget,
    cost_of: Callable[[Tree], Cost],
    on_tree: Callable[[Tree], T],
    by_diagram: Callable[[Array, Budget], T],
    *others: Method[T],
) -> T:
    """Run the fastest for this piece of ``on_tree``, ``by_diagram`` and any others, and return its result.

    ``cost_of`` predicts the cost of ``on_tree``. ``by_diagram`` takes an order of the letters and a budget.
    """

    @cache
    def planned() -> tuple[Tree, Cost]:
        return _reshaped(plan(piece, budget), cost_of, budget)

    def try_tree(allowed: Budget) -> T:
        tree, cost = planned()
        with allowed.spent_on(cost._replace(hint="The decision diagram exceeds the limits too.")):
            return on_tree(tree)

    def try_diagram(allowed: Budget) -> T:
        return by_diagram(diagram.narrowest(piece)[0], allowed)

    rows = 2 * piece.height  # or edges, at least
    sweep = diagram.least_seconds(piece.size) + rows * timings.DIAGRAM_EDGE
    methods = [
        *others,
        Method(least_cost(piece.size).seconds + rows * timings.TREE_ROW, try_tree),
        Method(diagram.RISK * sweep, try_diagram, diagram.RISK),
    ]
    return fastest(methods, budget)


def _reshaped(tree: Tree, cost_of: Callable[[Tree], Cost], budget: Budget) -> tuple[Tree, Cost]:
    """Return this tree and its cost, or a balanced one if long numbers make that the better shape."""
    cost = cost_of(tree)
    has_long_numbers = cost.seconds > 4 * tree.seconds
    if has_long_numbers and tree.seconds < BEYOND_MENDING and (halved := balanced_tree(tree.system)):
        other = cost_of(halved)
        if budget.allows(other) and (other.seconds < cost.seconds or not budget.allows(cost)):
            return halved, other
    return tree, cost


def count(system: System, budget: Budget) -> int:
    """Count the words. Equal pieces are counted once, unless so many kinds occur that lumps are faster."""
    _foresee(system, budget)
    if found := small.total(system, Factors()):
        return found
    groups = system.groups()
    if system.largest > SMALL and len(alone := [group[0] for group in groups if len(group) == 1]):
        # A letter that no other constrains needs no table, however many values it has.
        high, values = system.high.copy(), (system.high - system.low + 1)[alone].tolist()
        high[alone] = system.low[alone]
        return int(product(values)) * count(system.between(system.low, high), budget)
    if len(groups) > 64 and 4 * len(kinds := list(system.alike())) < len(groups):
        return int(product(_piece(piece, Factors(), budget) ** times for piece, times in kinds))
    return int(_by_pieces(system, Factors(), budget))


def total(system: System, ratios: Array, budget: Budget) -> Fraction:
    """Return the sum over all words w of the product of ``ratios ** (w - low)``. The ratios are Fractions."""
    pairs = [number for ratio in ratios for number in ratio.as_integer_ratio()]
    twos = [(number & -number).bit_length() - 1 for number in pairs]
    odd = np.array([number >> shift for number, shift in zip(pairs, twos)], object)
    factors = Factors(odd.reshape(-1, 2), np.array(twos, np.int64).reshape(-1, 2))
    scale = product(map(pow, pairs[1::2], (system.high - system.low).tolist()))
    return Fraction(int(_sum(system, factors, budget)), scale)


def polynomial(system: System, powers: Array, degree: int, bits: int, budget: Budget) -> list[int]:
    """Return the coefficients of the sum of ``x ** (powers @ (w - low))`` over all words w.

    They are read off the sum's value at a large power of two. No exponent may be negative or pass ``degree``,
    and no coefficient may have more than ``bits`` bits.
    """
    size, spans = bits // 8 + 1, system.high - system.low
    budget.check(Cost(f"a list of {degree + 1:,} counts", (degree + 1) * (4 * size + 40), least=True))
    rising_and_falling = np.stack([powers, -powers], 1).clip(0).astype(np.int64)
    twos = 8 * size * rising_and_falling
    lowest = int(spans @ rising_and_falling[:, 1])
    most_bits = 8 * size * (degree + 1 + diagram.NARROW * int(spans.max())) if lowest else math.inf
    value = int(_sum(system, Factors(None, twos, most_bits), budget) >> 8 * size * lowest)
    digits = value.to_bytes(size * (degree + 1), "little")
    return [int.from_bytes(digits[at : at + size], "little") for at in range(0, len(digits), size)]


def _foresee(system: System, budget: Budget) -> None:
    sites = len(system.free)
    budget.check(Cost(f"a sum over {sites:,} sites", 0, timings.LEAST_SUM_LETTER * sites, least=True))


def _sum(system: System, factors: Factors, budget: Budget) -> Any:
    _foresee(system, budget)
    return small.total(system, factors) or _by_pieces(system, factors, budget)


def _by_pieces(system: System, factors: Factors, budget: Budget) -> Any:
    return product(_piece(piece, factors.select(at), budget) for at, piece in pieces(system))


def _piece(piece: System, factors: Factors, budget: Budget) -> Any:
    forest = Forest.of(piece)
    if 0 < forest.size < piece.size:  # a lump
        parts = forest.positions, forest.rest(piece).free
        return product(_piece(piece.select(at), factors.select(at), budget) for at in parts)
    bits = factors.bits(piece)

    def value_bytes(length: Any) -> Any:
        """Return the memory for an edge's term of ``length`` bits, with its share of a node's sum."""
        return 32 + np.minimum(length, factors.most_bits) // 4

    def on_tree(tree: Tree) -> Any:
        return up_branches(piece, tree.branches(budget), factors)

    def by_diagram(order: Array, allowed: Budget) -> Any:
        swept, passing = piece.select(order), int(value_bytes(bits.sum()))
        layers = diagram.layers(swept, allowed, passing)
        return along_layers(swept, layers, factors.select(order))

    def cost_of(tree: Tree) -> Cost:
        cost = tree.cost(0, sizes := value_bytes(tree.under(bits)))
        return cost._replace(seconds=cost.seconds + tree.arithmetic((sizes - 32) / 2))

    def in_forest(allowed: Budget) -> Any:
        with allowed.spent_on(windows.cost(piece, forest, factors)):
            return windows.total(piece, forest, factors)

    others = [Method(0, in_forest)] if forest.size else []
    return cheaper(piece, budget, cost_of, on_tree, by_diagram, *others)
