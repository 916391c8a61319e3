"""The decision diagram: counts, ranks and places in the listing, with no listing.

Fix the letters one at a time. The endings that can follow a prefix form an interval, and prefixes that
leave the same interval are one node. The words are the paths from the first layer to the last.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..support.arrays import distinct_rows, matrix, ranges
from ..support.jit import Array
from ..support.progress import track
from ..support.work import Budget, Cost
from .covers import INTERVAL_HINT
from .system import System

if TYPE_CHECKING:
    from .fold import Fold

NARROW = 12  # letters on the frontier of a sweep whose diagram is sure to be small
ORDER_HINT = "Its size depends on the order of the sites: order= can sweep along the long side."


class Layer(NamedTuple):
    """The edges that fix one letter, sorted by parent and then by letter."""

    parent: Array
    letter: Array
    child: Array
    width: int  # the number of children


def layers(
    system: System,
    budget: Budget,
    passing: int = 0,
    kept: int = 0,
    hint: str = "",
    fold: "Fold | None" = None,
) -> Iterator[Layer]:
    """The layers in turn. The caller needs ``passing`` bytes an edge for a moment and ``kept`` for good.

    With a ``fold``, the system is that fold's outline.
    """
    nodes, held, hint = start(system), 0, hint if fold else f"{hint} {INTERVAL_HINT}".lstrip()
    seconds = 0.0
    for k, columns in enumerate(_frontiers(system)):
        least, ways = choices(nodes[:, 0], fold.span(k) if fold else None)
        edges = int(ways.sum())
        held += edges * kept
        needed = held + nodes.nbytes + edges * (80 + passing + 4 * nodes.itemsize * (system.size - k))
        budget.check(Cost("the decision diagram", needed, seconds, hint, least=True))
        parent, letter = ranges(least, ways)
        letters = range(least.min(), letter.max() + 1)
        seconds += (
            1.5e-4 + 1e-8 * len(letters) * system.size + edges * (4e-7 + 1.5e-9 * nodes[0, :, 0].nbytes)
        )
        left = np.ascontiguousarray(bounds(fold or system, k, letters, nodes.dtype)[:, k + 1 :])
        which, nodes = letter - letters[0], nodes[:, 1:]
        keys = tightened(nodes.take(columns, 1), parent, left.take(columns, 1), which)
        first, child = distinct_rows(keys.reshape(edges, -1))
        nodes = tightened(nodes, parent[first], left, which[first])
        yield Layer(parent, letter, child, len(first))


def choices(ends: Array, span: tuple[int, int] | None) -> tuple[Array, Array]:
    """From the two ends that each node has at a letter: its least value, and the number of its values."""
    least, most = ends[:, 0].astype(np.int64), -ends[:, 1].astype(np.int64)
    if span:
        least, most = np.maximum(least, span[0]), np.minimum(most, span[1])
    return least, most - least + 1


def tightened(nodes: Array, parent: Array, bounds: Array, which: Array) -> Array:
    """``take`` copies whole rows, where indexing would go through them byte by byte."""
    children = nodes.take(parent, 0)
    return np.asarray(np.maximum(children, bounds.take(which, 0), out=children))


def start(system: System) -> Array:
    """The one node of the first layer. With the upper ends negated, one maximum tightens both ends."""
    return np.stack([system.low, -system.high], 1).astype(np.min_scalar_type(-system.largest - 1))[None]


def _frontiers(system: System) -> Iterator[Array]:
    """After each letter, the later ones that have a constraint with a fixed one. They determine a node."""
    frontier = np.zeros(system.size, np.bool_)
    for k in track(range(system.size), "sweeping", system.size):
        for arcs in system.caps, system.lifts:
            frontier[arcs.end[arcs.start[k] : arcs.start[k + 1]]] = True
        yield np.flatnonzero(frontier[k + 1 :])


def bounds(system: "System | Fold", k: int, letters: Iterable[int], kind: np.dtype[Any]) -> Array:
    """What each of these letters at k leaves of all the others."""
    return np.array([np.stack([system.least(k, a), -system.greatest(k, a)], 1) for a in letters], kind)


def least_seconds(letters: int) -> float:
    """What ``layers`` predicts for the narrowest diagram on so many letters."""
    return letters * (1.5e-4 + 2e-8 * letters)


def narrowest(system: System) -> tuple[Array, int]:
    """An order of the free letters with a short frontier, and that frontier's greatest length."""
    free = system.free
    u, v, _ = system.select(free).constraints()
    orders: list[Array] = [np.arange(len(free))]
    if _frontier(orders[0], u, v) > NARROW // 2:
        from scipy.sparse import csgraph

        # Breadth first suits strips, with any hubs (holes) settled before the rest. Depth first suits trees.
        hub = is_hub(system)[free]
        plain = ~(hub[u] | hub[v])
        bands = csgraph.reverse_cuthill_mckee(matrix(len(free), u[plain], v[plain]))
        root = np.full_like(orders[0], len(free))
        rooted = matrix(len(free) + 1, np.concatenate([u, v, root]), np.concatenate([v, u, orders[0]]))
        deep = csgraph.depth_first_order(rooted, len(free), return_predecessors=False)
        orders += [bands[np.argsort(~hub[bands], kind="stable")], deep[1:]]
    widths = [_frontier(order, u, v) for order in orders]
    return free[orders[int(np.argmin(widths))]], min(widths)


def is_hub(system: System) -> Array:
    """Which letters have more constraints than a vertex of either grid."""
    return np.diff(system.caps.start) + np.diff(system.lifts.start) > 6


def _frontier(order: Array, u: Array, v: Array) -> int:
    """At the worst cut, the number of letters with a constraint across it, on the side that has fewer."""
    size = len(order)
    place = np.argsort(order)
    early, late = np.minimum(place[u], place[v]), np.maximum(place[u], place[v])
    last, first = np.arange(size), np.arange(size)
    np.maximum.at(last, early, late)
    np.minimum.at(first, late, early)
    behind = np.cumsum(1 - np.bincount(last, minlength=size))
    ahead = np.cumsum(np.bincount(first, minlength=size) - 1)
    return int(np.minimum(behind, ahead).max(initial=0))


class Diagram:
    """Numbers the words in the lexicographic order of the free letters at ``positions``."""

    def __init__(self, system: System, positions: Array, budget: Budget, hint: str = "") -> None:
        self.system, self.positions = system, positions
        kept = 72 + len(positions) // 8
        self.layers = list(layers(system.select(positions), budget, kept=kept, hint=hint))
        self.first = [np.flatnonzero(np.diff(layer.parent, prepend=-1)) for layer in self.layers]
        self.before: list[Array] = []  # for each edge, the endings through the earlier edges of its layer
        endings = np.ones(1, object)
        for layer, first in zip(reversed(self.layers), reversed(self.first)):
            sums = np.concatenate([[0], np.cumsum(endings[layer.child])])
            endings = np.diff(sums[np.append(first, -1)])
            self.before.append(sums.astype(np.int64) if sums[-1] < 2**63 else sums)
        self.before.reverse()
        self.count = int(endings[0])

    def index(self, word: Array) -> int:
        index = node = 0
        for position, layer, first, before in zip(self.positions, self.layers, self.first, self.before):
            edge = first[node] + word[position] - layer.letter[first[node]]
            index += int(before[edge] - before[first[node]])
            node = layer.child[edge]
        return index

    def words(self, indices: list[int]) -> Array:
        words = np.tile(self.system.low.astype(self.system.dtype), (len(indices), 1))
        left, node = np.array(indices, object), np.zeros(len(indices), np.int64)
        for position, layer, first, before in zip(self.positions, self.layers, self.first, self.before):
            target = left.astype(before.dtype) + before[first[node]]
            edge = np.searchsorted(before, target, "right") - 1
            left, node, words[:, position] = target - before[edge], layer.child[edge], layer.letter[edge]
        return words
