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
    may_be_cut = group[flow.tail] != group[flow.head]
    may_be_cut[flow.inner] &= nearly_full[flow.forward] | _is_cut_backwards(network, flow, nearly_full)
    blurred = blurred[may_be_cut[blurred]]
    blur = capacities.whole[blurred] >> capacities.trusted[blurred]
    group_blur = np.zeros(loose.system.size + 1, blur.dtype)
    np.add.at(group_blur, group[flow.tail[blurred]], blur)
    np.add.at(group_blur, group[flow.head[blurred]], blur)
    group_blur[-1] = 0  # these nodes never change sides

    tail, head = group[flow.residual.end[flow.residual.twin]], group[flow.residual.end]
    doubtful_arcs = is_open & nearly_full & (tail != head)
    doubtful_arcs &= left <= np.maximum(group_blur[tail], group_blur[head])
    doubtful_nodes = is_held & nearly_even & (excess <= group_blur[group[:-1]])
    if not doubtful_arcs.any() and not doubtful_nodes.any():
        return
    without = flow.cuts(is_open & ~doubtful_arcs, is_held & ~doubtful_nodes)
    if not are_same(cuts, without):
        suspects = np.append(doubtful_nodes, False)
        suspects[flow.residual.end[doubtful_arcs]] = True
        suspects[flow.residual.end[flow.residual.twin[doubtful_arcs]]] = True
        is_suspect = np.isin(group, group[suspects]) & (group < loose.system.size)
        edge = blurred[(is_suspect[flow.tail[blurred]] | is_suspect[flow.head[blurred]]).argmax()]
        raise _refusal(network.names(flow.edges[[edge]])[0][:2])


def _is_cut_backwards(network: Network, flow: Flow, nearly_full: Array) -> Array:
    """Mark the inner edges that are undirected, and nearly full from their heads."""
    return np.asarray(nearly_full[flow.residual.twin[flow.forward]] & (not network.is_directed))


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
