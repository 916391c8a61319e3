"""Pictures, graph files and the explorer page."""

from .dot import to_pydot
from .graph_reading import read_graph
from .writing import plot, write

__all__ = ["plot", "read_graph", "to_pydot", "write"]
