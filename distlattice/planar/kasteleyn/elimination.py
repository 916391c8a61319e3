"""The order in which to eliminate the unknowns of a Kasteleyn matrix. It depends on the graph alone.

The matrix has an equation for each white node, in the unknowns at its black neighbours. An equation with
one unknown left fixes it. Where there is no such equation, an unknown becomes a parameter. The equations
that are left over form a matrix the size of the boundary.
"""

from typing import NamedTuple

import numpy as np

from ...support import timings
from ...support.jit import Array, kernel, linear, subroutine
from ..graph import Bipartite

Rates = tuple[float, ...]  # of `timings`. They are arguments, since numba's cache would miss a change there.


class Plan(NamedTuple):
    steps: Array  # rows (equation, unknown), where -1 marks a parameter or a left-over equation
    memory: float  # about how many bytes the determinant needs on integers, where every entry is 1 or -1
    seconds: float  # and how long it takes
    bits: float  # of the longest of those integers

    def blocks(self) -> tuple[Array, Array]:
        """Return, for each diagonal block, the number of its steps and the number of its parameters."""
        opened, closed = (self.steps < 0).cumsum(0).T
        ends = np.flatnonzero(opened == closed)
        return np.diff(ends, prepend=-1), np.diff(opened[ends], prepend=0)


class Agenda(NamedTuple):
    """The number of unknowns that each equation has left, and two queues of the equations that have few."""

    left: Array
    ready: Array  # the equations that have come down to one unknown or none
    near: Array  # those that have come down to two


def plan(graph: Bipartite) -> Plan | None:
    """Plan the elimination, or return None if it shows that the determinant is 0 whatever the entries are."""
    if not graph.balanced:
        return None
    steps, agenda = np.empty((graph.size, 2), np.int32), Agenda(*np.zeros((3, graph.size), np.int32))
    agenda.left[:] = graph.degrees()
    ready = np.flatnonzero(~graph.black & (agenda.left <= 1))
    agenda.ready[: len(ready)] = ready
    step = timings.ELIMINATION_STEP, timings.ELIMINATION_PARAMETER, timings.ELIMINATION_BIT
    block = timings.BLOCK_START, timings.BLOCK_PRODUCT, timings.BLOCK_ENTRY, timings.BLOCK_BIT
    length, *needs = _plan(graph, agenda, len(ready), steps, step, block)
    return None if length < 0 else Plan(steps[:length], *needs)


@subroutine
def _block_seconds(size: int, equations: int, bits: float, rates: Rates) -> float:
    """Predict the seconds for the determinant of a diagonal block with ``size`` parameters.

    For each prime of 59 bits, the entries are reduced from ``bits`` bits and the determinant is taken.
    """
    start, product, entry, bit = rates
    return (equations / 59 + 1) * size * size * (product * size + entry + bit * bits) + start * (size > 0)


@subroutine
def _look_at(equation: int, graph: Bipartite, bits: Array, add: bool) -> tuple[int, float]:
    """Return an unknown of the equation, or -1, and the size in bits of the sum of its known terms.

    Without ``add``, that size is left at 0.
    """
    unknown, known = -1, 0.0
    for slot in range(graph.start[equation], graph.start[equation + 1]):
        node = graph.neighbour[slot]
        if node >= 0 and bits[node] < 0:
            unknown = node
        elif node >= 0 and add:
            known = np.logaddexp2(known, bits[node])
    return unknown, known


@subroutine
def _strike(unknown: int, graph: Bipartite, agenda: Agenda, ready: int, near: int) -> tuple[int, int]:
    """Take an unknown out of its equations, and give the new lengths of the two queues."""
    for slot in range(graph.start[unknown], graph.start[unknown + 1]):
        equation = graph.neighbour[slot]
        if equation >= 0:
            agenda.left[equation] -= 1
            if agenda.left[equation] == 1:
                agenda.ready[ready] = equation
                ready += 1
            elif agenda.left[equation] == 2:
                agenda.near[near] = equation
                near += 1
    return ready, near


@kernel(linear)
def _plan(
    graph: Bipartite, agenda: Agenda, ready_end: int, steps: Array, step_rates: Rates, block_rates: Rates
) -> tuple[int, float, float, float]:
    """Write the steps, and return their number with the plan's memory, seconds and bits.

    The number is -1 if the determinant is 0.
    """
    (left, ready, near), (per_step, per_parameter, per_bit) = agenda, step_rates
    bits = np.full(len(left), -1.0)  # the size of each value that is known
    ready_at = near_at = near_end = scan = length = parameters = spare = begun = 0
    widest = longest = needed = seconds = 0.0
    while ready_at < len(left) // 2:
        solved = ready_at < ready_end
        if solved:
            equation = ready[ready_at]
            ready_at += 1
        else:  # make a parameter where that soonest gives an equation with one unknown
            while near_at < near_end and left[near[near_at]] != 2:
                near_at += 1
            while graph.black[scan] or left[scan] < 2:
                scan += 1
            equation = near[near_at] if near_at < near_end else scan
        unknown, known = _look_at(equation, graph, bits, solved and parameters > 0)
        steps[length, 0], steps[length, 1] = equation if solved else -1, unknown
        length += 1
        parameters, spare = parameters + (not solved), spare + (not solved) - (unknown < 0)
        widest, longest = max(widest, known), max(longest, known)
        seconds += per_step + parameters * (per_parameter + per_bit * known)
        needed = max(needed, 2.0 * parameters * parameters * (48 + widest / 8))
        if spare < 0:
            return -1, 0.0, 0.0, 0.0
        if spare == 0:  # a diagonal block is complete
            seconds += _block_seconds(parameters, length - begun, widest, block_rates)
            parameters, widest, begun = 0, 0.0, length
        if unknown >= 0:
            bits[unknown] = known
            ready_end, near_end = _strike(unknown, graph, agenda, ready_end, near_end)
        if not parameters:  # the equations near a forced edge would each begin a front of their own
            near_at = near_end
    return length, needed, seconds, longest
