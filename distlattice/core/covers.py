"""The cover relations: between the words of a lattice, and between its irreducibles."""

import numpy as np

from . import listing
from .arrays import ranges
from .errors import check_memory
from .jit import Array, kernel
from .progress import track
from .system import System

INTERVAL_HINT = "Or take an interval: L.interval(lower, upper) (--lower, --upper)."


def cover_edges(system: System, count: int, max_memory: int) -> Array:
    """The sorted covers between the ``count`` words, as pairs of places in the listing.

    Adding 1 at a site keeps the lexicographic order, so the n-th word that can flip up there is covered
    by the n-th word that can flip down there. The words stream by twice and are never all held.
    """
    system, total = system.select(system.free), 0
    for words in track(listing.batches(system), "counting covers", count, len):
        total += int(np.count_nonzero(system.flips(words)[0]))
        check_memory(f"the array of covers of {count:,} elements", 8 * total, max_memory, INTERVAL_HINT)
    edges = np.empty((total, 2), np.int32 if total < 2**31 - 1 else np.int64)
    oldest, newest = np.full((2, system.size), -1, np.int64)
    listed = made = 0
    for words in track(listing.batches(system), "linking covers", count, len):
        made = _link(*system.flips(words), listed, made, edges, oldest, newest)
        listed += len(words)
    return edges


@kernel
def _link(up: Array, down: Array, listed: int, made: int, edges: Array, oldest: Array, newest: Array) -> int:
    """Each site has a queue of edges that await their upper end, linked through that empty end."""
    for i in range(up.shape[1]):
        for v in range(len(up) - 1, -1, -1):
            if down[v, i]:
                edge = oldest[v]
                oldest[v], edges[edge, 1] = edges[edge, 1], listed + i
            if up[v, i]:
                edges[made, 0], edges[made, 1] = listed + i, -1
                if oldest[v] < 0:
                    oldest[v] = made
                else:
                    edges[newest[v], 1] = made
                newest[v] = made
                made += 1
    return made


def irreducibles(system: System) -> tuple[Array, Array]:
    """The position v and the letter k of each irreducible, the statement ``w[v] >= k``."""
    return ranges(system.low + 1, system.high - system.low)


def irreducible_covers(system: System) -> tuple[Array, Array]:
    """The covers between irreducibles, lower and upper ends, numbered as in ``irreducibles``.

    The constraint ``w[v] - w[u] <= c`` puts ``(u, k - c)`` under ``(v, k)``, and ``(v, k - 1)`` lies there
    too. Whether a longer chain implies such a step does not depend on k, so one search a site decides it.
    """
    system = system.select(system.free)
    low, high, size = system.low, system.high, system.size
    direct = np.ones(len(system.lifts.end) + size, np.bool_)
    seen, stack = np.full((2, 2 * size), -1, np.int32)
    sites, step = np.arange(size, dtype=np.int32), 2**26 // (len(direct) + 1) + 1
    for at in range(0, size, step):
        part = sites[at : at + step]
        _drop_implied(np.broadcast_to(part, (32, len(part))), high - low, *system.lifts, direct, seen, stack)
    v = np.concatenate([system.lifts.sources(), sites])[direct]
    u = np.concatenate([system.lifts.end, sites])[direct]
    c = np.concatenate([system.lifts.weight, np.ones_like(sites)])[direct]
    first, last = np.maximum(low[v], low[u] + c) + 1, np.minimum(high[v], high[u] + c)
    arc, k = ranges(first, np.maximum(last - first + 1, 0))
    number = np.cumsum(high - low) - high - 1  # of (v, k), less k
    return number[u[arc]] + k - c[arc], number[v[arc]] + k


@kernel
def _drop_implied(
    sites: Array, span: Array, start: Array, end: Array, weight: Array, direct: Array, seen: Array, stack: Array
) -> None:
    """The state ``2u + c`` is the irreducible ``(u, k - c)``. Mark all that lie two steps under (v, k)."""
    for v in sites[0]:
        if span[v] == 1 and start[v + 1] - start[v] <= 1:
            continue
        for first in range(start[v], start[v + 1]):
            stack[0], depth = 2 * end[first] + weight[first], 1
            if seen[stack[0]] == v:
                continue
            while depth:
                depth -= 1
                u, spent = stack[depth] // 2, stack[depth] % 2
                seen[2 * u + 1] = v if not spent and span[u] > 1 and seen[2 * u + 1] != v else seen[2 * u + 1]
                for arc in range(start[u], start[u + 1]):
                    state = 2 * end[arc] + spent + weight[arc]
                    if spent + weight[arc] <= 1 and seen[state] != v:
                        seen[state], stack[depth] = v, state
                        depth += 1
        for arc in range(start[v], start[v + 1]):
            direct[arc] = seen[2 * end[arc] + weight[arc]] != v
        direct[len(end) + v] = seen[2 * v + 1] != v
