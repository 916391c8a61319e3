"""The direct searches of ``verify``, which share nothing with the engine.

A kind gives its elements by ``Engine.search``, and their covers are found here. Tilings, matchings and ideals
register searches that find the covers too, from the geometry of a flip or from the order.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce, singledispatch
from itertools import count, islice
from operator import or_
from typing import Any, NamedTuple, TypeVar

import networkx as nx
import numpy as np

from ..core.engine import Engine
from ..matching import direct as direct_matchings
from ..matching.engine import MatchingEngine
from ..planar.direct import exact_covers
from ..planar.direct_flips import Geometry, Tiles
from ..support.errors import over_limit
from ..support.jit import Array
from ..support.progress import track
from ..tiling.direct_flips import geometry_of
from ..tiling.engine import TilingEngine
from .codes import bits
from .ideal_lattice import IdealEngine

DIRECT = "direct search"
MOST_TRIED = 20  # candidates for each element that the lattice may have
T = TypeVar("T")


class Keys:
    """Turns sets into integers, called *keys*. Each member gets the next bit when it is first seen."""

    def __init__(self) -> None:
        self.number = defaultdict[Any, int](count().__next__)

    def __call__(self, members: Iterable[Any]) -> int:
        places = list(map(self.number.__getitem__, members))
        row = np.zeros(len(self.number), np.bool_)
        row[places] = True
        return int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little")

    def members(self, key: int) -> list[Any]:
        return list(map(list(self.number).__getitem__, bits(key)))


class Side(NamedTuple):
    """The elements and the covers that one construction gives.

    An element is the key of the tiles, edges or nodes in which it differs from the bottom.
    """

    elements: list[int]
    covers: list[tuple[int, int]]


@singledispatch
def direct(origin: Engine[Any], engine: Engine[Any], keys: Keys, max_nodes: int) -> Side:
    """Find the elements of an engine, and their covers. ``keys`` has seen nothing yet.

    For a sublattice, search the interval that it spans in its ``origin``, and keep what meets its conditions.
    """
    base, elements, rows = frozenset(engine.members(_ends(engine)[0])), [], []
    having, lacking = map(set, engine.conditions.sides(engine.parts))
    around = origin.between(*engine.origin_ends())
    candidates = ((frozenset(members), numbers) for members, numbers in around.search())
    found = (one if having <= one[0] and lacking.isdisjoint(one[0]) else None for one in candidates)
    for members, numbers in islice(_inside(found, max_nodes), max_nodes + 1):
        elements.append(keys(base ^ members))
        rows.append(numbers)
    return Side(elements, [(elements[lower], elements[upper]) for lower, upper in _covers_among(rows)])


def _ends(engine: Engine[Any]) -> tuple[Any, Any]:
    return engine.unpack(engine.steps.bottom), engine.unpack(engine.steps.top)


def _inside(found: Iterable[T | None], max_nodes: int) -> Iterator[T]:
    """Leave out each None, which stands for a candidate outside the lattice. Stop if there are too many."""
    for tried, one in enumerate(track(found, DIRECT)):
        if tried > MOST_TRIED * max_nodes:
            size = (
                f"the direct search around this lattice meets over {MOST_TRIED} times {max_nodes:,} elements"
            )
            raise over_limit(size, max_nodes, "max_nodes")
        if one is not None:
            yield one


def _covers_among(rows: list[Sequence[int]]) -> Iterator[tuple[int, int]]:
    """List the covers in a lattice of rows of numbers, as pairs of their places.

    A *threshold* is the set of the rows that reach some number in some column. A row covers another if it is
    in all the same thresholds, and in just one more.
    """
    thresholds: dict[bytes, Array] = {}
    for column in dict.fromkeys(zip(*rows)):
        ranks = np.unique(np.array(column, object), return_inverse=True)[1]
        for rank in range(1, ranks.max() + 1):
            reached = ranks >= rank
            thresholds[np.packbits(reached).tobytes()] = reached
    table = np.packbits(
        np.array(list(thresholds.values()), np.bool_).reshape(len(thresholds), len(rows)).T,
        1,
        bitorder="little",
    )
    place = {int.from_bytes(row.tobytes(), "little"): i for i, row in enumerate(table)}
    for code, upper in track(place.items(), "covers", len(place)):
        yield from ((place[lower], upper) for bit in bits(code) if (lower := code ^ 1 << bit) in place)


@direct.register
def _tilings(origin: TilingEngine, engine: Engine[Any], keys: Keys, max_nodes: int) -> Side:
    geometry = geometry_of(origin.region).where(*map(set, engine.conditions.sides(engine.parts)))
    base, end = (x.tiles for x in _ends(engine))
    whole = exact_covers(origin.region.cells, sorted(geometry.edge))
    found = whole if engine.is_whole else geometry.between(base, end)
    return _with_flips(found, geometry, base, keys, max_nodes)


@direct.register
def _matchings(origin: MatchingEngine, engine: Engine[Any], keys: Keys, max_nodes: int) -> Side:
    plane, geometry = origin.plane, direct_matchings.geometry_of(origin.plane)
    name = dict(zip(geometry.edge, plane.edges))  # the search is on numbers, since nodes need not sort
    number = dict(zip(plane.edges, geometry.edge))
    sets = *map(engine.members, _ends(engine)), *engine.conditions.sides(engine.parts)
    base, end, having, lacking = (frozenset(number[edge] for edge in edges) for edges in sets)
    geometry = geometry.where(having, lacking)
    whole = exact_covers(range(len(plane.nodes)), geometry.edge)
    found = whole if engine.is_whole else geometry.between(base, end)
    side = _with_flips(found, geometry, base, numbered := Keys(), max_nodes)
    keys(map(name.__getitem__, numbered.number))  # give each edge the bit that its numbers have
    return side


def _with_flips(
    found: Iterable[Tiles | None], geometry: Geometry, base: Tiles, keys: Keys, max_nodes: int
) -> Side:
    """Return the elements in ``found``, with their flips as covers."""
    elements = [keys(tiles ^ base) for tiles in _inside(found, max_nodes)]
    known, covers = {key: key for key in elements}, []
    for old, new in track(list(geometry.flips(set(keys.number))), "flips"):
        tested, present, ring = keys(old), keys(old - base), keys(old | new)
        uppers = ((key, key ^ ring) for key in elements if key & tested == present)
        covers += [(key, known[upper]) for key, upper in uppers if upper in known]
    return Side(elements, covers)


@direct.register
def _ideals(origin: IdealEngine, engine: Engine[Any], keys: Keys, _: int) -> Side:
    """Find the ideals from the bottom to the top, and their covers.

    The search branches on the last node that is still open. An ideal either has that node, with all under it,
    or lacks it.
    """
    bottom, top = _ends(engine)
    dag, under = origin.dag().subgraph(top - bottom).copy(), list[int]()
    for node in nx.topological_sort(dag):
        under.append(reduce(or_, (under[keys.number[lower]] for lower in dag.pred[node]), keys([node])))
    elements, stack = [0], [(0, (1 << len(under)) - 1)]
    while stack:
        ideal, open_ = stack.pop()
        if open_:
            elements.append(more := ideal | under[last := open_.bit_length() - 1])
            stack += [(ideal, open_ ^ 1 << last), (more, open_ & ~more)]
    return Side(elements, list(inclusions({key: key for key in elements}, dag, keys)))


def inclusions(elements: dict[int, int], order: "nx.DiGraph", keys: Keys) -> Iterator[tuple[int, int]]:
    """List the pairs of ideals that differ in one member. ``elements`` has the element of each ideal."""
    for node, above in track(order.adjacency(), "inclusions", len(order)):
        own, tested = keys([node]), keys([node, *above])
        lowers = ((ideal ^ own, element) for ideal, element in elements.items() if ideal & tested == own)
        yield from ((elements[lower], element) for lower, element in lowers if lower in elements)
