"""Stability by its definition, and a search for all stable matchings that knows nothing of rotations."""

from collections.abc import Iterable, Iterator

from .market import Market

Choices = list[int]  # each proposer's place in his or her list. The end of the list means no partner.
Stage = tuple[Choices, list[list[int]], list[int]]  # with each receiver's partners, and its best refused rank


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
        least = least or [0] * len(most)
        stack = [(self.settled(self.stage(least), list(range(len(self.rank))), 0) or least, 0)]
        while stack:
            choices, first = stack.pop()
            if not any(self.blocking(choices)):
                yield choices
                _, held, refused = self.stage(choices)
                for p in (p for p in range(first, len(most)) if choices[p] < most[p]):
                    stricter, r = refused.copy(), self.lists[p][choices[p]]
                    stricter[r] = self.rank[r][p]
                    further = self.settled((choices.copy(), held.copy(), stricter), [r], p)
                    if further and all(map(int.__le__, further, most)):
                        stack.append((further, p))

    def stage(self, choices: Choices) -> Stage:
        refused = list(map(len, self.rank))
        for p, (own, k) in enumerate(zip(self.lists, choices)):
            for r in own[:k]:
                refused[r] = min(refused[r], self.rank[r][p])
        return choices.copy(), self.partners(choices), refused

    def settled(self, stage: Stage, waiting: list[int], first: int) -> Choices | None:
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
