"""The decision diagram: counts, ranks and places in the listing, with no listing.

Fix the letters one at a time. The endings that can follow a prefix form an interval, and prefixes that
leave the same interval are one node. The words are the paths from the first layer to the last.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...support import searches, timings
from ...support.arrays import distinct_rows, ranges
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget, Cost
from ..system import System
from . import forecast, prefixes
from .prefixes import Rules

WHAT = "the decision diagram"
NARROW = 12  # letters on the frontier of a sweep whose diagram is sure to be small
THIN = 4  # letters on the frontier up to which the diagram beats Kasteleyn's matrix
RISK = 4  # as `fastest` takes it: the size of a diagram shows only as it is built
WINDOW = 256  # the fewest letters that a window fixes, before the nodes take in new letters
FEW = 16  # words that are as fast one by one as together
LAYER_BYTES = 900  # the overhead of the arrays of a layer that is kept
ORDER_HINT = "Its size depends on the order of the sites: in Python, order= can sweep along the long side."


class Layer(NamedTuple):
    """The edges that fix one letter, sorted by parent and then by letter."""

    parent: Array
    letter: Array
    child: Array
    width: int  # the number of children


@dataclass
class Tally:
    """Adds up the cost of a sweep, and checks it against the budget.

    ``passing`` and ``kept`` are the bytes for each edge that the caller of ``layers`` needs.
    """

    budget: Budget
    letters: int
    passing: int
    kept: int
    hint: str
    edges: int = 0
    seconds: float = 0  # for those edges

    def edge_bytes(self, row: Any) -> Any:
        """Return the memory for one edge of the current layer, whose nodes have ``row`` bytes."""
        return 80 + self.passing + 2.25 * row

    def check(self, widest: float, more: float, row: int) -> float:
        """Check the budget as if the sweep had ``more`` edges, and return the seconds of those edges.

        The widest layer among them has ``widest`` edges, and its nodes have ``row`` bytes.
        """
        held = self.kept and self.letters * LAYER_BYTES + max(self.edges + more, self.letters) * self.kept
        seconds = more * (timings.DIAGRAM_EDGE + timings.DIAGRAM_BYTE * (row / 2 + self.passing / 8))
        memory = held + widest * self.edge_bytes(row)
        total = least_seconds(self.letters) + self.seconds + seconds
        self.budget.check(Cost(WHAT, memory, total, self.hint, least=True))
        return seconds

    def add(self, edges: int, row: int) -> None:
        self.seconds += self.check(edges, edges, row)
        self.edges += edges

    def foresee(self, system: System, rules: Rules) -> dict[int, float]:
        """Check a forecast of the sweep against the budget, and return its numbers of nodes at a few cuts."""
        widths, total = forecast.least_nodes(system, rules)
        itemsize = prefixes.start(system, slice(0)).itemsize
        rows = {cut: 2 * itemsize * min(WINDOW, system.size - cut) for cut in widths}
        if widths:
            cut = max(reversed(widths), key=lambda cut: widths[cut] * rows[cut])
            self.check(widths[cut], max(total - self.edges, 0), rows[cut])
        return widths


def layers(
    system: System,
    budget: Budget,
    passing: int = 0,
    kept: int = 0,
    hint: str = "",
    quotient: Rules | None = None,
) -> Iterator[Layer]:
    """Yield the layers of the diagram, from the first letter to the last.

    For each edge, the caller needs ``passing`` bytes for a moment and ``kept`` bytes for good. With a
    ``quotient``, the diagram is that of the quotient, and ``system`` is its outline.

    A node holds only the letters of a window: the next few letters, and the later ones that have a constraint
    with them or with the prefix. So a long system takes linear time.
    """
    tally = Tally(budget, system.size, passing, kept, hint)
    tally.check(int((system.high - system.low).max(initial=0)), 0, 0)  # each value of a letter has an edge
    whole, first = quotient or system, prefixes.neighbours(system.size, *system.constraints()[:2])[0]
    columns, end = np.empty(0, np.intp), 0
    foreseen = min(budget.seconds, budget.patience) < 4 * timings.DIAGRAM_FORECAST
    nodes, coming = prefixes.start(system, columns), windows(first)
    for k in track(range(system.size), "sweeping", system.size):
        if k == end:
            frontier, (begin, end, columns) = columns, next(coming)
            rules = whole if len(columns) == system.size else whole.near(columns)
            tally.check(len(nodes), 0, 2 * nodes.itemsize * len(columns))
            nodes = _widened(nodes, columns.searchsorted(frontier), prefixes.start(system, columns), rules)
        least, ways = prefixes.choices(nodes[:, 0], rules.span(k - begin))
        edges, later = int(ways.sum()), slice(k - begin + 1, k - begin + len(columns))
        if not foreseen and tally.seconds > timings.DIAGRAM_FORECAST / 4:
            foreseen = True
            tally.foresee(system, whole)
        tally.add(edges, nodes[0].nbytes)
        parent, letter = ranges(least, ways)
        letters, columns, nodes = np.arange(least.min(), letter.max() + 1), columns[1:], nodes[:, 1:]
        left = prefixes.bounds(rules, k - begin, letters, letters, later, nodes.dtype)
        which = letter - letters[0]
        known = np.flatnonzero(first[columns] <= k)  # these meet the prefix, and determine a node
        keys = prefixes.tightened(nodes.take(known, 1), parent, left.take(known, 1), which)
        distinct, child = distinct_rows(keys.reshape(edges, -1))
        nodes = prefixes.tightened(nodes, parent[distinct], left, which[distinct])
        yield Layer(parent, letter, child, len(distinct))


def windows(first: Array) -> Iterator[tuple[int, int, Array]]:
    """Yield each window of a sweep: its begin, its end, and the letters that a node holds at its begin.

    ``first`` has the first neighbour of each letter. Each layer takes one letter out of the nodes.
    """
    size, begin, frontier = len(first), 0, 0
    while begin < size:
        end = min(begin + window(size, frontier), size)
        yield begin, end, (columns := begin + np.flatnonzero(first[begin:] < end))
        begin, frontier = end, len(columns) - (end - begin)


def window(size: int, frontier: int) -> int:
    """Return the number of letters to fix before the next window begins.

    A new window costs a pass over the system, and a step for each letter of the frontier. It must be long
    enough to pay for both.
    """
    return max(WINDOW, 2 * math.isqrt(size), 4 * frontier)


def _widened(nodes: Array, places: Array, start: Array, rules: Rules) -> Array:
    """Return the nodes, extended to all letters of a new window. Their old letters have these ``places``."""
    wide, columns = start.repeat(len(nodes), 0), slice(start.shape[1])
    for place, ends in zip(places.tolist(), nodes.transpose(1, 0, 2)):
        distinct, which = distinct_rows(ends)
        least, most = ends[distinct].astype(np.int32).T * [[1], [-1]]
        left = prefixes.bounds(rules, place, least, most, columns, wide.dtype)
        np.maximum(wide, left.take(which, 0), out=wide)
    return wide


def least_seconds(letters: int) -> float:
    """Return the seconds that ``layers`` predicts for the narrowest diagram on so many letters."""
    return letters * timings.DIAGRAM_LAYER


def likely_seconds(letters: int, width: int) -> float:
    """Estimate the seconds of a diagram from its width. Past ``NARROW``, the width says too little."""
    return least_seconds(letters) + letters * timings.DIAGRAM_EDGE * 2.0 ** min(width, NARROW)


def narrowest(system: System) -> tuple[Array, int]:
    """Return an order of the free letters that keeps the frontier short, and its greatest length."""
    free = system.free
    u, v, _ = system.select(free).constraints()
    orders: list[Array] = [np.arange(len(free))]
    if _frontier(orders[0], u, v) > NARROW // 2:
        # Breadth first suits strips, with any hubs (holes) settled before the rest. Depth first suits trees.
        hub = is_hub(system)[free]
        plain = ~(hub[u] | hub[v])
        bands = searches.banded(len(free), u[plain], v[plain])
        deep = searches.depth_first(len(free), *searches.both_ways(len(free), u, v), orders[0])[0]
        orders += [bands[np.argsort(~hub[bands], kind="stable")], deep]
    widths = [_frontier(order, u, v) for order in orders]
    return free[orders[int(np.argmin(widths))]], min(widths)


def is_hub(system: System) -> Array:
    """Return a mask of the hubs: the letters that have more constraints than a vertex of either grid."""
    return np.diff(system.caps.start + system.lifts.start) > 6


def _frontier(order: Array, u: Array, v: Array) -> int:
    """Return the greatest length of the frontier when the letters are fixed in this order.

    At a cut, the frontier is the letters with a constraint across it, on the side that has fewer of them.
    """
    size = len(order)
    place = np.argsort(order)
    first, last = prefixes.neighbours(size, place[u], place[v])
    behind = np.cumsum(1 - np.bincount(last, minlength=size))
    ahead = np.cumsum(np.bincount(first, minlength=size) - 1)
    return int(np.minimum(behind, ahead).max(initial=0))


class Diagram:
    """Numbers the words in the lexicographic order of the free letters at ``positions``."""

    def __init__(self, system: System, positions: Array, budget: Budget, hint: str = "") -> None:
        self.system, self.positions = system, positions.tolist()
        kept = 72 + system.least_bits() // 16  # on average, an edge's number has half the bits of the count
        self.layers = list(layers(system.select(positions), budget, kept=kept, hint=hint))
        self.first = [np.flatnonzero(np.diff(layer.parent, prepend=-1)) for layer in self.layers]
        self.before: list[Array] = []  # for each edge, the endings through the earlier edges of its layer
        endings, held = np.ones(1, object), 0
        for layer, first in track(zip(self.layers[::-1], self.first[::-1]), "numbering", len(positions)):
            sums = np.concatenate([[0], np.cumsum(endings[layer.child])])
            endings = np.diff(sums[np.append(first, -1)])
            held += len(layer.child) * (72 + sums[-1].bit_length() // 8)
            budget.check(Cost(WHAT, held, hint=hint, least=True))
            self.before.append(sums.astype(np.int64) if sums[-1] < 2**63 else sums)
        self.before.reverse()
        self.total = int(endings[0])

    def index(self, word: Array) -> int:
        index, node, letters = 0, 0, word.tolist()
        for position, layer, first, before in zip(self.positions, self.layers, self.first, self.before):
            start = first.item(node)
            edge = start + letters[position] - layer.letter.item(start)
            index += before.item(edge) - before.item(start)
            node = layer.child.item(edge)
        return index

    def word(self, index: int) -> list[int]:
        """Find the word at one place, without numpy's overhead at each letter."""
        node, letters = 0, self.system.low.tolist()
        for position, layer, first, before in zip(self.positions, self.layers, self.first, self.before):
            edge = first.item(node)
            target = index + (passed := before.item(edge))
            while (following := before.item(edge + 1)) <= target:
                edge, passed = edge + 1, following
            index, node, letters[position] = target - passed, layer.child.item(edge), layer.letter.item(edge)
        return list(letters)

    def words(self, indices: list[int]) -> Array:
        if 0 < len(indices) <= FEW:
            return np.array(list(map(self.word, indices)), self.system.dtype)
        words = np.tile(self.system.low.astype(self.system.dtype), (len(indices), 1))
        left, node = np.array(indices, object), np.zeros(len(indices), np.int64)
        for position, layer, first, before in zip(self.positions, self.layers, self.first, self.before):
            target = left.astype(before.dtype) + before[first[node]]
            edge = np.searchsorted(before, target, "right") - 1
            left, node, words[:, position] = target - before[edge], layer.child[edge], layer.letter[edge]
        return words
