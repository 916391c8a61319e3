"""networkx's views of edges, which users pass in place of a graph."""

from typing import Any


def is_undirected_view(edges: Any) -> bool:
    """Say whether this is ``G.edges`` or ``G.edges(...)`` of an undirected graph.

    Such a view turns each edge by the order in which the nodes were added, and not as the user wrote it.
    """
    from networkx.classes import reportviews as views

    return isinstance(
        edges, views.EdgeView | views.EdgeDataView | views.MultiEdgeView | views.MultiEdgeDataView
    )
