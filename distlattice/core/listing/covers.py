"""The cover relations: between the words of a lattice, and between its irreducibles."""

import numpy as np

from ...support.arrays import Arcs, int32, ranges
from ...support.jit import Array, kernel
from ...support.progress import track
from ..system import System
from .batches import batches

INTERVAL_HINT = "Or take an interval: L.interval(lower, upper) (--lower, --upper)."


def cover_edges(system: System, total: int) -> Array:
    """Return all covers between words, sorted, as pairs of places in the listing. ``total`` is their number.

    Adding 1 at a site keeps the lexicographic order, so the n-th word that can flip up there is covered
    by the n-th word that can flip down there. The words stream by and are never all held.
    """
    system = system.select(system.free)
    edges = np.empty((total, 2), np.int32 if total < 2**31 - 1 else np.int64)
    oldest, newest = np.full((2, system.size), -1, np.int64)
    listed = made = 0
    with_flips = (system.flips(words) for words in batches(system))
    for up, down in track(with_flips, "linking covers", total, lambda flips: int(np.count_nonzero(flips[0]))):
        made = _link(up, down, listed, made, edges, oldest, newest)
        listed += up.shape[1]
    return edges


@kernel
def _link(up: Array, down: Array, listed: int, made: int, edges: Array, oldest: Array, newest: Array) -> int:
    """Enter the covers of one batch into ``edges``, and return how many edges have been begun so far.

    An edge is begun at its lower word, and then waits in its site's queue for its upper word. A queue is a
    linked list from ``oldest`` to ``newest``. Each link is kept where the edge's upper end will go.
    """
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
    """Return the position v and the letter k of each irreducible, the least word with ``w[v] >= k``."""
    return ranges(system.low + 1, system.high - system.low)


def irreducible_covers(system: System) -> tuple[Array, Array]:
    """Return the lower and the upper ends of the covers between irreducibles, numbered by ``irreducibles``.

    The constraint ``w[v] - w[u] <= c`` puts ``(u, k - c)`` under ``(v, k)``. Also ``(v, k - 1)`` lies under
    ``(v, k)``. Call each such relation a *step*. A step is a cover unless a longer chain of steps implies it.
    That does not depend on k, so one search for each site decides it.
    """
    system = system.select(system.free)
    low, high, (u, v, c) = system.low, system.high, _steps(system)
    first, last = np.maximum(low[v], low[u] + c) + 1, np.minimum(high[v], high[u] + c)
    step, k = ranges(first, np.maximum(last - first + 1, 0))
    number = np.cumsum(high - low) - high - 1  # the irreducible (v, k) has the number `number[v] + k`
    return number[u[step]] + k - c[step], number[v[step]] + k


def reduced(system: System) -> System:
    """Return a system of the same words, with only the constraints that give covers between irreducibles."""
    u, v, c = _steps(system)
    kept = (u != v) & (system.high[v] - system.low[u] > c)
    return system.build(system.low, system.high, u[kept], v[kept], c[kept])


def _steps(system: System) -> tuple[Array, Array, Array]:
    """Return the arrays u, v and c of the steps that no other steps imply.

    The candidates are the constraints, and ``(v, v, 1)`` for each letter v.
    """
    sites = np.arange(system.size)
    own = sites, sites, np.ones_like(sites)
    u, v, c = map(np.concatenate, zip(system.constraints(), own))
    direct = _direct_steps(system.size, v, u, c)
    return u[direct], v[direct], c[direct]


def _direct_steps(size: int, v: Array, u: Array, c: Array) -> Array:
    """Return the indices of the steps from ``(v, k)`` down to ``(u, k - c)`` that no chain of steps implies.

    The search runs on states, where the state ``u + size * c`` stands for ``(u, k - c)``. Each state has a
    level, which falls with every step. So a search can stop below the lowest level that one step reaches,
    which is near its start. In a region without holes the whole takes linear time.
    """
    flat = np.flatnonzero(c == 0)
    source, end = np.concatenate([v, v[flat] + size]), np.concatenate([u + size * c, u[flat] + size])
    steps = Arcs.build(2 * size, source, end, np.arange(len(source)))
    if (level := levels(size, u[flat], v[flat])).min(initial=0) < 0:
        return np.arange(len(c))  # `System.tied` makes cycles, whose steps would all imply each other
    level = np.concatenate([level, level - int32(level[u] - level[v]).max(initial=0) - 1])
    direct, (seen, stack), done = np.zeros(len(source), np.bool_), np.full((2, 2 * size), -1, np.int32), 0
    while done < size:
        done = _search(direct, level, done, *steps, seen, stack)
    return np.flatnonzero(direct)


def levels(size: int, lower: Array, upper: Array) -> Array:
    """Return the length of the longest path up to each node, or -1 for all nodes if there is a cycle."""
    level = np.zeros(size, np.int32)
    if _longest_paths(level, *Arcs.build(size, lower, upper, upper)[:2]) < size:
        level[:] = -1
    return level


@kernel
def _longest_paths(level: Array, start: Array, end: Array) -> int:
    """Fill ``level`` in topological order. Return the number of nodes that no cycle leads to."""
    waiting, ready, count = np.zeros(len(level), np.int32), np.empty(len(level), np.int32), 0
    for v in end:
        waiting[v] += 1
    for v in range(len(level)):
        ready[count] = v
        count += int(waiting[v] == 0)
    for i in range(len(level)):
        if i == count:
            break
        for v in end[start[ready[i]] : start[ready[i] + 1]]:
            level[v] = max(level[v], level[ready[i]] + 1)
            waiting[v] -= 1
            if waiting[v] == 0:
                ready[count] = v
                count += 1
    return count


@kernel
def _search(
    direct: Array, level: Array, v: int, start: Array, end: Array, name: Array, seen: Array, stack: Array
) -> int:
    """Mark in ``direct`` each step whose end no longer chain reaches, for the sites from ``v`` on.

    It pauses after a bounded amount of work, and returns the site at which to go on.
    """
    work = 0
    while v < len(level) // 2 and work < 2**24:
        floor = level[v]
        for step in range(start[v], start[v + 1]):
            floor = min(floor, level[end[step]])
        for step in range(start[v], start[v + 1]):
            stack[0], depth = end[step], int(seen[end[step]] != v)
            while depth:
                depth -= 1
                for state in end[start[stack[depth]] : start[stack[depth] + 1]]:
                    work += 1
                    if seen[state] != v and level[state] >= floor:
                        seen[state], stack[depth] = v, state
                        depth += 1
        for step in range(start[v], start[v + 1]):
            direct[name[step]] = seen[end[step]] != v
            seen[end[step]] = v  # a repeated constraint counts once
        v += 1
    return v
