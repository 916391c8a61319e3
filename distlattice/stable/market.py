"""``Market``: a user's lists of preferences and capacities, checked and copied."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple, NoReturn

from ..support.errors import DistLatticeError, big, brief, witnessed
from ..support.nesting import check_depth, handling_names
from ..support.reals import integer

Side = dict[Any, list[Any]]


class Market(NamedTuple):
    proposers: Side
    receivers: Side
    capacities: dict[Any, int]  # of every receiver, in their order


@handling_names()
def market_of(proposers: Any, receivers: Any, capacities: Any) -> Market:
    """Check the arguments of ``StableMatchingLattice``."""
    left = dict(_items(proposers, "proposers", "lists"))
    right = dict(_items(receivers, "receivers", "lists"))
    check_depth([*left, *right])
    first = _copied(left, "proposer", len(right))
    second = _copied(right, "receiver", len(left))
    _check_lists(first, set(second), "proposer", "receiver")
    _check_lists(second, set(first), "receiver", "proposer")
    places = dict.fromkeys(second, 1)
    for name, value in _items({} if capacities is None else capacities, "capacities", "numbers"):
        if name not in places:
            _refuse(f"{brief(name)} has a capacity, but is no receiver", name)
        places[name] = integer(value, f"the capacity of {brief(name)}", [name])
        if places[name] < 0:
            _refuse(f"the capacity of {brief(name)} is negative: {big(places[name])}", name)
    return Market(first, second, places)


def _refuse(problem: str, *witness: Any) -> NoReturn:
    raise witnessed(DistLatticeError(problem), witness)


def _items(given: Any, argument: str, values: str) -> Any:
    if not hasattr(given, "items"):
        _refuse(f"{argument} is a mapping from names to {values}, not {brief(given)}")
    if hasattr(given, "columns"):
        _refuse(f"{argument} is a table, whose rows or columns may be the names: give a dict of {values}")
    return given.items()


def _copied(side: dict[Any, Any], noun: str, others: int) -> Side:
    """Copy the lists of a side. One name more than there are ``others`` is enough to show a fault."""
    lists = {}
    for name, own in side.items():
        if type(own) is list:
            lists[name] = own[: others + 1]
            continue
        if isinstance(own, str | bytes | Set | Mapping) or not isinstance(own, Iterable):
            _refuse(f"the {noun} {brief(name)} needs a list of names, the best first, not {brief(own)}", name)
        names = own.tolist() if hasattr(own, "tolist") else own
        lists[name] = names[: others + 1] if type(names) is list else list(islice(names, others + 1))
    return lists


def _check_lists(side: Side, others: set[Any], noun: str, partner: str) -> None:
    for name, own in side.items():
        if _distinct_among(own, others):
            continue
        if strays := [item for item in own if not _distinct_among([item], others)]:
            item = strays[0]
            if isinstance(item, list | tuple | Set) and item and _distinct_among(list(item), others):
                problem = f"has the tie {brief(item)}. With ties the stable matchings form no lattice"
            else:
                problem = f"lists {brief(item)}, which is no {partner} with a list of its own"
            _refuse(f"the {noun} {brief(name)} {problem}", name, item)
        [(twice, _)] = Counter(own).most_common(1)
        _refuse(f"the {noun} {brief(name)} lists {brief(twice)} twice", name, twice)


def _distinct_among(items: list[Any], names: set[Any]) -> bool:
    with suppress(TypeError):  # what has no hash is no name
        return len(names.intersection(items)) == len(items)
    return False
