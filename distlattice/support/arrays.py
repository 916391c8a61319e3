"""Linear-time tools for the arrays that stand for graphs and for sets of words."""

import math
from typing import Any, NamedTuple

import numpy as np

from .jit import Array, kernel, linear

LINE = 8  # numbers of 8 bytes in a line of the processor's cache


class Arcs(NamedTuple):
    """A weighted digraph. The arcs from ``v`` have the indices ``start[v]`` up to ``start[v + 1]``."""

    start: Array
    end: Array
    weight: Array

    @classmethod
    def build(cls, size: int, source: Array, end: Array, weight: Array) -> "Arcs":
        start, order = counting_sort(int32(source), size)
        end, weight = end.take(order), weight.take(order)
        del order  # this is the peak of a large region's memory
        return cls(start, int32(end), int32(weight))

    def unsigned(self) -> "Arcs":
        """Return the same arcs with unsigned indices, which spare a kernel the check for negative ones."""
        return Arcs(self.start.view(np.uint32), self.end.view(np.uint32), self.weight)

    def sources(self) -> Array:
        return np.repeat(np.arange(len(self.start) - 1, dtype=np.int32), np.diff(self.start))


def int32(values: Array) -> Array:
    """Convert to a contiguous int32 array. Kernels take this one type, so that each compiles only once."""
    return np.ascontiguousarray(values, np.int32)


def aligned(shape: tuple[int, ...], dtype: Any, value: int) -> Array:
    """Make an array of 8-byte numbers that begins at a line of the cache, and fill it with the value."""
    size = math.prod(shape)
    memory = np.full(size + LINE, value, dtype) if value else np.zeros(size + LINE, dtype)
    skipped = -memory.ctypes.data // 8 % LINE
    return memory[skipped : skipped + size].reshape(shape)


def in_columns(array: Array) -> bool:
    """Say whether an array has rows and columns, and keeps each column together, as Fortran order does."""
    return array.ndim == 2 and abs(array.strides[0]) < abs(array.strides[1])


def taken(array: Array, places: Array) -> Array:
    """Return ``array[..., places]``, in the layout of ``array``."""
    return array.T.take(places, 0).T if in_columns(array) else array.take(places, -1)


def ranges(first: Array, lengths: Array) -> tuple[Array, Array]:
    """Every ``(i, first[i] + j)`` with ``0 <= j < lengths[i]``, as two arrays."""
    owner = np.repeat(np.arange(len(lengths)), lengths)
    return owner, np.arange(len(owner)) + (first - np.cumsum(lengths) + lengths)[owner]


@kernel(lambda keys, size: size)
def counting_sort(keys: Array, size: int) -> tuple[Array, Array]:
    """Sort keys below ``size``, stably. Return where each key's run starts, and the sorted indices."""
    start = np.zeros(size + 2, np.int32)
    for key in keys:
        start[key + 2] += 1
    for key in range(size):
        start[key + 2] += start[key + 1]
    order = np.empty(len(keys), np.int32)
    for i in range(len(keys)):
        order[start[keys[i] + 1]] = i
        start[keys[i] + 1] += 1
    return start[:-1], order


def grouped(keys: Array) -> list[Array]:
    """Return an array of indices for each distinct key, in the order of the keys."""
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else []


def numbered(names: Array) -> tuple[Array, Array]:
    """Number some integers in the order of their first appearance.

    Return the distinct ones in that order, and an int32 array of the shape of ``names`` with the numbers.
    """
    keys = flat = names.ravel()
    if keys.min(initial=0) < 0 or keys.max(initial=0) > 4 * len(keys):
        keys = np.unique(keys, return_inverse=True)[1]
    number = np.full(int(keys.max(initial=0)) + 1, -1, np.int32)
    first, numbers = np.empty(len(number), np.int64), np.empty(len(keys), np.int32)
    count = _number(keys.astype(np.int64, copy=False), number, first, numbers)
    return flat[first[:count]], numbers.reshape(names.shape)


@kernel(linear, lean=True)
def _number(keys: Array, number: Array, first: Array, numbers: Array) -> int:
    """Fill in the number of each key, and the place where each number comes first. Count the numbers."""
    count = 0
    for i in range(len(keys)):
        if number[keys[i]] < 0:
            number[keys[i]] = count
            first[count] = i
            count += 1
        numbers[i] = number[keys[i]]
    return count


def integer_table(given: object, columns: int) -> Array | None:
    """Give a user's input as integers, if it is a plain array of whole numbers with so many in each row.

    Floats count too, since ``numpy.loadtxt`` gives those.
    """
    if type(given) is not np.ndarray or given.shape[1:] != (columns,):
        return None
    if given.dtype.kind == "f" and are_whole(given).all():
        return given.astype(np.int64)
    return given if given.dtype.kind in "iu" else None


def are_whole(floats: Array) -> Array:
    """Mark the floats that are whole, and too small to have been rounded."""
    bits = min(np.finfo(floats.dtype).nmant, np.finfo(np.float64).nmant) + 1
    return np.asarray((floats == np.floor(floats)) & (abs(floats) < 2**bits))


def first_connected(size: int, u: Array, v: Array) -> Array:
    """Return, for each node, the least node of its connected component. The edges join ``u[i]`` and ``v[i]``.

    scipy could do this, but importing it takes longer than a small job.
    """
    first = np.arange(size)
    while (apart := first[u] != first[v]).any():
        u, v = first[u[apart]], first[v[apart]]
        np.minimum.at(first, np.maximum(u, v), np.minimum(u, v))
        while (first[first] != first).any():
            first = first[first]
    return first


def distinct_rows(rows: Array) -> tuple[Array, Array]:
    """Return the index of the first copy of each distinct row, and for every row which of these it equals.

    ``np.unique`` sorts the rows, which takes about ten times as long as this hashing, or more.
    """
    data = np.ascontiguousarray(rows).view(np.uint8)
    table = np.full(2 << len(rows).bit_length(), -1, np.int32)
    first, kind = np.empty((2, len(rows)), np.int32)
    kinds, step = 0, 2**24 // (data.shape[1] + 32) + 1
    for at in range(0, len(rows), step):
        kinds = _classify(data[at : at + step], at, data, table, first, kind, kinds)
    return first[:kinds], kind


@kernel(linear)
def _classify(part: Array, at: int, rows: Array, table: Array, first: Array, kind: Array, kinds: int) -> int:
    """Look up the rows from ``at`` on in the hash table, and add the new ones. Return the table's count."""
    mask, width = len(table) - 1, rows.shape[1]
    for i in range(len(part)):
        code = 0
        for j in range(width):
            code = ((code + int(part[i, j])) * 1_000_000_007) & 0xFFFFFFFF
        slot = (code ^ code >> 15) & mask
        while table[slot] >= 0:
            other, j = first[table[slot]], 0
            while j < width and rows[other, j] == part[i, j]:
                j += 1
            if j == width:
                break
            slot = (slot + 1) & mask
        if table[slot] < 0:
            table[slot], first[kinds] = kinds, at + i
            kinds += 1
        kind[at + i] = table[slot]
    return kinds
