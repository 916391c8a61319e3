"""Which of networkx's four classes a file's graph gets."""

import networkx as nx


def empty(directed: bool, multi: bool) -> "nx.Graph":
    if multi:
        return nx.MultiDiGraph() if directed else nx.MultiGraph()
    return nx.DiGraph() if directed else nx.Graph()
