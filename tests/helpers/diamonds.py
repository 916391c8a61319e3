"""Aztec diamonds, plainly: their pairs as a graph, and Propp's shuffling as his paper states it."""

import networkx as nx
import numpy as np


def ends(slot, order):
    """The two squares of an entry of the matrix, which lie at two of its corners."""
    a, b = divmod(int(slot), 2 * order)
    return ((a, b), (a + 1, b + 1)) if (a + b) % 2 else ((a + 1, b), (a, b + 1))


def check_fit(fit):
    """The diamond has a tiling without forbidden pairs, and each edge has an allowed pair of its own."""
    slots = range(4 * fit.order**2) if fit.forbidden is None else np.flatnonzero(~fit.forbidden)
    graph = nx.Graph(ends(slot, fit.order) for slot in slots)
    matching = nx.bipartite.hopcroft_karp_matching(graph, [node for node in graph if node[0] % 2])
    assert len(matching) == 2 * fit.order * (fit.order + 1)
    assert set(fit.slots) <= set(slots)
    assert len(set(fit.slots)) == len(fit.slots)


def reduced(logs):
    """From the logarithms of a matrix of weights: the chances of each order from 1 up, and log Z."""
    chances, total = [], 0
    while len(logs):
        nw, ne, sw, se = logs[::2, ::2], logs[::2, 1::2], logs[1::2, ::2], logs[1::2, 1::2]
        factor = np.logaddexp(nw + se, ne + sw)
        chances.append(np.exp(nw + se - factor))
        total += factor.sum()
        logs = np.empty_like(logs)
        logs[::2, ::2], logs[::2, 1::2] = se - factor, sw - factor
        logs[1::2, ::2], logs[1::2, 1::2] = ne - factor, nw - factor
        logs = logs[1:-1, 1:-1]
    return chances[::-1], total


def grown(chances, is_tiling=False):
    """The matrix of the pairs' probabilities. With coins as the chances, it is their tiling."""
    matrix = np.zeros((0, 0))
    for p in chances:
        old = np.pad(matrix, 1)
        nw, ne, sw, se = old[::2, ::2], old[::2, 1::2], old[1::2, ::2], old[1::2, 1::2]
        spare = 1 - nw - ne - sw - se
        p = np.where(spare < 0, nw, p) if is_tiling else p  # two pairs that meet vanish
        matrix = np.empty_like(old)
        matrix[::2, ::2], matrix[1::2, 1::2] = se + spare * p, nw + spare * p
        matrix[::2, 1::2], matrix[1::2, ::2] = sw + spare * (1 - p), ne + spare * (1 - p)
    return matrix
