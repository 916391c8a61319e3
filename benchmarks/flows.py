"""Both sides of the rows on closures, cuts and cheapest elements. Each answer is the optimum.

Libraries are imported where they are used, so that they do not count in the memory of other rows.
"""

import math
from importlib import import_module

import networkx as nx
import numpy as np

import distlattice as dl

NINE = [(y, x) for y in (-1, 0, 1) for x in (-1, 0, 1)]  # the blocks of the bench above that a block needs
FIVE = [(y, x) for y, x in NINE if not (y and x)]


def _smooth(shape, width):
    """A smooth random field with the standard deviation 1."""
    noise = np.random.default_rng(1).standard_normal(shape)
    field = import_module("scipy.ndimage").gaussian_filter(noise, width)
    return field / field.std()


def _pit(grade, needed):
    """The pairs (upper block, block that needs it), and each block's profit. Ore has a grade above 0."""
    benches, rows, columns = grade.shape
    block = np.arange(grade.size).reshape(grade.shape)
    pairs = []
    for y, x in needed:
        above = block[:-1, max(y, 0) : rows + min(y, 0), max(x, 0) : columns + min(x, 0)]
        below = block[1:, max(-y, 0) : rows + min(-y, 0), max(-x, 0) : columns + min(-x, 0)]
        pairs.append(np.stack([above.ravel(), below.ravel()], 1))
    pairs = np.concatenate(pairs)
    digging = 100 + 4 * np.arange(benches)[:, None, None]
    profit = np.rint(2500 * grade.clip(0) - digging).astype(np.int64)
    return pairs[np.argsort(pairs[:, 1], kind="stable")], profit.ravel()


def _one_body(shape):
    """The grades of one round body of ore, in the middle of the mine."""
    bench, row, column = np.meshgrid(*(np.linspace(-1, 1, side) for side in shape), indexing="ij")
    return 0.5 + 0.2 * _smooth(shape, 3) - (bench / 0.8) ** 2 - (row / 0.5) ** 2 - (column / 0.5) ** 2


def _random_order(nodes):
    """Five random pairs for each node, and the pair (x, x) of each node that has no other."""
    rng = np.random.default_rng(1)
    pairs = rng.permutation(nodes)[np.sort(rng.integers(0, nodes, (5 * nodes, 2)), 1)]
    lone = np.setdiff1d(np.arange(nodes), pairs)
    return np.concatenate([pairs, np.stack([lone, lone], 1)]), rng.integers(-100, 101, nodes)


ORDERS = {
    "a pit of 374,400 blocks with scattered ore": lambda: _pit(_smooth((26, 120, 120), 4) - 0.8, NINE),
    "a pit of 374,400 blocks with one body of ore": lambda: _pit(_one_body((26, 120, 120)), FIVE),
    "a deep pit of 216,000 blocks": lambda: _pit(_smooth((60, 60, 60), 6) - 1.1, FIVE),
    "a random order of 100,000 nodes": lambda: _random_order(100_000),
}


def closure(name):
    pairs, profit = ORDERS[name]()

    def work():
        best = dl.IdealLattice(pairs, order=range(len(profit))).minimize(-profit)
        return int(profit[list(best)].sum())

    return work


def _maximum_flow(tail, head, capacities, s, t):
    """Give the value of OR-Tools' flow, and the nodes on the side of the source."""
    solver = import_module("ortools.graph.python.max_flow").SimpleMaxFlow()
    solver.add_arcs_with_capacity(tail, head, capacities)
    if solver.solve(s, t) != solver.OPTIMAL:
        raise ValueError("OR-Tools found no flow")
    return solver.optimal_flow(), solver.get_source_side_min_cut()


def ortools_closure(name):
    pairs, profit = ORDERS[name]()

    def work():
        s, t, block = len(profit), len(profit) + 1, np.arange(len(profit))
        tail = np.concatenate([pairs[:, 1], np.where(profit > 0, s, block)])
        head = np.concatenate([pairs[:, 0], np.where(profit > 0, block, t)])
        capacities = np.concatenate([np.full(len(pairs), abs(profit).sum()), abs(profit)])
        return int(np.append(profit, 0)[_maximum_flow(tail, head, capacities, s, t)[1]].sum())

    return work


def _neighbours(side):
    """The two ends of each arc of a square grid."""
    node = np.arange(side * side).reshape(side, side)
    first = np.append(node[:, :-1], node[:-1])
    second = np.append(node[:, 1:], node[1:])
    return np.append(first, second), np.append(second, first)


def _grid(kind, side, floats):
    """A graph of a grid, its source and its sink.

    In an image each pixel has an edge from the source or to the sink, by its shade in a noisy picture. In a
    channel the source feeds the first column, and the last column feeds the sink.
    """
    rng, (tail, head) = np.random.default_rng(1), _neighbours(side)
    s, t, node = side * side, side * side + 1, np.arange(side * side)
    if kind == "an image":
        shade = 15 * np.sign(_smooth((side, side), side / 40)).ravel() + rng.normal(0, 30, len(node))
    else:
        shade = 1000.0 * (node % side == 0) - 1000.0 * (node % side == side - 1)
    node, shade = node[shade != 0], shade[shade != 0]
    capacities = np.append(rng.uniform(0, 60, len(tail)), abs(shade))
    tail = np.append(tail, np.where(shade > 0, s, node))
    head = np.append(head, np.where(shade > 0, node, t))
    numbers = capacities if floats else np.ceil(capacities).astype(np.int64)
    graph = nx.empty_graph(t + 1, nx.DiGraph)
    graph.add_weighted_edges_from(zip(tail.tolist(), head.tolist(), numbers.tolist()), "capacity")
    return graph, s, t


def _arrays(graph):
    """Read a graph of numbered nodes, in the quickest way that we know."""
    rows = [neighbours for _, neighbours in graph.adjacency()]
    tail = np.array(list(graph)).repeat(list(map(len, rows)))
    head = np.array([node for neighbours in rows for node in neighbours])
    return tail, head, np.array([data["capacity"] for neighbours in rows for data in neighbours.values()])


def cut(kind, side):
    network = _grid(kind, side, False)
    return lambda: dl.MinCutLattice(*network).value


def ortools_cut(kind, side):
    graph, s, t = _grid(kind, side, False)
    return lambda: _maximum_flow(*_arrays(graph), s, t)[0]


def checked_cut(kind, side, floats):
    """The answer is whether the value is that of OR-Tools, which gets each capacity to 30 binary places."""
    graph, s, t = _grid(kind, side, floats)
    tail, head, capacities = _arrays(graph)
    value = _maximum_flow(tail, head, np.rint(capacities * 2**30).astype(np.int64), s, t)[0] / 2**30
    return lambda: math.isclose(dl.MinCutLattice(graph, s, t).value, value, rel_tol=1e-10)


def _constraints(shape, variables=10_000):
    """Triples with constants up to 1,000, the greatest value of a variable, and each variable's cost."""
    rng = np.random.default_rng(1)
    u = rng.integers(0, variables, 5 * variables)
    if shape == "at random":
        v = rng.integers(0, variables, len(u))
    elif shape == "in a band":
        v = (u + rng.integers(-20, 21, len(u))).clip(0, variables - 1)
    else:
        u, v = _neighbours(math.isqrt(variables))
    return np.stack([u, v, rng.integers(0, 1001, len(u))], 1), 100_000, rng.integers(-100, 101, variables)


def solution(shape):
    triples, most, costs = _constraints(shape)

    def work():
        best = dl.ConstraintLattice(triples, dict.fromkeys(range(len(costs)), (0, most))).minimize(costs)
        return int(costs @ list(best.values()))

    return work


def ortools_solution(shape):
    """The dual is a minimum-cost flow. Its last node stands for the number 0."""
    (triples, most, costs), flows = _constraints(shape), import_module("ortools.graph.python.min_cost_flow")

    def work():
        each, zero = np.arange(len(costs)), np.full(len(costs), len(costs))
        tail = np.concatenate([triples[:, 0], zero, each])
        head = np.concatenate([triples[:, 1], each, zero])
        lengths = np.concatenate([triples[:, 2], np.full(len(costs), most), 0 * each])
        solver = flows.SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(tail, head, np.full(len(tail), abs(costs).sum()), lengths)
        solver.set_nodes_supplies(np.arange(len(costs) + 1), np.append(costs, -costs.sum()))
        return solver.solve() == solver.OPTIMAL and -solver.optimal_cost()

    return work


REGIONS = {
    "300x300": lambda: dl.rectangle(300, 300),
    "aztec:200": lambda: dl.aztec_diamond(200),
    "hexagon:100,100,100": lambda: dl.hexagon(100, 100, 100),
}


def _tile_costs(region):
    return np.random.default_rng(1).integers(1, 100, len(region.pairs))


def tiling(name):
    """Each run has a new region, so that it keeps nothing of the last."""
    costs = _tile_costs(REGIONS[name]())

    def work():
        L = dl.TilingLattice(REGIONS[name]())
        return int(costs @ L.tile_masks([L.word(L.minimize(costs))])[0])

    return work


def scipy_tiling(name):
    region = REGIONS[name]()
    number = [{}, {}]  # of the cells of each colour
    pairs = [sorted(pair, key=lambda cell: sum(cell) % 2) for pair in region.pairs]
    ends = [[number[k].setdefault(pair[k], len(number[k])) for pair in pairs] for k in (0, 1)]
    sparse = import_module("scipy.sparse")
    assignment = import_module("scipy.sparse.csgraph").min_weight_full_bipartite_matching
    matrix = sparse.csr_array((_tile_costs(region), np.array(ends, np.int32)))
    return lambda: int(matrix[assignment(matrix)].sum())
