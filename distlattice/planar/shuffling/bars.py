"""Any plane bipartite graph, drawn on the square grid and so into Aztec diamonds.

The edges that some matchings have, and others lack, form 2-connected pieces. Each piece gets a visibility
representation: a node is a horizontal *bar*, and an edge a vertical *wire*. An st-ordering directs the edges.
A node's row is then the longest path to it, and an edge's column is the longest path of faces to its left.

A drawing of R rows and C columns needs a diamond of order R + C - 1, and shuffling takes the cube of that. So
several orderings are tried. Each is also tried with *level* edges, which join two bars end to end. They halve
the order for the square lattice, and raise it for an irregular graph.
"""

from collections.abc import Iterator
from functools import partial
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ...support import timings
from ...support.arrays import counting_sort, first_connected, int32, ranges
from ...support.jit import Array
from ...support.searches import levels
from ..embedding.rotation import Rotation
from ..encoding import Encoding
from .diamond import BOTTOM, LEFT, RIGHT, TOP, Diamond, Fit, Outline, Patches, in_patches
from .ordering import Attempt, Orderer, attempts

SHARE = 0.2  # of the time of one shuffle that may go into the search for a smaller drawing
COMPACT = 5  # times the root of the number of nodes is an order that further attempts lower but little
ORDER = attrgetter("order")


class Directed(NamedTuple):
    """The edges of a piece, each from an earlier node to a later one, with the faces on its two sides."""

    tail: Array
    head: Array
    left: Array
    right: Array


class Drawing(NamedTuple):
    """The rows of the nodes, and the columns of the edges. A level edge has the first column of its head."""

    tail: Array
    head: Array
    rows: Array
    columns: Array
    is_level: Array

    @property
    def diamond(self) -> Diamond:
        return Diamond.around_patches((0, 0), (int(self.rows.max()), int(self.columns.max())))

    @property
    def order(self) -> int:
        return self.diamond.order


class Drawings:
    """Draws the pieces of one graph, once for all weights and conditions."""

    def __init__(self, rotation: Rotation, black: Array, encoding: Encoding) -> None:
        self.rotation, self.black, self.encoding = rotation, black, encoding
        self.edges = np.flatnonzero(encoding.varying)
        self.leader = int32(first_connected(rotation.size, *rotation.ends[self.edges].T))
        self.drawn: list[Outline] | None = None

    def seconds(self) -> float:
        """Predict the time of a first drawing. It stays the same, so that a choice of method repeats."""
        pieces = np.count_nonzero(np.bincount(self.leader) > 1)
        return timings.DRAWING_START + pieces * timings.DRAWING_PIECE + len(self.edges) * timings.DRAWING_EDGE

    def outlines(self, largest: int) -> list[Outline]:
        """Draw each piece. A drawing that passes the ``largest`` order is improved less, and not kept."""
        if self.drawn is not None:
            return self.drawn
        found = []
        for piece, nodes, edges in _pieces(self.rotation.keeping(self.encoding.varying), self.leader):
            drawing = _smallest(piece, largest)
            among_all = self.edges[edges]
            fit = partial(_fit, drawing, self.black[nodes], self.encoding.minimal[among_all], among_all)
            found.append(Outline(drawing.order, False, fit))
        if all(outline.order <= largest for outline in found):
            self.drawn = found
        return found


def _pieces(rotation: Rotation, leader: Array) -> Iterator[tuple[Rotation, Array, Array]]:
    """Yield each component that has an edge as a graph of its own, with its nodes and its edges."""
    node_start, nodes = counting_sort(leader, rotation.size)
    edge_start, edges = counting_sort(leader[rotation.ends[:, 0]], rotation.size)
    darts = rotation.darts[counting_sort(leader[rotation.source[rotation.darts]], rotation.size)[1]]
    node_number, edge_number = np.empty_like(nodes), np.empty_like(edges)
    for k in np.flatnonzero(np.diff(edge_start)).tolist():
        own_nodes = nodes[node_start[k] : node_start[k + 1]]
        own_edges = edges[edge_start[k] : edge_start[k + 1]]
        own_darts = darts[2 * edge_start[k] : 2 * edge_start[k + 1]]
        node_number[own_nodes] = np.arange(len(own_nodes))
        edge_number[own_edges] = np.arange(len(own_edges))
        ends = node_number[rotation.ends[own_edges]]
        renumbered = 2 * edge_number[own_darts >> 1] + (own_darts & 1)
        yield Rotation(len(own_nodes), ends, renumbered), own_nodes, own_edges


def _smallest(piece: Rotation, largest: int) -> Drawing:
    """Try orderings for as long as a smaller drawing is likely to repay them, and return the smallest.

    One that passes the ``largest`` order will be refused, so the search for it is kept short.
    """
    orderer = Orderer(piece)

    def drawn(attempt: Attempt) -> Drawing:
        return min(_drawings(piece, orderer.outer, orderer.ranks(attempt)), key=ORDER)

    first, *others = attempts(piece.size)
    best, last = drawn(first), first
    compact = COMPACT * piece.size**0.5
    if best.order > 2 * compact:  # the graph is irregular or long, and a little smoothing is of no use
        others = [attempt for attempt in others if attempt.holds_rim]
    spent = 0.0
    for attempt in others:
        spent += _seconds(piece, attempt)
        is_worth_it = spent <= SHARE * timings.SHUFFLING_RATIO * best.order**3 / 3
        is_nearly_best = last.holds_rim or best.order <= compact
        if not is_worth_it or (is_nearly_best and best.order > largest):
            break
        best, last = min(best, drawn(attempt), key=ORDER), attempt
    return best


def _seconds(piece: Rotation, attempt: Attempt) -> float:
    """Predict how long an attempt takes."""
    each_edge = timings.DRAWING_EDGE + attempt.sweeps * timings.DRAWING_SWEEP
    return timings.DRAWING_PIECE + len(piece.ends) * each_edge


def _drawings(piece: Rotation, outer: int, rank: Array) -> Iterator[Drawing]:
    """Yield the drawing of an ordering without level edges, and those with level edges to either side."""
    darts = 2 * np.arange(len(piece.ends)) + (rank[piece.ends[:, 0]] > rank[piece.ends[:, 1]])
    edges = Directed(piece.source[darts], piece.source[darts ^ 1], piece.face[darts], piece.face[darts ^ 1])
    yield _drawn(piece, outer, rank, edges, np.zeros(len(darts), np.bool_))

    around = rank[piece.source[piece.walks]]
    earliest, latest = (extreme.reduceat(around, piece.first[:-1]) for extreme in (np.minimum, np.maximum))
    start, end = rank[edges.tail], rank[edges.head]
    for left, right in (edges.left, edges.right), (edges.right, edges.left):
        # An edge can be level if it is the rightmost of several from its tail, and the leftmost of several to
        # its head. On the outer face it need not be one of several.
        is_rightmost = (earliest[right] != start) & ((earliest[left] == start) | (left == outer))
        is_leftmost = (latest[left] != end) & ((latest[right] == end) | (right == outer))
        yield _drawn(piece, outer, rank, edges._replace(left=left, right=right), is_rightmost & is_leftmost)


def _drawn(piece: Rotation, outer: int, rank: Array, edges: Directed, is_level: Array) -> Drawing:
    """Find the rows and the columns. A level edge has its ends in one row, and its faces in one column."""
    tail, head, left, right = edges.tail, edges.head, edges.left.copy(), edges.right.copy()
    # The outer face is cut at each level edge on it, and each part goes with the face across that edge.
    for side, other, direction, last in (left, right, -1, outer), (right, left, 1, piece.faces):
        rim = np.flatnonzero(side == outer)
        rim = rim[np.argsort(direction * rank[tail[rim]], kind="stable")]
        cuts = np.flatnonzero(is_level[rim])
        side[rim] = np.append(other[rim[cuts]], last)[cuts.searchsorted(np.arange(len(rim)))]
    rows = _longest_paths(piece.size, tail, head, is_level)
    columns = _longest_paths(piece.faces + 1, left, right, is_level)
    return Drawing(tail, head, rows, columns[left], is_level)


def _longest_paths(size: int, tail: Array, head: Array, is_level: Array) -> Array:
    """Return the length of the longest path to each node, where the level arcs make their ends one node."""
    merged = int32(first_connected(size, tail[is_level], head[is_level]))
    return np.asarray(levels(size, merged[tail[~is_level]], merged[head[~is_level]])[merged])


def _fit(drawing: Drawing, black: Array, minimal: Array, edges: Array) -> Fit:
    """Make each point of a drawing a patch. A wire belongs to the node at its tail.

    A node's root is the patch from which its edge of the ``minimal`` matching leaves.
    """
    tail, head, rows, columns, is_level = drawing
    exit_rows = np.where(is_level, rows[head], rows[head] - 1)
    exit_columns = np.where(is_level, columns - 1, columns)
    exits = Patches(np.stack([exit_rows, exit_columns], 1), black[tail], np.where(is_level, RIGHT, BOTTOM))

    # Each edge meets two bars, in some column and on some side.
    nodes = np.append(tail, head)
    meeting = np.append(exit_columns, columns)
    sides = np.append(exits.sides, np.where(is_level, LEFT, TOP)).astype(np.int8)
    first = np.full(len(rows), columns.max())
    last = np.zeros_like(first)
    np.minimum.at(first, nodes, meeting)
    np.maximum.at(last, nodes, meeting)
    matched = np.flatnonzero(np.tile(minimal, 2))
    own = np.empty(len(rows), np.int64)  # each node's meeting with its edge of the matching
    own[nodes[matched]] = matched

    node, column = ranges(first, last + 1 - first)
    beyond = column - meeting[own][node]
    towards = np.select([beyond < 0, beyond > 0], [np.int8(RIGHT), np.int8(LEFT)], sides[own][node])
    bars = Patches(np.stack([rows[node], column], 1), black[node], towards)
    lengths = exit_rows - rows[tail]  # of the wires
    is_direct = np.append(lengths == 0, np.ones(len(head), np.bool_))
    bar_is_root = (beyond == 0) & is_direct[own][node]

    wire, row = ranges(rows[tail] + 1, lengths)
    towards = np.where(minimal[wire], np.int8(BOTTOM), np.int8(TOP))
    wires = Patches(np.stack([row, columns[wire]], 1), black[tail][wire], towards)
    wire_is_root = minimal[wire] & (row == exit_rows[wire])

    patches = Patches(*map(np.concatenate, zip(bars, wires)))
    return in_patches(drawing.diamond, patches, np.append(bar_is_root, wire_is_root), edges, exits)
