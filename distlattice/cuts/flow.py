"""From a network to its minimum cuts, by a maximum flow.

A cut is minimum if and only if a maximum flow leaves no capacity on any arc out of it (Picard and Queyranne).
So each arc with capacity left is a constraint on variables that are 0 or 1.

Capacities that do not fit in 64 bits are rounded first. As a rule that settles the side of nearly all nodes,
and only the edges at the others need exact arithmetic.
"""

import numpy as np

from ..core.tightening import Tight, between_ends
from ..support.flows.forest import BITS, UNLIMITED, Forest
from ..support.flows.pseudoflow import saturate
from ..support.flows.residual import Residual
from ..support.jit import Array
from ..support.reals import in_fixed_point
from .capacities import fit
from .network import OPEN, SINK, SOURCE, Network

WORTH = 8  # bits that a second rounded flow must gain


class Flow:
    """A maximum pseudoflow between the ``nodes`` whose side is open, which it numbers afresh.

    The edges from the side of the source, and those to the side of the sink, count as full. They give the
    nodes their first ``excess``. The other ``edges`` are ``inner``, and each has an arc in the ``residual``.
    In ``tail`` and ``head``, the number after the last stands for each node whose side is settled.
    """

    def __init__(self, network: Network, side: Array, edges: Array, capacities: Array) -> None:
        self.side = side
        self.edges = edges
        self.nodes = np.flatnonzero(side == OPEN)
        size = len(self.nodes)
        place = np.full(len(side), size, np.int32)
        place[self.nodes] = np.arange(size)
        self.tail = place.take(network.tail.take(edges))
        self.head = place.take(network.head.take(edges))
        self.inner = (self.tail < size) & (self.head < size)
        self.excess = self._first_excess(network, capacities)
        self.residual, self.forward = self._first_residual(network, capacities)
        if capacities.dtype == object:
            self._saturate_in_phases()
        else:
            self.excess = _saturated(self.residual, self.excess)

    def _first_excess(self, network: Network, capacities: Array) -> Array:
        """Add up what comes to each node from the source's side, less what leaves for the sink's."""
        outer = np.flatnonzero(~self.inner)
        edges = self.edges[outer]
        sign = self.side.take(network.tail[edges]) + self.side.take(network.head[edges])  # one end is open
        self.supply = int(capacities[outer[sign == SOURCE]].sum())
        excess = np.zeros(len(self.nodes), capacities.dtype)
        np.add.at(excess, np.minimum(self.tail[outer], self.head[outer]), sign * capacities[outer])
        return excess

    def _first_residual(self, network: Network, capacities: Array) -> tuple[Residual, Array]:
        """Make the network of the inner edges. Also return each one's arc from its tail."""
        tail, head = self.tail[self.inner], self.head[self.inner]
        residual, forward = Residual.of_edges(len(self.nodes), tail, head, capacities.dtype)
        limits = capacities[self.inner]
        limits[network.capacities.endless[self.edges][self.inner]] = _endless(capacities)
        residual.left[forward] = limits
        if not network.is_directed:
            residual.left[residual.twin.take(forward)] = limits
        return residual, forward

    def _saturate_in_phases(self) -> None:
        """Find the flow in Python's integers. Each phase takes the leading bits of what is left.

        It fills a cut up to the bits that it was not given, which bounds the flow of the next phase.
        """
        left, excess = self.residual.left, self.excess
        bits = BITS - len(excess).bit_length()
        most = int(min(excess[excess > 0].sum(), -excess[excess < 0].sum()))
        while most:
            shift = max(most.bit_length() - bits, 0)
            leading_left, leading_excess = _leading(left, shift, bits), _leading(excess, shift, bits)
            phase = self.residual._replace(left=leading_left.copy())
            _add_shifted(excess, _saturated(phase, leading_excess) - leading_excess, shift)
            _add_shifted(left, phase.left - leading_left, shift)
            most = (len(left) + len(excess)) * (2**shift - 1)

    def value(self) -> int:
        """Return the capacity of a minimum cut, without the edges that all cuts have."""
        return self.supply - int(self.excess[self.excess > 0].sum())

    def sides(self, is_open: Array, is_held: Array) -> Array:
        """Give the side of each node of the network, if only these arcs and these nodes' excesses count."""
        side, residual = self.side.copy(), self.residual
        side[self.nodes[residual.reached(is_held & (self.excess > 0), is_open)]] = SOURCE
        side[self.nodes[residual.reached(is_held & (self.excess < 0), is_open.take(residual.twin))]] = SINK
        return side

    def cuts(self, is_open: Array, is_held: Array) -> Tight:
        """Find the lattice of the minimum cuts, if only these arcs and these nodes' excesses count."""
        side, residual = self.sides(is_open, is_held), self.residual
        is_free = side.take(self.nodes) == OPEN
        arcs = np.flatnonzero(is_open & is_free.take(residual.end))
        tail = self.nodes[residual.end[residual.twin[arcs]]]
        head = self.nodes[residual.end[arcs]]
        return between_ends(side == SOURCE, side != SINK, head, tail, np.zeros(len(arcs), np.int32))


def open_edges(network: Network, side: Array) -> Array:
    """Find the edges that a cut may have or lack, if it keeps the nodes on these sides."""
    at_tail, at_head = side.take(network.tail), side.take(network.head)
    is_open = ((at_tail == OPEN) | (at_head == OPEN)) & (network.tail != network.head)
    return np.flatnonzero(is_open & (at_tail >= at_head) if network.is_directed else is_open)


def rough_sides(network: Network) -> Array:
    """Settle the sides of the nodes that a flow with rounded capacities can settle, if they need rounding.

    A node stays open if it changes sides between cuts that are nearly minimum. The margin covers the rounding
    here, and all the bits of floats that are not trusted. Capacities far above the flow's value would round
    the others away, so they are then lowered, and the flow is repeated.
    """
    capacities, side = network.capacities, network.side
    if capacities.numbers.dtype == object or fit(capacities.numbers):
        return side
    edges = open_edges(network, side)
    numbers = capacities.numbers.take(edges).astype(np.float64, copy=False)
    trusted = capacities.least_trusted()
    while True:
        rounded, _ = in_fixed_point(numbers, BITS)
        flow = Flow(network, side, edges, rounded)
        most = flow.value() + len(edges)
        margin = (8 * most >> trusted) + 2 * len(edges)
        is_coarse = ((rounded <= margin) & (numbers > 0)).any()
        if not is_coarse or np.minimum(rounded, 4 * most).sum() > rounded.sum() >> WORTH:
            return flow.sides(flow.residual.left > margin, abs(flow.excess) > margin)
        numbers = np.minimum(numbers, numbers.max() * (4 * most / rounded.max()))


def _leading(numbers: Array, shift: int, bits: int) -> Array:
    """Drop the last bits of Python's integers, towards 0, and cut what is left to ``2**bits`` at most."""
    is_negative, limit = numbers < 0, 2 ** (shift + bits)
    sizes = numbers.copy()
    sizes[is_negative] *= -1
    is_short = sizes < limit
    leading = np.full(len(numbers), 2**bits)
    leading[is_short] = sizes[is_short] >> shift
    return np.where(is_negative, -leading, leading)


def _add_shifted(numbers: Array, changes: Array, shift: int) -> None:
    changed = np.flatnonzero(changes)
    numbers[changed] += changes[changed].astype(object) << shift


def _endless(capacities: Array) -> int:
    """Give a capacity that no flow comes near to filling."""
    return 2 * int(capacities.sum()) + UNLIMITED if capacities.dtype == object else UNLIMITED


def _saturated(residual: Residual, excess: Array) -> Array:
    """Send a maximum flow through a network, and return the excess that is left."""
    forest = Forest.of_roots(excess)
    saturate(residual, forest)
    return forest.excess
