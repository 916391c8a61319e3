"""Lattices of every kind, by name."""

import random
from itertools import product

import networkx as nx

import distlattice as dl
from tests.helpers.oracles import HOLED, box, pedigree


def framed(side, hole):
    """A square with a square hole in its middle."""
    inside = range((side - hole) // 2, (side + hole) // 2)
    return dl.rectangle(side, side) - [(r, c) for r in inside for c in inside]


def middle(side):
    """An interval of a square, between two tilings that differ nearly everywhere."""
    L = dl.TilingLattice(dl.rectangle(side, side))
    lower = L.join_irreducibles()[(3, 3), 1]
    return L.interval(lower, L.meet_irreducibles()[(side // 2, side // 2), side // 2 - 1])


def irving_and_leather(n):
    """Their lists of size n, which have very many stable matchings."""
    lists = {i: [i ^ j for j in range(n)] for i in range(n)}
    return dl.StableMatchingLattice(lists, {i: row[::-1] for i, row in lists.items()})


def roads(count, length):
    """The minimum cuts of parallel paths from "s" to "t"."""
    graph = nx.DiGraph()
    for road in range(count):
        nx.add_path(graph, ["s", *((road, stop) for stop in range(length)), "t"], capacity=1)
    return dl.MinCutLattice(graph, "s", "t")


def rising(length, most):
    """Sequences of numbers from 0 to ``most``, each at least as large as the one before."""
    rules = [(i + 1, i, 0) for i in range(length - 1)]
    return dl.ConstraintLattice(rules, dict.fromkeys(range(length), (0, most)))


def events(count, horizon, seed):
    """Times from 0 to ``horizon``. Each must lie within a random window around that of an earlier event."""
    rng, rules = random.Random(seed), []
    for event in range(1, count):
        earlier = rng.randrange(event)
        rules.append((earlier, event, rng.randint(0, horizon // 3)))
        rules.append((event, earlier, rng.randint(1, horizon // 10 + 1)))
    return dl.ConstraintLattice(rules, dict.fromkeys(range(count), (0, horizon)))


def convoy(nodes, seed):
    """A network with a narrow lattice of cuts: three long paths, which random edges keep abreast."""
    rng, graph, length = random.Random(seed), nx.DiGraph(), nodes // 3
    for road in range(3):
        nx.add_path(graph, ["s", *((road, stop) for stop in range(length)), "t"], capacity=1)
    for road, stop in product(range(3), range(3, length)):
        if rng.random() < 0.5:
            graph.add_edge((road, stop), ((road + 1) % 3, stop - rng.randint(1, 3)), capacity=1)
    return graph


SIZED = {
    "asm": dl.alternating_sign_matrices,
    "gt": lambda *top_row: dl.gelfand_tsetlin_patterns(top_row),
    "rising": rising,
    "events": events,
    "convoy": lambda *sizes: dl.MinCutLattice(convoy(*sizes), "s", "t"),
    "stable": irving_and_leather,
    "roads": roads,
    "trapezoid": lambda *top_row: dl.TilingLattice(dl.trapezoid(top_row)),
    "given": lambda side: dl.TilingLattice(dl.rectangle(side, side)).where(lacking=[((1, 1), (1, 2))]),
    "framed": lambda *sizes: dl.TilingLattice(framed(*sizes)),
    "middle": middle,
    "grid": lambda *sides: dl.MatchingLattice(dl.rectangle(*sides).to_networkx()),
    "flake": lambda side: dl.MatchingLattice(dl.benzenoid(("3" + "2" * (side - 2)) * 6)),
    "box": lambda *sides: dl.IdealLattice(box(*sides)),
    "pedigree": lambda *sizes: dl.IdealLattice(pedigree(*sizes, 1)),
    "chain": lambda length: dl.IdealLattice(nx.path_graph(length, nx.DiGraph)),
    "layers": lambda *sizes: dl.IdealLattice(nx.DiGraph(nx.complete_multipartite_graph(*sizes).edges)),
}


def lattice(name):
    square = dl.TilingLattice(dl.rectangle(6, 6))
    kind, _, sides = name.partition(":")
    if sides:
        make = SIZED.get(kind) or (lambda *sizes: dl.TilingLattice(getattr(dl, kind)(*sizes)))
        return make(*map(int, sides.split(",")))
    return {
        "holed": lambda: dl.TilingLattice(HOLED),
        "reordered": lambda: dl.TilingLattice(square.region, square.sites[::-1]),
        "interval": lambda: square.interval(square.at(40), square.join(square.at(40), square.at(6000))),
        "fluoranthene": lambda: dl.MatchingLattice(dl.chemistry.graph("c1ccc2c(c1)-c1cccc3cccc-2c13")),
        "box": lambda: dl.IdealLattice(box(3, 4, 4)),
        "tree": lambda: dl.IdealLattice(nx.bfs_tree(nx.balanced_tree(3, 3), 0)),
    }[name]()
