"""From a drawing with straight edges to the order around each node, and whether two edges cross.

Points are rounded to a grid of 2 ** 40 steps across the drawing, on which every test is exact. The search for
a crossing is Shamos and Hoey's: a line sweeps down the nodes, and only edges that are neighbours on it are
compared.
"""

from typing import NamedTuple

import numpy as np

from ..support.arrays import counting_sort, int32
from ..support.jit import Array, lean_kernel, subroutine
from .rotation import Rotation

BITS = 40
BATCH = 2**12  # nodes in one compiled call


class Clash(NamedTuple):
    """An edge crosses another, or runs through a node. What does not apply is -1."""

    edge: int
    other: int
    node: int


class Sheet(NamedTuple):
    """The nodes are in reading order, and their darts clockwise from due east."""

    darts: Array
    start: Array
    source: Array
    points: Array


def snapped(xy: Array) -> Array:
    """Integer points (down, right), from floats (x, y) with y going up."""
    points = xy[:, ::-1] * (-0.5, 0.5)  # halves, so that no difference overflows
    points = points - points.min(0, initial=np.inf)
    return np.asarray(np.rint(np.ldexp(points, BITS - np.frexp(points.max(initial=0))[1])), np.int64)


def reading_order(points: Array) -> Array:
    return np.lexsort(points.T[::-1])


def rotation_of(points: Array, ends: Array) -> Rotation:
    """The points are distinct and in reading order."""
    source = int32(ends.ravel())
    down, right = (points[ends[:, ::-1].ravel()] - points[source]).T
    darts = np.argsort(np.arctan2(down, right) % (2 * np.pi), kind="stable")
    start, order = counting_sort(source[darts], len(points))
    _settle(sheet := Sheet(int32(darts[order]), start, source, np.ascontiguousarray(points)))
    return Rotation(len(points), ends, sheet.darts)


def first_clash(points: Array, rotation: Rotation) -> Clash | None:
    sheet = Sheet(rotation.darts, rotation.start, rotation.source, np.ascontiguousarray(points))
    line, found, length = np.empty(len(rotation.ends), np.int32), np.full(3, -1), 0
    for at in range(0, len(points), BATCH):
        length = _sweep(np.arange(at, min(at + BATCH, len(points))), sheet, line, length, found)
        if length < 0:
            return Clash(*found.tolist())
    return None


def is_plane(xy: Array, rotation: Rotation, outer: Array) -> bool:
    """Whether these points draw a connected graph with this rotation, with the darts ``outer`` outside."""
    order = reading_order(points := snapped(xy))
    if not np.diff(points := points[order], axis=0).any(1).all():
        return False
    drawn = rotation_of(points, np.argsort(order)[rotation.ends])
    same = np.zeros(drawn.faces, np.int32)
    same[drawn.face] = rotation.face
    alike = drawn.faces == rotation.faces and (same[drawn.face] == rotation.face).all()
    return bool(alike and drawn.darts[0] in outer and first_clash(points, drawn) is None)


@subroutine
def _side(points: Array, a: int, b: int, c: int) -> int:
    """1 if c lies clockwise of the ray from a to b, -1 if counterclockwise, and 0 on its line.

    The cross product has 81 bits, so it is taken in two parts.
    """
    down, right = int(points[b, 0] - points[a, 0]), int(points[b, 1] - points[a, 1])
    y, x = int(points[c, 0] - points[a, 0]), int(points[c, 1] - points[a, 1])
    low = (right & 0xFFFFF) * y - (down & 0xFFFFF) * x
    high = (right >> 20) * y - (down >> 20) * x + (low >> 20)
    return -1 if high < 0 else 1 if high > 0 or low & 0xFFFFF else 0


@lean_kernel
def _settle(sheet: Sheet) -> None:
    """Finish by insertion the sort that rounded angles began."""
    darts, start, source, points = sheet
    for node in range(len(points)):
        for slot in range(start[node] + 1, start[node + 1]):
            while slot > start[node]:
                before, after = source[darts[slot - 1] ^ 1], source[darts[slot] ^ 1]
                if (before > node) == (after > node):
                    if _side(points, node, before, after) >= 0:
                        break
                elif before > node:
                    break
                darts[slot - 1], darts[slot] = darts[slot], darts[slot - 1]
                slot -= 1


@subroutine
def _straddles(sheet: Sheet, one: int, other: int) -> bool:
    a, b = sheet.source[one], sheet.source[one ^ 1]
    return (
        _side(sheet.points, a, b, sheet.source[other]) * _side(sheet.points, a, b, sheet.source[other ^ 1])
        < 0
    )


@subroutine
def _place(sheet: Sheet, line: Array, length: int, node: int) -> int:
    """How many darts on the line pass to the left of a node."""
    low, high = 0, length
    while low < high:
        middle = (low + high) // 2
        if _side(sheet.points, sheet.source[line[middle]], sheet.source[line[middle] ^ 1], node) < 0:
            low = middle + 1
        else:
            high = middle
    return low


@subroutine
def _shift(part: Array, by: int) -> None:
    """Move the items along by so many places. Those at the far end are lost."""
    if by < 0:
        for i in range(len(part) + by):
            part[i] = part[i - by]
    elif by > 0:
        for i in range(len(part) - 1, by - 1, -1):
            part[i] = part[i - by]


@lean_kernel
def _sweep(nodes: Array, sheet: Sheet, line: Array, length: int, found: Array) -> int:
    """``line`` has the darts that cross the sweeping line, from left to right. Its new length, or -1."""
    darts, start, source, points = sheet
    for node in nodes:
        at, ending, beginning = _place(sheet, line, length, node), 0, 0
        while at + ending < length:
            dart = line[at + ending]
            if _side(points, source[dart], source[dart ^ 1], node):
                break
            if source[dart ^ 1] != node:
                found[0], found[2] = dart >> 1, node
                return -1
            ending += 1
        for slot in range(start[node], start[node + 1]):
            beginning += source[darts[slot] ^ 1] > node
        _shift(line[at : length + max(beginning - ending, 0)], beginning - ending)
        length += beginning - ending
        for k in range(beginning):
            line[at + k] = darts[start[node] + beginning - 1 - k]
        for gap in at, at + beginning:
            if 0 < gap < length:
                left, right = line[gap - 1], line[gap]
                if _straddles(sheet, left, right) and _straddles(sheet, right, left):
                    found[0], found[1] = left >> 1, right >> 1
                    return -1
    return length
