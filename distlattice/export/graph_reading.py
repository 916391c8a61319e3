"""A released path: ``read_graph`` is defined in ``formats.graphs.reading``."""

from ..formats.graphs.reading import read_graph

__all__ = ["read_graph"]
