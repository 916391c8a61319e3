"""The rotations of a market and their order, in time linear in the lists.

Gale and Shapley's proposals give the matching that is best for the proposers. In a stable matching, let each
full receiver drop its worst partner, who goes on to the next receiver that would take him or her. A cycle of
such moves is a *rotation*, and gives another stable matching. Every way to the top meets each rotation once,
and the stable matchings are the ideals of their order (Irving and Leather).

An *entry* is a place in the proposers' lists, and a *slot* a place in the receivers' lists.
"""

from itertools import chain
from typing import NamedTuple

import numpy as np

from ..support.arrays import counting_sort, int32
from ..support.jit import Array, kernel, linear, subroutine
from .market import Market, Side


class Lists(NamedTuple):
    start: Array  # each proposer's first entry
    receiver: Array  # at each entry
    slot: Array  # where that receiver lists the proposer in turn, or -1
    proposer: Array  # at each slot


class State(NamedTuple):
    """A matching, and how far the search for rotations has come."""

    at: Array  # each proposer's entry, or the end of the list
    held: Array  # for each slot, whether its pair is matched
    limit: Array  # the slot of a full receiver's worst partner, or else the end of its list
    stuck: Array  # the receivers that will never change again
    sought: Array  # for each proposer, an entry before which no other receiver would take him or her
    last: Array  # each receiver's latest rotation
    passed: Array  # for each slot, the rotation since which the receiver has only better partners


class Rotations(NamedTuple):
    """The rotations, numbered as they were found. -1 stands for none."""

    comes: Array  # for each entry, the rotation that makes its pair
    goes: Array  # and the rotation that breaks it
    broken: Array  # the entries that all rotations break, each rotation's in the order of its cycle
    lower: Array  # pairs of rotations that generate their order
    upper: Array


def rotations_of(market: Market) -> tuple[Array, Rotations]:
    """Return a table of the stable pairs, and the rotations, whose entries are then rows of that table.

    A row has the proposer's number, the receiver's number, and the rank that each gives the other.
    """
    start, receiver = _numbered(market.proposers, market.receivers)
    first, proposer = _numbered(market.receivers, market.proposers)
    capacity = np.array([min(places, len(start)) for places in market.capacities.values()], np.int32)
    entries, slots, size = len(receiver), len(proposer), len(capacity)
    lists = Lists(start, receiver, np.empty(entries, np.int32), proposer)
    owner = np.arange(size, dtype=np.int32).repeat(np.diff(first))
    _match_up(lists, *counting_sort(proposer, len(start) - 1), owner, np.full(size, -1, np.int32))

    limit, at = np.where(capacity > 0, first[1:], first[:-1]), start[:-1].copy()
    last, passed = np.full(size, -1, np.int32), np.full(slots, -1, np.int32)
    state = State(at, np.zeros(slots, np.bool_), limit, capacity == 0, at.copy(), last, passed)
    _propose(lists, state, vacant := capacity.copy())
    best = at[at < start[1:]]

    state.stuck[vacant > 0] = True
    comes, goes = np.full((2, entries), -1, np.int32)
    broken, lower, upper = np.empty((3, entries), np.int32)  # each needs an entry to be passed
    moves, arcs = _rotate(lists, state, Rotations(comes, goes, broken, lower, upper), *np.full((2, size), -1))

    stable = np.union1d(best, np.flatnonzero(comes >= 0))
    p, r, slot = proposer[lists.slot[stable]], receiver[stable], lists.slot[stable]
    found = Rotations(
        comes[stable], goes[stable], stable.searchsorted(broken[:moves]), lower[:arcs], upper[:arcs]
    )
    return np.stack([p, r, stable - start[p] + 1, slot - first[r] + 1], 1), found


def _numbered(side: Side, others: Side) -> tuple[Array, Array]:
    """Join the lists of a side, as numbers of the ``others``. Return where each begins, and the numbers."""
    number, start = (
        {name: i for i, name in enumerate(others)},
        int32(np.cumsum([0, *map(len, side.values())])),
    )
    return start, np.fromiter(
        map(number.__getitem__, chain.from_iterable(side.values())), np.int32, start[-1]
    )


@kernel(linear, lean=True)
def _match_up(lists: Lists, first: Array, slots: Array, owner: Array, slot_at: Array) -> None:
    """Fill ``lists.slot``. The ``slots`` from ``first[p]`` on are those that have the proposer p."""
    for p in range(len(first) - 1):
        for k in range(first[p], first[p + 1]):
            slot_at[owner[slots[k]]] = slots[k]
        for entry in range(lists.start[p], lists.start[p + 1]):
            slot = slot_at[lists.receiver[entry]]
            lists.slot[entry] = slot if slot >= 0 and lists.proposer[slot] == p else -1


@subroutine
def _next_taker(lists: Lists, limit: Array, p: int, entry: int) -> int:
    """Find the first entry of p from this one on whose receiver would take p, or else the end of the list."""
    while entry < lists.start[p + 1] and not 0 <= lists.slot[entry] < limit[lists.receiver[entry]]:
        entry += 1
    return entry


@kernel(linear, lean=True)
def _propose(lists: Lists, state: State, vacant: Array) -> None:
    """Run Gale and Shapley's algorithm. ``vacant`` has each receiver's places, and keeps those left empty."""
    at, held, limit = state.at, state.held, state.limit
    for newcomer in range(len(at)):
        p = newcomer
        while p >= 0:
            at[p] = entry = _next_taker(lists, limit, p, at[p])
            if entry == lists.start[p + 1]:
                break
            receiver, held[lists.slot[entry]], p = lists.receiver[entry], True, -1
            if vacant[receiver]:
                vacant[receiver] -= 1
            else:
                held[limit[receiver]], p = False, lists.proposer[limit[receiver]]
            if not vacant[receiver]:
                limit[receiver] -= 1
                while not held[limit[receiver]]:
                    limit[receiver] -= 1


@kernel(linear, lean=True)
def _rotate(lists: Lists, state: State, found: Rotations, path: Array, place: Array) -> tuple[int, int]:
    """Find and apply all rotations. Return the number of broken pairs, and that of the pairs in the order.

    It follows a ``path`` of receivers, each of which would take the worst partner of the one before, until
    that closes a cycle or ends. ``place`` has the place of each receiver on the path, or -1.
    """
    rotations = moves = arcs = depth = 0
    for root in range(len(path)):
        while not state.stuck[root]:
            if not depth:
                path[0], place[root], depth = root, 0, 1
            p = lists.proposer[state.limit[path[depth - 1]]]
            state.sought[p] = entry = _next_taker(
                lists, state.limit, p, max(state.sought[p], state.at[p] + 1)
            )
            if entry == lists.start[p + 1] or state.stuck[lists.receiver[entry]]:
                for k in range(depth):
                    state.stuck[path[k]] = True
                depth = 0
                break
            taker = lists.receiver[entry]
            if place[taker] < 0:
                path[depth], place[taker] = taker, depth
                depth += 1
            else:
                cycle = path[place[taker] : depth]
                depth -= len(cycle)
                arcs = _apply(lists, state, found, cycle, rotations, moves, arcs)
                rotations, moves = rotations + 1, moves + len(cycle)
                for receiver in cycle:
                    place[receiver] = -1
    return moves, arcs


@subroutine
def _apply(
    lists: Lists, state: State, found: Rotations, cycle: Array, number: int, moves: int, arcs: int
) -> int:
    """Apply and record the rotation on a cycle of receivers. Return the new number of pairs in the order.

    It comes after the last rotation of each of these receivers. It also comes after each rotation that has
    made a receiver too good for one of its proposers, who now goes past that receiver.
    """
    for k in range(len(cycle)):
        p = lists.proposer[state.limit[cycle[k]]]
        old, new = state.at[p], state.sought[p]
        for entry in range(old, new):
            slot = lists.slot[entry]
            earlier = state.last[cycle[k]] if entry == old else state.passed[slot] if slot >= 0 else -1
            if earlier >= 0:
                found.lower[arcs], found.upper[arcs], arcs = earlier, number, arcs + 1
        state.at[p], state.held[lists.slot[old]], state.held[lists.slot[new]] = new, False, True
        found.goes[old], found.comes[new], found.broken[moves + k] = number, number, old
    for receiver in cycle:
        state.last[receiver] = number
        while not state.held[state.limit[receiver]]:
            state.passed[state.limit[receiver]] = number
            state.limit[receiver] -= 1
    return arcs
