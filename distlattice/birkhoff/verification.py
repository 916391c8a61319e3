"""Three constructions of one lattice, held against each other as elements and as Hasse diagrams."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import singledispatch
from itertools import islice, takewhile
from typing import Any, NamedTuple

import networkx as nx

from ..core.covers import INTERVAL_HINT
from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..matching import direct as direct_matchings
from ..matching.engine import MatchingEngine
from ..matching.matching import Matching
from ..planar.direct import exact_covers
from ..planar.direct_flips import Geometry
from ..support.errors import DistLatticeError, LimitError, over_limit, some
from ..support.limits import MAX_MEMORY, MAX_VERIFIED, Size, amount
from ..support.progress import track
from ..support.work import Budget, Cost
from ..tiling import Tiling, direct_tilings
from ..tiling.direct_flips import geometry_of
from ..tiling.engine import TilingEngine
from .ideal_lattice import IdealEngine, ideals
from .irreducibles import from_ideal, irreducible_order

DIRECT, SUCCESSOR, IDEALS = "direct search", "successor", "ideals"
Key = frozenset[Any]  # an element as the tiles, edges or nodes in which it differs from the bottom


@dataclass(frozen=True)
class Report:
    """The result of ``verify``. It is true if the constructions agree.

    Attributes
    ----------
    elements, covers : dict
        How many of them each construction gave.
    mismatch : str or None
        The first difference between the constructions.
    """

    elements: dict[str, int]
    covers: dict[str, int]
    mismatch: str | None

    @property
    def ok(self) -> bool:
        """Whether all constructions agree."""
        return self.mismatch is None

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        rows = [
            f"{name:<14}{count:>10,} elements{self.covers[name]:>10,} covers"
            for name, count in self.elements.items()
        ]
        return "\n".join([*rows, "verified: all three agree" if self.ok else f"FAILED: {self.mismatch}"])


class Side(NamedTuple):
    elements: list[Key]
    covers: list[tuple[Key, Key]]


def verify(
    L: DistributiveLattice[Any], *, max_nodes: Size = MAX_VERIFIED, max_memory: Size = MAX_MEMORY
) -> Report:
    """Build a lattice in three independent ways, and compare the elements and the covers.

    The ways are a direct search with its flips, the successor listing, and the ideals of
    ``irreducible_order``. It also checks the tuned listing, the count, and both families of irreducibles.

    Parameters
    ----------
    L : DistributiveLattice
        A lattice of any kind, or an interval.
    max_nodes : int
        The most elements that the lattice may have.
    max_memory : int or str
        The most bytes that the work may take.

    Returns
    -------
    Report
        The counts, and the first difference if there is one.

    Raises
    ------
    LimitError
        If the work needs more than ``max_nodes`` or ``max_memory``.

    Examples
    --------
    >>> import distlattice as dl
    >>> print(verify(dl.TilingLattice(dl.rectangle(4, 4))))
    direct search         36 elements        70 covers
    successor             36 elements        70 covers
    ideals                36 elements        70 covers
    verified: all three agree
    """
    engine, max_nodes = engine_of(L), amount(max_nodes, "max_nodes")
    count = engine.count_within(max_nodes, "the lattice to verify", "max_nodes")
    needed = 8 * count * (len(L.sites) + 12 * L.height)
    Budget.of(max_memory).check(Cost(f"verifying {count:,} elements", needed, hint=INTERVAL_HINT))
    base, order, sides = frozenset(engine.members(L.bottom)), irreducible_order(L), {}

    def key(x: Any) -> Key:
        return base.symmetric_difference(engine.members(x))

    try:
        sides[DIRECT] = _direct(engine, L.bottom, L.top, max_nodes)
        listed = list(track(islice(_successors(L), count + 1), SUCCESSOR, count))
        sides[SUCCESSOR] = _listed(L, listed, key, max_nodes)
        sides[IDEALS] = _ideals(L, order, key, count)
        mismatch = next(_mismatches(L, listed, order, key, sides), None)
    except LimitError:
        raise
    except DistLatticeError as error:
        mismatch = str(error)
    elements = {name: len(side.elements) for name, side in sides.items()}
    return Report(elements, {name: len(side.covers) for name, side in sides.items()}, mismatch)


@singledispatch
def _direct(engine: object, bottom: Any, top: Any, max_nodes: int) -> Side:
    """The elements and covers by a search that shares nothing with the engine. Each kind registers one."""
    raise DistLatticeError(f"there is no direct search for {type(engine).__name__}")


@_direct.register
def _direct_tilings(engine: TilingEngine, bottom: Tiling, top: Tiling, max_nodes: int) -> Side:
    geometry, base = geometry_of(engine.region), bottom.tiles
    found = direct_tilings(engine.region) if engine.is_whole else geometry.between(base, top.tiles)
    return _with_flips(found, geometry, base, max_nodes)


@_direct.register
def _direct_matchings(engine: MatchingEngine, bottom: Matching, top: Matching, max_nodes: int) -> Side:
    plane, geometry = engine.plane, direct_matchings.geometry_of(engine.plane)
    name = dict(zip(geometry.edge, plane.edges))  # the search is on numbers, since nodes need not sort
    number = dict(zip(plane.edges, geometry.edge))
    base, end = (frozenset(number[edge] for edge in engine.members(x)) for x in (bottom, top))
    found = exact_covers(range(len(plane.nodes)), name) if engine.is_whole else geometry.between(base, end)
    side = _with_flips(found, geometry, base, max_nodes)
    named = {key: frozenset(map(name.__getitem__, key)) for key in side.elements}
    return Side([named[key] for key in side.elements], [(named[x], named[y]) for x, y in side.covers])


def _with_flips(found: Iterable[Key | None], geometry: Geometry, base: Key, max_nodes: int) -> Side:
    """None stands for one that was tried, and lies outside the interval."""
    keys: list[Key] = []
    for tried, tiles in enumerate(track(found, DIRECT)):
        if tried > 20 * max_nodes:
            size = f"the direct search around this interval meets over 20 times {max_nodes:,} elements"
            raise over_limit(size, max_nodes, "max_nodes")
        keys += [] if tiles is None else [tiles ^ base]
    known = {key: key for key in keys}
    covers = []
    for old, new in track(list(geometry.flips(set().union(*keys))), "flips"):
        present, absent, ring = old - base, old & base, old | new
        uppers = ((key, key ^ ring) for key in keys if present <= key and absent.isdisjoint(key))
        covers += [(key, known[upper]) for key, upper in uppers if upper in known]
    return Side(keys, covers)


@_direct.register
def _direct_ideals(engine: IdealEngine, bottom: Key, top: Key, max_nodes: int) -> Side:
    dag = engine.dag().subgraph(top - bottom).copy()
    under = {node: nx.ancestors(dag, node) | {node} for node in track(dag, DIRECT)}
    keys = [frozenset().union(*map(under.__getitem__, antichain)) for antichain in nx.antichains(dag)]
    return Side(keys, list(_inclusions({key: key for key in keys}, dag)))


def _successors(L: DistributiveLattice[Any]) -> Iterator[Any]:
    x = L.bottom
    while x is not None:
        yield x
        x = L.successor(x)


def _listed(
    L: DistributiveLattice[Any], listed: list[Any], key: Callable[[Any], Key], max_nodes: int
) -> Side:
    keys = list(map(key, listed))
    edges = L.hasse_diagram(max_nodes=max_nodes).edges
    return Side(keys, [(keys[i], keys[j]) for i, j in edges if max(i, j) < len(keys)])


def _ideals(L: DistributiveLattice[Any], order: "nx.DiGraph", key: Callable[[Any], Key], count: int) -> Side:
    keys = {
        ideal: key(from_ideal(L, ideal)) for ideal in track(islice(ideals(order), count + 1), IDEALS, count)
    }
    return Side(list(keys.values()), list(_inclusions(keys, order)))


def _inclusions(keys: dict[Key, Key], order: "nx.DiGraph") -> Iterator[tuple[Key, Key]]:
    """One ideal covers another when it has one member more."""
    above = {node: set(upper) for node, upper in order.adjacency()}
    for ideal, key in keys.items():
        lowers = (ideal - {node} for node in ideal if above[node].isdisjoint(ideal))
        yield from ((keys[lower], key) for lower in lowers if lower in keys)


def _mismatches(
    L: DistributiveLattice[Any],
    listed: list[Any],
    order: "nx.DiGraph",
    key: Callable[[Any], Key],
    sides: dict[str, Side],
) -> Iterator[str]:
    def name(item: Any) -> str:
        if isinstance(item, tuple):
            return f"the cover from {name(item[0])} to {name(item[1])}"
        return (
            f"the element that differs from the bottom in {some(sorted(item, key=repr))}"
            if item
            else "the bottom"
        )

    for other in SUCCESSOR, IDEALS:
        for what in Side._fields:
            mine, theirs = getattr(sides[DIRECT], what), getattr(sides[other], what)
            yield from (f"{name(item)} is in {DIRECT} but not in {other}" for item in _surplus(mine, theirs))
            yield from (f"{name(item)} is in {other} but not in {DIRECT}" for item in _surplus(theirs, mine))
            if len(mine) != len(theirs):
                yield f"{DIRECT} gives {len(mine):,} {what}, but {other} gives {len(theirs):,}"
    if L.count() != len(listed):
        yield f"the count is {L.count():,}, but there are {len(listed):,} elements"
    if (tuned := list(islice(L, len(listed) + 1))) != listed:
        same = sum(takewhile(bool, (x == y for x, y in zip(tuned, listed))))
        yield f"the tuned listing departs from the successor at place {same:,}"
    for family, irreducibles, end in ("join", L.join_irreducibles(), 1), ("meet", L.meet_irreducibles(), 0):
        degree = dict.fromkeys(sides[DIRECT].elements, 0)
        for cover in sides[DIRECT].covers:
            degree[cover[end]] += 1
        for item in {x for x, covers in degree.items() if covers == 1} ^ set(map(key, irreducibles.values())):
            yield f"the {family}-irreducibles are wrong about {name(item)}"
    for lower, upper in order.edges - nx.transitive_reduction(order).edges:
        yield f"the order's edge from {lower} to {upper} is no cover"


def _surplus(items: Iterable[Any], others: Iterable[Any]) -> Iterator[Any]:
    known = set(others)
    return (item for item in items if item not in known)
