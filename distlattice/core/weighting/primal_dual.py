"""Find the word with the greatest sum of ``gains[v] * w[v]``, by the primal-dual method of minimum-cost flow.

A site with a positive gain passes it on, as a flow along the tight constraints, to the sites that would have
to rise with it. A site with a negative gain absorbs flow, and so does a site at its top. After a maximum
flow, all sites rise as far as they can while the deficits stay and the constraints with a flow stay tight.
The next round does the same downwards. In the end each excess is at its top and each deficit at its bottom,
and the flow proves that the word is best.

Wide ranges are scaled: the letters first move in steps of a large power of 2, and a constraint counts as
tight if it has no room for one such step.
"""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Arcs, int32
from ...support.flows.forest import NONE, UNLIMITED, Forest, detach, following
from ...support.flows.pseudoflow import saturate
from ...support.flows.residual import Residual
from ...support.jit import Array, kernel, linear, subroutine
from ...support.progress import track
from ..system import System

SCALE_BITS = 3  # by which the step shrinks from one scale to the next


class Position(NamedTuple):
    """A word and its bound in the direction of the round. In a round downwards, both are negated."""

    word: Array
    bound: Array
    shift: int  # a step is 2**shift


class Buckets(NamedTuple):
    """The queue of Dial's algorithm, which has a stack of entries for each distance."""

    distance: Array  # of each site
    top: Array  # the entry on top of each stack
    under: Array  # the entry under each entry
    site: Array  # of each entry

    @classmethod
    def of(cls, sites: int, constraints: int) -> "Buckets":
        """Make room for an entry from each site's bound, its parent, a child, and each constraint."""
        under, site = np.empty((2, 3 * sites + constraints), np.int32)
        return cls(np.empty(sites, np.int32), np.full(sites + 2, NONE, np.int32), under, site)


class Optimum:
    """The ``least`` best word of a system without frozen letters, and the flow that proves it.

    The absolute values of the gains must add up to ``forest.BITS`` bits. If they are off by ``error`` in
    all, each flow and each excess of up to that size counts as 0 in the end, so more words count as best.

    The forest has one more node than there are sites: the *ground*, which absorbs flow at the bounds.
    """

    def __init__(self, system: System, gains: Array, error: int) -> None:
        self.system = system
        self.error = error
        self.gains = np.append(gains.astype(np.int64), 0)
        self.forest = Forest.of_roots(self.gains)
        self.sign = 1  # of the direction
        self.word = (system.low.astype(np.int64) + system.high) // 2
        self.bounds = {1: int32(system.high), -1: int32(-system.low)}
        self.buckets = Buckets.of(system.size, len(system.lifts.end))
        widest = int((system.high - system.low).max(initial=0))
        self.shifts = _shifts(widest, int(system.lifts.weight.max(initial=0)), system.size)
        if widest <= 1:  # a closure takes one flow, and the way down from the top stops where it must
            self._flow(0)
            self.word[:] = system.high
        else:
            for shift in track(self.shifts, "optimizing", len(self.shifts)):
                self._solve(shift)
        _prune(self.forest, error)
        self.least = self._extreme(-1)

    def greatest(self) -> Array:
        """Return the greatest best word."""
        return self._extreme(1)

    def ties(self) -> tuple[Array, Array, Array]:
        """Give the constraints that carry a flow as arrays u, v and d, where ``w[v] - w[u] == d``."""
        v = np.flatnonzero(self.forest.parent != NONE)
        u = self.forest.parent[v]
        return u, v, self.least[v] - self.least[u]

    def _extreme(self, sign: int) -> Array:
        """Move as far as the flow allows in one direction, and return the word."""
        if self.sign != sign:
            self._turn()
        for shift in self.shifts:
            while self._move(shift, self.error):
                pass
        return int32(sign * self.word)

    def _solve(self, shift: int) -> None:
        """Find the best word that steps of ``2**shift`` can reach."""
        if shift != self.shifts[0]:
            self.forest.excess[:] = self.sign * self.gains
            _renew_flows(self._tight(shift), self.forest, np.empty(len(self.gains), np.int32))
        idle = 0  # rounds in a row
        while idle < 2:
            idle += 1
            if self._may_gain(shift):
                idle = 1
                self._flow(shift)
            if self._may_gain(shift):
                idle = 0
                self._move(shift, 0)
            self._turn()

    def _may_gain(self, shift: int) -> bool:
        """Say whether some excess is a step or more from its bound."""
        strong = np.flatnonzero(self.forest.excess[:-1] > 0)
        return bool(((self.bounds[self.sign][strong] - self.word[strong]) >> shift).any())

    def _turn(self) -> None:
        """Change the direction."""
        self.sign = -self.sign
        self.forest = self.forest.mirrored()
        np.negative(self.word, out=self.word)

    def _flow(self, shift: int) -> None:
        self.forest.excess[-1] = -UNLIMITED
        saturate(self._tight(shift), self.forest)
        _prune(self.forest, 0)

    def _tight(self, shift: int) -> Residual:
        """Make the network of the tight constraints and bounds."""
        arcs = self.system.lifts if self.sign > 0 else self.system.caps
        start = np.empty(self.system.size + 2, np.int32)
        end = np.empty(self.system.size + len(arcs.end) + 1, np.int32)
        _select_tight(arcs, Position(self.word, self.bounds[self.sign], shift), start, end)
        return Residual.unlimited(start, end[: start[-1]])

    def _move(self, shift: int, error: int) -> bool:
        """Move the sites as far as they can go. Say whether the length of the queue has held some back."""
        arcs = self.system.caps if self.sign > 0 else self.system.lifts
        position = Position(self.word, self.bounds[self.sign], shift)
        return _rise(arcs, position, self.forest, error, self.buckets)


def _shifts(widest: int, constant: int, size: int) -> list[int]:
    """List the logarithms of the steps. At first no constant has more than a few steps."""
    longest = max(min(constant, widest), widest // max(size, 1))
    return [*range(longest.bit_length() - SCALE_BITS, 0, -SCALE_BITS), 0]


@kernel(linear, lean=True, fixed=True)
def _select_tight(lifts: Arcs, position: Position, start: Array, end: Array) -> None:
    """Write an arc from each site to each that would have to rise with it, and at its top to the ground."""
    word, bound, shift = position
    ground = len(word)
    count = 0
    for x in range(ground):
        start[x] = count
        end[count] = ground
        count += int((bound[x] - word[x]) >> shift == 0)
        for arc in range(lifts.start[x], lifts.start[x + 1]):
            end[count] = lifts.end[arc]
            count += int((lifts.weight[arc] + word[lifts.end[arc]] - word[x]) >> shift == 0)
    start[ground] = start[ground + 1] = count


@kernel(linear, lean=True, fixed=True)
def _prune(forest: Forest, error: int) -> None:
    """Take the flow back from the ground, and drop the arcs that carry no more than ``error``."""
    ground = len(forest.excess) - 1
    for x in range(ground):
        if forest.parent[x] == ground:
            forest.excess[x] = forest.down[x]
            detach(forest, x)
        elif forest.parent[x] != NONE and min(forest.up[x], forest.down[x]) <= error:
            detach(forest, x)


@kernel(linear, lean=True, fixed=True)
def _renew_flows(tight: Residual, forest: Forest, order: Array) -> None:
    """Gather each site's excess at its root. Drop the arcs that are not tight, or point the wrong way."""
    count = 0
    for root in range(len(order)):
        x = root if forest.parent[root] == NONE else NONE
        while x != NONE:
            order[count] = x
            count += 1
            x = following(forest, x)
    for x in order[::-1]:
        parent, amount = forest.parent[x], forest.excess[x]
        if parent == NONE:
            continue
        if amount > 0 and _has_arc(tight, x, parent):
            forest.up[x], forest.down[x] = UNLIMITED - amount, amount
        elif amount < 0 and _has_arc(tight, parent, x):
            forest.up[x], forest.down[x] = -amount, UNLIMITED + amount
        else:
            detach(forest, x)
            continue
        forest.excess[parent] += amount
        forest.excess[x] = 0


@subroutine
def _has_arc(network: Residual, source: int, end: int) -> bool:
    arc = network.start[source]
    while arc < network.start[source + 1] and network.end[arc] != end:
        arc += 1
    return bool(arc < network.start[source + 1])


@kernel(linear, lean=True, fixed=True)
def _rise(caps: Arcs, position: Position, forest: Forest, error: int, buckets: Buckets) -> bool:
    """Raise each site by its distance to a deficit or to its bound. The sites of a tree rise together.

    No site rises by more steps than there are buckets. Say whether one has risen so far.
    """
    word, bound, shift = position
    distance, most = buckets.distance, len(buckets.top) - 1
    entries = 0
    for x in range(len(word)):
        distance[x] = most
        room = 0 if forest.excess[x] < -error else (bound[x] - word[x]) >> shift
        entries = _offer(x, room, entries, buckets)
    settled = 0
    for steps in range(most):
        while buckets.top[steps] != NONE:
            y = buckets.site[buckets.top[steps]]
            buckets.top[steps] = buckets.under[buckets.top[steps]]
            if distance[y] < steps:
                continue
            settled += 1
            if forest.parent[y] != NONE:
                entries = _offer(forest.parent[y], steps, entries, buckets)
            child = forest.child[y]
            while child != NONE:
                entries = _offer(child, steps, entries, buckets)
                child = forest.after[child]
            for arc in range(caps.start[y], caps.start[y + 1]):
                slack = caps.weight[arc] + word[y] - word[caps.end[arc]]
                entries = _offer(caps.end[arc], steps + (slack >> shift), entries, buckets)
    for x in range(len(word)):
        word[x] += np.int64(distance[x]) << shift
    return settled < len(word)


@subroutine
def _offer(site: int, distance: int, entries: int, buckets: Buckets) -> int:
    """Queue a site if this distance is its shortest so far. Return the number of entries then."""
    if distance >= buckets.distance[site]:
        return entries
    buckets.distance[site] = distance
    buckets.site[entries] = site
    buckets.under[entries] = buckets.top[distance]
    buckets.top[distance] = entries
    return entries + 1
