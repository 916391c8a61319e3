"""Find the heaviest word, by a minimum cut.

The logarithm of a word's weight is linear in its letters, so each site has a fixed *gain* for a flip up. A
site with a positive gain passes that gain, as a flow, to the sites that would have to rise with it. A *taker*
absorbs flow: it is a site with a negative gain, or a site at its top. The sites that can reach no taker are
one side of a minimum cut, and all rise until a bound or a constraint stops them. Once no gain is left, the
flow is the dual solution, and proves that the word is best.
"""

from typing import Any, NamedTuple

import numpy as np

from ...support.arrays import Arcs, int32
from ...support.jit import Array, kernel, linear, subroutine
from ...support.progress import track
from ..system import System
from ..thurston import generalized_thurston

# Exact gains of any length are worked off in 64 bits. A phase takes in new gains that add up to less than
# 2**PHASE_BITS, so in ROUNDS rounds no number changes by half of PLENTY, and a larger one can be cut to that.
PHASE_BITS, ROUNDS, PLENTY = 44, 2**16, 2**61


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
    """Return a word w with the greatest sum of ``gains[v] * w[v]``, for gains that are floats."""
    free, word = system.free, system.low.copy()
    if (gains[free] >= 0).all():
        return system.high
    network, state = _start(system.select(free), np.float64)
    state.excess[:] = gains[free]
    while not _settled(state, network):
        pass
    word[free] = state.word
    return word


def least_heaviest(system: System, gains: Array) -> Array:
    """Return the least word w with the greatest sum of ``gains[v] * w[v]``, for Python's integers."""
    free, word = system.free, system.low.copy()
    part = system.select(free)
    best, excess, flow = best_flow(part, gains[free])
    word[free] = _lowered(part, best, excess > 0, flow > 0)
    return word


def best_flow(system: System, gains: Array) -> tuple[Array, Array, Array]:
    """Return a best word for gains that are Python's integers, with the excess and the flow that prove it.

    The leading bits come first, and each phase appends more. That only multiplies the gains and adds to
    them, so the word need never fall, and each phase goes on from the last.
    """
    network, state = _start(system, np.int64)
    step = PHASE_BITS - system.size.bit_length()
    last = int(abs(gains).max(initial=0)).bit_length() // step * step
    excess, flow = 0 * gains, state.flow.astype(object)
    for shift in range(last, -1, -step):
        bits = gains >> shift if shift == last else gains >> shift & 2**step - 1
        excess, flow, settled = (excess << step) + bits, flow << step, False
        while not settled:
            before = excess.clip(-PLENTY, PLENTY), flow.clip(0, PLENTY)
            state.excess[:], state.flow[:] = before
            settled = _settled(state, network)
            excess, flow = excess + (state.excess - before[0]), flow + (state.flow - before[1])
    return state.word, excess, flow


def _start(system: System, kind: Any) -> tuple[Network, State]:
    """Make the network, and the state at the bottom, without gains. Its numbers have the type ``kind``."""
    (u, v, c), size = system.constraints(), system.size
    caps, lifts = Arcs.build(size, u, v, np.arange(len(c))), Arcs.build(size, v, u, np.arange(len(c)))
    state = State(
        system.low.copy(), np.zeros(size, kind), np.zeros(len(c), kind), *np.empty((2, size), np.int32)
    )
    return Network(system.high, c, caps, lifts), state


def _settled(state: State, network: Network) -> bool:
    """Run at most ``ROUNDS`` rounds, and say whether the word has become a best one."""
    for _ in track(range(ROUNDS), "cutting"):
        if not ((state.excess > 0) & (state.word < network.high)).any():
            return True
        _round(state, network)
    return False


def _lowered(system: System, word: Array, gaining: Array, flowing: Array) -> Array:
    """Lower a best word to the least best one.

    A word is as good if and only if the sites that are still ``gaining`` stay, and the constraints that carry
    a flow stay tight. Those are constraints again, on how far each letter moves.
    """
    u, v, c = system.constraints()
    source, end = np.append(v, u[flowing]), np.append(u, v[flowing])
    arcs = Arcs.build(system.size, source, end, np.append(c + word[u] - word[v], 0 * c[flowing]))
    moves = int32(np.where(gaining, 0, system.low - word))
    return np.asarray(word + generalized_thurston(moves, np.arange(system.size), arcs, steep=True))


@kernel(linear, lean=True)
def _round(state: State, network: Network) -> None:
    """Push all gains towards the nearest takers, farthest first, and raise the sites that reach none."""
    reaching = _search(state, network)
    for k in range(reaching - 1, -1, -1):
        if state.distance[state.queue[k]] > 0:
            _push(state.queue[k], state, network)
    if reaching < len(state.word):
        rise = _room(state, network)
        for x in range(len(state.word)):
            if state.distance[x] < 0:
                state.word[x] += rise


@subroutine
def _room(state: State, network: Network) -> int:
    """Find how far the sites that reach no taker can rise together. It is at least 1."""
    (word, _, _, distance, _), (high, c, _, lifts) = state, network
    room = 0
    for x in range(len(word)):
        if distance[x] < 0:
            room = min(room, high[x] - word[x]) if room else high[x] - word[x]
            for arc in range(lifts.start[x], lifts.start[x + 1]):
                if distance[lifts.end[arc]] >= 0:
                    room = min(room, c[lifts.weight[arc]] + word[lifts.end[arc]] - word[x])
            if room == 1:
                break
    return room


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
