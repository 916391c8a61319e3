"""Matchings as words (Desreux and Rémila, section 3; on faces, as in Propp's *Lattice structure*).

Every edge has a face on each side, called its *tail* and its *head*. Let x be 1 on the edges of a matching
and 0 on the others. Let the word w count the flips at each face since the minimal matching. Then each edge
has ``x = x_minimal + w[tail] - w[head]``, and w is a matching's word exactly when no x is negative.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..core.packed.bands import SetBands, part_bands
from ..core.packed.steps import Steps
from ..core.packed.unary import steps_of
from ..core.system import Constraints, System
from ..core.thurston import from_boundary
from ..support.arrays import Arcs, in_columns, int32
from ..support.jit import Array, kernel, linear
from ..support.searches import strong_components
from . import dual

T = TypeVar("T")
TILE = 256  # words that are transposed at once. Fewer than that are left to numpy.


class Encoding:
    """The translation between a plane graph's perfect matchings and words, with the words' ``system``.

    A site is a bounded face, or several faces that can only flip together. Sites are in the order of their
    first faces. With ``single``, the caller knows that each face is a site by itself.

    The arguments give each edge's two faces, and whether the minimal matching has the edge. The bounded faces
    are numbered from 0, and the number ``faces`` stands for all outer faces. The attributes ``tail`` and
    ``head`` hold sites instead of faces, and there the number ``size`` stands for the outer faces.
    """

    def __init__(self, faces: int, tail: Array, head: Array, minimal: Array, single: bool = False) -> None:
        high = _distances(faces, tail, head, minimal)
        self.leaders: Array = np.arange(faces + 1, dtype=np.int32)  # the first face of each site
        self.site_of_face = self.leaders
        if not single:
            leader_of_face = _leaders(high, tail[~minimal], head[~minimal])
            self.leaders, site = np.unique(leader_of_face, return_inverse=True)
            self.site_of_face, tail, head, high = site, site[tail], site[head], high[self.leaders]
        self.size, self.minimal, self.tail, self.head = len(high) - 1, minimal, int32(tail), int32(head)
        # A constraint with a frozen or an outer face follows from the bounds.
        rules = Constraints(self.size, self.tail, self.head, minimal, among=high > 0)
        self.system = System(np.zeros(self.size, np.int32), int32(high[:-1]), rules, int(high.max()))
        self.dtype = self.system.dtype

    @cached_property
    def steps(self) -> Steps:
        return steps_of(self.system)

    @cached_property
    def varying(self) -> Array:
        """Mark the edges that some matchings have and others lack."""
        is_free = np.append(self.system.high > 0, False)
        return np.asarray((self.tail != self.head) & (is_free[self.tail] | is_free[self.head]))

    def bands(self, names: Sequence[T]) -> SetBands[T]:
        """Make the bands whose union, for a packed word, is the set of the ``names`` of its matched edges."""
        return part_bands(self.system, (self.tail, self.head, self.minimal), names)

    def masks(self, words: Array) -> tuple[Array, bool]:
        """Return, for each word of a batch, a boolean for each edge: whether it is matched.

        Also say whether all rows are words, which they are if each has every edge once or not at all. The
        letters must have the type ``dtype``, in which a negative number wraps round to a large one.
        """
        if len(words) < TILE:
            columns = np.zeros((self.size + 1, len(words)), self.dtype)
            columns[:-1] = words.T
            times = columns[self.tail] - columns[self.head] + self.minimal[:, None]
            masks, most = times.astype(np.uint8, copy=False), times.max(initial=0)
        else:
            masks = np.empty((len(self.tail), len(words)), np.uint8)
            most = _masks(columns_of(words), self.tail, self.head, self.minimal, masks)
        return np.asarray(masks.view(np.bool_).T), bool(most <= 1)

    def word(self, matched: Array) -> Array:
        """Return the word of a perfect matching, which is given as a boolean for each edge."""
        return np.asarray(self.words(matched[None])[0])

    def words(self, matched: Array) -> Array:
        """Return the word for each row of ``matched``. The edges' probabilities give the mean word."""
        words = np.zeros((len(matched), self.size + 1), np.result_type(matched, np.int32))
        _climb(words, np.ascontiguousarray(matched), self.minimal, self.tree, self.tail, self.head)
        return words[:, :-1]

    @cached_property
    def tree(self) -> Array:
        """A spanning tree of the sites, rooted at the outer face, as ``dual.spanning_tree`` gives it."""
        return dual.spanning_tree(self.size, self.tail, self.head)

    def rank_powers(self, flips: Array) -> Array:
        """Return an integer for each edge, whose sum over a matching is ``flips @ word`` plus a constant.

        ``words`` finds the letters along the tree. So matching an edge of the tree moves each letter beyond
        that edge by 1.
        """
        return dual.branch_sums(np.append(flips, 0), self.tree, self.tail, self.head)


def minimal_matching(faces: int, tail: Array, head: Array, matched: Array) -> Array:
    """Return the minimal matching, by flipping the perfect matching ``matched`` down as far as it goes."""
    low = -_distances(faces, head, tail, matched)
    return np.asarray(matched + low[tail] - low[head] == 1)


def columns_of(words: Array) -> Array:
    """Return the letters of a batch, with a row for each site."""
    if in_columns(words):
        return np.ascontiguousarray(words.T)
    columns = np.empty(words.shape[::-1], words.dtype)
    _turn(np.ascontiguousarray(words), columns)
    return columns


@kernel(linear)
def _turn(words: Array, columns: Array) -> None:
    """Transpose a batch, in passes that suit the cache. That takes half of numpy's time."""
    for first in range(0, len(words), TILE):
        part = words[first : first + TILE]
        for v in range(words.shape[1]):
            column = columns[v, first:]
            for i in range(len(part)):
                column[i] = part[i, v]


@kernel(linear)
def _masks(columns: Array, tail: Array, head: Array, minimal: Array, masks: Array) -> Any:
    """Fill ``masks`` as the numpy lines of ``Encoding.masks`` do. Return the bitwise or of all entries."""
    outer = np.zeros(columns.shape[1], columns.dtype)
    letter = columns.dtype.type
    bits = letter(0)
    for edge in range(len(masks)):
        one = columns[tail[edge]] if tail[edge] < len(columns) else outer
        other = columns[head[edge]] if head[edge] < len(columns) else outer
        mask, base = masks[edge], np.int64(minimal[edge])
        for i in range(len(mask)):
            times = letter(base + one[i] - other[i])
            mask[i] = np.uint8(times)
            bits = letter(bits | times)
    return bits


@kernel(linear)
def _climb(words: Array, matched: Array, minimal: Array, tree: Array, tail: Array, head: Array) -> None:
    """Fill ``words`` along the tree. A letter follows from its parent's and the edge between them."""
    for i in range(len(words)):
        for k in range(len(tree)):
            site, edge = tree[k, 0], tree[k, 1]
            change = matched[i, edge] - np.int32(minimal[edge])
            if site == tail[edge]:
                words[i, site] = words[i, head[edge]] + change
            else:
                words[i, site] = words[i, tail[edge]] - change


def _distances(outer: int, source: Array, end: Array, matched: Array) -> Array:
    """Return, for each face, the fewest matched edges that a path to it from the outer face must cross.

    A path crosses each edge from its face ``source`` to its face ``end``. If that is from tail to head, the
    result says how often each face can flip up. From head to tail, it says how often each can flip down.
    """
    arcs = Arcs.build(outer + 1, source, end, matched)
    return -from_boundary(outer + 1, np.array([outer]), np.array([0]), arcs)


def _leaders(high: Array, tail: Array, head: Array) -> Array:
    """Return, for each face, the first face of its site. The faces of a site can only flip together.

    ``tail`` and ``head`` give the edges that the minimal matching lacks. Each forces ``w[head] <= w[tail]``,
    so the faces on a cycle of such edges always have equal letters.
    """
    free = (high[tail] > 0) & (high[head] > 0)
    return strong_components(len(high), tail[free], head[free])
