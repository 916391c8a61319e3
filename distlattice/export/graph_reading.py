"""A released path: ``read_graph`` is defined in ``formats.graph_reading``."""

from ..formats.graph_reading import read_graph as read_graph
