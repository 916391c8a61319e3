"""The memory of a batch while the kernel fills it, in rows or in columns.

A batch may be asked for with far more words than the lattice has, so its memory grows as the words come.
"""

import numpy as np

from ...support.jit import Array
from .blocks import CHUNK

AT_FIRST = 2**26  # bytes, at most, that rows take before there are words to fill them
MOVED = 2**20  # bytes of columns that are moved at once, since numpy first makes a copy of them


class Rows:
    """A batch in C order, of at most ``rows`` words with ``size`` letters each."""

    spacing = 0  # of columns, which the kernel for rows does not read

    def __init__(self, rows: int, size: int, letters: np.dtype[np.generic]) -> None:
        self.rows, self.size, self.letters, self.width = rows, size, letters, size * letters.itemsize
        self.memory = np.empty(min(rows * self.width, AT_FIRST) + CHUNK, np.uint8)

    def room(self, filled: int, more: int) -> Array:
        """Return the bytes into which to write ``more`` words, after the ``filled`` ones."""
        stop = (filled + more) * self.width + CHUNK
        if stop > len(self.memory):
            self.memory.resize(min(2 * stop, self.rows * self.width + CHUNK), refcheck=False)
        return self.memory[filled * self.width : stop]

    def words(self, filled: int) -> Array:
        """Return the finished batch."""
        return np.ndarray((filled, self.size), self.letters, self.memory)


class Columns:
    """A batch in Fortran order. Its columns have room for ``spacing`` letters, and move apart to get more."""

    def __init__(self, rows: int, size: int, letters: np.dtype[np.generic], spacing: int) -> None:
        self.rows, self.size, self.letters, self.spacing = rows, size, letters, spacing
        self.memory = np.empty(spacing * size * letters.itemsize, np.uint8)

    def room(self, filled: int, more: int) -> Array:
        """Return the bytes into which to write ``more`` words, from the first column's first gap on."""
        if filled + more > self.spacing:
            spacing = min(2 * (filled + more), self.rows)
            self.memory.resize(spacing * self.size * self.letters.itemsize, refcheck=False)
            self._space(filled, spacing)
        return self.memory[filled * self.letters.itemsize :]

    def words(self, filled: int) -> Array:
        """Return the finished batch, with no gaps between its columns."""
        if filled < self.spacing:
            self._space(filled, filled)
        return np.ndarray((filled, self.size), self.letters, self.memory, order="F")

    def _space(self, filled: int, spacing: int) -> None:
        """Move the columns to a new spacing, so that none overwrites one that has yet to move."""
        old, new = (np.ndarray((self.size, n), self.letters, self.memory) for n in (self.spacing, spacing))
        step = MOVED // (filled * self.letters.itemsize + 1) + 1
        for first in range(0, self.size, step)[:: -1 if spacing > self.spacing else 1]:
            new[first : first + step, :filled] = old[first : first + step, :filled]
        self.spacing = spacing
