"""Matchings as words (Desreux and Rémila, section 3; on faces, as in Propp's *Lattice structure*).

Every edge has a face at its tail and a face at its head. Let x be 1 on the edges of a matching and 0 on the
others. With w flips at each face, an edge has ``x = x_minimal + w[tail] - w[head]``, and w is a matching's
word exactly when no x is negative.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from typing import TypeVar

import numpy as np

from ..core.packed.bands import SET_BYTES, SetBands, runs
from ..core.packed.steps import Steps
from ..core.packed.unary import steps_of
from ..core.system import Constraints, System
from ..core.thurston import from_boundary
from ..support.arrays import Arcs, int32
from ..support.jit import Array, kernel
from ..support.searches import strong_components
from . import dual

T = TypeVar("T")


class Encoding:
    """The sites of a plane graph, in the order of its faces, and their constraints.

    The bounded faces are numbered from 0, and the number ``faces`` stands for the outer ones. Likewise
    the site ``size`` stands for them in the attributes ``tail`` and ``head``. With ``single``, the caller
    knows that no two faces can only flip together.
    """

    def __init__(self, faces: int, tail: Array, head: Array, minimal: Array, single: bool = False) -> None:
        high = _distances(faces, tail, head, minimal)
        self.leaders: Array = np.arange(faces + 1, dtype=np.int32)  # the first face of each site
        self.site_of_face = self.leaders
        if not single:
            self.leaders, site = np.unique(
                _leaders(high, tail[~minimal], head[~minimal]), return_inverse=True
            )
            self.site_of_face, tail, head, high = site, site[tail], site[head], high[self.leaders]
        self.size, self.minimal, self.tail, self.head = len(high) - 1, minimal, int32(tail), int32(head)
        rules = Constraints(
            self.size, self.tail, self.head, minimal, among=high > 0
        )  # the bounds say the rest
        self.system = System(np.zeros(self.size, np.int32), int32(high[:-1]), rules, int(high.max()))
        self.dtype = self.system.dtype

    @cached_property
    def steps(self) -> Steps:
        return steps_of(self.system)

    def bands(self, names: Sequence[T]) -> SetBands[T]:
        """Make the bands whose union, for a packed word, is the names of the matched edges.

        A band has the edges whose later site is in one run, and reads the letters at all of their ends.
        """
        size, width, matched = self.size, self.dtype.itemsize, int(np.count_nonzero(self.minimal))
        ends = np.stack([self.tail, self.head]).astype(np.intp)
        inner = ends < size
        edges = np.argsort((ends * inner).max(0), kind="stable")
        slices, tables = [], []
        for run in runs(len(edges), matched):
            own = edges[run]
            sites = ends[:, own][inner[:, own]]
            first, stop = (int(sites.min()), int(sites.max()) + 1) if len(sites) else (0, 0)
            tail, head = np.minimum(ends[:, own], stop) - first
            slices.append(slice(first * width, stop * width))
            tables.append((list(map(names.__getitem__, own.tolist())), tail, head, self.minimal[own]))
        dtype, outer = self.dtype, bytes(width)

        def make(band: int, piece: bytes) -> frozenset[T]:
            named, tail, head, minimal = tables[band]
            letters = np.frombuffer(piece + outer, dtype)
            return frozenset(compress(named, ((letters[tail] != letters[head]) ^ minimal).tobytes()))

        return SetBands(slices, make, SET_BYTES * matched // len(slices))

    def masks(self, words: Array) -> Array:
        """For a batch of words, which edges are matched. Only the parity of a letter matters."""
        columns = np.zeros((self.size + 1, len(words)), np.uint8)
        if len(words) < 256:
            columns[:-1] = words.T
            masks = (columns[self.tail] ^ columns[self.head] ^ self.minimal[:, None]) & 1
        else:
            masks = np.empty((len(self.tail), len(words)), np.uint8)
            _masks(np.ascontiguousarray(words, np.uint8), self.tail, self.head, self.minimal, columns, masks)
        return np.asarray(masks.view(np.bool_).T)

    def word(self, matched: Array) -> Array:
        """The word of the perfect matching with these edges."""
        return np.asarray(self.words(matched[None])[0])

    def words(self, matched: Array) -> Array:
        """The words of a batch of matchings. From the edges' probabilities, it gives the mean word."""
        words = np.zeros((len(matched), self.size + 1), np.result_type(matched, np.int32))
        _climb(words, np.ascontiguousarray(matched), self.minimal, self.tree, self.tail, self.head)
        return words[:, :-1]

    @cached_property
    def tree(self) -> Array:
        """A spanning tree of the sites, from the outer face: rows (site, the edge to an earlier one)."""
        return dual.spanning_tree(self.size, self.tail, self.head)

    def rank_powers(self) -> Array:
        """Integers on the edges, whose sum over a matching is its rank plus a constant.

        Matching an edge of the tree moves every letter of the branch behind it by 1.
        """
        return dual.branch_sums(np.ones(self.size + 1), self.tree, self.tail, self.head)


def minimal_matching(faces: int, tail: Array, head: Array, matched: Array) -> Array:
    """Flip any perfect matching down as far as it goes."""
    low = -_distances(faces, head, tail, matched)
    return np.asarray(matched + low[tail] - low[head] == 1)


@kernel
def _masks(words: Array, tail: Array, head: Array, minimal: Array, columns: Array, masks: Array) -> None:
    """The same as the two lines of numpy in ``masks``, in passes that suit the cache."""
    for first in range(0, len(words), 256):
        part = words[first : first + 256]
        for v in range(words.shape[1]):
            column = columns[v, first:]
            for i in range(len(part)):
                column[i] = part[i, v]
    for pair in range(len(masks)):
        mask, one, other, base = masks[pair], columns[tail[pair]], columns[head[pair]], minimal[pair]
        for i in range(len(mask)):
            mask[i] = (one[i] ^ other[i] ^ base) & 1


@kernel
def _climb(words: Array, matched: Array, minimal: Array, tree: Array, tail: Array, head: Array) -> None:
    for i in range(len(words)):
        for k in range(len(tree)):
            site, edge = tree[k, 0], tree[k, 1]
            change = matched[i, edge] - np.int32(minimal[edge])
            if site == tail[edge]:
                words[i, site] = words[i, head[edge]] + change
            else:
                words[i, site] = words[i, tail[edge]] - change


def _distances(outer: int, source: Array, end: Array, matched: Array) -> Array:
    """The fewest matched edges that a path from the outer face to each face must cut.

    Along the edges, that is how often the face can flip up. Against them, how often down.
    """
    arcs = Arcs.build(outer + 1, source, end, matched)
    return -from_boundary(outer + 1, np.array([outer]), np.array([0]), arcs)


def _leaders(high: Array, tail: Array, head: Array) -> Array:
    """For each face, the first of those that can only flip together with it."""
    free = (high[tail] > 0) & (high[head] > 0)
    return strong_components(len(high), tail[free], head[free])
