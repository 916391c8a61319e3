"""The cover relation between the irreducibles of a system, and the constraints that give it."""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Arcs, ranges
from ...support.jit import Array, kernel, stretches, subroutine
from ...support.searches import levels
from ..system import System

STRETCH = 2**24  # steps that a search follows before it returns to Python
NO_CHAIN = 2**62  # longer than any chain of steps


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
    return System.unchecked(system.low, system.high, u[kept], v[kept], c[kept])


def _steps(system: System) -> tuple[Array, Array, Array]:
    """Return the arrays u, v and c of the steps that no other steps imply.

    The candidates are the constraints, and ``(v, v, 1)`` for each letter v.
    """
    sites = np.arange(system.size)
    own = sites, sites, np.ones_like(sites)
    u, v, c = map(np.concatenate, zip(system.constraints(), own))
    direct = _direct_steps(system.size, v, u, c)
    return u[direct], v[direct], c[direct]


class Chains(NamedTuple):
    """What a search knows of the chains of steps from one site. Their length is the sum of their c."""

    seen: Array  # for each letter, the last site whose search has reached it
    near: Array  # the length of the shortest chain to it
    far: Array  # the same among the chains of two steps or more
    queue: Array
    queued: Array


def _direct_steps(size: int, v: Array, u: Array, c: Array) -> Array:
    """Return the indices of the steps from ``(v, k)`` down to ``(u, k - c)`` that no chain of steps implies.

    Give ``(u, k - c)`` the altitude ``level[u] - c * drop``, which falls with every step. A search can stop
    below the lowest altitude that one step reaches, which is near its start. In a region without holes the
    whole takes linear time.
    """
    flat = np.flatnonzero(c == 0)
    if (level := levels(size, u[flat], v[flat])).min(initial=0) < 0:
        return np.arange(len(c))  # `System.tied` makes cycles, whose steps would all imply each other
    steps, drop = Arcs.build(size, v, u, np.arange(len(c))), int((level[u] - level[v]).max(initial=0)) + 1
    seen, near, far, queue = np.full((4, size), -1, np.int64)
    chains, direct = Chains(seen, near, far, queue, np.zeros(size, np.bool_)), np.zeros(len(c), np.bool_)
    done, lengths = 0, c[steps.weight].astype(np.int64)
    for stretch in stretches(STRETCH):
        if done == size:
            break
        done = _search(stretch, direct, level, drop, done, steps, lengths, chains)
    return np.flatnonzero(direct)


@kernel(lambda stretch, *_: 2 * stretch, lean=True)
def _search(
    stretch: int, direct: Array, level: Array, drop: int, v: int, steps: Arcs, lengths: Array, chains: Chains
) -> int:
    """Mark in ``direct`` each step that is shorter than all chains to its end, for the sites from ``v`` on.

    It pauses once it has followed ``stretch`` steps, and returns the site at which to go on.
    """
    (start, end, name), (_, near, far, queue, queued), work = steps, chains, 0
    while v < len(level) and work < stretch:
        floor, first, waiting = np.int64(level[v]), 0, 0
        for step in range(start[v], start[v + 1]):
            floor = min(floor, level[end[step]] - lengths[step] * drop)
            waiting = _reach(chains, v, end[step], lengths[step], first, waiting)
        while waiting:
            x = queue[first]
            queued[x], first, waiting = False, first + 1 if first + 1 < len(queue) else 0, waiting - 1
            for step in range(start[x], start[x + 1]):
                u, length = end[step], near[x] + lengths[step]
                work += 1
                if level[u] - length * drop >= floor:
                    waiting = _reach(chains, v, u, length, first, waiting)
                    far[u] = min(far[u], length)
        for step in range(start[v], start[v + 1]):
            direct[name[step]] = lengths[step] < far[end[step]]
            far[end[step]] = min(far[end[step]], lengths[step])  # a repeated constraint counts once
        v += 1
    return v


@subroutine
def _reach(chains: Chains, v: int, u: int, length: int, first: int, waiting: int) -> int:
    """Note a chain from v to u, and queue u if no known chain is as short. Return the length of the queue."""
    seen, near, far, queue, queued = chains
    if seen[u] != v:
        seen[u], near[u], far[u] = v, NO_CHAIN, NO_CHAIN
    if length < near[u]:
        near[u] = length
        if not queued[u]:
            place = first + waiting
            queue[place if place < len(queue) else place - len(queue)], queued[u] = u, True
            waiting += 1
    return waiting
