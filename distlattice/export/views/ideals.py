"""The view of the ideals of an order."""

from collections.abc import Iterable
from typing import Any

from ...birkhoff.ideal_lattice import IdealEngine
from ..names import braced, names
from .view import FEW, SHORT, View


class IdealView(View, shows=(IdealEngine,)):
    noun, nouns, headings = "ideal", "ideals", "node"

    def node_texts(self, engine: IdealEngine, elements: list[Any], choice: str) -> list[str]:
        """Show an ideal's members, or in a large diagram its maximal ones, which determine it."""
        place = engine.position
        if choice == "sets" or (choice == "auto" and len(elements) <= FEW):
            sets = _listed(engine.sites, [sorted(map(place.__getitem__, x)) for x in elements], "{")
            if choice == "sets" or max(text.count("\n") for text in sets) < SHORT:
                return sets
        above = engine.dag().succ
        tops = [sorted(place[v] for v in x if x.isdisjoint(above[v])) for x in elements]
        return _listed(engine.sites, tops, "↓{")


def _listed(sites: Iterable[Any], sets: list[list[int]], opening: str) -> list[str]:
    """Write each set of places with the names of those sites, in quotes if two sets would read alike."""

    def texts(members: list[str]) -> list[str]:
        return [braced([members[i] for i in chosen], opening) for chosen in sets]

    plain = texts(members := names(sites))
    distinct = len({text.replace("\n", " ") for text in plain}) == len(plain)  # a name may hold a comma
    return plain if distinct else texts(list(map(repr, members)))
