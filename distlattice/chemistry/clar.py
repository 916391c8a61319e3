"""Clar's theory of aromatic sextets.

A *sextet* is a ring of six atoms, with no bond across it, that takes three double bonds. A *Clar cover* has
each atom in one sextet or in one double bond. A sextet stands for either of its two Kekulé forms. So if each
six-ring is a site, the Clar covers are those cubes of the lattice in which only six-rings flip.

A six-ring is no site if it is the outer face, or has something drawn inside it. Then, and for a graph that
has no lattice, the sweep of ``covers`` finds them.
"""

from typing import Any

import networkx as nx
import numpy as np

from ..core.elements import engine_of
from ..core.engine import Engine
from ..core.structure import antichains
from ..matching.from_networkx import embed
from ..matching.lattice import MatchingLattice
from ..matching.matching import Matching
from ..matching.plane import PlaneGraph
from ..planar.rings import Ring
from ..support.errors import DistLatticeError, NotPlaneBipartiteError, NotTileableError, brief, some
from ..support.jit import Array
from ..support.limits import MAX_MEMORY, MAX_SECONDS, Size
from ..support.work import Budget
from .covers import Covers, six_rings


def zhang_zhang(
    L: "MatchingLattice | nx.Graph", *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS
) -> list[int]:
    """Count the Clar covers by their number of sextets, without listing them.

    Only a ring of six atoms, with no bond across it, can be a sextet. A larger hole is none.

    Parameters
    ----------
    L : MatchingLattice or networkx.Graph
        The Kekulé structures. A planar graph without a lattice, such as C60, is counted too. For an
        interval or a sublattice, only those covers count whose structures all lie in it.
    max_memory : int or str
        The most bytes that the work may take.
    max_seconds : int or float
        The longest that the work may be predicted to take.

    Returns
    -------
    list of int
        The coefficients of the Zhang-Zhang polynomial: the entry k is the number of covers with k sextets.
        The last k is the Clar number. The list is empty for a graph without a Kekulé structure.

    Raises
    ------
    LimitError
        If the work needs more than ``max_memory`` or ``max_seconds``.

    Examples
    --------
    >>> import distlattice as dl
    >>> zhang_zhang(dl.MatchingLattice(dl.benzenoid("333333")))  # coronene
    [20, 32, 15, 2]
    """
    budget = Budget.of(max_memory, max_seconds)
    if isinstance(L, nx.Graph | PlaneGraph):
        plane = L if isinstance(L, PlaneGraph) else embed(L)
        try:
            L = MatchingLattice(plane)
        except NotTileableError:
            return []
        except NotPlaneBipartiteError:
            L = plane
    if isinstance(L, PlaneGraph):
        return Covers(L, budget).by_sextets()
    engine = _engine(L)
    if (ring_at := _rings_of_sites(engine)) is None:
        return Covers(engine.origin.plane, budget).by_sextets()
    return antichains.by_dimension(engine.system, engine.quick_count(), budget, _among(engine, ring_at))


def clar_structure(
    L: "MatchingLattice | nx.Graph", *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS
) -> tuple[Matching, tuple[tuple[Any, ...], ...]]:
    """Find a Clar cover with the most sextets, without listing.

    Parameters
    ----------
    L : MatchingLattice or networkx.Graph
        The Kekulé structures, or a graph that has a lattice of them.
    max_memory : int or str
        The most bytes that the work may take. The limits apply only if some six-ring is no site.
    max_seconds : int or float
        The longest that the work may be predicted to take.

    Returns
    -------
    matching : Matching
        A Kekulé structure in which each of the sextets has three double bonds.
    sextets : tuple of tuples
        The atoms around each sextet. Their number is the Clar number. ``export.write`` draws them as circles.

    Raises
    ------
    LimitError
        If the work needs more than ``max_memory`` or ``max_seconds``.

    Examples
    --------
    >>> import distlattice as dl
    >>> matching, sextets = clar_structure(dl.MatchingLattice(dl.benzenoid("5351")))  # phenanthrene
    >>> len(sextets)
    2
    """
    budget = Budget.of(max_memory, max_seconds)
    engine = _engine(L := MatchingLattice(L) if isinstance(L, nx.Graph) else L)
    nodes = engine.origin.plane.nodes
    if (ring_at := _rings_of_sites(engine)) is None:
        bonds, sextets = Covers(engine.origin.plane, budget).with_most_sextets()
        matching = L.from_edges((nodes[u], nodes[v]) for u, v in bonds)
    else:
        word, sites = antichains.largest_cube(engine.system, _among(engine, ring_at))
        matching, sextets = engine.element(word), [ring_at[site] for site in sites.tolist()]
    return matching, tuple(tuple(nodes[node] for node in ring) for ring in sextets)


def _engine(L: Any) -> Engine[Matching]:
    if not isinstance(L, MatchingLattice):
        ways = "chemistry.graph(smiles) or region.to_networkx()"
        raise DistLatticeError(f"expected a MatchingLattice, or a graph such as {ways}, not {brief(L)}")
    return engine_of(L)


def _rings_of_sites(engine: Engine[Matching]) -> dict[int, Ring] | None:
    """Find the six-ring of each site that is one. Give None if a six-ring that is no site might be a sextet.

    A ring might be a sextet if each of its edges can change. It is a site if these are all the site's edges.
    """
    (tail, head, _), system, plane = engine.parts.ends(), engine.system, engine.origin.plane
    is_free, apart = np.append(system.high > system.low, False), tail != head
    edges_at = np.bincount(np.append(tail[apart], head[apart]), minlength=system.size + 1).tolist()
    ring_at = {}
    for ring, edges in six_rings(plane, apart & (is_free[tail] | is_free[head])):
        beside_all = set.intersection(*({tail.item(edge), head.item(edge)} for edge in edges))
        if sites := [site for site in beside_all - {system.size} if edges_at[site] == len(ring)]:
            ring_at[sites[0]] = ring
        elif engine.is_whole and not engine.conditions:
            return None
        else:
            atoms = some([plane.nodes[node] for node in ring])
            raise DistLatticeError(
                f"the sextets of a sublattice must be sites, and the ring {atoms} is none: it is the outer "
                "face, or has something inside it. Choose another outer face or drawing."
            )
    return ring_at


def _among(engine: Engine[Matching], ring_at: dict[int, Ring]) -> Array:
    return np.isin(np.arange(engine.system.size), list(ring_at))
