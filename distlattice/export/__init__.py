"""Pictures, graph files and the explorer page."""

from ..formats.graph_reading import read_graph
from .dot import to_pydot
from .writing import plot, write

__all__ = ["plot", "read_graph", "to_pydot", "write"]
