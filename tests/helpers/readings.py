"""Reads an order from text, and puts a reading or a message in a form that a test can compare."""

import io
import re

import networkx as nx

import distlattice as dl


def read(data, **options):
    return dl.read_graph(io.BytesIO(data.encode() if isinstance(data, str) else data), **options)


def spelled(graph):
    """The edges, and then the lone nodes."""
    edges = sorted(f"{lower}<{upper}" for lower, upper in graph.edges)
    return " ".join(edges + sorted(map(str, nx.isolates(graph))))


def picks(message):
    """The options that a message offers."""
    offered = re.findall(r"set (\w+)=('[^']*'|[0-9]+) \(--", str(message))
    return [{option: value.strip("'") if value[0] == "'" else int(value)} for option, value in offered]
