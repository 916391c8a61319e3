"""Where the nodes and edges of a ranked DAG lie. Graphviz orders each row, and then the rows are centred."""

import subprocess
import sys
from typing import NamedTuple

import networkx as nx
import numpy as np

from ...support import timings
from ...support.errors import over_limit
from ...support.jit import Array
from ...support.stopping import unwinding
from ...support.work import Budget, Cost
from ..posets import Poset
from . import additive

IN_PROCESS = 400  # edges. Graphviz does not hear Ctrl-C, so a larger layout gets a process of its own.
PATIENCE = 6  # predicted seconds of Graphviz, past which the rows are ordered by barycentres
SLOPE = 0.5  # of a usual edge, at least
PROGRAM = """
import sys, pygraphviz
print(pygraphviz.AGraph(string=sys.stdin.read()).draw(format="plain", prog="dot").decode(), end="")
"""


class Layout(NamedTuple):
    width: float
    height: float
    centres: Array
    bends: dict[tuple[int, int], Array]  # the course of each edge that skips a rank

    def course(self, edge: tuple[int, int], reach: Array) -> Array:
        """Give the points of an edge. ``reach`` is how far from each node's centre its edges end."""
        ends, half = self.centres[list(edge)], reach[list(edge)]
        if edge in self.bends:
            return self.bends[edge] if half.any() else np.concatenate([ends[:1], self.bends[edge], ends[1:]])
        return np.asarray(ends + np.array([(0, -half[0]), (0, half[1])]))


def lay_out(
    poset: Poset, sizes: Array, gaps: tuple[float, float], max_nodes: int, method: str = "ranks"
) -> Layout:
    """Place nodes whose widths and heights are ``sizes``, with ``gaps`` between the nodes and the rows.

    With the method "ports" it is as with "ranks", but each edge joins the middles of a top and a bottom side.
    """
    if not poset.nodes:
        return Layout(0, 0, np.empty((0, 2)), {})
    if method == "additive":
        x = additive.places(poset) * (sizes[:, 0].max() + gaps[0])
        return _in_rows(poset, x, sizes, gaps[1], even=True)
    spans = [poset.ranks[upper] - poset.ranks[lower] for lower, upper in poset.edges]
    if sum(spans) > 8 * max_nodes:  # Graphviz makes a node wherever an edge passes a rank
        size = f"the edges span {sum(spans):,} ranks in all, which counts as {-(-sum(spans) // 8):,} nodes"
        raise over_limit(size, max_nodes, "max_nodes")
    cost = Cost("Graphviz's layout", seconds=timings.GRAPHVIZ_SPAN_SQUARED * sum(spans) ** 2)
    graded = max(spans, default=1) == 1  # only Graphviz can lead an edge round the nodes of a rank
    if graded and cost.seconds > PATIENCE:
        x = by_barycentres(poset).centres[:, 0]
    else:
        drawn = _by_graphviz(poset, sizes, gaps, spans, cost, method == "ports")
        if not graded:
            return drawn
        x = drawn.centres[:, 0]
    return _in_rows(poset, _centred(poset, x, sizes[:, 0] + gaps[0]), sizes, gaps[1])


def _by_graphviz(
    poset: Poset, sizes: Array, gaps: tuple[float, float], spans: list[int], cost: Cost, ports: bool
) -> Layout:
    effort = "" if sum(spans) <= IN_PROCESS else "nslimit=1; mclimit=0.5;"
    splines = "true" if max(spans, default=1) > 1 else "false"
    lines = [
        f"digraph {{ rankdir=BT; splines={splines}; {effort}",
        f"nodesep={gaps[0] / 72:f}; ranksep={gaps[1] / 72:f};",
        'node [shape=box, fixedsize=true, label=""]; edge [dir=none];',
        "edge [tailport=n, headport=s];" * ports,
        *(f"{i} [width={width:f}, height={height:f}];" for i, (width, height) in enumerate(sizes / 72)),
        *(f"{{ rank=same; {'; '.join(map(str, row))} }}" for row in poset.rows()),
        *(f"{lower} -> {upper};" for lower, upper in poset.edges),
        "}",
    ]
    with Budget(0).spent_on(cost):
        records = [line.split() for line in _graphviz("\n".join(lines), bool(effort)).splitlines()]
    width, height = (72 * float(value) for value in records[0][2:4])
    centres, bends = np.empty((len(sizes), 2)), {}
    for kind, *fields in records:
        if kind == "node":
            centres[int(fields[0])] = 72 * float(fields[1]), height - 72 * float(fields[2])
        elif kind == "edge" and poset.ranks[int(fields[1])] > poset.ranks[int(fields[0])] + 1:
            controls = np.array(fields[3 : 3 + 2 * int(fields[2])], float).reshape(-1, 2)
            bends[int(fields[0]), int(fields[1])] = _curve(controls * (72, -72) + (0, height))
    return Layout(width, height, centres, bends)


def _centred(poset: Poset, x: Array, room: Array) -> Array:
    """Centre each connected part on its own axis and spread its short rows, in the order that they have."""
    graph, ranks, left, placed = nx.empty_graph(len(x)), np.array(poset.ranks), 0.0, np.empty(len(x))
    graph.add_edges_from(poset.edges)
    for part in sorted((np.array(list(part)) for part in nx.connected_components(graph)), key=min):
        part = part[np.lexsort((x[part], ranks[part]))]
        rows = np.split(part, np.flatnonzero(np.diff(ranks[part])) + 1)
        width = max(room[row].sum() for row in rows)
        for row in rows:
            each = room[row] * min((width / room[row].sum()) ** 0.4, 1.6)
            placed[row] = left + np.cumsum(each) - each / 2 + (width - each.sum()) / 2
        left += width
    return placed


def _in_rows(poset: Poset, x: Array, sizes: Array, gap: float, even: bool = False) -> Layout:
    """Stack the rows so far apart that most edges between two of them are steep enough to follow."""
    ranks, (lower, upper) = np.array(poset.ranks), np.array(poset.edges, np.intp).reshape(-1, 2).T
    heights, runs = np.zeros(ranks.max() + 1), np.zeros(ranks.max() + 1)
    np.maximum.at(heights, ranks, sizes[:, 1])
    np.add.at(runs, ranks[lower], (x[lower] - x[upper]) ** 2)
    runs = np.sqrt(runs / np.bincount(ranks[lower], minlength=len(runs)).clip(1))
    if even:
        heights[:] = heights.max()
        rises = np.full(len(runs), max(gap, 0.9 * runs.mean() - heights[0]))
    else:
        rises = np.clip(SLOPE * runs, gap, max(gap, 160))
    y = np.cumsum(heights + rises) - rises - heights / 2
    height, x = y[-1] + heights[-1] / 2, x - (x - sizes[:, 0] / 2).min()
    return Layout((x + sizes[:, 0] / 2).max(), height, np.stack([x, height - y[ranks]], 1), {})


def _graphviz(source: str, apart: bool) -> str:
    if apart:
        command = [sys.executable, "-P", "-c", PROGRAM]
        with unwinding():  # any exception kills the process
            return subprocess.run(command, input=source, capture_output=True, text=True, check=True).stdout
    import pygraphviz

    return str(pygraphviz.AGraph(string=source).draw(format="plain", prog="dot").decode())


def _curve(controls: Array) -> Array:
    """Give points along a chain of cubic Bézier curves."""
    t = np.linspace(0, 1, 9)[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.concatenate([weights @ controls[at : at + 4] for at in range(0, len(controls) - 3, 3)])


def by_barycentres(poset: Poset) -> Layout:
    """Lay out a DAG of any size quickly, with each row in the order of its neighbours' mean places."""
    rows, ranks = poset.rows(), np.array(poset.ranks)
    lower, upper = np.array(poset.edges, np.intp).reshape(-1, 2).T
    x, widths = np.arange(len(ranks), dtype=float), np.bincount(ranks)
    ends, others = np.concatenate([lower, upper]), np.concatenate([upper, lower])
    for _ in range(30):
        order = np.lexsort((x, ranks))
        x[order] = np.arange(len(x)) - (np.cumsum(widths) - (widths + 1) / 2)[ranks[order]]
        placed = x.copy()
        x = (x + np.bincount(ends, x[others], len(x))) / (1 + np.bincount(ends, minlength=len(x)))
    centres = np.stack([400 + 800 * placed / widths.max(), 600 - 600 * (ranks + 0.5) / len(rows)], 1)
    return Layout(800, 600, centres, {})
