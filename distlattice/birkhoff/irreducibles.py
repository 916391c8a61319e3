"""From a lattice to its order of irreducibles, and between its elements and that order's ideals."""

from collections.abc import Iterable
from typing import Any, TypeVar

import networkx as nx
import numpy as np

from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..core.listing import covers
from ..support.collector import uncollected
from ..support.errors import InfeasibleError, brief
from ..support.lengths import not_too_long
from ..support.limits import MAX_IRREDUCIBLES, MAX_MEMORY, Size, check_count
from ..support.work import Budget, Cost

E = TypeVar("E")


def irreducible_order(L: DistributiveLattice[Any], *, max_nodes: Size = MAX_IRREDUCIBLES) -> "nx.DiGraph":
    """Build the order of the irreducibles, whose ideals are the lattice by Birkhoff's theorem.

    Parameters
    ----------
    L : DistributiveLattice
        A lattice of any kind, or an interval.
    max_nodes : int
        The most irreducibles that there may be.

    Returns
    -------
    networkx.DiGraph
        The covers among the keys ``(site, k)``, from lower to upper. It serves both families of irreducibles.

    Raises
    ------
    LimitError
        If ``L.height`` passes ``max_nodes``.

    Examples
    --------
    >>> import distlattice as dl
    >>> list(irreducible_order(dl.TilingLattice(dl.rectangle(2, 3))).edges)
    [(((1, 2), 1), ((1, 1), 1))]
    """
    engine = engine_of(L)
    size = f"the order of irreducibles has {L.height:,} elements"
    check_count(L.height, max_nodes, "max_nodes", size, engine.how_to_narrow)
    with uncollected():
        keys, order = list(L.join_irreducibles()), nx.DiGraph()
        order.add_nodes_from(keys)
        lower, upper = covers.irreducible_covers(engine.system)
        order.add_edges_from((keys[a], keys[b]) for a, b in zip(lower.tolist(), upper.tolist()))
    return order


def to_ideal(L: DistributiveLattice[E], x: E, *, max_memory: Size = MAX_MEMORY) -> frozenset[tuple[Any, int]]:
    """Turn an element into its ideal of ``irreducible_order``.

    Parameters
    ----------
    L : DistributiveLattice
        A lattice of any kind, or an interval.
    x : element
        An element of this lattice.
    max_memory : int or str
        The most bytes that the result may take.

    Returns
    -------
    frozenset
        The keys of the join-irreducibles under ``x``, which are those of the meet-irreducibles that are not
        over it.

    Raises
    ------
    InfeasibleError
        If an argument is not an element of this lattice.
    LimitError
        If the ideal needs more than ``max_memory``.
    """
    engine, rank = engine_of(L), L.rank(x)
    Budget.of(max_memory).check(Cost(f"an ideal of {rank:,} irreducibles", 160 * rank))
    bounds = zip(L.sites, engine.system.low.tolist(), L.word(x))
    return frozenset((site, k) for site, low, letter in bounds for k in range(low + 1, letter + 1))


def from_ideal(L: DistributiveLattice[E], ideal: Iterable[tuple[Any, int]]) -> E:
    """Turn an ideal of ``irreducible_order`` into its element.

    Parameters
    ----------
    L : DistributiveLattice
        A lattice of any kind, or an interval.
    ideal : iterable of (site, int)
        The keys of some join-irreducibles.

    Returns
    -------
    element
        Their join.

    Raises
    ------
    InfeasibleError
        If the keys form no ideal.
    """
    engine = engine_of(L)
    known = L.join_irreducibles()
    keys = list(not_too_long(ideal, L.height, "keys in the ideal", InfeasibleError))
    for key in keys:
        if key not in known:
            raise InfeasibleError(
                f"this is no ideal: {brief(key)} is not the key (site, k) of an irreducible"
            )
    floors = engine.system.low.copy()
    places = np.array([engine.position[site] for site, _ in keys], np.intp)
    np.maximum.at(floors, places, [k for _, k in keys])
    x = engine.element(engine.system.least(slice(None), floors))
    if L.rank(x) != len(given := set(map(tuple, keys))):
        word = engine.word(x)
        missing = next(key for key in known if key[1] <= word[engine.position[key[0]]] and key not in given)
        raise InfeasibleError(
            f"this is no ideal: it lacks {brief(missing)}, which lies under one of its members"
        )
    return x
