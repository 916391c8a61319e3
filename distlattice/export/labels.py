"""The texts on the nodes and edges of a Hasse diagram: an order's own names, words, or the user's labels."""

from collections.abc import Callable, Mapping
from typing import Any

from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..support.errors import DistLatticeError, brief
from .names import name, printable
from .posets import Poset
from .views import view_of

TEXTS = ("auto", "sets", "maximal", "words", "dots")

OwnLabels = Mapping[Any, Any] | Callable[[Any], Any]


def check_choice(nodes: str, choices: tuple[str, ...]) -> None:
    if nodes not in choices:
        raise DistLatticeError(f"nodes is one of {', '.join(choices)}, not {brief(nodes)}")


def of_nodes(obj: Any, poset: Poset, choice: str) -> list[str]:
    """Give each node's text: what the view of a lattice chooses, and else its word or its name."""
    texts = None
    if isinstance(obj, DistributiveLattice) and choice in ("auto", "sets", "maximal"):
        texts = view_of(engine_of(obj)).node_texts(engine_of(obj), poset.nodes, choice)
    if texts is None and choice in ("sets", "maximal"):
        owner = "a lattice" if choice == "sets" else "an IdealLattice"
        raise DistLatticeError(f"nodes={choice!r} is for {owner}")
    return texts or poset.labels


def own(poset: Poset, labels: OwnLabels | None) -> dict[int, str]:
    """Give the user's labels by the numbers of their nodes. A mapping's key is a node, a word or a name."""
    if labels is None:
        return {}
    if isinstance(labels, Mapping):
        number: dict[Any, int] = {text: i for i, text in enumerate(poset.labels)}
        number |= {node: i for i, node in enumerate(poset.nodes)}
        if strays := [brief(key) for key in labels if key not in number]:
            raise DistLatticeError(
                f"there is a label for {strays[0]}, which is not a node of the Hasse diagram"
            )
        found = {number[key]: label for key, label in labels.items()}
    elif callable(labels):
        found = dict(enumerate(map(labels, poset.nodes)))
    else:
        raise DistLatticeError(f"node_labels is a mapping or a function of a node, not {brief(labels)}")
    return {i: printable(str(label)) for i, label in found.items() if label is not None}


def of_edges(poset: Poset) -> list[str]:
    """Name the site of each edge, which for ideals is the member that it adds."""
    if any(site is None for site in poset.sites):
        raise DistLatticeError(
            "edge_labels needs a lattice, or a graph whose edges have the attribute 'site'"
        )
    return list(map(name, poset.sites))
