"""DOT, as text or for pydot. Ids are synthetic and labels are quoted here, because pydot mangles names."""

from collections.abc import Iterable, Iterator
from functools import cache, wraps
from inspect import signature
from typing import TYPE_CHECKING, Any

from ..support.collector import uncollected
from ..support.limits import MAX_NODES, Size, amount
from ..support.nesting import handling_names
from . import labels, posets
from .colours import EDGES, MARKS
from .names import name, printable

if TYPE_CHECKING:
    import pydot

Statement = tuple[str, tuple[str, ...], dict[str, Any]]  # its kind, the ids of its nodes, and its attributes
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
    statements = _statements(**locals())

    import pydot

    dot = pydot.Dot("hasse", graph_type="digraph")
    for kind, ids, style in statements:
        if kind == "graph":
            dot.get_attributes().update(style)
        elif kind == "rank":
            rank = pydot.Subgraph(**style)
            for node in ids:
                rank.add_node(pydot.Node(node))
            dot.add_subgraph(rank)
        elif kind == "edge":
            dot.add_edge(pydot.Edge(ids[0], ids[1], **style))
        else:
            dot.add_node(pydot.Node(ids[0], **style))
    return dot


@uncollected()
@wraps(to_pydot, assigned=())
def text(obj: Any, **options: Any) -> str:
    """Write what ``to_pydot`` would print, with its options. pydot's own writing takes ten times as long."""
    arguments = signature(to_pydot).bind(obj, **options)
    arguments.apply_defaults()
    lines = ["digraph hasse {"]
    for kind, ids, style in _statements(**arguments.arguments):
        settings = [f"{key}={value}" for key, value in style.items()]
        if kind == "graph":
            lines += [f"{setting};" for setting in settings]
        elif kind == "rank":
            lines += ["subgraph {", *(f"{line};" for line in [*settings, *ids]), "}"]
        else:
            lines.append(f"{' -> '.join(ids)} [{', '.join(settings)}];" if style else f"{' -> '.join(ids)};")
    return "\n".join([*lines, "}\n"])


def _statements(
    obj: Any,
    title: str | None,
    irreducibles: str | None,
    interval: Any,
    path: Iterable[Any] | None,
    color_edges: bool,
    max_nodes: Size,
    max_memory: Size | None,
    nodes: str,
    node_labels: labels.OwnLabels | None,
    edge_labels: bool,
) -> Iterator[Statement]:
    """Yield the statements of the graph. The nodes called "node" and "edge" set defaults."""
    labels.check_choice(nodes, labels.TEXTS)
    poset = posets.build(obj, amount(max_nodes, "max_nodes"), irreducibles, interval, path, max_memory)
    texts, own = labels.of_nodes(obj, poset, nodes), labels.own(poset, node_labels)
    colours = poset.site_colours(obj, EDGES) if color_edges else {}
    added = labels.of_edges(poset) if edge_labels else []
    yield "graph", (), {"rankdir": "BT"}
    if title:
        yield "graph", (), {"label": quoted(printable(str(title))), "labelloc": "t"}
    shape = {"shape": "point", "width": 0.1} if nodes == "dots" else {"shape": "box", "style": "rounded"}
    yield "node", ("node",), {**shape, "fontname": "Helvetica"}
    yield "node", ("edge",), {"arrowhead": "none"}
    for i, label in enumerate(texts):
        style: dict[str, Any] = {"label": quoted(label)}
        if i in own:
            style["xlabel" if nodes == "dots" else "label"] = quoted(own[i])
        for mark in (mark for mark in MARKS if i in poset.marked.get(mark, ())):
            colour = quoted(MARKS[mark])
            filled = {"style": quoted("rounded,filled"), "fillcolor": colour}
            style |= filled if mark == "interval" else {"color": colour, "penwidth": 3}
        yield "node", (f"n{i}",), style
    for row in poset.rows():
        yield "rank", tuple(f"n{i}" for i in row), {"rank": "same"}
    tooltip = cache(lambda site: quoted(name(site)))
    for i, ((lower, upper), site) in enumerate(zip(poset.edges, poset.sites)):
        style = {} if site is None else {"tooltip": tooltip(site)}
        if added:
            style |= {"label": quoted(added[i]), "fontname": "Helvetica"}
        if colours and site in colours:
            style["color"] = quoted(colours[site])
        if (lower, upper) in poset.steps:
            style |= {"color": quoted(MARKS["path"]), "penwidth": 3}
        yield "edge", (f"n{lower}", f"n{upper}"), style


def quoted(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities in a label, and no string of over 16,384 bytes."""
    parts = (text[at : at + PART].translate(ESCAPES) for at in range(0, len(text) or 1, PART))
    return " + ".join(f'"{part}"' for part in parts)
