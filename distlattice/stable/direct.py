"""Stability by its definition, and a search for all stable matchings that knows nothing of rotations."""

from collections.abc import Iterable, Iterator

from .market import Market

Choices = list[int]  # each proposer's place in his or her list. The end of the list means no partner.


class Definition:
    """A market in plain lists, with only the pairs that list each other."""

    def __init__(self, market: Market) -> None:
        self.capacity = market.capacity.tolist()
        self.rank = [{p: k for k, p in enumerate(own)} for own in market.receivers.lists()]
        self.lists = [[r for r in own if p in self.rank[r]] for p, own in enumerate(market.proposers.lists())]

    def choices(self, pairs: Iterable[tuple[int, int]]) -> Choices:
        partner = dict(pairs)
        return [own.index(partner[p]) if p in partner else len(own) for p, own in enumerate(self.lists)]

    def pairs(self, choices: Choices) -> list[tuple[int, int]]:
        return [(p, own[k]) for p, (own, k) in enumerate(zip(self.lists, choices)) if k < len(own)]

    def partners(self, choices: Choices) -> list[list[int]]:
        """List the partners of each receiver."""
        held: list[list[int]] = [[] for _ in self.capacity]
        for p, r in self.pairs(choices):
            held[r].append(p)
        return held

    def blocking(self, choices: Choices) -> Iterator[tuple[int, int]]:
        """List the pairs in which each would rather have the other than what the matching gives."""
        held = self.partners(choices)
        for p, (own, k) in enumerate(zip(self.lists, choices)):
            for r in own[:k]:
                if len(held[r]) < self.capacity[r] or any(self.rank[r][p] < self.rank[r][q] for q in held[r]):
                    yield p, r

    def stable(self, least: Choices | None, most: Choices | None) -> Iterator[Choices]:
        """List the stable matchings between two limits, which are None for all of them.

        From each, send one proposer further down his or her list while all earlier proposers stay. So each
        matching is met once. If the others then settle with a place empty that someone has been refused, no
        further refusal can fill it.
        """
        most = most or list(map(len, self.lists))
        stack = [(self.settled(least or [0] * len(most)), 0)]
        while stack:
            choices, first = stack.pop()
            if not any(self.blocking(choices)):
                yield choices
                for p in range(first, len(most)):
                    if choices[p] < most[p]:
                        further = self.settled([*choices[:p], choices[p] + 1, *choices[p + 1 :]])
                        if further[:p] == choices[:p] and all(map(int.__le__, further, most)):
                            stack.append((further, p))

    def settled(self, choices: Choices) -> Choices:
        """Send on each proposer whose receiver has no room, or has refused a better one."""
        refused = list(map(len, self.rank))  # the best rank that each receiver has refused
        for p, (own, k) in enumerate(zip(self.lists, choices)):
            for r in own[:k]:
                refused[r] = min(refused[r], self.rank[r][p])
        choices, held = choices.copy(), self.partners(choices)
        waiting = list(range(len(held)))
        for r in waiting:
            held[r].sort(key=self.rank[r].__getitem__)
            while held[r] and (len(held[r]) > self.capacity[r] or self.rank[r][held[r][-1]] > refused[r]):
                p = held[r].pop()
                refused[r], choices[p] = min(refused[r], self.rank[r][p]), choices[p] + 1
                if choices[p] < len(self.lists[p]):
                    held[following := self.lists[p][choices[p]]].append(p)
                    waiting.append(following)
        return choices
