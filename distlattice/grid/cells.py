"""Coordinates: from a user's cells to arrays, and back."""

import operator
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from ..support.errors import DistLatticeError, big, brief
from ..support.jit import Array
from ..support.limits import Size, amount, check_count

Cell = tuple[int, int]
Tile = tuple[Cell, Cell]
REACH = 10**15  # the largest coordinate. Floats hold it exactly, so complex numbers can serve as sort keys.


def keys(points: Array) -> Array:
    """Return the complex number ``row + col * 1j`` for each point. numpy sorts these in reading order."""
    return np.ascontiguousarray(points, np.float64).view(np.complex128)[..., 0]


def locate(among: Array, wanted: Array) -> Array:
    """The index of each wanted key in a sorted array, or -1."""
    if not len(among):
        return np.full(wanted.shape, -1)
    at = np.minimum(np.searchsorted(among, wanted), len(among) - 1)
    return np.where(among[at] == wanted, at, -1)


def as_cells(points: Array) -> list[Cell]:
    return list(zip(*points.T.tolist()))


def as_tiles(couples: Array) -> list[Tile]:
    return list(zip(as_cells(couples[:, 0]), as_cells(couples[:, 1])))


def check_cells(count: int, max_cells: Size, exact: bool = True) -> None:
    size = f"the region has {big(count)}{'' if exact else ' or more'} cells"
    check_count(count, max_cells, "max_cells", size)


def integers(items: Any, what: str, max_cells: Size | None = None) -> Array:
    """Convert a user's cells, vertices or tiles to an int64 array. An error names the first bad one."""
    shape = (2,) if what in ("cell", "vertex") else (2, 2)
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise DistLatticeError(f"expected a collection with one item a {what}, not {brief(items)}")
    if not isinstance(items, np.ndarray):
        most = None if max_cells is None else min(amount(max_cells, "max_cells"), 2**62) + 1
        items = list(islice(items, most))
    if max_cells is not None:
        check_cells(len(items), max_cells, exact=False)
    parts = [_convert(items[at : at + 2**17], what, shape) for at in range(0, len(items), 2**17)]
    return np.concatenate([np.empty((0, *shape), np.int64), *parts])


def _convert(items: Any, what: str, shape: tuple[int, ...]) -> Array:
    with suppress(ValueError, OverflowError):
        array = np.asarray(items)
        regular = array.dtype.kind in "iu" and array.shape[1:] == shape
        if regular and array.min() >= -REACH and array.max() <= REACH:
            return array.astype(np.int64)
    return np.array([_checked(item, what, len(shape) == 2) for item in items], np.int64)


def _checked(item: Any, what: str, nested: bool) -> Any:
    def two(value: Any, convert: Callable[[Any], Any]) -> Any:
        one, other = value
        return convert(one), convert(other)

    def point(value: Any) -> Any:
        if isinstance(value, set | frozenset | bytes):
            raise TypeError
        return two(value, operator.index)

    try:
        result = two(item, point) if nested else point(item)
    except (TypeError, ValueError):
        form = "a pair of cells, each two integers" if nested else "a pair of integers (row, col)"
        shown = item.tolist() if isinstance(item, np.ndarray) else item
        raise DistLatticeError(f"a {what} is {form}, not {brief(shown)}") from None
    if (farthest := np.abs(np.array(result, object)).max()) > REACH:
        raise DistLatticeError(f"a {what} has a coordinate of size {big(farthest)}; the limit is 10^15")
    return result
