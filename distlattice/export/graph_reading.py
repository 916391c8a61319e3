"""The path of ``read_graph`` in ``export``, which pickles name. See ``formats.graph_reading``."""

from ..formats.graph_reading import read_graph as read_graph
