"""The check that the rounding of floats does not decide which cuts are minimum."""

from fractions import Fraction

import numpy as np

from ..core.listing.covers import reduced
from ..core.tightening import Tight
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
    """
    blurred = np.flatnonzero(capacities.trusted != SURE)
    near = 2 * int(value * capacities.scale) >> int(capacities.trusted[blurred].min())
    left, excess = flow.residual.left, abs(flow.excess)
    is_open, is_held = left > 0, excess > 0
    nearly_full, nearly_even = left <= near, excess <= near
    if not (is_open & nearly_full).any() and not (is_held & nearly_even).any():
        return

    loose = flow.cuts(~nearly_full, ~nearly_even)
    group = np.append(loose.site[flow.nodes], loose.system.size)
    blurred = blurred[_may_be_cut(network, flow, group, nearly_full)[blurred]]
    blur = _blur(flow, capacities, group, blurred)

    head = flow.residual.end
    tail = head[flow.residual.twin]
    doubtful_arcs = is_open & nearly_full & (group[tail] != group[head])
    doubtful_arcs &= left <= np.maximum(blur[tail], blur[head])
    doubtful_nodes = is_held & nearly_even & (excess <= blur[:-1])
    if not doubtful_arcs.any() and not doubtful_nodes.any():
        return
    if are_same(cuts, flow.cuts(is_open & ~doubtful_arcs, is_held & ~doubtful_nodes)):
        return

    suspects = np.concatenate([np.flatnonzero(doubtful_nodes), tail[doubtful_arcs], head[doubtful_arcs]])
    is_suspect = np.isin(group, group[suspects]) & (blur > 0)
    edge = blurred[(is_suspect[flow.tail[blurred]] | is_suspect[flow.head[blurred]]).argmax()]
    raise _refusal(network.names(flow.edges[[edge]])[0][:2])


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
