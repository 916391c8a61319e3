"""The check that the rounding of floats does not decide which cuts are minimum."""

from fractions import Fraction

import numpy as np

from ..core.listing.covers import reduced
from ..core.tightening import Tight
from ..support.arrays import first_connected
from ..support.errors import DistLatticeError, brief, witnessed
from ..support.jit import Array
from .capacities import Scaled
from .floats import SURE
from .flow import Flow
from .network import Network


class RoundingError(DistLatticeError):
    """Some cuts miss the minimum by no more than the rounding of floats."""


def check_rounding(network: Network, flow: Flow, capacities: Scaled, cuts: Tight, value: Fraction) -> None:
    """Raise ``RoundingError`` if the minimum cuts would be others without what may be mere rounding.

    Let all arcs count as full that are nearly so, and all small excesses as 0. Some groups of nodes can then
    change sides. What is left at such a group may be rounding, if it is within the *blur* of the group's
    edges, which is the part of their capacities that is not trusted.

    At first "nearly" is measured by the whole cut. Where that leaves doubt, it is measured again by the blur
    of each cluster of adjacent groups, which may be far less.
    """
    blurred = np.flatnonzero(capacities.trusted != SURE)
    near = 2 * int(value * capacities.scale) >> int(capacities.trusted[blurred].min())
    left, excess = flow.residual.left, abs(flow.excess)
    is_open, is_held = left > 0, excess > 0
    nearly_full, nearly_even = left <= near, excess <= near
    head = flow.residual.end
    tail = head[flow.residual.twin]
    while (is_open & nearly_full).any() or (is_held & nearly_even).any():
        loose = flow.cuts(~nearly_full, ~nearly_even)
        group = np.append(loose.site[flow.nodes], loose.system.size)
        blurred = blurred[_may_be_cut(network, flow, group, nearly_full)[blurred]]
        blur = _blur(flow, capacities, group, blurred)
        arcs = np.flatnonzero(is_open & nearly_full & (group[tail] != group[head]))
        nodes = np.flatnonzero(is_held & nearly_even & (group[:-1] < group[-1]))

        doubtful_arcs = arcs[left[arcs] <= np.maximum(blur[tail[arcs]], blur[head[arcs]])]
        doubtful_nodes = nodes[excess[nodes] <= blur[nodes]]
        suspects = np.concatenate([doubtful_nodes, tail[doubtful_arcs], head[doubtful_arcs]])
        if not len(suspects):
            return
        if are_same(cuts, flow.cuts(_without(is_open, doubtful_arcs), _without(is_held, doubtful_nodes))):
            return

        reach = _blur(flow, capacities, _clusters(flow, group), blurred)
        wide_arcs = arcs[left[arcs] > np.maximum(reach[tail[arcs]], reach[head[arcs]])]
        large_nodes = nodes[excess[nodes] > reach[nodes]]
        if not len(wide_arcs) and not len(large_nodes):
            is_suspect = np.isin(group, group[suspects]) & (blur > 0)
            edge = blurred[(is_suspect[flow.tail[blurred]] | is_suspect[flow.head[blurred]]).argmax()]
            raise _refusal(network.names(flow.edges[[edge]])[0][:2])
        nearly_full[wide_arcs] = False
        nearly_even[large_nodes] = False


def _without(marked: Array, places: Array) -> Array:
    fewer = marked.copy()
    fewer[places] = False
    return fewer


def _clusters(flow: Flow, group: Array) -> Array:
    """Join the adjacent groups of those that can change sides. The other nodes keep their group."""
    tail, head, fixed = group[flow.tail], group[flow.head], group[-1]
    joining = (tail != head) & (tail < fixed) & (head < fixed)
    return np.asarray(first_connected(fixed + 1, tail[joining], head[joining])[group])


def _may_be_cut(network: Network, flow: Flow, group: Array, nearly_full: Array) -> Array:
    """Mark the flow's edges that lie between two groups, and are nearly full."""
    is_full = nearly_full[flow.forward]
    if not network.is_directed:
        is_full |= nearly_full[flow.residual.twin[flow.forward]]
    between = group[flow.tail] != group[flow.head]
    between[flow.inner] &= is_full
    return np.asarray(between)


def _blur(flow: Flow, capacities: Scaled, group: Array, edges: Array) -> Array:
    """Give each node the blur of those of these edges that touch its group."""
    each = capacities.whole[edges] >> capacities.trusted[edges]
    total = np.zeros(group[-1] + 1, each.dtype)
    np.add.at(total, group[flow.tail[edges]], each)
    np.add.at(total, group[flow.head[edges]], each)
    total[-1] = 0  # these nodes never change sides
    return np.asarray(total[group])


def _refusal(ends: tuple[object, ...]) -> DistLatticeError:
    problem = (
        "the rounding of floats decides which cuts are minimum, as at the edge between "
        f"{brief(ends[0])} and {brief(ends[1])}: give the numbers that the floats were made from, "
        "as ints or as Fractions such as Fraction(1, 3). To round the floats would break true ties."
    )
    return witnessed(RoundingError(problem), ends)


def are_same(one: Tight, other: Tight) -> bool:
    """Say whether two problems on the same variables have the same solutions."""
    arrays = ([tight.site, tight.least, *reduced(tight.system).constraints()] for tight in (one, other))
    return all(map(np.array_equal, *arrays))
