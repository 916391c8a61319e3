"""DOT through pydot. Ids are synthetic and labels are quoted here, because pydot mangles names."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..support.collector import uncollected
from ..support.limits import MAX_NODES, Size, amount
from ..support.nesting import handling_names
from . import labels, posets
from .colours import EDGES, MARKS
from .names import name, printable

if TYPE_CHECKING:
    import pydot

ESCAPES = str.maketrans({"\\": "\\\\", "&": "&amp;", '"': "&quot;", "\n": "\\n"})
PART = 2500  # characters, each of at most 6 bytes


@uncollected()
@handling_names()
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
    nodes: str = "words",
    node_labels: labels.OwnLabels | None = None,
    edge_labels: bool = False,
) -> "pydot.Dot":
    """Build a Hasse diagram for Graphviz, with the bottom at the bottom and one rank a row.

    Parameters
    ----------
    obj : DistributiveLattice or networkx.DiGraph
        A lattice, or any DAG.
    title, irreducibles, interval, path, color_edges, max_nodes, max_memory : optional
        As for ``write``.
    nodes, node_labels, edge_labels : optional
        Likewise, but a lattice's nodes are words by default, and they cannot be pictures.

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

    labels.check_choice(nodes, labels.TEXTS)
    poset = posets.build(obj, amount(max_nodes, "max_nodes"), irreducibles, interval, path, max_memory)
    texts, own = labels.of_nodes(obj, poset, nodes), labels.own(poset, node_labels)
    colours = poset.site_colours(obj, EDGES) if color_edges else {}
    added = labels.of_edges(poset) if edge_labels else []
    dot = pydot.Dot("hasse", graph_type="digraph", rankdir="BT")
    if title:
        dot.set("label", quoted(printable(str(title))))
        dot.set("labelloc", "t")
    shape = {"shape": "point", "width": 0.1} if nodes == "dots" else {"shape": "box", "style": "rounded"}
    dot.set_node_defaults(**shape, fontname="Helvetica")
    dot.set_edge_defaults(arrowhead="none")
    for i, label in enumerate(texts):
        style: dict[str, Any] = {"label": quoted(label)}
        if i in own:
            style["xlabel" if nodes == "dots" else "label"] = quoted(own[i])
        for mark in (mark for mark in MARKS if i in poset.marked.get(mark, ())):
            colour = quoted(MARKS[mark])
            filled = {"style": quoted("rounded,filled"), "fillcolor": colour}
            style |= filled if mark == "interval" else {"color": colour, "penwidth": 3}
        dot.add_node(pydot.Node(f"n{i}", **style))
    for row in poset.rows():
        rank = pydot.Subgraph(rank="same")
        for i in row:
            rank.add_node(pydot.Node(f"n{i}"))
        dot.add_subgraph(rank)
    for i, ((lower, upper), site) in enumerate(zip(poset.edges, poset.sites)):
        style = {} if site is None else {"tooltip": quoted(name(site))}
        if added:
            style |= {"label": quoted(added[i]), "fontname": "Helvetica"}
        if colours and site in colours:
            style["color"] = quoted(colours[site])
        if (lower, upper) in poset.steps:
            style |= {"color": quoted(MARKS["path"]), "penwidth": 3}
        dot.add_edge(pydot.Edge(f"n{lower}", f"n{upper}", **style))
    return dot


def quoted(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities in a label, and no string of over 16,384 bytes."""
    parts = (text[at : at + PART].translate(ESCAPES) for at in range(0, len(text) or 1, PART))
    return " + ".join(f'"{part}"' for part in parts)
