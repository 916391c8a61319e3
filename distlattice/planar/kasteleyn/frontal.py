"""Kasteleyn's determinant modulo a prime, by a frontal elimination, which suits a graph with many holes.

In the steps of ``elimination``, each hole adds a parameter and leaves an equation over. On the integers those
equations must wait until the end, since they need a division. Modulo a prime, each can eliminate a parameter
at once. The *front* has a row for each value that a later equation needs, and a column for each parameter. It
then stays as wide as the graph, however many holes there are.
"""

from collections.abc import Callable, Iterator
from threading import Event
from typing import Any, NamedTuple

import numpy as np

from ...support import timings
from ...support.arrays import aligned
from ...support.jit import Array, kernel, linear, subroutine
from ...support.threads import cores, in_order
from ...support.work import Cost
from ..graph import Bipartite

TERMS = 4  # products of two residues that a float can add up exactly. So many equations are applied together.
VECTOR = 16  # a row is worked on in multiples of so many columns, which spares the compiled loops their tails
WORTH_A_THREAD = 3e-4  # seconds of one determinant
SLOT_BYTES = 16  # for the entries of one determinant
ZERO = 0  # the row that is always 0
SPARE = 1 + TERMS  # the first row for the unknowns; those between ZERO and it are for left-over equations


class Rows(NamedTuple):
    """For each unknown, its row of the front, and the last step that needs its value."""

    row: Array
    needed_until: Array


class Front:
    """The size of the front in some ``steps`` of ``elimination``, and the row of each unknown in it."""

    def __init__(self, graph: Bipartite, steps: Array) -> None:
        self.graph, self.steps = graph, steps
        self.rows = Rows(*np.zeros((2, graph.size), np.int32))
        heights = np.empty(len(steps), np.int32)
        self.height = _assign_rows(graph, steps, self.rows, heights, np.empty(graph.size, np.int32))
        is_parameter, is_left_over = (steps < 0).T
        widths = is_parameter.cumsum() - is_left_over.cumsum() + TERMS
        self.width = _padded(int(widths.max(initial=0)))
        self.updates = float(widths.sum() + (widths * heights / TERMS)[is_left_over].sum())
        self.swaps = float(heights[is_left_over].sum())
        self.memory = 8 * self.height * self.width + SLOT_BYTES * len(graph.neighbour)  # for each thread

    def cost(self, what: str, primes: float) -> Cost:
        """Predict the cost of so many determinants."""
        return Cost(what, self.memory, timings.FRONT_START + primes * self.seconds)

    @property
    def seconds(self) -> float:
        """The predicted time for one prime."""
        steps = timings.FRONT_STEP * (len(self.steps) + self.swaps / TERMS)
        return timings.FRONT_PRIME + steps + timings.FRONT_UPDATE * self.updates

    def determinant(self, entries: Array, prime: int) -> int:
        """Return the determinant modulo a prime under 2**26, up to a sign that all primes share.

        ``entries`` has each slot's residue, as the float nearest to 0. None may be 0.
        """
        front = aligned((self.height, self.width), np.float64, 0)
        needed_until = np.zeros(self.height, np.int32)
        work = self.updates + 2 * VECTOR * len(self.steps)
        found = _eliminate(work, self.graph, self.steps, self.rows, entries, front, needed_until, prime)
        return int(found) % prime

    def determinants(self, primes: list[int], entries: Callable[[int], Array], memory: int) -> Iterator[int]:
        """Yield ``determinant(entries(i), primes[i])`` for each i, on all cores that ``memory`` allows."""

        def one(i: int) -> int:
            return self.determinant(entries(i), primes[i])

        threads = min(cores(), memory // self.memory) if self.seconds > WORTH_A_THREAD else 1
        return in_order(one, range(len(primes)), threads, Event(), "determinants")


def least_seconds(steps: Array, primes: float) -> float:
    """Predict the seconds for so many determinants, at least, before the front is measured."""
    return timings.FRONT_START + primes * (timings.FRONT_PRIME + timings.FRONT_STEP * len(steps))


@kernel(linear, lean=True)
def _assign_rows(graph: Bipartite, steps: Array, rows: Rows, heights: Array, unused: Array) -> int:
    """Fill in ``rows``, and the number of values that are held at each step. Return the rows of the front."""
    for step in range(len(steps)):
        equation, unknown = steps[step, 0], steps[step, 1]
        if unknown >= 0:
            rows.needed_until[unknown] = step
        if equation >= 0:
            for node in graph.neighbour[graph.start[equation] : graph.start[equation + 1]]:
                if node >= 0:
                    rows.needed_until[node] = step
    height, freed, width = SPARE, 0, 0
    for step in range(len(steps)):
        equation, unknown = steps[step, 0], steps[step, 1]
        width += int(equation < 0) - int(unknown < 0)
        if unknown >= 0 and not width:
            rows.row[unknown] = ZERO
        elif unknown >= 0 and freed:
            freed -= 1
            rows.row[unknown] = unused[freed]
        elif unknown >= 0:
            rows.row[unknown] = height
            height += 1
        if equation >= 0:
            for node in graph.neighbour[graph.start[equation] : graph.start[equation + 1]]:
                if node >= 0 and rows.needed_until[node] == step and rows.row[node] != ZERO:
                    unused[freed] = rows.row[node]
                    freed += 1
        heights[step] = height - SPARE - freed
    return height


@kernel(lambda work, *_: work, lean=True, fused=True)
def _eliminate(
    work: float,
    graph: Bipartite,
    steps: Array,
    rows: Rows,
    entries: Array,
    front: Array,
    needed_until: Array,
    prime: int,
) -> float:
    """Take all steps, and return the product of the pivots. ``needed_until`` runs along the front's rows."""
    p, determinant = float(prime), 1.0
    width = waiting = 0  # the parameters, and the left-over equations that have not been applied
    for step in range(len(steps)):
        equation, unknown = steps[step, 0], steps[step, 1]
        if unknown >= 0:
            target = np.int64(rows.row[unknown])
            needed_until[target] = rows.needed_until[unknown]
        else:
            waiting += 1
            target = np.int64(waiting)
        if equation < 0:
            front[:, width] = 0
            front[target, :width] = 0
            front[target, width] = 1
            width += 1
            continue
        pivot = _substitute(graph, equation, unknown, rows.row, entries, front, target, width, p)
        determinant = _near(determinant * pivot, p)
        if waiting == TERMS or waiting == width > 0:
            determinant = _near(determinant * _solve(front, waiting, width, p), p)
            if determinant == 0:
                break
            width -= waiting
            _apply(front, waiting, width, needed_until, step, p)
            waiting = 0
    return determinant


@subroutine
def _substitute(
    graph: Bipartite,
    equation: int,
    unknown: int,
    row: Array,
    entries: Array,
    front: Array,
    target: Any,
    width: int,
    p: float,
) -> float:
    """Write the value of an equation's unknown into the row ``target``, and return its pivot.

    A left-over equation is itself written there, and has the pivot -1.
    """
    first, end = graph.start[equation], graph.start[equation + 1]
    pivot = -1.0
    for slot in range(first, end):
        if graph.neighbour[slot] == unknown >= 0:
            pivot = entries[slot]
    scale = -_inverse(pivot, p)
    for slot in range(first, end, TERMS):
        a, x = _term(graph, slot, end, unknown, row, entries, scale, p)
        b, y = _term(graph, slot + 1, end, unknown, row, entries, scale, p)
        c, z = _term(graph, slot + 2, end, unknown, row, entries, scale, p)
        d, w = _term(graph, slot + 3, end, unknown, row, entries, scale, p)
        _add(front, target, 1.0 * (slot > first), (a, b, c, d), (x, y, z, w), width, p)
    return pivot


@subroutine
def _term(
    graph: Bipartite, slot: int, end: int, unknown: int, row: Array, entries: Array, scale: float, p: float
) -> tuple[Any, float]:
    """Return the row and the factor of the known value in a slot. Where there is none, that row is 0."""
    if slot >= end or graph.neighbour[slot] < 0 or graph.neighbour[slot] == unknown:
        return np.int64(ZERO), 0.0
    return np.int64(row[graph.neighbour[slot]]), _near(entries[slot] * scale, p)


@subroutine
def _solve(front: Array, waiting: int, width: int, p: float) -> float:
    """Solve the waiting equations for the last parameters, as Gauss and Jordan do. Return their determinant.

    Afterwards the row i gives the parameter ``width - i`` in terms of those that stay.
    """
    determinant = 1.0
    for i in range(1, waiting + 1):
        column = last = width - i
        while column >= 0 and front[i, column] == 0:
            column -= 1
        if column < 0:
            return 0.0
        if column < last:
            determinant = -determinant
            for row in range(len(front)):
                front[row, column], front[row, last] = front[row, last], front[row, column]
        determinant = _near(determinant * front[i, last], p)
        zero = np.int64(ZERO)
        _add(front, i, -_inverse(front[i, last], p), (zero, zero, zero, zero), (0.0, 0.0, 0.0, 0.0), width, p)
        for j in range(1, waiting + 1):
            if j != i:
                _add(front, j, 1.0, (i, zero, zero, zero), (front[j, last], 0.0, 0.0, 0.0), width, p)
    return determinant


@subroutine
def _apply(front: Array, solved: int, width: int, needed_until: Array, step: int, p: float) -> None:
    """Put the parameters that have been ``solved`` for into each value that is needed after this step."""
    for row in range(SPARE, len(front)):
        if needed_until[row] > step:
            x = front[row, width + solved - 1]
            y = front[row, width + solved - 2] if solved > 1 else 0.0
            z = front[row, width + solved - 3] if solved > 2 else 0.0
            w = front[row, width + solved - 4] if solved > 3 else 0.0
            _add(front, row, 1.0, (1, 2, 3, 4), (x, y, z, w), width, p)


@subroutine
def _add(
    front: Array,
    target: int,
    scale: float,
    sources: tuple[Any, ...],
    factors: tuple[float, ...],
    width: int,
    p: float,
) -> None:
    """Multiply a row by ``scale``, and add multiples of four other rows."""
    row = front[target]
    a, b, c, d = front[sources[0]], front[sources[1]], front[sources[2]], front[sources[3]]
    x, y, z, w = factors
    for j in range(np.uint64(_padded(width))):
        row[j] = _near(scale * row[j] + x * a[j] + y * b[j] + z * c[j] + w * d[j], p)


@subroutine
def _padded(width: int) -> int:
    return (width + VECTOR - 1) // VECTOR * VECTOR


@subroutine
def _near(value: float, p: float) -> float:
    """Reduce a whole number to its residue nearest to 0."""
    return value - np.rint(value * (1 / p)) * p  # type: ignore[no-any-return]


@subroutine
def _inverse(residue: float, p: float) -> float:
    """Invert a residue other than 0, by Euclid's algorithm with the nearest quotients."""
    remainder, factor, earlier_remainder, earlier_factor = residue, 1.0, p, 0.0
    while abs(remainder) > 1:
        quotient = np.rint(earlier_remainder / remainder)
        earlier_remainder, remainder = remainder, earlier_remainder - quotient * remainder
        earlier_factor, factor = factor, earlier_factor - quotient * factor
    return factor * remainder
