"""The tables of a tree decomposition: a decision diagram that branches where the rest falls apart.

A node of a branch is one way to fill the other letters of its bag. Its edges are the values that the branch's
own letter can then take, and each edge leads to one node in every branch below.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...support import searches, timings
from ...support.collector import uncollected
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget, Cost
from ..system import System
from .decomposition import ABSURD, WIDEST, Bag, Elimination, bags_of, in_turn, minimum_fill, table_sizes
from .packing import Packing, Rows

WHAT = "the tree decomposition"
BAG_BYTES = 2500  # for a letter's sets, dicts and small arrays
MARGIN = 1.15  # for the error of the estimated rows
PART = 2000  # letters of a large system that are looked at first
ROW_BYTES = 8  # for a row, at least
TRIES = 9  # orders of elimination, at most
BEYOND_MENDING = 200  # seconds of a tree so dear that no further try is made
MENDING = 20  # the factor by which further tries seldom lower those seconds


class Branch(NamedTuple):
    """The edges that fix the letter at ``position``, sorted by node and then by letter."""

    position: int
    first: Array  # the first edge of each node, and then the number of edges
    letter: Array
    below: list[tuple[int, Array | slice]]  # the position of each branch below, and its node for each edge


class Tree:
    """The plan of a tree's tables: the bags and their estimated rows. Each independent piece has a root."""

    def __init__(self, system: System, order: Elimination) -> None:
        self.system, self.bags = system, bags_of(system, order)
        self.rows = table_sizes(system, self.bags)
        self.packing = Packing(system.largest, max((len(bag.others) for bag in self.bags), default=0) + 1)
        self.children: list[list[Bag]] = [[] for _ in self.bags]
        for bag in self.bags:
            if bag.others:
                self.children[bag.others[0]].append(bag)

    @property
    def seconds(self) -> float:
        return timings.TREE_BAG * self.system.size + timings.TREE_ROW * float(self.rows.sum())

    def under(self, values: Array) -> Array:
        """Return, for each bag, the sum of the values at the letters of its subtree."""
        sums = values.tolist()
        for bag in reversed(self.bags):
            if bag.others:
                sums[bag.others[0]] += sums[bag.position]
        return np.array([sums[bag.position] for bag in self.bags])

    def arithmetic(self, lengths: Array) -> float:
        """Predict the seconds for exact sums whose values have ``lengths`` bytes in each bag."""
        length = dict(zip((bag.position for bag in self.bags), lengths.tolist()))
        below = ([length[child.position] for child in self.children[bag.position]] for bag in self.bags)
        shorter = [sorted([0, 0, *factors])[-2] for factors in below]  # the second longest factor
        return float(self.rows @ (lengths * seconds_per_byte(np.array(shorter))))

    def cost(self, kept: int, passing: Array | int) -> Cost:
        """Predict the cost of the tables, if a row's value takes ``kept`` bytes for good.

        ``passing`` is the bytes that the value takes for a while, in all bags or in each.
        """
        indices = [1 + sum(_narrows(bag, c) for c in self.children[bag.position]) for bag in self.bags]
        tables = self.rows @ (kept + self.system.dtype.itemsize + 4 * np.array(indices))
        sizes = (self.rows * np.maximum(passing, 24 + 24 * self.packing.words)).tolist()
        waiting, peak = [0.0] * len(self.bags), 0.0
        for bag, size in zip(reversed(self.bags), reversed(sizes)):
            peak = max(peak, size + waiting[bag.position])
            if bag.others:
                waiting[bag.others[0]] += size
        memory = float(BAG_BYTES * len(self.bags) + MARGIN * (tables + peak))
        return Cost(WHAT, memory, self.seconds, least=bool(self.rows.max(initial=0) > ABSURD))

    def branches(self, budget: Budget) -> list[Branch]:
        """Build the tables, roots first.

        The budget is checked again, in case the estimate was far too low.
        """
        coming: dict[int, Rows] = {}
        branches, held, low, high = [], 0, self.system.low.tolist(), self.system.high.tolist()
        for bag in track(self.bags, "branching", len(self.bags)):
            v, below = bag.position, list[tuple[int, Array | slice]]()
            nodes = coming.pop(v) if bag.others else self.packing.start()
            first, letter, edges = self.packing.extended(nodes, bag, low[v], high[v])
            held += first.nbytes + letter.nbytes
            for child in self.children[v]:
                if _narrows(bag, child):
                    coming[child.position], node = self.packing.restricted(edges, child.others)
                    held += node.nbytes
                    below.append((child.position, node))
                else:
                    coming[child.position] = edges
                    below.append((child.position, slice(None)))
            budget.check(Cost(WHAT, held, least=True))
            branches.append(Branch(v, first, letter, below))
        return branches


def seconds_per_byte(shorter: Array) -> Array:
    """Predict the seconds for each byte of some products, whose shorter factors have so many bytes.

    They are capped, since FLINT multiplies two long factors by an FFT.
    """
    add = timings.TREE_ADDED_BYTE
    return np.asarray(add + np.minimum(add * shorter / 64, timings.TREE_MULTIPLIED_BYTE))


def least_cost(letters: int) -> Cost:
    return Cost(WHAT, BAG_BYTES * letters, timings.TREE_BAG * letters, least=True)


def likely_seconds(letters: int, width: int) -> float:
    """Estimate the seconds of a tree before it is planned, from the width of the system's narrowest sweep.

    A wide system has more rows, and may need all the tries of the plan.
    """
    rows = 2.0 ** min(width, WIDEST) / 4  # of a bag
    return letters * min(timings.TREE_BAG + rows * timings.TREE_ROW, timings.TREE_BAG * TRIES / 2)


def may_fit(system: System, width: Callable[[], int], memory: int) -> bool:
    """Guess, before any plan, whether the tables of a plane graph's lattice fit in so many bytes.

    Each value of a letter has rows for those of its neighbours. They are few if a sweep has a low ``width``,
    or if the graph is tree-like, and then its letters have low ranges.
    """
    values = max(system.height, 1)
    doublings = math.log2(memory / (values * ROW_BYTES) + 1)  # of the rows, that would fit
    return values <= doublings * len(system.free) or (doublings >= 2 and width() <= doublings)


def _narrows(bag: Bag, child: Bag) -> bool:
    """Say whether the child lacks a letter of the bag.

    If not, each edge of the bag is a node of the child.
    """
    return len(child.others) <= len(bag.others)


def balanced_tree(system: System) -> Tree | None:
    return None if (order := minimum_fill(system, balanced=True)) is None else Tree(system, order)


def _has_wide_part(system: System) -> bool:
    """Say whether a part of a large system is already too wide for a tree. A whole plan is slow to see it.

    The part is the letters nearest to the letter that has the most values.
    """
    if system.size < 3 * PART:
        return False
    (u, v, _), size = system.constraints(), system.size
    centre = (system.high - system.low).argmax(0, keepdims=True)
    nearest = searches.breadth_first(size, *searches.both_ways(size, u, v), centre).order[:PART]
    part = system.select(np.sort(nearest[nearest >= 0]))
    orders = (method(part) for method in (minimum_fill, in_turn))
    return all(not order or Tree(part, order).rows.max() > ABSURD / 2**6 for order in orders)


@uncollected()
def best_tree(system: System, patience: float = math.inf) -> Tree | None:
    """Return the cheapest of a few trees, or None if all are too wide.

    A dear tree gets more tries, if they may bring it within the ``patience``, the seconds of a rival method.
    """
    best: Tree | None = None
    hopeless = min(BEYOND_MENDING, MENDING * patience)
    if len(system.rules.u) > 2 * WIDEST * system.size or _has_wide_part(system):  # it needs wider bags
        return None
    for tried in range(TRIES):
        if order := in_turn(system) if tried == 1 else minimum_fill(system, tried):
            tree = Tree(system, order)
            best = tree if best is None or tree.seconds < best.seconds else best
        if tried and (best is None or best.seconds > hopeless):
            break
        if best and best.seconds < 4 * (tried + 1) * timings.TREE_BAG * system.size:
            break
    if best and 2**16 < best.rows.max() <= ABSURD:
        best.rows = table_sizes(system, best.bags, best.rows)
    return best
