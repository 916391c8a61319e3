"""Read a drawing with straight edges: find the order of the edges around each node, and any crossing.

Every test is exact. A kernel goes through the nodes in floats, and stops at a node where rounding leaves a
doubt. The same step then runs in Python on Fractions. That is rare: a node must almost lie on an edge.

The search for a crossing is Shamos and Hoey's: a line sweeps down the nodes, and only edges that are
neighbours on it are compared.
"""

from typing import NamedTuple

import numpy as np

from ...support.arrays import counting_sort, first_connected, int32
from ...support.jit import Array, kernel, linear, subroutine
from .points import BITS, Points, inverted
from .rotation import Rotation

BATCH = 2**12  # nodes in one compiled call
ROUNDING = 2.0**-51  # of a cross product in floats, relative to its two terms. Shewchuk's bound is 3 / 2**53.
FLAT = 2 ** (BITS // 2)  # steps of the grid. A drawing with fewer on one axis may have lost its shape there.


class Clash(NamedTuple):
    """A fault in a drawing: ``edge`` crosses ``other``, or runs through ``node``. The unused one is -1."""

    edge: int
    other: int
    node: int


class Sheet(NamedTuple):
    """A drawing as the arrays that the kernels take. Each node has its darts clockwise from due east."""

    darts: Array
    start: Array
    source: Array
    rank: Array  # the place of each node in the order from top to bottom
    points: Array  # rows (down, right)
    rounding: float  # the relative and the absolute error of a cross product
    doubt: float

    def exactly(self, points: Points) -> "Sheet":
        """Return the same sheet with exact Fractions. With it, the subroutines must run as plain Python."""
        return self._replace(points=points.exact, rounding=0, doubt=0)


def reading_grid(points: Points, ends: Array) -> Points:
    """Round a drawing to a fine grid, on which its nodes are then numbered in reading order.

    The rounding keeps the noise of floats from breaking up a row of nodes. The grid is square, unless the
    drawing is so flat or so narrow that a square grid would change its faces.
    """
    grid = points.on_grid()
    spread = (points.xy != points.xy[:1]).any(0)
    if not (spread & (abs(grid.xy).max(0, initial=0) < FLAT)).any():
        return grid
    sheet, root = clockwise(points, ends), first_connected(len(points.xy), *ends.T)
    rotation = Rotation(len(root), ends, sheet.darts)
    faithful = _draws(grid, rotation, root, rotation.face[outer_darts(points, sheet, root)])
    return grid if faithful else points.stretched().on_grid()


def clockwise(points: Points, ends: Array, guess: Sheet | None = None) -> Sheet:
    """Return the sheet of a drawing, with the darts around each node sorted clockwise.

    ``guess`` is the sheet of almost the same drawing. If it is given, the sort starts from its order.
    """
    source = int32(ends.ravel())
    if guess is None:
        down, right = (points.near[ends[:, ::-1].ravel()] - points.near[source]).T
        darts = np.argsort(np.arctan2(down, right) % (2 * np.pi), kind="stable")
        start, order = counting_sort(source[darts], len(points.xy))
        darts = int32(darts[order])
    else:
        start, darts = guess.start, guess.darts.copy()
    sheet = Sheet(darts, start, source, points.rank, points.near, ROUNDING, points.doubt)
    node = 0
    while (node := _settle_from(node, sheet)) < len(points.xy):
        _settle(node, sheet.exactly(points), True)
        node += 1
    return sheet


def begun_like(sheet: Sheet, darts: Array) -> Array:
    """Return the sheet's darts, with the cycle at each node rotated to begin where it does in ``darts``."""
    if np.array_equal(sheet.darts, darts):
        return darts
    slots, slot_of, node = np.arange(len(darts)), inverted(sheet.darts), sheet.source[darts]
    first, degree = sheet.start[node], np.diff(sheet.start)[node]
    return np.asarray(sheet.darts[first + (slot_of[darts[first]] + slots - 2 * first) % degree])


def outer_darts(points: Points, sheet: Sheet, root: Array) -> Array:
    """Return a dart of each component that has the unbounded face to its left: its top node's first dart."""
    busy = points.order[np.diff(sheet.start)[points.order] > 0]
    return np.asarray(sheet.darts[sheet.start[busy[np.unique(root[busy], return_index=True)[1]]]])


def first_clash(points: Points, sheet: Sheet) -> Clash | None:
    """Return a crossing, or an edge that runs through a node, or else None. The points must be distinct."""
    line, length = np.empty(len(sheet.darts) // 2, np.int32), np.zeros(1, np.int64)
    found, done = np.full(3, -1), 0
    while done < len(points.order):
        nodes = points.order[done : done + BATCH]
        done += (passed := _sweep(nodes, sheet, line, length, found))
        if passed < len(nodes):
            if not _pass(nodes[passed], sheet.exactly(points), line, length, found):
                return Clash(*found.tolist())
            done += 1
    return None


def is_plane(xy: Array, rotation: Rotation, outer: Array) -> bool:
    """Whether ``xy`` is a plane drawing of this connected rotation, whose outer face has the darts ``outer``.

    The points are rounded first, since a gap that only the last bits of a float show is of no use in a
    picture.
    """
    return _draws(Points(xy).on_grid(), rotation, np.zeros(len(xy), np.intp), rotation.face[outer[:1]])


def _draws(points: Points, rotation: Rotation, root: Array, outer: Array) -> bool:
    """Whether these points draw a graph without a clash, with this rotation and these outer faces."""
    if points.twins():
        return False
    sheet = clockwise(points, rotation.ends)
    return (
        np.array_equal(begun_like(sheet, rotation.darts), rotation.darts)
        and np.array_equal(rotation.face[outer_darts(points, sheet, root)], outer)
        and first_clash(points, sheet) is None
    )


@subroutine
def _side(sheet: Sheet, dart: int, node: int) -> int:
    """1 if the node lies clockwise of the dart, -1 if counterclockwise, and 0 if it may lie on its line."""
    points, a, b = sheet.points, sheet.source[dart], sheet.source[dart ^ 1]
    one = (points[b, 1] - points[a, 1]) * (points[node, 0] - points[a, 0])
    other = (points[b, 0] - points[a, 0]) * (points[node, 1] - points[a, 1])
    error = sheet.rounding * (abs(one) + abs(other)) + sheet.doubt
    return 1 if one - other > error else -1 if other - one > error else 0


@subroutine
def _descends(sheet: Sheet, dart: int) -> bool:
    """Whether the sweep meets the dart's start before its end."""
    return bool(sheet.rank[sheet.source[dart]] < sheet.rank[sheet.source[dart ^ 1]])


@subroutine
def _settle(node: int, sheet: Sheet, exact: bool) -> bool:
    """Finish sorting a node's darts, by insertion. Return False if two directions are in doubt."""
    darts, start = sheet.darts, sheet.start
    for slot in range(start[node] + 1, start[node + 1]):
        while slot > start[node]:
            before, after = darts[slot - 1], darts[slot]
            if _descends(sheet, before) == _descends(sheet, after):
                side = _side(sheet, before, sheet.source[after ^ 1])
                if side == 0 and not exact:
                    return False
                if side >= 0:
                    break
            elif _descends(sheet, before):
                break
            darts[slot - 1], darts[slot] = after, before
            slot -= 1
    return True


@kernel(linear, lean=True)
def _settle_from(first: int, sheet: Sheet) -> int:
    """Sort the darts of each node from ``first`` on. Return the first node in doubt, or the node count."""
    for node in range(first, len(sheet.rank)):
        if not _settle(node, sheet, False):
            return node
    return len(sheet.rank)


@subroutine
def _place(sheet: Sheet, line: Array, length: int, node: int) -> int:
    """Return how many of the darts that cross the sweep line pass to the left of a node."""
    low, high = 0, length
    while low < high:
        middle = (low + high) // 2
        if _side(sheet, line[middle], node) < 0:
            low = middle + 1
        else:
            high = middle
    return low


@subroutine
def _stay_apart(sheet: Sheet, left: int, right: int, found: Array) -> bool:
    """Whether two neighbours on the sweep line are still in their order where the first of them ends.

    If they may not be, write the possible ``Clash`` into ``found``.
    """
    left_end, right_end = sheet.source[left ^ 1], sheet.source[right ^ 1]
    if left_end == right_end:
        return True
    if sheet.rank[left_end] < sheet.rank[right_end]:
        dart, end, side = right, left_end, _side(sheet, right, left_end)
    else:
        dart, end, side = left, right_end, -_side(sheet, left, right_end)
    if side < 0:
        found[0], found[1], found[2] = left >> 1, right >> 1, -1
    elif side == 0:
        found[0], found[1], found[2] = dart >> 1, -1, end
    return side > 0


@subroutine
def _shift(part: Array, by: int) -> None:
    """Move the items ``by`` places to the right, or left if it is negative. Those pushed out are lost."""
    if by < 0:
        for i in range(len(part) + by):
            part[i] = part[i - by]
    elif by > 0:
        for i in range(len(part) - 1, by - 1, -1):
            part[i] = part[i - by]


@subroutine
def _pass(node: int, sheet: Sheet, line: Array, length: Array, found: Array) -> bool:
    """Move the sweep line past a node, and return True.

    If there may be a ``Clash``, write it into ``found``, leave the line as it is, and return False. The first
    ``length[0]`` items of ``line`` are the darts that cross the line, from left to right.
    """
    darts, first, size = sheet.darts, sheet.start[node], length[0]
    at, ending, beginning = _place(sheet, line, size, node), 0, 0
    while at + ending < size and sheet.source[line[at + ending] ^ 1] == node:
        ending += 1
    has_left, has_right = at > 0, at + ending < size
    if has_right and _side(sheet, line[at + ending], node) <= 0:
        found[0], found[1], found[2] = line[at + ending] >> 1, -1, node
        return False
    for slot in range(first, sheet.start[node + 1]):
        beginning += _descends(sheet, darts[slot])
    for k in range(-1, beginning):  # the new neighbours, from left to right
        if (k >= 0 or has_left) and (k + 1 < beginning or has_right):
            left = darts[first + beginning - 1 - k] if k >= 0 else line[at - 1]
            right = darts[first + beginning - 2 - k] if k + 1 < beginning else line[at + ending]
            if not _stay_apart(sheet, left, right, found):
                return False
    _shift(line[at : size + max(beginning - ending, 0)], beginning - ending)
    length[0] += beginning - ending
    for k in range(beginning):
        line[at + k] = darts[first + beginning - 1 - k]
    return True


@kernel(lambda nodes, *_: 30 * len(nodes), lean=True)
def _sweep(nodes: Array, sheet: Sheet, line: Array, length: Array, found: Array) -> int:
    """Move the sweep line past these nodes, up to the first possible clash. Return how many were passed."""
    for passed in range(len(nodes)):
        if not _pass(nodes[passed], sheet, line, length, found):
            return passed
    return len(nodes)
