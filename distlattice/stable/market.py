"""``Market``: a user's lists of preferences and capacities, checked, as arrays."""

from collections.abc import Iterable, Mapping, Set
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import int32
from ..support.errors import DistLatticeError, big, brief, witnessed
from ..support.jit import Array, lean_kernel
from ..support.reals import integer


class Side(NamedTuple):
    """The lists of one side, end to end. That of its member i is ``entry[start[i]:start[i + 1]]``."""

    place: dict[Any, int]  # the number of each name
    start: Array
    entry: Array  # numbers of members of the other side

    def owners(self) -> Array:
        """Say for each entry whose list has it."""
        return np.arange(len(self.place), dtype=np.int32).repeat(np.diff(self.start))

    def lists(self) -> list[list[int]]:
        return [self.entry[first:end].tolist() for first, end in zip(self.start, self.start[1:])]


class Market(NamedTuple):
    proposers: Side
    receivers: Side
    capacity: Array  # of each receiver. It is at most the number of proposers, plus 1.

    def names(self) -> tuple[list[Any], list[Any]]:
        return list(self.proposers.place), list(self.receivers.place)

    def arguments(self) -> tuple[dict[Any, Any], ...]:
        """Give the mappings from which ``market_of`` makes this market."""

        def named(side: Side, others: list[Any]) -> dict[Any, Any]:
            return {name: [others[i] for i in own] for name, own in zip(side.place, side.lists())}

        proposers, receivers = self.names()
        capacities = dict(zip(receivers, self.capacity.tolist()))
        return named(self.proposers, receivers), named(self.receivers, proposers), capacities


def market_of(proposers: Any, receivers: Any, capacities: Any) -> Market:
    """Check the arguments of ``StableMatchingLattice``, and number the names."""
    first, second = _lists(proposers, "proposer"), _lists(receivers, "receiver")
    left, right = ({name: i for i, name in enumerate(lists)} for lists in (first, second))
    return Market(
        _side(first, left, right, "proposer", "receiver"),
        _side(second, right, left, "receiver", "proposer"),
        _capacities({} if capacities is None else capacities, right, len(first) + 1),
    )


def _lists(side: Any, noun: str) -> dict[Any, list[Any]]:
    if not hasattr(side, "items"):
        raise DistLatticeError(f"the {noun}s are a mapping from each name to its list, not {brief(side)}")
    lists = {}
    for name, own in side.items():
        if isinstance(own, str | bytes | Set | Mapping) or not isinstance(own, Iterable):
            problem = f"the {noun} {brief(name)} needs a list of names, the best first, not {brief(own)}"
            raise witnessed(DistLatticeError(problem), [name])
        lists[name] = own if type(own) is list else own.tolist() if hasattr(own, "tolist") else list(own)
    return lists


def _side(
    lists: dict[Any, list[Any]], own: dict[Any, int], other: dict[Any, int], noun: str, partner: str
) -> Side:
    start = int32(np.cumsum([0, *map(len, lists.values())]))
    try:
        entry = np.fromiter(map(other.__getitem__, chain.from_iterable(lists.values())), np.int32, start[-1])
    except (KeyError, TypeError):
        name, item = next((name, item) for name in lists for item in lists[name] if not _knows(other, item))
        if isinstance(item, list | tuple | Set) and item and all(_knows(other, one) for one in item):
            problem = f"has the tie {brief(item)}. With ties the stable matchings form no lattice: break them"
        else:
            problem = f"lists {brief(item)}, which is no {partner} with a list of its own"
        raise witnessed(DistLatticeError(f"the {noun} {brief(name)} {problem}"), (name, item)) from None
    member, twice = _repeated(start, entry, np.full(len(other), -1, np.int32))
    if member >= 0:
        name, item = list(own)[member], list(other)[twice]
        raise witnessed(DistLatticeError(f"the {noun} {brief(name)} lists {brief(item)} twice"), (name, item))
    return Side(own, start, entry)


def _knows(place: dict[Any, int], name: Any) -> bool:
    try:
        return name in place
    except TypeError:
        return False


@lean_kernel
def _repeated(start: Array, entry: Array, last_lister: Array) -> tuple[int, int]:
    """Find a member that lists an entry twice, and that entry. Return -1 twice if there is none."""
    for member in range(len(start) - 1):
        for at in range(start[member], start[member + 1]):
            if last_lister[entry[at]] == member:
                return member, int(entry[at])
            last_lister[entry[at]] = member
    return -1, -1


def _capacities(given: Any, place: dict[Any, int], plenty: int) -> Array:
    if not hasattr(given, "items"):
        raise DistLatticeError(f"capacities is a mapping from receivers to numbers, not {brief(given)}")
    capacity = np.ones(len(place), np.int32)
    for name, value in given.items():
        if name not in place:
            raise witnessed(DistLatticeError(f"{brief(name)} has a capacity, but is no receiver"), [name])
        if (number := integer(value, f"the capacity of {brief(name)}", [name])) < 0:
            raise witnessed(
                DistLatticeError(f"the capacity of {brief(name)} is negative: {big(number)}"), [name]
            )
        capacity[place[name]] = min(number, plenty)
    return capacity
