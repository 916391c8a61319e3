"""The directions of a plane graph's edges, each from its black end to its white end.

They are to a periodic graph what the kinds of tile are to a region: a frozen phase uses only some of them.
"""

from typing import NamedTuple

import numpy as np

from ...support.jit import Array
from .sketches import Sketch

BINS = 72  # of the histogram of angles
BUSY = 0.004  # the share of the edges from which a bin belongs to a peak
MOST, WIDEST = 12, 10  # peaks, and bins of one peak
CLEAR = 0.9  # the share of the edges that must lie in the peaks
COMPASS = np.array([1, 1j, -1, -1j])


class Directions(NamedTuple):
    steps: Array  # a complex number of length 1 for each direction, as the picture shows it
    kinds: Array  # each edge's place in ``steps``, or -1 if a graph with odd cycles has dropped the edge
    clear: bool  # whether these are the graph's own directions, and not just the four of the compass


def directions(sketch: Sketch) -> Directions:
    """Give each edge the nearest of the graph's directions. They go clockwise from east, before any turn."""
    plane = sketch.plane
    along = (sketch.lines[:, 1] - sketch.lines[:, 0]) @ sketch.turn.T @ (1, 1j)
    along = np.where(plane.core.black[sketch.ends[:, 0]], along, -along)
    peaks = _peaks(np.angle(along[plane.kept]))
    steps = COMPASS if peaks is None else peaks
    nearest = (along[:, None] * steps.conj()).real.round(9).argmax(1)
    return Directions(
        steps * (sketch.turn[0] @ (1, 1j)), np.where(plane.kept, nearest, -1), peaks is not None
    )


def _peaks(angles: Array) -> Array | None:
    """Find the mean direction of each peak of the histogram, or None unless a few narrow ones hold most."""
    bins = np.rint(angles * BINS / (2 * np.pi)).astype(np.intp) % BINS
    busy = np.bincount(bins, minlength=BINS) > BUSY * len(angles)
    starts = busy & ~np.roll(busy, 1)
    count = starts.sum()
    if not 0 < count <= MOST:
        return None
    peak = np.where(busy, starts.cumsum() % count, -1)  # the last peak may go on in the first bins
    if np.bincount(peak[busy]).max() > WIDEST or busy[bins].mean() < CLEAR:
        return None
    sums = np.array([np.exp(1j * angles[peak[bins] == k]).sum() for k in range(count)])
    sums = sums[np.argsort((np.angle(sums) + np.pi / BINS) % (2 * np.pi), kind="stable")]
    return np.asarray(sums / abs(sums))
