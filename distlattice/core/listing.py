"""Exhaustive generation in lexicographic order, at close to the speed of copying memory.

It gives the words of ``System.successor``. Cut each word into a prefix and an ending. The endings that
follow one prefix form an interval, so the least and the greatest of them determine the whole block. The
kernel records each new block as it goes, and copies it when the same two ends come again.
"""

from collections.abc import Iterator

import numpy as np

from .jit import CHUNK, Array, copy_chunk, kernel, subroutine
from .system import System

BATCH_BYTES = 2**19  # stays in a core's own cache
STORE_BYTES = 2**24
SLOTS = 2**14
BLOCK = 1024  # the mean length of a block at which finding it costs little beside copying it
PILOT = 4096  # words listed before the first cut is chosen

# What the kernel keeps between calls. Places in the store are byte offsets.
CUT, AT, END, SLOT, OPENED, USED, FULL, REPLAYED, DONE = range(9)


def batches(
    system: System, rows: int | None = None, start: Array | None = None, total: int | None = None
) -> Iterator[Array]:
    """The ``total`` words from ``start`` on (by default all), in fresh arrays of ``rows`` words."""
    lister = Lister(system, system.low if start is None else start)
    width = system.size * system.dtype.itemsize
    rows = rows or max(1, BATCH_BYTES // max(width, 8))
    while total != 0 and not lister.state[DONE]:
        batch = lister.take(rows if total is None else min(rows, total))
        total = None if total is None else total - len(batch)
        yield batch


class Lister:
    """Runs the kernel, and moves the cut to where blocks are long and yet recur."""

    def __init__(self, system: System, start: Array) -> None:
        self.system = system
        self.width = system.size * system.dtype.itemsize
        self.state = np.zeros(9, np.int64)
        self.steps = np.zeros(len(system.free), np.int64)  # successors that flipped each free letter
        self.table = np.zeros((SLOTS, 2), np.int32)
        self.store = np.empty(CHUNK, np.uint8)
        image = np.zeros(self.width + CHUNK, np.uint8)
        word = image[: self.width].view(system.dtype)
        word[:] = start
        self.fixed = (
            *(word, image, image.copy(), system.free, system.low, system.high, *system.caps, *system.lifts),
            *(np.empty(system.size, np.int32), np.zeros(system.size, np.bool_), self.steps, self.table),
        )
        self.block, self.window, self.listed = BLOCK, PILOT, 0
        self.stride = 16  # words a call: few at first, so that a small lattice compiles nothing
        self.longest = max(1, 2**25 // (system.size + len(system.caps.end) + 1))
        self.forget(0)

    def take(self, rows: int) -> Array:
        """The next ``rows`` words, or as many as are left."""
        out = np.empty(min(rows * self.width, 8 * BATCH_BYTES) + CHUNK, np.uint8)
        filled = 0
        while filled < rows and not self.state[DONE]:
            asked = min(rows - filled, self.stride)
            self.stride = min(2 * self.stride, self.longest)
            stop = (filled + asked) * self.width + CHUNK
            if stop > len(out):  # a huge batch grows only as far as there are words
                out.resize(min(2 * stop, rows * self.width + CHUNK), refcheck=False)
            got = _fill(out[filled * self.width : stop], asked, self.state, self.store, *self.fixed)
            filled += got
            self.listed += got
            if self.listed >= self.window and self.state[AT] == self.state[END]:
                self.tune()
        return out[: filled * self.width].view(self.system.dtype).reshape(filled, self.system.size)

    def tune(self) -> None:
        blocks = np.concatenate([[0], np.cumsum(self.steps)])  # how many each cut would have made
        cut = self.state[CUT]
        if self.state[FULL]:
            if 4 * self.state[REPLAYED] < 3 * self.listed:  # too many kinds of block: try shorter ones
                self.block, self.window, cut = self.block // 4, PILOT // 2, 0
            self.forget(cut)
        elif self.block >= 16 and (not cut or blocks[cut] * self.block > 2 * self.listed):
            if len(self.store) < STORE_BYTES:
                self.store = np.empty(STORE_BYTES, np.uint8)
            self.forget(int(np.searchsorted(blocks, self.listed // self.block, "right")) - 1)
        self.steps[:] = self.state[REPLAYED] = self.listed = 0
        self.window = min(2 * self.window, 2**21)

    def forget(self, cut: int) -> None:
        self.table[:] = 0
        self.state[[CUT, SLOT, USED, FULL]] = cut, -1, 0, 0


@subroutine
def _can_rise(word: Array, v: int, high: Array, start: Array, end: Array, weight: Array) -> bool:
    can = word[v] < high[v]
    for arc in range(start[v], start[v + 1]):
        can &= word[v] < word[end[arc]] + weight[arc]
    return bool(can)


@subroutine
def _settle(
    word: Array,
    free: Array,
    first: int,
    sign: int,
    bound: Array,
    pulls: tuple[Array, Array, Array],
    pushes: tuple[Array, Array, Array],
    stack: Array,
    stacked: Array,
) -> None:
    """Make the free letters from ``first`` on as low (sign 1) or as high (sign -1) as the rest allows."""
    for k in range(first, len(free)):
        word[free[k]] = bound[free[k]]
    for k in range(first, len(free)):
        v = free[k]
        letter = sign * bound[v]
        for arc in range(pulls[0][v], pulls[0][v + 1]):
            letter = max(letter, sign * np.int64(word[pulls[1][arc]]) - pulls[2][arc])
        word[v] = sign * letter
        stack[0], depth = v, int(letter != sign * bound[v])
        while depth:  # pass the change back to the letters that have had their turn
            depth -= 1
            x = stack[depth]
            stacked[x] = False
            for arc in range(pushes[0][x], pushes[0][x + 1]):
                u, letter = pushes[1][arc], sign * np.int64(word[x]) - pushes[2][arc]
                if (u < v) & (sign * np.int64(word[u]) < letter):
                    word[u] = sign * letter
                    if not stacked[u]:
                        stacked[u], stack[depth] = True, u
                        depth += 1


@subroutine
def _copy(target: Array, to: int, source: Array, start: int, size: int) -> None:
    """Copy ``size`` bytes, and up to a chunk of rubbish after them."""
    copy_chunk(target, to, source, start)
    done = CHUNK
    while done < size:
        copy_chunk(target, to + done, source, start + done)
        done += CHUNK


@kernel
def _fill(
    out: Array, rows: int, state: Array, store: Array, word: Array, image: Array, least: Array,
    free: Array, low: Array, high: Array,
    cap_start: Array, cap_end: Array, cap_weight: Array,
    lift_start: Array, lift_end: Array, lift_weight: Array,
    stack: Array, stacked: Array, steps: Array, table: Array,
) -> int:  # fmt: skip
    """Write up to ``rows`` words as bytes, and say how many. ``image`` is ``word`` seen as bytes.

    Between turns ``word`` is the next word to write or, while a block is copied, the block's last word.
    """
    caps, lifts = (cap_start, cap_end, cap_weight), (lift_start, lift_end, lift_weight)
    cut, at, end, slot, used = state[CUT], state[AT], state[END], state[SLOT], state[USED]
    width = len(word) * word.itemsize
    head = np.int64(free[cut]) * word.itemsize if cut else np.int64(0)
    tail = width - head
    row = 0
    while row < rows:
        if at < end:
            count = min(rows - row, (end - at) // tail)
            for to in range(row * width, (row + count) * width, width):
                _copy(out, to, image, 0, head)
                _copy(out, to + head, store, at, tail)
                at += tail
            row += count
            state[REPLAYED] += count
            if at < end:
                break
            k = cut - 1
        else:
            _copy(out, row * width, image, 0, width)
            row += 1
            if slot >= 0 and used + tail + CHUNK > len(store):
                slot, state[FULL] = -1, 1
            if slot >= 0:
                _copy(store, used, image, head, tail)
                used += tail
            k = len(free) - 1

        while k >= 0 and not _can_rise(word, free[k], high, lift_start, lift_end, lift_weight):
            k -= 1
        if k < 0:
            state[DONE] = 1
            break
        steps[k] += 1
        word[free[k]] += 1
        _settle(word, free, k + 1, 1, low, caps, lifts, stack, stacked)
        if k >= cut:
            continue

        # The prefix changed: close the block being recorded, and look for the new one by its two ends.
        if slot >= 0:
            table[slot, 0], table[slot, 1] = state[OPENED], used
        _copy(least, head, image, head, tail)
        _settle(word, free, cut, -1, high, lifts, caps, stack, stacked)
        code = 0
        for i in range(head, width):
            code = ((code + int(least[i]) + 256 * int(image[i])) * 1_000_000_007) & 0xFFFFFFFF
        slot = (code ^ code >> 16) & (SLOTS - 1)
        at, end = table[slot, 0], table[slot, 1]
        known = at < end
        if known:
            for i in range(tail):
                known &= (store[at + i] == least[head + i]) & (store[end - tail + i] == image[head + i])
        if known:
            slot = -1
        else:
            at, state[OPENED] = end, used
            _copy(image, head, least, head, tail)
    state[AT], state[END], state[SLOT], state[USED] = at, end, slot, used
    return row
