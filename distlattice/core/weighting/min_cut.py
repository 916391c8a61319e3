"""Find the heaviest word, by a minimum cut.

The logarithm of a word's weight is linear in its letters, so each site has a fixed *gain* for a flip up. A
site with a positive gain passes that gain, as a flow, to the sites that would have to rise with it. A *taker*
absorbs flow: it is a site with a negative gain, or a site at its top. The sites that can reach no taker are
one side of a minimum cut, and all rise by 1. Once no gain is left, the flow is the dual solution, and proves
that the word is best.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from ...support.arrays import Arcs
from ...support.jit import Array, lean_kernel, subroutine
from ...support.progress import track
from ..system import System


class Network(NamedTuple):
    """The constraints ``w[v] - w[u] <= c``. The weight of an arc is the number of its constraint."""

    high: Array
    c: Array
    caps: Arcs  # from u to v
    lifts: Arcs  # from v to u, which is the direction of the flow


class State(NamedTuple):
    word: Array
    excess: Array  # each site's gain, plus the flow into it, less the flow out of it
    flow: Array  # along each constraint
    distance: Array  # to the nearest taker, or -1 if none can be reached
    queue: Array


def heaviest(system: System, gains: Array) -> Array:
    """Return a word w with the greatest sum of ``gains[v] * w[v]``."""
    free, word = system.free, system.low.copy()
    if (gains[free] >= 0).all():
        return system.high
    part = system.select(free)
    u, v, c = part.constraints()
    numbers = np.arange(len(c))
    caps, lifts = Arcs.build(len(free), u, v, numbers), Arcs.build(len(free), v, u, numbers)
    network = Network(part.high, c, caps, lifts)
    state = State(part.low.copy(), gains[free], np.zeros(len(c)), *np.empty((2, len(free)), np.int32))
    for _ in track(count(), "cutting"):
        if not ((state.excess > 0) & (state.word < part.high)).any():
            break
        _round(state, network)
    word[free] = state.word
    return word


@lean_kernel
def _round(state: State, network: Network) -> None:
    """Push all gains towards the nearest takers, farthest first, and raise the sites that reach none."""
    for k in range(_search(state, network) - 1, -1, -1):
        if state.distance[state.queue[k]] > 0:
            _push(state.queue[k], state, network)
    for x in range(len(state.word)):
        state.word[x] += state.distance[x] < 0


@subroutine
def _search(state: State, network: Network) -> int:
    """Find each site's distance to a taker, breadth first. Return how many sites can reach a taker."""
    (word, excess, flow, distance, queue), (high, c, caps, lifts) = state, network
    at = end = 0
    for x in range(len(word)):
        distance[x] = -1
        if excess[x] < 0 or word[x] == high[x]:
            distance[x], queue[end] = 0, x
            end += 1
    while at < end:
        x = queue[at]
        at += 1
        for arc in range(caps.start[x], caps.start[x + 1]):
            y = caps.end[arc]
            if distance[y] < 0 and word[y] - word[x] == c[caps.weight[arc]]:
                distance[y], queue[end] = distance[x] + 1, y
                end += 1
        for arc in range(lifts.start[x], lifts.start[x + 1]):
            y = lifts.end[arc]
            if distance[y] < 0 and flow[lifts.weight[arc]] > 0:
                distance[y], queue[end] = distance[x] + 1, y
                end += 1
    return end


@subroutine
def _push(x: int, state: State, network: Network) -> None:
    """Move the gain at x one step nearer to a taker, by undoing a flow or along a tight constraint."""
    (word, excess, flow, distance, _), (_, c, caps, lifts) = state, network
    for arc in range(caps.start[x], caps.start[x + 1]):
        y, k = caps.end[arc], caps.weight[arc]
        if distance[y] == distance[x] - 1:
            amount = min(excess[x], flow[k])
            excess[x], excess[y], flow[k] = excess[x] - amount, excess[y] + amount, flow[k] - amount
    for flood in range(2):  # first only what a taker lacks, or all gains would crowd into the same one
        for arc in range(lifts.start[x], lifts.start[x + 1]):
            y, k = lifts.end[arc], lifts.weight[arc]
            if distance[y] == distance[x] - 1 and word[x] - word[y] == c[k]:
                amount = excess[x] if flood else min(excess[x], max(-excess[y], 0))
                excess[x], excess[y], flow[k] = excess[x] - amount, excess[y] + amount, flow[k] + amount
