"""The edges of the Hasse diagram, by a walk through all words that moves one flip at a time.

The successor of a word flips the last site up that can, and then flips later sites down while any can. So
there is one flip up for each word, and no more flips down. A flip changes what can flip only at its
neighbours, and the walk takes a few steps for each word, however long the words are.

Here the sites are numbered from the last one, so the next site to flip is the lowest in a set of bits.
"""

from typing import Any, NamedTuple

import numpy as np

from ...support.arrays import Arcs
from ...support.instructions import lowest_bit
from ...support.jit import Array, kernel, subroutine
from ...support.progress import track
from ..system import System

BITS = 64  # sites in one set of bits
STRETCH = 2**24  # steps that the walk takes before it returns to Python


class Side(NamedTuple):
    """The flips in one direction. Those down are the flips up of the negative word."""

    word: Array
    ceiling: Array
    floors: Arcs  # from each site to those that must rise before it can rise far
    obstacles: Array  # for each site, the constraints and the bound that its flip would break
    free: Array  # the sites that have none, as sets of bits

    @classmethod
    def of(cls, word: Array, ceiling: Array, floors: Arcs) -> "Side":
        sites = floors.sources()
        is_tight = word[sites] - word[floors.end] == floors.weight
        obstacles = np.bincount(sites[is_tight], minlength=len(word)) + (word == ceiling)
        is_free = np.append(obstacles == 0, np.zeros(BITS - len(word) % BITS, np.bool_))
        free = np.packbits(is_free, bitorder="little").view("<u8").astype(np.uint64)
        return cls(word.copy(), ceiling, floors.unsigned(), obstacles, free)


class Queues(NamedTuple):
    """For each site, the edges that wait for their upper ends, linked from ``oldest`` to ``newest``.

    Each link is kept where the edge's upper end will go.
    """

    edges: Array
    oldest: Array
    newest: Array


def count_covers(system: System, words: int) -> int:
    """Count the covers between the words, of which there are so many."""
    return _walked(system, words, np.empty((0, 2), np.int32), "counting covers")


def cover_edges(system: System, words: int, covers: int, with_sites: bool = False) -> Array:
    """Return all covers between the words, sorted, as pairs of places in the listing, or triples with sites.

    Adding 1 at a site keeps the lexicographic order, so the n-th word that can flip up there is covered by
    the n-th word that can flip down there.
    """
    edges = np.empty((covers, 2 + with_sites), np.int32 if covers < 2**31 - 1 else np.int64)
    _walked(system, words, edges, "linking covers")
    if with_sites:
        edges[:, 2] = system.free[::-1][edges[:, 2]]
    return edges


def _walked(system: System, words: int, edges: Array, label: str) -> int:
    """Walk through all words, and count their flips up. Fill in the ``edges``, unless there is no room."""
    system = system.select(system.free[::-1])
    up = Side.of(system.low, system.high, system.lifts)
    down = Side.of(-system.low, -system.low, system.caps)
    queues = Queues(edges, *np.full((2, system.size), -1, np.int64))
    each = len(up.free) + 4 * int(np.diff(system.caps.start + system.lifts.start).max(initial=0)) + 8
    made, length = 0, STRETCH // each + 1
    for first in track(range(0, words, length), label, words, lambda _: length):
        last = min(first + length, words)
        made = _walk(each * (last - first), first, last, made, up, down, queues)
    return made


@kernel(lambda steps, *_: steps, lean=True)
def _walk(steps: int, first: int, last: int, made: int, up: Side, down: Side, queues: Queues) -> int:
    """Visit the words at the places from ``first`` up to ``last``. Return the number of flips up so far."""
    for place in range(first, last):
        if place:
            site = _lowest(up.free, len(up.word))
            if site == len(up.word):  # too soon, in a broken system such as `verify` is there to find
                break
            _flip(site, up, down)
            later = _lowest(down.free, site)
            while later < site:
                _flip(later, down, up)
                later = _lowest(down.free, site)
        if len(queues.edges):
            made = _link(place, made, up.free, down.free, queues)
        else:
            made += _size(up.free)
    return made


@subroutine
def _flip(site: Any, own: Side, other: Side) -> None:
    """Flip a site in the direction of its ``own`` side, and bring both sides up to date."""
    one, letter = np.uint64(1), own.word[site] + 1
    for arc in range(other.floors.start[site], other.floors.start[site + one]):
        v = np.uint64(other.floors.end[arc])
        own.obstacles[v] -= own.word[v] - letter + 1 == other.floors.weight[arc]
        own.free[v // np.uint64(BITS)] |= np.uint64(own.obstacles[v] == 0) << v % np.uint64(BITS)
    obstacles = np.int64(letter == own.ceiling[site])
    for arc in range(own.floors.start[site], own.floors.start[site + one]):
        v = np.uint64(own.floors.end[arc])
        is_tight = letter - own.word[v] == own.floors.weight[arc]
        obstacles += is_tight
        other.obstacles[v] += is_tight
        other.free[v // np.uint64(BITS)] &= ~(np.uint64(is_tight) << v % np.uint64(BITS))
    own.word[site], own.obstacles[site] = letter, obstacles
    other.word[site], other.obstacles[site] = -letter, 0
    own.free[site // np.uint64(BITS)] ^= np.uint64(obstacles > 0) << site % np.uint64(BITS)
    other.free[site // np.uint64(BITS)] |= one << site % np.uint64(BITS)


@subroutine
def _lowest(sites: Array, end: Any) -> Any:
    """Return the lowest site in the sets of bits, or a number from ``end`` on if none comes before that."""
    for part in range(np.intp(end) // BITS + 1):
        if sites[part]:
            return np.uint64(BITS * part + np.intp(lowest_bit(sites[part])))
    return np.uint64(end)


@subroutine
def _size(sites: Array) -> int:
    size = 0
    for bits in sites:
        while bits:
            bits &= bits - np.uint64(1)
            size += 1
    return size


@subroutine
def _link(place: int, made: int, rising: Array, falling: Array, queues: Queues) -> int:
    """End the oldest edge at each falling site of a word, and begin one at each rising site. Count those."""
    (edges, oldest, newest), one = queues, np.uint64(1)
    for part in range(len(rising)):
        rises, falls = rising[part], falling[part]
        while falls:
            queue, falls = BITS * part + np.intp(lowest_bit(falls)), falls & falls - one
            edge = oldest[queue]
            oldest[queue], edges[edge, 1] = edges[edge, 1], place
        while rises:
            queue, rises = BITS * part + np.intp(lowest_bit(rises)), rises & rises - one
            edges[made, 0], edges[made, 1] = place, -1
            if edges.shape[1] > 2:
                edges[made, 2] = queue
            if oldest[queue] < 0:
                oldest[queue] = made
            else:
                edges[newest[queue], 1] = made
            newest[queue] = made
            made += 1
    return made
