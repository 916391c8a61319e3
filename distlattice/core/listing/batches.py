"""Exhaustive generation in lexicographic order, at close to the speed of copying memory.

The words are those that repeated calls of ``System.successor`` would give. Cut each word into a prefix and an
ending. The endings that follow one prefix form a *block*, and the same few blocks come again and again.
``blocks.fill`` records each block and replays it when it recurs. It does so at several cuts, one for each
*level*, so that a new long block is itself made of short known ones. This module chooses the cuts.
"""

from collections.abc import Iterator

import numpy as np

from ...support.arrays import int32
from ...support.jit import Array
from ..system import System
from .blocks import CHUNK, GROUP, SLOTS, Cursor, Left, Levels, Rules, Runs, filler
from .layouts import Columns, Rows

BATCH_BYTES = 2**20  # stays in the processor's cache
STORE_BYTES = 2**23  # for each level
BLOCKS = (1000, 100, 10)  # each level's mean number of words in a block
LONGEST_ENDING = 1024  # in free letters. To look up a longer ending costs more than its block saves.
PILOT = 512  # words listed before the first cuts are chosen


def batches(
    system: System,
    rows: int | None = None,
    start: Array | None = None,
    total: int | None = None,
    columns: bool = False,
) -> Iterator[Array]:
    """Yield ``total`` words from the word ``start`` on (by default all), in new arrays of ``rows`` words.

    With ``columns`` the arrays are in Fortran order.
    """
    lister = Lister(system, system.low if start is None else start, columns)
    rows = rows or max(1, BATCH_BYTES // max(lister.width, 8))
    while total != 0 and not lister.done:
        asked = rows if total is None else min(rows, total)
        total = None if total is None else total - asked
        yield lister.take(asked)  # kept in no variable, so the next batch can reuse its memory in the cache


def _room(slots: int, size: int, columns: bool) -> tuple[Array, Array, Array]:
    """Make, for each level, an empty hash table of ``slots`` slots, and ``size`` bytes in each store."""
    store, turned = (np.empty(len(BLOCKS) * size * wanted, np.uint8) for wanted in (True, columns))
    return np.zeros((len(BLOCKS), slots, 3), np.int32), store, turned


class Lister:
    """A listing in progress. It runs the kernel, and moves the cuts to get blocks of good lengths."""

    def __init__(self, system: System, start: Array, columns: bool = False) -> None:
        self.system, self.dtype, free = system, system.dtype, system.free
        self.width, self.columns = system.size * self.dtype.itemsize, columns
        self.fill = filler(self.dtype, columns)
        self.rules = Rules(
            free.view(np.uint32),
            (np.searchsorted(free, np.arange(system.size)) >> GROUP).astype(np.uint32),
            int32(system.low),
            int32(system.high),
            system.caps.unsigned(),
            system.lifts.unsigned(),
        )
        image = np.zeros(self.width + CHUNK, np.uint8)
        word, stacks = image[: self.width].view(self.dtype), np.empty((2, system.size), np.uint32)
        word[:] = start
        stacked, awake = np.zeros(system.size, np.bool_), np.ones((len(free) >> GROUP) + 1, np.bool_)
        self.cursor = Cursor(word, image, image.copy(), stacks, stacked, np.zeros(len(free)), awake)
        cut, slot, opened, used, replayed, looked = np.zeros((6, len(BLOCKS)), np.int64)
        room = _room(0, 0, columns)  # empty until the first `tune`, which a small lattice never reaches
        self.levels = Levels(cut, slot - 1, opened, used, replayed, looked, *room)
        self.runs = Runs(np.zeros_like(word), np.zeros(system.size, np.int64)) if columns else None
        self.left: Left = (0, 0, 0, 0, 0)  # nothing to replay
        self.done = False
        self.exposed = np.zeros(len(free))  # for each free letter, the words in which it was not replayed
        self.resting = np.zeros(len(BLOCKS), np.int64)  # for how many calls of `tune` each level stays off
        self.window, self.listed = PILOT, 0  # the words between two calls of `tune`, and since the last
        self.total = 0  # the words in all earlier batches
        self.stride = 16  # words in one call: few at first, so that a small lattice compiles nothing
        self.longest = max(1, 2**25 // (system.size + len(system.caps.end) + 1))

    def take(self, rows: int) -> Array:
        """Return the next ``rows`` words, or as many as are left."""
        shape, filled = (rows, self.system.size, self.dtype), 0
        # Columns begin short, since a kernel with large arrays is compiled even for a small lattice.
        batch = Columns(*shape, min(rows, self.total)) if self.columns else Rows(*shape)
        while filled < rows and not self.done:
            asked = min(rows - filled, self.stride)
            self.stride = min(2 * self.stride, self.longest)
            room = batch.room(filled, asked)
            got, self.left, self.done = self.fill(
                room, asked, batch.spacing, self.left, self.rules, self.cursor, self.levels, self.runs
            )
            filled += got
            self.listed += got
            if self.listed >= self.window:
                self.tune()
        self.total += filled
        return batch.words(filled)

    def tune(self) -> None:
        """Move each level's cut so that its blocks have about the length in ``BLOCKS``.

        The lengths are estimated from how often each letter has flipped so far. A level whose blocks do not
        recur is turned off for a while.
        """
        if not len(self.levels.store):
            table, store, turned = _room(SLOTS, STORE_BYTES, self.columns)
            self.levels = self.levels._replace(table=table, store=store, turned=turned)
        levels, steps = self.levels, self.cursor.steps
        reached = self.listed - np.cumsum(levels.replayed) + levels.replayed
        self.exposed += self.listed
        for level, (cut, replayed, looked) in enumerate(zip(levels.cut, levels.replayed, levels.looked)):
            self.exposed[cut:] -= replayed
            if looked > 256 and 8 * replayed < reached[level]:  # its blocks do not recur
                self.resting[level] = 8
        rates = np.append(0, np.cumsum(steps / np.maximum(self.exposed, 1)))  # blocks per word, at each cut
        earlier = 0
        for level, length in enumerate(BLOCKS):
            cut, best = levels.cut[level], np.searchsorted(rates[:-1], 1 / length, "right") - 1
            if cut <= earlier or not rates[best] / 3 <= rates[cut] <= 3 / length:
                cut = best
            cut = cut if cut > max(earlier, len(steps) - LONGEST_ENDING) and self.resting[level] <= 0 else 0
            if cut != levels.cut[level]:
                levels.table[level] = 0
                levels.cut[level], levels.slot[level], levels.used[level] = cut, -1, 0
            earlier = max(earlier, cut)
        fading = np.where(self.exposed > 2**12, 0.5, 1)  # old figures count less, where there are enough
        steps *= fading
        self.exposed *= fading
        self.resting -= 1
        levels.replayed[:] = levels.looked[:] = self.listed = 0
        self.window = min(2 * self.window, 2**21)
