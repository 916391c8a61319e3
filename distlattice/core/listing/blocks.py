"""The listing's kernel: the paper's successor algorithm, with a store of the blocks that it has made.

A block is the list of all endings that can follow one prefix (see ``batches``). These endings form an
interval, so the least and the greatest of them determine the whole block, and serve as its key.

The words are written in rows or in columns. In a row, each word is a piece of the prefix and a piece of the
block. In a column, a letter of the prefix is one long run, and a letter of the endings is one long copy.

Indices are unsigned, which spares the check for negative ones. Places in the store, in a word's image and in
the output are in bytes.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...support.arrays import Arcs
from ...support.instructions import copy_bytes
from ...support.jit import Array, kernel, subroutine

CHUNK = 32  # bytes in a vector register, which one load and one store move
SLOTS = 2**13  # of each level's hash table
GROUP = 4  # the free letters form groups of 2**GROUP, and searches skip a group that is not `awake`


class Rules(NamedTuple):
    """A ``System`` in the form that the kernel takes, with the positions of its free letters."""

    free: Array
    group: Array  # the group of each letter
    low: Array
    high: Array
    caps: Arcs
    lifts: Arcs


class Cursor(NamedTuple):
    """Where the listing stands, and the scratch arrays of the successor algorithm.

    ``word`` is the next word to write. While a block is replayed, it is the last word of that block.
    """

    word: Array
    image: Array  # the same memory as bytes, with a chunk to spare
    least: Array  # the bytes of a block's first word, while ``word`` is its last
    stacks: Array  # two rows of positions, for ``_settle``
    stacked: Array
    steps: Array  # for each free letter, how many successors flipped it
    awake: Array  # false for a group whose letters are all at their lowest, and cannot rise


class Levels(NamedTuple):
    """Each level cuts the words at one place, and keeps blocks of endings in its own part of the store."""

    cut: Array  # the number of free letters in a prefix, or 0 if the level is off
    slot: Array  # the table's slot for the block being recorded, or -1
    opened: Array  # where that block starts
    used: Array  # the bytes in use in the level's part of the store
    replayed: Array  # the number of words replayed, which guides the choice of cuts
    looked: Array  # the number of searches in the table, for the same purpose
    table: Array  # for each level and slot, the start and the end of a block, and whether it is in `turned`
    store: Array
    turned: Array  # each replayed block in columns, at its place in the store. Empty if rows are written.


class Runs(NamedTuple):
    """For each column, the run of equal letters that is written when it ends."""

    letter: Array
    since: Array  # its first row


class Replay(NamedTuple):
    """A block being replayed: its place in the store, its number of endings, and how many are written."""

    start: int
    length: int
    done: int
    level: int
    cut: int  # the block's own cut, since the level's cut may move during the replay


# A `Replay` outside the kernel. numba crashes if it returns a named tuple while Ctrl-C is pending.
Left = tuple[int, ...]


@cache
def filler(letters: np.dtype[Any], columns: bool) -> Callable[..., tuple[int, Left, bool]]:
    """Return ``fill`` as a kernel for one type of letters and one layout.

    Where ``runs`` is None, numba leaves out the code for columns, so the kernel for rows loads sooner.
    """
    return kernel(_steps_of_fill, lean=True, fixed=True)(fill)


def _steps_of_fill(out: Array, rows: int, spacing: int, left: Left, rules: Rules, *_: Any) -> int:
    """Estimate the steps of ``fill``. A successor may look at every letter, and at some constraints."""
    return rows * (len(rules.low) + len(rules.caps.end) // 4)


def fill(
    out: Array,
    rows: int,
    spacing: int,
    left: Left,
    rules: Rules,
    cursor: Cursor,
    levels: Levels,
    runs: Runs | None,
) -> tuple[int, Left, bool]:
    """Write up to ``rows`` words into ``out``, as bytes.

    With ``runs``, they are written in columns that begin ``spacing`` letters apart, and else in rows.
    Return how many words were written, what is left to replay, and whether the listing has ended.
    """
    width, row, replay = len(cursor.word) * cursor.word.itemsize, 0, Replay(*left)
    flipped = changed = 0  # the letters before `changed` are those of the word before
    if runs is not None:
        runs.since[:] = 0
    while row < rows and flipped >= 0:
        last, head, count = len(rules.free) - 1, width, 1  # without a block, one word that is all prefix
        if replay.done < replay.length:
            last, head = replay.cut - 1, _head(replay.cut, rules, cursor)
            count = min(rows - row, replay.length - replay.done)
            levels.replayed[replay.level] += count
        at = replay.start + replay.done * (width - head)
        if runs is not None:
            _write_columns(out, spacing, row, count, changed, head, replay, cursor, levels.turned, runs)
        else:
            _write_rows(out, row * width, count, 0, head, at, cursor, levels.store)
        _record(count, head, at, rules, cursor, levels)
        row += count
        if replay.done + count < replay.length:
            replay = Replay(replay.start, replay.length, replay.done + count, replay.level, replay.cut)
            break
        flipped = _successor(last, rules, cursor)
        if flipped >= 0:
            replay, changed = _next_blocks(flipped, rules, cursor, levels, runs), int(rules.free[flipped])
    if runs is not None:
        for v in range(len(runs.since)):
            _end_run(out.view(cursor.word.dtype), spacing, v, row, runs)
    return row, replay[:], flipped < 0


@subroutine
def _successor(last: int, rules: Rules, cursor: Cursor) -> int:
    """Flip the last free letter up to ``last`` that can rise, and make all later letters as low as possible.

    Return the index of the flipped letter in ``rules.free``, or -1 if no letter can rise.
    """
    k = _last_rising(last, rules, cursor)
    if k >= 0:
        v = rules.free[k]
        cursor.steps[k] += 1
        cursor.word[v] += 1
        for arc in range(rules.caps.start[v], rules.caps.start[v + np.uint32(1)]):
            cursor.awake[rules.group[rules.caps.end[arc]]] = True
        _settle(cursor, rules.free, k + 1, 1, rules.low, rules.caps, rules.lifts)
    return k


@subroutine
def _last_rising(last: int, rules: Rules, cursor: Cursor) -> int:
    """Return the index in ``rules.free`` of the last letter up to ``last`` that can rise, or -1.

    The search skips each group that is not awake. In a large region that is nearly every group.
    """
    k = last
    while k >= 0:
        group = k >> GROUP
        if cursor.awake[group]:
            raised = k == last  # letters after `last` are not examined, so their group must stay awake
            while k >= group << GROUP:
                v = rules.free[np.uint32(k)]
                if _can_rise(cursor.word, v, rules.high, rules.lifts):
                    return k
                raised |= cursor.word[v] != rules.low[v]
                k -= 1
            cursor.awake[group] = raised
        k = (group << GROUP) - 1
    return k


@subroutine
def _can_rise(word: Array, v: int, high: Array, lifts: Arcs) -> bool:
    can = word[v] < high[v]
    for arc in range(lifts.start[v], lifts.start[v + np.uint32(1)]):
        can &= word[v] < word[lifts.end[arc]] + lifts.weight[arc]
    return bool(can)


@subroutine
def _settle(
    cursor: Cursor, free: Array, first: int, sign: int, bound: Array, pulls: Arcs, pushes: Arcs
) -> None:
    """Make the free letters from ``first`` on as low (sign 1) or as high (sign -1) as the rest allows."""
    word, stacks, stacked, moved = cursor.word, cursor.stacks, cursor.stacked, 0
    for group in range(first >> GROUP, (len(free) + (1 << GROUP) - 1) >> GROUP):
        if sign < 0 or cursor.awake[np.uint32(group)]:
            for k in range(
                np.uint32(max(first, group << GROUP)), np.uint32(min(len(free), group + 1 << GROUP))
            ):
                stacks[1, moved] = v = free[k]
                moved += int(word[v] != bound[v])  # a letter at its bound stays there
                word[v] = bound[v]
    for k in range(moved):
        v = stacks[1, k]
        letter = sign * bound[v]
        for arc in range(pulls.start[v], pulls.start[v + np.uint32(1)]):
            letter = max(letter, sign * np.int64(word[pulls.end[arc]]) - pulls.weight[arc])
        word[v] = sign * letter
        stacks[0, 0], depth = v, int(letter != sign * bound[v])
        while depth:  # pass the change back to the earlier letters, which were already set
            depth -= 1
            x = stacks[0, depth]
            stacked[x] = False
            for arc in range(pushes.start[x], pushes.start[x + np.uint32(1)]):
                u, letter = pushes.end[arc], sign * np.int64(word[x]) - pushes.weight[arc]
                if (u < v) & (sign * np.int64(word[u]) < letter):
                    word[u] = sign * letter
                    if not stacked[u]:
                        stacked[u], stacks[0, depth] = True, u
                        depth += 1


@subroutine
def _write_rows(
    target: Array, to: int, count: int, first: int, head: int, at: int, cursor: Cursor, store: Array
) -> None:
    """Write ``count`` words one after another, each without its ``first`` bytes.

    Each is the cursor's prefix of ``head`` bytes, and then the next ending in the store from ``at`` on.
    """
    prefix, tail = head - first, len(cursor.word) * cursor.word.itemsize - head
    if not tail:
        _copy(target, to, cursor.image, first, prefix)
        return
    if tail <= CHUNK:  # the usual case, which takes a quarter less time in a loop of its own
        for _ in range(count):
            _copy(target, to, cursor.image, first, prefix)
            copy_bytes(target, to + prefix, store, at, CHUNK)
            to += prefix + tail
            at += tail
        return
    for _ in range(count):
        _copy(target, to, cursor.image, first, prefix)
        _copy(target, to + prefix, store, at, tail)
        to += prefix + tail
        at += tail


@subroutine
def _write_columns(
    out: Array,
    spacing: int,
    row: int,
    count: int,
    changed: int,
    head: int,
    replay: Replay,
    cursor: Cursor,
    turned: Array,
    runs: Runs,
) -> None:
    """Write ``count`` words in columns from ``row`` on: the cursor's prefix, and the replay's endings.

    A letter that is the same in all these words joins its column's run, so it costs nothing until it changes.
    """
    word, size = cursor.word, cursor.word.itemsize
    letters, least, first = out.view(word.dtype), cursor.least.view(word.dtype), head // size
    for v in range(np.uint32(changed), np.uint32(first)):
        if runs.letter[v] != word[v]:
            _end_run(letters, spacing, v, row, runs)
            runs.letter[v] = word[v]
    for v in range(np.uint32(first), np.uint32(len(word))):
        if least[v] != word[v] or runs.letter[v] != word[v]:
            _end_run(letters, spacing, v, row, runs)
            runs.letter[v] = word[v]
        if least[v] != word[v]:
            at = replay.start + ((v - first) * replay.length + replay.done) * size
            copy_bytes(out, (v * spacing + row) * size, turned, at, count * size)
            runs.since[v] = row + count


@subroutine
def _end_run(letters: Array, spacing: int, v: int, row: int, runs: Runs) -> None:
    """Write the run of the column v, which ends before ``row``."""
    run, letter = letters[v * spacing + runs.since[v] : v * spacing + row], runs.letter[v]
    for i in range(len(run)):
        run[i] = letter
    runs.since[v] = row


@subroutine
def _record(count: int, head: int, at: int, rules: Rules, cursor: Cursor, levels: Levels) -> None:
    """Add the words just written to each block that is being recorded, as far as they are its endings."""
    width, room = len(cursor.word) * cursor.word.itemsize, _room(levels)
    for level in range(len(levels.cut)):
        if levels.slot[level] >= 0:
            first, used = _head(levels.cut[level], rules, cursor), levels.used[level]
            levels.used[level] += count * (width - first)
            if levels.used[level] + CHUNK > room:  # the level is full: begin afresh
                levels.table[level], levels.slot[level], levels.used[level] = 0, -1, 0
            else:
                _write_rows(levels.store, level * room + used, count, first, head, at, cursor, levels.store)


@subroutine
def _next_blocks(flipped: int, rules: Rules, cursor: Cursor, levels: Levels, runs: Runs | None) -> Replay:
    """At each level whose prefix has changed, close the block being recorded, and look up the next block.

    Return the longest block that is found, to be replayed. The levels with still longer blocks, which
    were not found, begin to record them. With ``runs``, the block to be replayed is put in columns.
    """
    start = length = found = found_cut = 0
    width = len(cursor.word) * cursor.word.itemsize
    for level in range(len(levels.cut)):
        cut, slot, used = levels.cut[level], levels.slot[level], level * _room(levels) + levels.used[level]
        if flipped >= cut:
            continue
        if slot >= 0:
            levels.table[level, slot, 0], levels.table[level, slot, 1] = levels.opened[level], used
            levels.table[level, slot, 2], levels.slot[level] = False, -1
        if length:  # a longer block was found
            continue
        head = _head(cut, rules, cursor)
        _copy(cursor.least, head, cursor.image, head, width - head)
        _settle(cursor, rules.free, cut, -1, rules.high, rules.lifts, rules.caps)
        slot, known = _find(levels, level, cursor.least, cursor.image, head, width - head)
        levels.looked[level] += 1
        if known:
            start = int(levels.table[level, slot, 0])
            length, found, found_cut = (levels.table[level, slot, 1] - start) // (width - head), level, cut
            if runs is not None and not levels.table[level, slot, 2]:
                _turn(levels, start, length, width - head, cursor.word)
                levels.table[level, slot, 2] = True
            cursor.awake[:] = True
        else:
            levels.slot[level], levels.opened[level] = slot, used
            _copy(cursor.image, head, cursor.least, head, width - head)
    return Replay(start, length, 0, found, found_cut)


@subroutine
def _turn(levels: Levels, start: int, length: int, tail: int, word: Array) -> None:
    """Copy a block of ``length`` endings of ``tail`` bytes from the store to ``turned``, in columns.

    A letter that is the same in the least and the greatest ending is the same in all, and is left out.
    """
    rows = levels.store[start : start + length * tail].view(word.dtype)
    columns = levels.turned[start : start + length * tail].view(word.dtype)
    size = tail // word.itemsize
    for v in range(size):
        if rows[v] != rows[(length - 1) * size + v]:
            for i in range(length):
                columns[np.uint32(v * length + i)] = rows[np.uint32(i * size + v)]


@subroutine
def _find(
    levels: Levels, level: int, least: Array, greatest: Array, head: int, tail: int
) -> tuple[int, bool]:
    """Return the table's slot for the block with this least and greatest ending, and whether it is there."""
    code = 0
    for i in range(np.uint32(head), np.uint32(head + tail)):
        code = (
            code + (int(least[i]) + 257 * int(greatest[i])) * (int(i) * int(i) * 40503 ^ int(i) * 9_176_189)
        ) & 0xFFFFFFFF
    slot = (code * 1_000_000_007 >> 24) & (SLOTS - 1)
    at, end = levels.table[level, slot, 0], levels.table[level, slot, 1]
    known = at < end
    if known:
        for i in range(np.uint32(tail)):
            known &= levels.store[np.uint32(at + i)] == least[np.uint32(head + i)]
            known &= levels.store[np.uint32(end - tail + i)] == greatest[np.uint32(head + i)]
    return slot, known


@subroutine
def _head(cut: int, rules: Rules, cursor: Cursor) -> int:
    """Return the length in bytes of the prefix before a cut."""
    return int(rules.free[cut]) * cursor.word.itemsize


@subroutine
def _room(levels: Levels) -> int:
    """Return the size in bytes of each level's part of the store."""
    return len(levels.store) // max(len(levels.cut), 1)


@subroutine
def _copy(target: Array, to: int, source: Array, start: int, size: int) -> None:
    """Copy ``size`` bytes, in whole chunks. So up to ``CHUNK`` more bytes of the target are overwritten."""
    copy_bytes(target, to, source, start, CHUNK)
    done = CHUNK
    while done < size:
        copy_bytes(target, to + done, source, start + done, CHUNK)
        done += CHUNK
