"""The peers' side of each comparison. Their input is built before the clock starts."""

import sys
from importlib import import_module
from itertools import chain

import networkx as nx
from orders import box, order, small_orders
from ours import flake, region


def sage(module):
    for part in "combinat", "graphs", "modules":
        import_module(f"sage.all__sagemath_{part}")
    return import_module(f"sage.{module}")


def _options(name):
    """For each place for a tile, the numbers of its two cells."""
    shape = region(name)
    number = {cell: i for i, cell in enumerate(sorted(shape.cells))}
    return [[number[one], number[other]] for one, other in shape.pairs]


def xcover(name):
    covers, options = import_module("xcover").covers, _options(name)
    list(covers(_options("4x4")))
    return lambda: sum(1 for _ in covers(options))


def xcover_sets(name):
    """The same frozensets as ours: of tiles, or for a benzenoid's side of edges."""
    parts = list(flake(name).edges if isinstance(name, int) else region(name).pairs)
    number = {cell: i for i, cell in enumerate(dict.fromkeys(chain.from_iterable(parts)))}
    covers, options = import_module("xcover").covers, [[number[a], number[b]] for a, b in parts]
    list(covers(_options("4x4")))
    return lambda: sum(len(frozenset(map(parts.__getitem__, cover))) for cover in covers(options))


def small_antichains(nodes):
    dags = small_orders(nodes)
    return lambda: sum(1 for dag in dags for _ in nx.antichains(dag))


def sage_dlx(name):
    solver, options = sage("combinat.matrices.dancing_links").dlx_solver, _options(name)
    return lambda: int(solver(options).number_of_solutions(ncpus=1))


def sage_plane_partitions(*sides):
    partitions = sage("combinat.plane_partition").PlanePartitions(list(sides))
    return lambda: sum(1 for _ in partitions)


def sage_sample(a, b, c):
    """One sample, where our side draws four."""
    partitions = sage("combinat.plane_partition").PlanePartitions
    partitions([2, 2, 2]).random_element()
    sage("misc.randstate").set_random_seed(0)
    return lambda: partitions([a, b, c]).random_element() in partitions([a, b, c]) and a * b + b * c + c * a


def sage_ideals(*sides):
    dag = box(*sides)
    poset = sage("combinat.posets.posets").Poset((list(dag), list(dag.edges)), cover_relations=True)
    return lambda: int(poset.order_ideals_lattice().hasse_diagram().size())


def antichains(*sides):
    dag = box(*sides)
    return lambda: sum(1 for _ in nx.antichains(dag))


def hopcroft_karp(name):
    shape = region(name)
    graph, black = nx.Graph(shape.pairs), {cell for cell in shape.cells if sum(cell) % 2}
    sys.setrecursionlimit(10**6)
    return lambda: len(nx.bipartite.hopcroft_karp_matching(graph, black)) // 2


def flint_determinant(name):
    """The whole Kasteleyn matrix of a rectangle, with vertical pairs signed by their column."""
    shape = region(name)
    number = {
        cell: i
        for colour in (0, 1)
        for i, cell in enumerate(c for c in sorted(shape.cells) if sum(c) % 2 == colour)
    }
    matrix = import_module("flint").fmpz_mat(len(number) // 2, len(number) // 2)
    for one, other in shape.pairs:
        white, black = (other, one) if sum(one) % 2 else (one, other)
        matrix[number[white], number[black]] = -1 if one[1] == other[1] and one[1] % 2 else 1
    return lambda: abs(int(matrix.det()))


def graphillion(name):
    sets, edges = import_module("graphillion").GraphSet, list(region(name).pairs)

    def work():
        sets.set_universe(edges, traversal="as-is")
        return sets.perfect_matchings().len()

    return work


def graphillion_flake(side, listing):
    """The edges are in reading order, which keeps its diagram narrow."""
    sets, edges = import_module("graphillion").GraphSet, list(flake(side).edges)

    def work():
        sets.set_universe(edges, traversal="as-is")
        found = sets.perfect_matchings()
        return sum(1 for _ in found) if listing else found.len()

    return work


def sage_matchings(side):
    graph = sage("graphs.graph").Graph(list(flake(side).edges))
    return lambda: sum(1 for _ in graph.perfect_matchings())


def clauses(dag):
    """The formula whose models are the ideals. An edge from a to b is the clause "a or not b"."""
    return [[lower, -upper] for lower, upper in nx.convert_node_labels_to_integers(dag, 1).edges]


def ganak(name):
    counter, dag = import_module("pyganak").Counter, order(name)
    rules = clauses(dag)

    def work():
        formula = counter()
        formula.new_vars(len(dag))
        formula.add_clauses(rules)
        return formula.count()

    return work
