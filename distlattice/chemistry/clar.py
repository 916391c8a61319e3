"""Clar's theory of aromatic sextets.

A *sextet* is a ring of six atoms, with no bond across it, that takes three double bonds. A *Clar cover* has
each atom in one sextet or in one double bond. A sextet stands for either of its two Kekulé forms. So if each
six-ring is a site, the Clar covers are those cubes of the lattice in which only six-rings flip.

A six-ring is no site if it is the outer face, or has something drawn inside it. ``cubes`` decides such rings
case by case. The sweep of ``covers`` serves a narrow graph that has many of them, and one without a lattice.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import networkx as nx

from ..core.elements import engine_of
from ..core.engine import Engine
from ..matching.from_networkx import embed
from ..matching.lattice import MatchingLattice
from ..matching.matching import Matching
from ..matching.plane import PlaneGraph
from ..planar.rings import Ring
from ..support import timings
from ..support.errors import DistLatticeError, NotPlaneBipartiteError, NotTileableError, brief
from ..support.fastest import Method, fastest
from ..support.limits import MAX_MEMORY, MAX_SECONDS, Size
from ..support.work import Budget
from .covers import Covers
from .cubes import Cubes

T = TypeVar("T")
SETUP = 20  # states of the sweep that take as long as its preparation does for one atom
COUNTING = 8 * timings.DIAGRAM_FORECAST  # seconds for the polynomial of one case, if the sweep is not quick
RISK = 2  # of the sweep, whose states show only as it goes on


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
    NotPlaneBipartiteError
        If a graph is not planar.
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
    return _fastest(_engine(L), Cubes.by_sextets, Covers.by_sextets, COUNTING, budget)


def clar_structure(
    L: "MatchingLattice | nx.Graph", *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS
) -> tuple[Matching, tuple[tuple[Any, ...], ...]]:
    """Find a Clar cover with the most sextets, without listing.

    Parameters
    ----------
    L : MatchingLattice or networkx.Graph
        The Kekulé structures, or a graph that has a lattice of them. For an interval or a sublattice, only
        those covers count whose structures all lie in it.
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
    NotTileableError
        If a graph has no Kekulé structure.
    NotPlaneBipartiteError
        If a graph has no lattice.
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

    def by_sweep(covers: Covers) -> tuple[Matching, list[Ring]]:
        bonds, rings = covers.with_most_sextets()
        return L.from_edges((nodes[u], nodes[v]) for u, v in bonds), rings

    matching, sextets = _fastest(engine, Cubes.with_most_sextets, by_sweep, 0, budget)
    return matching, tuple(tuple(nodes[node] for node in ring) for ring in sextets)


def _engine(L: Any) -> Engine[Matching]:
    if not isinstance(L, MatchingLattice):
        ways = "chemistry.graph(smiles) or region.to_networkx()"
        raise DistLatticeError(f"expected a MatchingLattice, or a graph such as {ways}, not {brief(L)}")
    return engine_of(L)


def _fastest(
    engine: Engine[Matching],
    by_cubes: Callable[[Cubes, Budget], T],
    by_sweep: Callable[[Covers], T],
    further: float,
    budget: Budget,
) -> T:
    """Answer from the cubes, or by the sweep if that is faster. The sweep cannot keep within an interval.

    Each case of the cubes is predicted to take so many ``further`` seconds, besides its search.
    """
    cubes, plane = Cubes(engine), engine.origin.plane
    if not cubes.others or not engine.is_whole:
        return by_cubes(cubes, budget)
    setup = len(plane.nodes) * SETUP * timings.SWEEP_STATE
    sweeping = Method(setup, lambda allowed: by_sweep(Covers(plane, allowed, cubes.pieces())), RISK)
    cases = 2 * len(cubes.others) + 1  # each ring is tried before its case is
    deciding = Method(cubes.seconds(cases) + cases * further, partial(by_cubes, cubes))
    return fastest([sweeping, deciding], budget)
