"""DOT through pydot. Ids are synthetic and labels are quoted here, because pydot mangles names."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..support.collector import uncollected
from ..support.limits import MAX_NODES, Size, amount
from . import posets
from .names import name, printable

if TYPE_CHECKING:
    import pydot

ESCAPES = str.maketrans({"\\": "\\\\", "&": "&amp;", '"': "&quot;", "\n": "\\n"})
PART = 2500  # characters, each of at most 6 bytes


@uncollected()
def to_pydot(
    obj: Any,
    *,
    title: str | None = None,
    irreducibles: str | None = None,
    interval: Any = None,
    path: Iterable[Any] | None = None,
    color_edges: bool = False,
    max_nodes: Size = MAX_NODES,
    max_memory: Size | None = None,
) -> "pydot.Dot":
    """Build a Hasse diagram for Graphviz, with the bottom at the bottom and one rank a row.

    Parameters
    ----------
    obj : DistributiveLattice or networkx.DiGraph
        A lattice, or any DAG.
    title, irreducibles, interval, path, color_edges, max_nodes, max_memory : optional
        As for ``write``.

    Returns
    -------
    pydot.Dot
        The nodes have the ids n0, n1 and so on, and their names as labels.

    Raises
    ------
    LimitError
        If there are more than ``max_nodes`` nodes, or they need more than ``max_memory``.

    Examples
    --------
    >>> import distlattice as dl
    >>> dot = to_pydot(dl.TilingLattice(dl.rectangle(2, 3)))
    >>> [(edge.get_source(), edge.get_destination()) for edge in dot.get_edges()]
    [('n0', 'n1'), ('n1', 'n2')]
    """
    import pydot

    poset = posets.build(
        obj, amount(max_nodes, "max_nodes"), irreducibles, interval, path, color_edges, max_memory
    )
    dot = pydot.Dot("hasse", graph_type="digraph", rankdir="BT")
    if title:
        dot.set("label", quoted(printable(str(title))))
        dot.set("labelloc", "t")
    dot.set_node_defaults(shape="box", style="rounded", fontname="Helvetica")
    dot.set_edge_defaults(arrowhead="none")
    for i, label in enumerate(poset.labels):
        style: dict[str, Any] = {}
        for mark in (mark for mark in posets.MARKS if i in poset.marked.get(mark, ())):
            colour = quoted(posets.MARKS[mark])
            filled = {"style": quoted("rounded,filled"), "fillcolor": colour}
            style |= filled if mark == "interval" else {"color": colour, "penwidth": 3}
        dot.add_node(pydot.Node(f"n{i}", label=quoted(label), **style))
    for row in poset.rows():
        rank = pydot.Subgraph(rank="same")
        for i in row:
            rank.add_node(pydot.Node(f"n{i}"))
        dot.add_subgraph(rank)
    for (lower, upper), site in zip(poset.edges, poset.sites):
        style = {} if site is None else {"tooltip": quoted(name(site))}
        if poset.colours and site in poset.colours:
            style["color"] = quoted(poset.colours[site])
        if (lower, upper) in poset.steps:
            style |= {"color": quoted(posets.MARKS["path"]), "penwidth": 3}
        dot.add_edge(pydot.Edge(f"n{lower}", f"n{upper}", **style))
    return dot


def quoted(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities in a label, and no string of over 16,384 bytes."""
    parts = (text[at : at + PART].translate(ESCAPES) for at in range(0, len(text) or 1, PART))
    return " + ".join(f'"{part}"' for part in parts)
