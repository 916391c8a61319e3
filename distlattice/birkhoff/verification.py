"""``verify``: build one lattice in three ways, and compare the elements and the Hasse diagrams."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import islice, takewhile
from operator import or_
from typing import Any

import networkx as nx

from ..core.elements import engine_of
from ..core.hasse import count_nodes, counted_covers
from ..core.lattice import DistributiveLattice
from ..support.errors import DistLatticeError, LimitError, some
from ..support.limits import MAX_MEMORY, MAX_VERIFIED, Size, amount
from ..support.progress import track, waiting
from ..support.work import Budget
from .ideal_lattice import ideals
from .irreducibles import from_ideal, irreducible_order
from .searches import DIRECT, Keys, Side, direct, inclusions

SUCCESSOR, IDEALS = "successor", "ideals"
PARTS = 2**16  # that are checked at a time
Key = Callable[[Any], int]  # from an element to its integer in a `Side`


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


def verify(
    L: DistributiveLattice[Any], *, max_nodes: Size = MAX_VERIFIED, max_memory: Size = MAX_MEMORY
) -> Report:
    """Build a lattice in three independent ways, and compare the elements and the covers.

    The ways are a direct search with its flips, the successor listing, and the ideals of
    ``irreducible_order``. It also checks the tuned listing, the count, and both families of irreducibles.

    Parameters
    ----------
    L : DistributiveLattice
        A lattice of any kind, an interval or a sublattice.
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
    engine, max_nodes, budget = engine_of(L), amount(max_nodes, "max_nodes"), Budget.of(max_memory)
    count = count_nodes(engine, max_nodes, "the lattice to verify", budget)
    base, keys, sides = frozenset(engine.members(L.bottom)), Keys(), {}
    counted_covers(engine, "verifying a lattice", 1500 + 11 * len(L.sites) + L.height, 700, budget)
    order = irreducible_order(L)

    def key(x: Any) -> int:
        return keys(base.symmetric_difference(engine.members(x)))

    try:
        sides[DIRECT] = direct(engine.origin, engine, keys, max_nodes)
        listed = list(map(key, track(islice(_successors(L), count + 1), SUCCESSOR, count)))
        edges = L.hasse_diagram(max_nodes=max_nodes, max_memory=max_memory).edges
        sides[SUCCESSOR] = Side(listed, [(listed[i], listed[j]) for i, j in edges if max(i, j) < len(listed)])
        del edges
        sides[IDEALS] = _ideals(L, order, key, count)
        with waiting("comparing"):
            mismatch = next(_mismatches(L, order, key, keys, sides), None)
    except LimitError:
        raise
    except DistLatticeError as error:
        mismatch = str(error)
    elements = {name: len(side.elements) for name, side in sides.items()}
    return Report(elements, {name: len(side.covers) for name, side in sides.items()}, mismatch)


def _successors(L: DistributiveLattice[Any]) -> Iterator[Any]:
    x = L.bottom
    while x is not None:
        yield x
        x = L.successor(x)


def _ideals(L: DistributiveLattice[Any], order: "nx.DiGraph", key: Key, count: int) -> Side:
    keys, found = Keys(), track(islice(ideals(order), count + 1), IDEALS, count)
    elements = {keys(ideal): key(from_ideal(L, ideal)) for ideal in found}
    return Side(list(elements.values()), list(inclusions(elements, order, keys)))


def _mismatches(
    L: DistributiveLattice[Any], order: "nx.DiGraph", key: Key, keys: Keys, sides: dict[str, Side]
) -> Iterator[str]:
    def name(item: Any) -> str:
        if isinstance(item, tuple):
            return f"the cover from {name(item[0])} to {name(item[1])}"
        members = sorted(keys.members(item), key=repr)
        return f"the element that differs from the bottom in {some(members)}" if item else "the bottom"

    listed, parts = sides[SUCCESSOR].elements, engine_of(L).parts
    if len(set(listed)) < len(listed):
        yield f"two elements of {SUCCESSOR} have the same members"
    batches = L.words(PARTS // (parts.count + 1) + 1)
    if parts.binary and any((parts.present(words) >> 1).any() for words in batches):
        yield "the ends of a part give a number other than 0 and 1, so its weight would count wrongly"
    for other in SUCCESSOR, IDEALS:
        for what in Side._fields:
            mine, theirs = getattr(sides[DIRECT], what), getattr(sides[other], what)
            yield from (f"{name(item)} is in {DIRECT} but not in {other}" for item in _surplus(mine, theirs))
            yield from (f"{name(item)} is in {other} but not in {DIRECT}" for item in _surplus(theirs, mine))
            if len(mine) != len(theirs):
                yield f"{DIRECT} gives {len(mine):,} {what}, but {other} gives {len(theirs):,}"
    if L.count() != len(listed):
        yield f"the count is {L.count():,}, but there are {len(listed):,} elements"
    if (tuned := list(map(key, islice(L, len(listed) + 1)))) != listed:
        same = sum(takewhile(bool, (x == y for x, y in zip(tuned, listed))))
        yield f"the tuned listing departs from the successor at place {same:,}"
    for family, irreducibles, end in ("join", L.join_irreducibles(), 1), ("meet", L.meet_irreducibles(), 0):
        degree = dict.fromkeys(sides[DIRECT].elements, 0)
        for cover in sides[DIRECT].covers:
            degree[cover[end]] += 1
        for item in {x for x, covers in degree.items() if covers == 1} ^ set(map(key, irreducibles.values())):
            yield f"the {family}-irreducibles are wrong about {name(item)}"
    under, own = dict[Any, int](), Keys()  # all that lies strictly under each irreducible
    for upper in nx.topological_sort(order):
        deep = reduce(or_, map(under.__getitem__, order.pred[upper]), 0)
        under[upper] = deep | own(order.pred[upper])
        for lower in (lower for lower in order.pred[upper] if deep >> own.number[lower] & 1):
            yield f"the order's edge from {lower} to {upper} is no cover"


def _surplus(items: Iterable[Any], others: Iterable[Any]) -> Iterator[Any]:
    known = set(others)
    return (item for item in items if item not in known)
