"""Stability by its definition, and a search for all stable matchings that knows nothing of rotations."""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import Any

from ..support.errors import brief
from .market import Market

Pair = tuple[Any, Any]
Choices = list[int]  # each proposer's place in his or her list. The end of the list means no partner.
Stage = tuple[Choices, dict[Any, list[int]], dict[Any, int]]  # with each receiver's partners and best refusal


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
        choices, held, _ = self.stage(self.choices(pairs))
        for p, name in enumerate(self.names):
            for r in self.lists[p][: choices[p]]:
                if len(held[r]) < self.capacity[r] or any(self.rank[r][p] < self.rank[r][q] for q in held[r]):
                    yield f"{brief(name)} and {brief(r)} would both rather be together", (name, r)

    def stable(self, least: Choices | None, most: Choices | None) -> Iterator[Choices]:
        """List the stable matchings between two limits, which are None for all of them.

        From each, send one proposer further down his or her list while all earlier proposers stay. So each
        matching is met once. If the others then settle with a place empty that someone has been refused, no
        further refusal can fill it.
        """
        most = most or list(map(len, self.lists))
        least = least or [0] * len(most)
        stack = [(self.settled(self.stage(least), list(self.rank), 0) or least, 0)]
        while stack:
            choices, first = stack.pop()
            if not any(self.faults(self.pairs(choices))):
                yield choices
                _, held, refused = self.stage(choices)
                for p in (p for p in range(first, len(most)) if choices[p] < most[p]):
                    stricter, r = refused.copy(), self.lists[p][choices[p]]
                    stricter[r] = self.rank[r][p]
                    further = self.settled((choices.copy(), held.copy(), stricter), [r], p)
                    if further and all(map(int.__le__, further, most)):
                        stack.append((further, p))

    def stage(self, choices: Choices) -> Stage:
        held, refused = {r: list[int]() for r in self.rank}, {r: len(own) for r, own in self.rank.items()}
        for p, (own, k) in enumerate(zip(self.lists, choices)):
            for r in own[:k]:
                refused[r] = min(refused[r], self.rank[r][p])
            if k < len(own):
                held[own[k]].append(p)
        return choices.copy(), held, refused

    def settled(self, stage: Stage, waiting: list[Any], first: int) -> Choices | None:
        """Let the ``waiting`` receivers send on those who have no room, or are no better than one refused.

        Give None if that moves a proposer before ``first``.
        """
        choices, held, refused = stage
        for r in waiting:
            own = held[r] = sorted(held[r], key=self.rank[r].__getitem__)
            while own and (len(own) > self.capacity[r] or self.rank[r][own[-1]] >= refused[r]):
                if (p := own.pop()) < first:
                    return None
                refused[r], choices[p] = min(refused[r], self.rank[r][p]), choices[p] + 1
                if choices[p] < len(self.lists[p]):
                    waiting.append(following := self.lists[p][choices[p]])
                    held[following] = [*held[following], p]
        return choices
