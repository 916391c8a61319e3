"""Counting by Kasteleyn's determinant (*The statistics of dimers on a lattice*, 1961).

The matrix has an equation for each white cell, in the unknowns at its black neighbours. A vertical pair
takes the sign of the parity of the cells to its left, which is right with holes and walls too.

An equation with one unknown left fixes it, on a pivot of 1 or -1. Where there is no such equation, an
unknown becomes a parameter. The equations that are left over form a matrix the size of the boundary.
"""

from collections.abc import Iterator
from itertools import count as upwards
from typing import Any

import numpy as np

from ..support.errors import check_memory
from ..support.jit import Array, kernel
from ..support.progress import track
from .board import BOTTOM, TOP, Board

ONE_CALL = 2**31  # the most work, as size ** 3 * bits, for one call of FLINT, which Ctrl-C cannot stop


def count(board: Board, max_memory: int) -> int:
    if 2 * np.count_nonzero(board.black) != board.size:
        return 0
    steps = np.empty((board.size, 2), np.int32)
    length, needed = _plan(board.neighbours, board.black, steps)
    if length < 0:
        return 0
    check_memory("Kasteleyn's determinant", needed, max_memory)
    total = 1
    for rows, equations in _blocks(board, steps[:length]):
        total *= _determinant(rows, equations)
    return total


def _blocks(board: Board, steps: Array) -> Iterator[tuple[list[Any], int]]:
    """The diagonal blocks: each one's left-over equations, and how many equations it stands for.

    A combination of the parameters is held as a polynomial, whose arithmetic FLINT does in one call.
    """
    from flint import fmpz_poly

    values: dict[int, list[Any]] = {}  # for an unknown, its value and how many equations still need it
    rows, parameters, equations, zero = [], 0, 0, fmpz_poly()
    for at in track(range(0, len(steps), 2**10), "eliminating", len(steps), lambda _: 2**10):
        part = steps[at : at + 2**10]
        degrees = (board.neighbours[part[:, 1]] >= 0).sum(1).tolist()
        for (equation, unknown), around, uses in zip(
            part.tolist(), board.neighbours[part[:, 0]].tolist(), degrees
        ):
            if equation < 0:
                values[unknown] = [fmpz_poly([0] * parameters + [1]), uses]
                parameters += 1
                continue
            total, pivot_negative = zero, False
            for side, cell in enumerate(around):
                negative = side in (TOP, BOTTOM) and min(cell, equation) % 2 == 1
                if cell == unknown:
                    pivot_negative = negative
                elif entry := values.get(cell):
                    total = total - entry[0] if negative else total + entry[0]
                    entry[1] -= 1
                    if not entry[1]:
                        del values[cell]
            equations += 1
            if unknown >= 0:
                values[unknown] = [total if pivot_negative else -total, uses - 1]
                continue
            rows.append(total)
            if len(rows) == parameters:
                yield rows, equations
                values, rows, parameters, equations = {}, [], 0, 0


def _determinant(rows: list[Any], bits: int) -> int:
    """Its absolute value. By Hadamard's bound on the original equations, that is at most ``2 ** bits``."""
    from flint import fmpz, fmpz_mat, nmod_mat

    size = len(rows)
    matrix = fmpz_mat(size, size)
    for i in range(size):
        for j, value in enumerate(rows.pop().coeffs()):
            matrix[i, j] = value
    if size**3 * bits <= ONE_CALL:
        return abs(int(matrix.det()))
    value, modulus = 0, 1
    primes = (p for p in upwards(2**59 + 1, 2) if fmpz(p).is_prime())
    for _, p in zip(track(range(bits // 59 + 2), "determinant", bits // 59 + 2), primes):
        value += modulus * ((int(nmod_mat(matrix, p).det()) - value) * pow(modulus, -1, p) % p)
        modulus *= p
    return min(value, modulus - value)


@kernel
def _plan(neighbours: Array, black: Array, steps: Array) -> tuple[int, float]:
    """Write the steps (equation, unknown), where -1 marks a parameter or a left-over equation.

    Say how many there are, or -1 if the determinant is 0, and about how many bytes they will need.
    """
    size = len(black)
    left, bits = np.zeros(size, np.int8), np.full(size, -1.0)  # an equation's unknowns; a value's size
    for cell in range(size):
        for other in neighbours[cell]:
            left[cell] += other >= 0
    ready, near = np.empty(size, np.int32), np.empty(size, np.int32)  # queues: 1 unknown or none, and 2
    ready_at = ready_end = near_at = near_end = scan = length = done = parameters = spare = 0
    widest = needed = 0.0
    for cell in range(size):
        if not black[cell] and left[cell] <= 1:
            ready[ready_end] = cell
            ready_end += 1
    while done < size // 2:
        solved = ready_at < ready_end
        if solved:
            equation = ready[ready_at]
            ready_at, done = ready_at + 1, done + 1
        else:
            while near_at < near_end and left[near[near_at]] != 2:
                near_at += 1
            while black[scan] or left[scan] < 2:
                scan += 1
            equation = near[near_at] if near_at < near_end else scan
        unknown, known = -1, 0.0
        for cell in neighbours[equation]:
            if cell >= 0 and bits[cell] < 0:
                unknown = cell
            elif cell >= 0 and solved and parameters:
                known = np.logaddexp2(known, bits[cell])
        steps[length, 0], steps[length, 1] = equation if solved else -1, unknown
        length += 1
        parameters, spare = parameters + (not solved), spare + (not solved) - (unknown < 0)
        widest = max(widest, known)
        needed = max(needed, 2.0 * parameters * parameters * (48 + widest / 8))
        if spare < 0:
            return -1, 0.0
        if spare == 0:
            parameters, widest = 0, 0.0
        if unknown >= 0:
            bits[unknown] = known
            for cell in neighbours[unknown]:
                if cell >= 0:
                    left[cell] -= 1
                    if left[cell] == 1:
                        ready[ready_end] = cell
                        ready_end += 1
                    elif left[cell] == 2:
                        near[near_end] = cell
                        near_end += 1
    return length, needed
