"""Count linear extensions by splitting what remains of the order into its connected parts.

The recursion is that of Kangas and others (*Counting linear extensions of sparse posets*, 2016).
Let p(S) be the share of the permutations of a set S that are linear extensions. If S falls apart, p(S) is the
product over its parts. Else it is the sum of p(S - m) over the minimal members m, divided by the size of S.
So only the connected upsets are remembered, and in a sparse order they are few.

In the kernels a set is a row of integers with ``BITS`` members in each, and p is held modulo some primes.
"""

import math
from typing import NamedTuple

import numpy as np

from ...support.instructions import lowest_bit
from ...support.jit import Array, kernel, linear, stretches, subroutine
from ...support.progress import track
from ...support.work import Budget, Cost
from ..counting.remainders import choose_primes, combine
from .upsets import Closures

WHAT = "counting the maximal chains"
LARGEST = 992  # elements, which fill 16 integers
BITS, PRIMES_UNDER = 62, 2**31  # so that no step of a kernel overflows a signed integer
STRETCH = 2**23  # steps of one call, times the length of a row of the table
FULLEST = 0.7  # the share of its rows at which the table doubles
FEWEST = 16  # rows of a table
LAST = 0.75  # the share of the memory for the last table, beside the one that it replaces
DOUBT = 2  # the factor by which a forecast must pass the limit for a refusal
WORTH_CLOSE = 2**20  # sets, beside which a close forecast takes little time
CLOSE_STEPS = 2**19  # the elements in each group of such a forecast's probes
CLOSE_DOUBT = 1.15  # and its factor


class Order(NamedTuple):
    words: tuple[int, ...]  # the places in a set's row. A tuple's length is a constant to the compiler.
    up: Array  # for each element, the set of it and of those over it
    near: Array  # the same with those under it too
    primes: Array
    inverses: Array  # of each size of a set, modulo each prime


class Table(NamedTuple):
    """A hash table whose rows each have a connected set and then its p, so that both are fetched at once."""

    sets: Array  # a free row has the empty set
    values: Array  # the same memory as shorter integers, whose last columns are the residues
    room: int  # for so many sets

    @classmethod
    def empty(cls, rows: int, length: int) -> "Table":
        sets = np.empty((rows, length), np.int64)
        for at in range(0, rows, STRETCH // length):  # else the kernel's first call would wait for all pages
            sets[at : at + STRETCH // length] = 0
        return cls(sets, sets.view(np.int32), int(FULLEST * rows))


class Stack(NamedTuple):
    """A row for each set whose sum is not yet complete."""

    sets: Array
    untried: Array  # its members that may be the next m
    rest: Array  # the parts of S - m that are not yet in the term
    term: Array
    total: Array


def count_by_splitting(closures: Closures, expected: float, budget: Budget) -> int:
    """Count the linear extensions of a connected order, which is ``expected`` to have so many such upsets."""
    whole = math.factorial(len(closures.up))
    primes = choose_primes(whole.bit_length(), [], PRIMES_UNDER)
    shares = _share(closures, primes, expected, budget)
    return combine(([share * whole % p] for share, p in zip(shares, primes)), primes)[0]


def _share(closures: Closures, primes: list[int], expected: float, budget: Budget) -> list[int]:
    """Find p of the whole order, modulo each prime."""
    size = len(closures.up)
    words = tuple(range(1 << ((size - 1) // BITS).bit_length()))  # few lengths, since each is compiled anew
    length = len(words) + (len(primes) + 1) // 2
    row_bytes = 8 * length / LAST

    def table_for(sets: float) -> Table:
        """Make a table with room for twice as many sets, or the last that the memory allows."""
        rows, most = 2 * sets / FULLEST + FEWEST, budget.memory / row_bytes
        return Table.empty(int(rows if rows < most * (1 - LAST) / LAST else most), length)

    def check(sets: float) -> None:
        budget.check(Cost(WHAT, (sets + FEWEST) / FULLEST * row_bytes, least=True))

    def rows(sets: list[int]) -> Array:
        return np.array([[bits >> BITS * w & 2**BITS - 1 for w in words] for bits in sets], np.int64)

    check(expected / DOUBT)
    if expected > max(FULLEST * budget.memory / row_bytes / DOUBT, WORTH_CLOSE):
        check(closures.forecast(CLOSE_STEPS // size) / CLOSE_DOUBT)
    near = rows([down | up for down, up in zip(closures.down, closures.up)])
    inverses = np.array([[pow(n or 1, -1, p) for p in primes] for n in range(size + 1)])
    order = Order(words, rows(closures.up), near, np.array(primes), inverses)
    widths = [len(words)] * 3 + [len(primes)] * 2
    stack = Stack(*(np.zeros((size + 1, width), np.int64) for width in widths))
    stack.sets[0] = stack.untried[0] = rows([2**size - 1])
    table, depth, known = table_for(expected), 0, 0
    for steps in track(stretches(STRETCH // length), "splitting"):
        depth, known = _recurse(order, table, stack, depth, known, steps)
        if depth < 0:
            break
        if known >= table.room:
            if (known + FEWEST) / FULLEST * row_bytes > budget.memory:
                check(2 * known)  # a refusal names the next table, and not a few bytes more
            old, table = table.sets, table_for(known)
            for at in range(0, len(old), STRETCH // length):
                _move(words, old[at : at + STRETCH // length], table.sets)
            del old
    return list(stack.total[0].tolist())


def _steps_of_recurse(order: Order, table: Table, stack: Stack, depth: int, known: int, steps: int) -> int:
    """Estimate the steps of ``_recurse``, which goes through a few rows of the table at each turn."""
    return 4 * steps * len(table.values[0])


@kernel(_steps_of_recurse, lean=True)
def _recurse(order: Order, table: Table, stack: Stack, depth: int, known: int, steps: int) -> tuple[int, int]:
    """Go on with the recursion until it ends, the table is full, or the steps are used up.

    Return the new depth, which is -1 at the end, and the new number of sets in the table.
    """
    words, primes, (sets, untried, rest, term, total) = order.words, order.primes, stack
    first = table.values.shape[1] - len(primes)
    for _ in range(steps):
        if not _is_empty(words, rest, depth):
            row = _row(words, table.sets, rest, depth)  # most often the whole rest is a known set
            if not _is_empty(words, table.sets, row):
                for w in range(len(words)):
                    rest[depth, w] = 0
            elif _cut_part(words, order.near, stack, depth):
                row = _row(words, table.sets, sets, depth + 1)
            else:
                continue
            if _is_empty(words, table.sets, row):
                depth += 1
                for w in range(len(words)):
                    untried[depth, w], rest[depth, w] = sets[depth, w], 0
                for i in range(len(primes)):
                    term[depth, i] = total[depth, i] = 0
            else:
                for i in range(len(primes)):
                    term[depth, i] *= table.values[row, first + i]
                    if term[depth, i] >= primes[i]:  # most terms have one factor, and a division is slow
                        term[depth, i] %= primes[i]
            continue
        for i in range(len(primes)):
            total[depth, i] += term[depth, i]
            term[depth, i] = 1
        if _remove_minimal(words, order.up, stack, depth):
            continue
        row, size = _row(words, table.sets, sets, depth), 0
        for w in range(len(words)):
            table.sets[row, w] = word = sets[depth, w]
            while word:
                word, size = word & word - 1, size + 1
        for i in range(len(primes)):
            total[depth, i] = total[depth, i] % primes[i] * order.inverses[size, i] % primes[i]
            table.values[row, first + i] = total[depth, i]
            if depth:
                term[depth - 1, i] = term[depth - 1, i] * total[depth, i] % primes[i]
        depth, known = depth - 1, known + 1
        if depth < 0 or known == table.room:
            break
    return depth, known


@kernel(linear, lean=True)
def _move(words: tuple[int, ...], old: Array, new: Array) -> None:
    """Put the rows of one table into another."""
    for at in range(len(old)):
        if not _is_empty(words, old, at):
            row = _row(words, new, old, at)
            for i in range(old.shape[1]):
                new[row, i] = old[at, i]


@subroutine
def _row(words: tuple[int, ...], table: Array, sets: Array, at: int) -> int:
    """Find the row of the table that has the set ``sets[at]``, or else the free row for it."""
    code = 0  # it takes a prime as the modulus, and 2**32 over the square of the golden ratio as the factor
    for w in range(len(words)):
        code = (code + sets[at, w]) % 2_147_483_629 * 1_640_531_527
    row = int((code & 2**32 - 1) / 2**32 * len(table))
    while True:
        differs = used = 0
        for w in range(len(words)):
            differs, used = differs | table[row, w] ^ sets[at, w], used | table[row, w]
        if not differs or not used:
            return int(row)
        row = row + 1 if row + 1 < len(table) else 0


@subroutine
def _is_empty(words: tuple[int, ...], sets: Array, at: int) -> bool:
    members = 0
    for w in range(len(words)):
        members |= sets[at, w]
    return not members


@subroutine
def _popped(words: tuple[int, ...], sets: Array, at: int) -> int:
    """Take the first member out of ``sets[at]``, and return it, or -1 if there is none."""
    for w in range(len(words)):
        word = sets[at, w]
        if word:
            sets[at, w] = word & word - 1
            return int(BITS * w + np.int64(lowest_bit(word)))
    return -1


@subroutine
def _cut_part(words: tuple[int, ...], near: Array, stack: Stack, depth: int) -> bool:
    """Move a connected part of the rest into the next row of sets. Say whether it has two members or more."""
    rest, part, waiting, inner = stack.rest, stack.sets, stack.untried, depth + 1
    x, grown = _popped(words, rest, depth), 0
    for w in range(len(words)):
        part[inner, w] = waiting[inner, w] = 0
    part[inner, x // BITS] = 1 << x % BITS
    while x >= 0 and not _is_empty(words, rest, depth):
        for w in range(len(words)):
            new = near[x, w] & rest[depth, w]
            rest[depth, w] ^= new
            part[inner, w] |= new
            waiting[inner, w] |= new
            grown |= new
        x = _popped(words, waiting, inner)
    return bool(grown)


@subroutine
def _remove_minimal(words: tuple[int, ...], up: Array, stack: Stack, depth: int) -> bool:
    """Make the rest the set without its next minimal member. Say whether there was one.

    The first untried member is minimal, since all that lie over a tried one are struck out with it.
    """
    m = _popped(words, stack.untried, depth)
    if m < 0:
        return False
    for w in range(len(words)):
        stack.rest[depth, w] = stack.sets[depth, w]
        stack.untried[depth, w] &= ~up[m, w]
    stack.rest[depth, m // BITS] ^= 1 << m % BITS
    return True
