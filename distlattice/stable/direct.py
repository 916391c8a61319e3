"""Stability by its definition, and a search for all stable matchings that knows nothing of rotations."""

from bisect import insort
from collections import Counter
from collections.abc import Collection, Iterator
from math import inf
from typing import Any

from ..support.errors import brief
from .market import Market, Side

Pair = tuple[Any, Any]
Choices = list[int]  # each proposer's place in his or her list. The end of the list means no partner.
Stage = tuple[Choices, dict[Any, list[int]], dict[Any, int]]  # with each receiver's partners and best refusal


def shortlisted(market: Market) -> Market:
    """Cut every list after the worst partner that a stable matching can give its owner.

    What remains are Gusfield and Irving's GS-lists, which have the same stable matchings.
    """
    single = dict.fromkeys(market.proposers, 1)
    proposers = _cut(market.receivers, market.capacities, market.proposers, single)
    receivers = _cut(market.proposers, single, market.receivers, market.capacities)
    return Market(proposers, receivers, market.capacities)


def _cut(askers: Side, wanted: dict[Any, int], asked: Side, room: dict[Any, int]) -> Side:
    """Run deferred acceptance, and cut the list of each who was asked and is full after the worst offer held.

    To have anyone worse would mean to lack one of those offers, whose maker would block.
    """
    rank = {name: {asker: k for k, asker in enumerate(own)} for name, own in asked.items()}
    held = {name: list[int]() for name in asked}  # ranks, the best first
    untried = {asker: iter(own) for asker, own in askers.items()}
    free = [asker for asker, own in askers.items() for _ in own[: wanted[asker]]]  # once for each place
    while free:
        asker = free.pop()
        for name in untried[asker]:
            if asker in rank[name]:
                insort(held[name], rank[name][asker])
                if len(held[name]) > room[name]:
                    free.append(asked[name][held[name].pop()])
                break
    return {
        name: own[: max(held[name], default=-1) + 1] if len(held[name]) == room[name] else own
        for name, own in asked.items()
    }


class Definition:
    """A market with only the pairs that list each other. Proposers go by number, and receivers by name."""

    def __init__(self, market: Market) -> None:
        self.names, self.capacity = list(market.proposers), market.capacities
        number = {name: p for p, name in enumerate(self.names)}
        self.rank = {
            r: {number[name]: k for k, name in enumerate(own)} for r, own in market.receivers.items()
        }
        self.lists = [
            [r for r in own if p in self.rank[r]] for p, own in enumerate(market.proposers.values())
        ]

    def choices(self, pairs: Collection[Pair]) -> Choices:
        partner = dict(pairs)
        return [own.index(partner[p]) if p in partner else len(own) for p, own in zip(self.names, self.lists)]

    def pairs(self, choices: Choices) -> list[Pair]:
        return [(name, own[k]) for name, own, k in zip(self.names, self.lists, choices) if k < len(own)]

    def faults(self, pairs: Collection[Pair]) -> Iterator[tuple[str, tuple[Any, ...]]]:
        """Say why some pairs are no stable matching, each time with the names at fault."""
        options = dict(zip(self.names, self.lists))
        for p, r in (pair for pair in pairs if pair[1] not in options[pair[0]]):
            yield f"{brief(p)} and {brief(r)} do not both list the other", (p, r)
        for side, most in enumerate([dict.fromkeys(self.names, 1), self.capacity]):
            for name, times in Counter(pair[side] for pair in pairs).items():
                if times > most[name]:
                    yield f"{brief(name)} has room for {most[name]:,}, and is given {times:,}", (name,)
        for p, r in self.blocking(self.stage(self.choices(pairs))):
            yield f"{brief(p)} and {brief(r)} would both rather be together", (p, r)

    def blocking(self, stage: Stage) -> Iterator[Pair]:
        """List the pairs that would both rather be together."""
        choices, held, _ = stage
        worst = {  # the rank that a receiver would give up
            r: max(map(rank.__getitem__, held[r]), default=-1) if len(held[r]) >= self.capacity[r] else inf
            for r, rank in self.rank.items()
        }
        for p, name in enumerate(self.names):
            yield from ((name, r) for r in self.lists[p][: choices[p]] if self.rank[r][p] < worst[r])

    def stable(self, least: Choices | None, most: Choices | None) -> Iterator[Choices]:
        """List the stable matchings of a ``shortlisted`` market between two limits, or None for all of them.

        In the first of all each proposer has the first on his or her list, and in the last the last. From
        each, send one proposer further down while all earlier proposers stay. So each matching is met once.
        If the others then settle with a place empty that someone has been refused, no further refusal can
        fill it.
        """
        most = most or [max(len(own) - 1, 0) for own in self.lists]
        stack = [(least or [0] * len(most), 0)]
        while stack:
            choices, first = stack.pop()
            stage = self.stage(choices)
            if any(self.blocking(stage)):
                continue
            yield choices
            for p in range(first, len(most)):
                if choices[p] < most[p] and (further := self.sent_on(p, stage, most)):
                    stack.append((further, p))

    def stage(self, choices: Choices) -> Stage:
        held, refused = {r: list[int]() for r in self.rank}, {r: len(own) for r, own in self.rank.items()}
        for p, (own, k) in enumerate(zip(self.lists, choices)):
            for r in own[:k]:
                refused[r] = min(refused[r], self.rank[r][p])
            if k < len(own):
                held[own[k]].append(p)
        return choices, held, refused

    def sent_on(self, first: int, stage: Stage, most: Choices) -> Choices | None:
        """Send the proposer ``first`` down his or her list, and give the choices at which all settle.

        A receiver sends on those who have no room, or are no better than one who was refused. Give None if
        that moves an earlier proposer, or anyone past ``most``.
        """
        choices, held, refused = stage[0].copy(), stage[1].copy(), stage[2].copy()
        left = self.lists[first][choices[first]]
        refused[left] = self.rank[left][first]
        waiting = [left]
        for r in waiting:
            rank = self.rank[r]
            own = held[r] = sorted(held[r], key=rank.__getitem__)
            while own and (len(own) > self.capacity[r] or rank[own[-1]] >= refused[r]):
                p = own.pop()
                if p < first or choices[p] >= most[p]:
                    return None
                refused[r] = min(refused[r], rank[p])
                choices[p] += 1
                following = self.lists[p][choices[p]]
                held[following] = [*held[following], p]
                waiting.append(following)
        return choices
