"""The listing's kernel: the paper's successor, with a store of the blocks of endings that it has made.

The endings that follow a prefix form an interval, so the least and the greatest of them determine the whole
block, and serve as its key. Indices are unsigned, which spares the check for negative ones.
"""

import numpy as np

from ..support.jit import CHUNK, Array, copy_chunk, kernel, subroutine

SLOTS = 2**13  # of each level's hash table

# What the kernel keeps between calls, on the block being replayed and on each level. Places are in bytes.
AT, END, PLAYING, PLAYING_CUT, DONE = range(5)
CUT, SLOT, OPENED, USED, REPLAYED, LOOKED = range(6)

Triple = tuple[Array, Array, Array]


@subroutine
def _can_rise(word: Array, v: int, high: Array, lifts: Triple) -> bool:
    can = word[v] < high[v]
    for arc in range(lifts[0][v], lifts[0][v + np.uint32(1)]):
        can &= word[v] < word[lifts[1][arc]] + lifts[2][arc]
    return bool(can)


@subroutine
def _settle(
    word: Array, free: Array, first: int, sign: int, bound: Array, pulls: Triple, pushes: Triple,
    stacks: Array, stacked: Array,
) -> None:  # fmt: skip
    """Make the free letters from ``first`` on as low (sign 1) or as high (sign -1) as the rest allows."""
    moved = 0
    for k in range(np.uint32(first), np.uint32(len(free))):
        stacks[1, moved] = v = free[k]
        moved += int(word[v] != bound[v])  # a letter at its bound stays there
        word[v] = bound[v]
    for k in range(moved):
        v = stacks[1, k]
        letter = sign * bound[v]
        for arc in range(pulls[0][v], pulls[0][v + np.uint32(1)]):
            letter = max(letter, sign * np.int64(word[pulls[1][arc]]) - pulls[2][arc])
        word[v] = sign * letter
        stacks[0, 0], depth = v, int(letter != sign * bound[v])
        while depth:  # pass the change back to the letters that have had their turn
            depth -= 1
            x = stacks[0, depth]
            stacked[x] = False
            for arc in range(pushes[0][x], pushes[0][x + np.uint32(1)]):
                u, letter = pushes[1][arc], sign * np.int64(word[x]) - pushes[2][arc]
                if (u < v) & (sign * np.int64(word[u]) < letter):
                    word[u] = sign * letter
                    if not stacked[u]:
                        stacked[u], stacks[0, depth] = True, u
                        depth += 1


@subroutine
def _copy(target: Array, to: int, source: Array, start: int, size: int) -> None:
    """Copy ``size`` bytes, and up to a chunk of rubbish after them."""
    copy_chunk(target, to, source, start)
    done = CHUNK
    while done < size:
        copy_chunk(target, to + done, source, start + done)
        done += CHUNK


@subroutine
def _find(
    table: Array, level: int, store: Array, least: Array, greatest: Array, head: int, tail: int
) -> tuple[int, bool]:
    """The slot of the block with these two ends, and whether it is there."""
    code = 0
    for i in range(np.uint32(head), np.uint32(head + tail)):
        code = (
            code + (int(least[i]) + 257 * int(greatest[i])) * (int(i) * int(i) * 40503 ^ int(i) * 9_176_189)
        ) & 0xFFFFFFFF
    slot = (code * 1_000_000_007 >> 24) & (SLOTS - 1)
    at, end = table[level, slot, 0], table[level, slot, 1]
    known = at < end
    if known:
        for i in range(np.uint32(tail)):
            known &= store[np.uint32(at + i)] == least[np.uint32(head + i)]
            known &= store[np.uint32(end - tail + i)] == greatest[np.uint32(head + i)]
    return slot, known


@kernel
def fill(
    out: Array, rows: int, state: Array, levels: Array, table: Array, store: Array, steps: Array,
    word: Array, image: Array, least: Array, free: Array, low: Array, high: Array,
    cap_start: Array, cap_end: Array, cap_weight: Array,
    lift_start: Array, lift_end: Array, lift_weight: Array,
    stacks: Array, stacked: Array,
) -> int:  # fmt: skip
    """Write up to ``rows`` words as bytes, and say how many. ``image`` is ``word`` seen as bytes.

    Between turns ``word`` is the next word to write or, while a block is replayed, the block's last word.
    A level whose cut is 0 is off, and one whose slot is -1 is not recording.
    """
    caps, lifts = (cap_start, cap_end, cap_weight), (lift_start, lift_end, lift_weight)
    width, room = len(word) * word.itemsize, len(store) // max(len(levels), 1)
    at, end, row = state[AT], state[END], 0
    while row < rows:
        count, k = 1, len(free) - 1
        if at < end:
            k = state[PLAYING_CUT] - 1
            head = int(free[k + 1]) * word.itemsize
            count = min(rows - row, (end - at) // (width - head))
            for to in range(row * width, (row + count) * width, width):
                _copy(out, to, image, 0, head)
                _copy(out, to + head, store, at, width - head)
                at += width - head
            levels[state[PLAYING], REPLAYED] += count
        else:
            _copy(out, row * width, image, 0, width)
        for level in range(len(levels)):
            if levels[level, SLOT] >= 0:
                head, used = int(free[levels[level, CUT]]) * word.itemsize, levels[level, USED]
                if used + count * (width - head) + CHUNK > room:  # the level is full: begin afresh
                    table[level], levels[level, SLOT], levels[level, USED] = 0, -1, 0
                    continue
                for start in range(row * width, (row + count) * width, width):
                    _copy(store, level * room + used, out, start + head, width - head)
                    used += width - head
                levels[level, USED] = used
        row += count
        if at < end:
            break

        while k >= 0 and not _can_rise(word, free[k], high, lifts):
            k -= 1
        if k < 0:
            state[DONE] = 1
            break
        steps[k] += 1
        word[free[k]] += 1
        _settle(word, free, k + 1, 1, low, caps, lifts, stacks, stacked)

        # At each level whose prefix changed, close the block being recorded, and look for the new one.
        for level in range(len(levels)):
            cut, slot, used = levels[level, CUT], levels[level, SLOT], level * room + levels[level, USED]
            if k >= cut:
                continue
            if slot >= 0:
                table[level, slot, 0], table[level, slot, 1] = levels[level, OPENED], used
                levels[level, SLOT] = -1
            if at < end:  # a longer block was found
                continue
            head = int(free[cut]) * word.itemsize
            _copy(least, head, image, head, width - head)
            _settle(word, free, cut, -1, high, lifts, caps, stacks, stacked)
            slot, known = _find(table, level, store, least, image, head, width - head)
            levels[level, LOOKED] += 1
            if known:
                at, end = table[level, slot, 0], table[level, slot, 1]
                state[PLAYING], state[PLAYING_CUT] = level, cut
            else:
                levels[level, SLOT], levels[level, OPENED] = slot, used
                _copy(image, head, least, head, width - head)
    state[AT], state[END] = at, end
    return row
