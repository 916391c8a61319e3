"""The chains of 64 samples at once, each in one bit, or *lane*, of an integer.

It serves systems in which every constraint has a slack of 0 or 1 in every word. Most sites hold nothing but
their parity, and a counted site holds all the bits of its letter (see ``parities``).
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...support.arrays import Arcs, int32, ranges
from ...support.jit import Array, kernel, linear, subroutine
from ..system import System
from .parities import Parities

LANES = 64
TILE = 64  # words of each sample's coins that are transposed together, within the processor's first cache
# For each round of a transposition, the width of the runs of bits that change places, and the lower runs.
WIDTHS = tuple(2**k for k in range(6))
MASKS = tuple((2**LANES - 1) // (2**width + 1) for width in WIDTHS)


class ManyChains:
    """``Chains`` for up to ``LANES`` samples. Letters count from the bottom's.

    The state has a column for each end. Its row v has the lowest bit of the letter at v, and the rows from
    ``higher[v]`` up to ``higher[v + 1]`` have the other bits.
    """

    def __init__(self, system: System) -> None:
        (u, v, _), size, self.parities = system.constraints(), system.size, Parities(system)
        self.span, slack, counted = self.parities.span, self.parities.slack, self.parities.counted
        # The arcs from 2v may stop a flip up at v, and those from 2v + 1 a flip down. An arc's weight is all
        # ones if the constraint is loose when the two parities agree.
        source, end, loose = (np.concatenate(pair) for pair in ((2 * v, 2 * u + 1), (u, v), (slack, slack)))
        self.arcs = Arcs.build(2 * size, source, end, -loose).unsigned()

        self.bound = int32(self.span * counted)  # 0 where the site is not counted
        extra = (np.frexp(self.span)[1] - 1) * counted
        self.higher = int32(size + np.append(0, np.cumsum(extra)))

        site, bit = ranges(np.ones(size, np.intp), extra)
        top = np.concatenate([self.span & 1, self.span[site] >> bit & 1])
        self.ends = np.stack([0 * top, -top], 1).astype(np.int64)

    def start(self) -> Array:
        return self.ends.copy()

    def advance(self, state: Array, coins: Sequence[Array], sweeps: range) -> None:
        rows = np.zeros((LANES, -(-len(coins[0]) // TILE) * TILE), np.int64)
        np.stack(coins, out=rows.view("<u8")[: len(coins), : len(coins[0])])
        room = np.empty((LANES, TILE), np.int64)
        _sweep(rows, room, sweeps.start, sweeps.stop, state, self.bound, self.higher, self.arcs)

    def met(self, state: Array, samples: int) -> dict[int, Array]:
        apart, found = int(np.bitwise_or.reduce(state[:, 0] ^ state[:, 1])), {}
        for lane in range(samples):
            if not apart >> lane & 1:
                _read(state, lane, self.higher, letters := np.empty_like(self.span))
                found[lane] = self.parities.word(letters)
        return found


@subroutine
def _transpose(rows: Array, tile: int, room: Array) -> None:
    """Turn a tile of the samples' coins into ``room[k, j]``, which has the bit k of each sample's word j."""
    for lane in range(LANES):
        source, target = rows[lane, tile * TILE :], room[lane]
        for j in range(TILE):
            target[j] = source[j]
    for turn in range(len(WIDTHS)):
        width, mask = WIDTHS[turn], MASKS[turn]
        for lane in range(LANES):
            if not lane & width:
                one, other = room[lane], room[lane + width]
                for j in range(TILE):
                    change = (one[j] >> width ^ other[j]) & mask
                    one[j] ^= change << width
                    other[j] ^= change


@subroutine
def _flip_counted(state: Array, side: int, v: Any, flip: int, down: int, bound: Any, higher: Array) -> None:
    """Add 1 or -1 to a counted letter in the lanes of ``flip``, unless it is at that end of its range."""
    inside = state[v, side] ^ (-(bound & 1) & ~down)
    for row in range(higher[v], higher[v + 1]):
        bound >>= 1
        inside |= state[row, side] ^ (-(bound & 1) & ~down)
    carry = flip & inside
    state[v, side] ^= carry
    carry &= ~(state[v, side] ^ down)
    for row in range(higher[v], higher[v + 1]):
        state[row, side] ^= carry
        carry &= ~(state[row, side] ^ down)


def _steps_of_sweep(
    rows: Array, room: Array, first: int, stop: int, state: Array, bound: Array, higher: Array, arcs: Arcs
) -> int:
    """Estimate the steps of ``_sweep``, which transposes the coins, and takes every site and every arc."""
    return (stop - first) * (5 * len(state) + len(arcs.end)) + len(WIDTHS) * rows.size


@kernel(_steps_of_sweep, lean=True)
def _sweep(
    rows: Array, room: Array, first: int, stop: int, state: Array, bound: Array, higher: Array, arcs: Arcs
) -> None:
    """Make the sweeps from ``first`` up to ``stop``. The first coin of a byte is its highest bit."""
    start, end, loose = arcs
    size, v = len(bound), np.uint32(0)
    for coin in range(first * size, stop * size):
        if coin & LANES * TILE - 1 == 0 or coin == first * size:
            _transpose(rows, coin // (LANES * TILE), room)
        down = room[coin & LANES - 1 ^ 7, coin // LANES & TILE - 1]
        one, other, at = state[v, 0], state[v, 1], np.uint32(2 * v)
        one_up = other_up = ~down
        one_down = other_down = down
        for arc in range(start[at], start[at + np.uint32(1)]):
            one_up &= one ^ loose[arc] ^ state[end[arc], 0]
            other_up &= other ^ loose[arc] ^ state[end[arc], 1]
        for arc in range(start[at + np.uint32(1)], start[at + np.uint32(2)]):
            one_down &= one ^ loose[arc] ^ state[end[arc], 0]
            other_down &= other ^ loose[arc] ^ state[end[arc], 1]
        if bound[v]:
            _flip_counted(state, 0, v, one_up | one_down, down, np.int64(bound[v]), higher)
            _flip_counted(state, 1, v, other_up | other_down, down, np.int64(bound[v]), higher)
        else:
            state[v, 0], state[v, 1] = one ^ (one_up | one_down), other ^ (other_up | other_down)
        v = np.uint32(v + 1 if v + 1 < size else 0)


@kernel(linear, lean=True)
def _read(state: Array, lane: int, higher: Array, letters: Array) -> None:
    """Spell out the counted letters of one lane, and the parities of its other letters."""
    for v in range(len(letters)):
        letters[v] = state[v, 0] >> lane & 1
        for row in range(higher[v], higher[v + 1]):
            letters[v] |= (state[row, 0] >> lane & 1) << row - higher[v] + 1
