"""The chains of one sample on a grid, with 64 sites in each integer.

Colour the grid as a chessboard. No two sites of one colour have a constraint, so all of them can try their
flips at once, and a sweep takes the black sites and then the white ones. Each colour has a *plane* of bits,
with the parities of its letters in reading order (see ``parities``). The rows of the grid are given an odd
length. Then the neighbours in one direction are the other plane, shifted.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...support.jit import Array, kernel
from ..system import System
from .parities import Parities

BITS = 64
SPARSEST = 16  # places of the grid for each site. With more, most bits would be idle.
ONE, LAST = np.uint64(1), np.uint64(BITS - 1)


class Masks(NamedTuple):
    """The grid's rules, for each colour. The last three are also for each direction."""

    sites: Array
    inner: Array  # the sites that are not counted, whose neighbours keep them within their bounds
    unlinked: Array  # the sites that have no constraint in this direction
    rising: Array  # the sites that this constraint lets rise if the two parities agree, and else lets fall
    shifts: Array  # where in the other plane the neighbours begin, in bits


def planes_for(system: System, grid: Array) -> "Planes | None":
    """Lay out a system of free letters and of unit slack, or give None if it does not suit planes.

    ``grid`` has a row and a column for each site. Only neighbours on the grid may have a constraint, and a
    counted site may have only two values, so that its parity is its letter.
    """
    u, v, _ = system.constraints()
    if not system.size or (abs(grid[u] - grid[v]).sum(1) != 1).any():
        return None
    rows, cols = (grid - grid.min(0)).T
    width = max(int(cols.max()) + 1, 3) | 1
    if width * (int(rows.max()) + 1) > SPARSEST * system.size:
        return None
    parities = Parities(system)
    return (
        None
        if (parities.span[parities.counted] > 1).any()
        else Planes(system, parities, rows * width + cols, width)
    )


class Planes:
    """``SingleChains`` on a grid. ``place`` numbers the sites along rows of ``width`` places.

    The state has the two planes of each end. A margin of idle words on both sides serves the shifts.
    """

    def __init__(self, system: System, parities: Parities, place: Array, width: int) -> None:
        self.parities, self.colour, self.bit = parities, place & 1, place >> 1
        self.words, self.margin = int(self.bit.max()) // BITS + 1, width // BITS + 2
        self.coins = 2 * BITS * self.words  # of a sweep
        u, v, _ = system.constraints()
        site, other = np.append(v, u), np.append(u, v)
        rises = np.append(parities.slack == 1, parities.slack == 0)
        steps = np.array([-width, -1, 1, width])
        linked = place[other] - place[site] == steps[:, None]
        self.masks = Masks(
            self.planes(np.arange(system.size)),
            self.planes(np.flatnonzero(~parities.counted)),
            ~np.stack([self.planes(site[links]) for links in linked], 1),
            np.stack([self.planes(site[links & rises]) for links in linked], 1),
            BITS * self.margin + (np.stack([steps, steps + 1]) >> 1),
        )

    def planes(self, sites: Array) -> Array:
        """Make the two planes in which the bits of these sites are set."""
        bits = np.zeros((2, BITS * self.words), np.bool_)
        bits[self.colour[sites], self.bit[sites]] = True
        return np.packbits(bits, 1, bitorder="little").view("<u8").astype(np.uint64)

    def arranged(self, chances: Array) -> Array:
        """Put each site's number at the place of its coin. numpy packs a byte from its highest bit."""
        found = np.zeros((2, BITS * self.words))
        found[self.colour, self.bit ^ 7] = chances
        return found.ravel()

    def start(self) -> Array:
        return self.between(self.parities.low, self.parities.low + self.parities.span)

    def between(self, lower: Array, upper: Array) -> Array:
        state = np.zeros((2, 2, self.words + 2 * self.margin), np.uint64)
        for side, word in enumerate([lower, upper]):
            odd = np.flatnonzero((word - self.parities.low) & 1)
            state[side, :, self.margin : -self.margin] = self.planes(odd)
        return state

    def lower(self, state: Array) -> Array:
        words = state[0, self.colour, self.margin + self.bit // BITS]
        bits = words >> (self.bit % BITS).astype(np.uint64) & ONE
        return self.parities.word(bits.astype(np.int32))

    def advance(self, state: Array, coins: Sequence[Array], sweeps: range) -> None:
        rows = (
            coins[0][: 2 * self.words * sweeps.stop].astype(np.uint64, copy=False).reshape(-1, 2, self.words)
        )
        _sweep(rows[sweeps.start :], state, self.masks, np.empty((2, self.words), np.uint64))

    def met(self, state: Array, samples: int) -> dict[int, Array]:
        return {0: self.lower(state)} if (state[0] == state[1]).all() else {}


@kernel(lambda coins, *_: 30 * coins.size, lean=True)
def _sweep(coins: Array, state: Array, masks: Masks, room: Array) -> None:
    """Make a sweep of both ends for each row of coins. A site flips up if its coin is 0, and down if it is 1.

    It does so if its bounds and all its constraints allow that, and either flip changes its parity.
    """
    words, mixed, flips = coins.shape[2], room[0], room[1]
    margin = (state.shape[2] - words) // 2
    for row in range(len(coins)):
        for colour in range(2):
            down, sites, inner = coins[row, colour], masks.sites[colour], masks.inner[colour]
            for side in range(2):
                own, other = state[side, colour, margin:], state[side, 1 - colour]
                for i in range(words):
                    mixed[i] = own[i] ^ down[i]
                    flips[i] = sites[i] & (inner[i] | ~mixed[i])
                for way in range(masks.shifts.shape[1]):
                    first, shift = (
                        masks.shifts[colour, way] // BITS,
                        np.uint64(masks.shifts[colour, way] % BITS),
                    )
                    near, far = other[first:], other[first + 1 :]
                    unlinked, rising = masks.unlinked[colour, way], masks.rising[colour, way]
                    for i in range(words):
                        neighbours = near[i] >> shift | far[i] << ONE << LAST - shift
                        flips[i] &= unlinked[i] | mixed[i] ^ neighbours ^ rising[i]
                for i in range(words):
                    own[i] ^= flips[i]
