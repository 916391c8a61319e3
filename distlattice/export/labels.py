"""The texts on the nodes and edges of a Hasse diagram: an order's own names, words, or the user's labels."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..birkhoff.ideal_lattice import IdealEngine
from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..support.errors import DistLatticeError, brief
from .names import name, names, printable
from .posets import Poset

TEXTS = ("auto", "sets", "maximal", "words", "dots")
LINE = 22  # characters, past which a set goes on in the next line
FEW, SHORT = 64, 5  # ideals that can be shown in full, and the lines of each

OwnLabels = Mapping[Any, Any] | Callable[[Any], Any]


def check_choice(nodes: str, choices: tuple[str, ...]) -> None:
    if nodes not in choices:
        raise DistLatticeError(f"nodes is one of {', '.join(choices)}, not {brief(nodes)}")


def of_nodes(obj: Any, poset: Poset, choice: str) -> list[str]:
    """By default an ideal shows its members, or in a large diagram the maximal ones, which determine it."""
    if choice not in ("auto", "sets", "maximal"):
        return poset.labels
    engine = engine_of(obj) if isinstance(obj, DistributiveLattice) else None
    if not isinstance(engine, IdealEngine):
        if choice != "auto":
            raise DistLatticeError("only an IdealLattice has sets for its nodes")
        return poset.labels
    place = engine.position
    if choice == "sets" or (choice == "auto" and len(poset.nodes) <= FEW):
        sets = _listed(obj.sites, [sorted(map(place.__getitem__, x)) for x in poset.nodes], "{")
        if choice == "sets" or max(text.count("\n") for text in sets) < SHORT:
            return sets
    above = engine.dag().succ
    tops = [[place[v] for v in x if x.isdisjoint(above[v])] for x in poset.nodes]
    return _listed(obj.sites, list(map(sorted, tops)), "↓{")


def _listed(sites: Iterable[Any], sets: list[list[int]], opening: str) -> list[str]:
    def texts(members: list[str]) -> list[str]:
        return [_wrapped([members[i] for i in chosen], opening) if chosen else "{}" for chosen in sets]

    plain = texts(members := names(sites))
    distinct = len({text.replace("\n", " ") for text in plain}) == len(plain)  # a name may hold a comma
    return plain if distinct else texts(list(map(repr, members)))


def _wrapped(members: list[str], opening: str) -> str:
    lines = [opening + members[0]]
    for member in members[1:]:
        lines[-1] += ","
        if len(lines[-1]) + len(member) + 2 <= LINE:
            lines[-1] += " " + member
        else:
            lines.append(member)
    return "\n".join(lines) + "}"


def own(poset: Poset, labels: OwnLabels | None) -> dict[int, str]:
    """The user's labels, by the numbers of their nodes. A mapping's key is a node, or its word or name."""
    if labels is None:
        return {}
    if isinstance(labels, Mapping):
        number: dict[Any, int] = {text: i for i, text in enumerate(poset.labels)}
        number |= {node: i for i, node in enumerate(poset.nodes)}
        for key in (key for key in labels if key not in number):
            raise DistLatticeError(f"there is a label for {brief(key)}, which is not a node of the diagram")
        found = {number[key]: label for key, label in labels.items()}
    elif callable(labels):
        found = dict(enumerate(map(labels, poset.nodes)))
    else:
        raise DistLatticeError(f"node_labels is a mapping or a function of a node, not {brief(labels)}")
    return {i: printable(str(label)) for i, label in found.items() if label is not None}


def of_edges(poset: Poset) -> list[str]:
    """What each edge adds to an ideal, or where it flips."""
    if any(site is None for site in poset.sites):
        raise DistLatticeError(
            "edge_labels needs a lattice, or a graph whose edges have the attribute 'site'"
        )
    return list(map(name, poset.sites))
