"""Clar covers against brute force and published polynomials."""

import math
from collections import Counter
from itertools import chain
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given

import distlattice as dl
from distlattice.chemistry import clar_structure, zhang_zhang
from distlattice.chemistry.covers import Covers
from distlattice.chemistry.cubes import Cubes
from distlattice.core.elements import engine_of
from distlattice.matching.from_networkx import embed
from distlattice.planar.rings import rings
from distlattice.support import timings
from distlattice.support.work import Budget
from tests.helpers.cages import C60, armchair_tube
from tests.helpers.molecules import KEKULENE, KNOWN
from tests.helpers.oracles import matchings
from tests.helpers.strategies import any_plane_graphs, odd_graphs, randoms, seeded

# From the results that come with ZZPolyCalc.
OF_TUBE = [1999480625, 20761906560, 101508439704, 310998309692], [206946, 17848, 1140, 48, 1]  # its two ends
OF_C60 = [12500, 41580, 67650, 66900, 42000, 16352, 3620, 360, 5]


def six_rings(graph):
    return [ring for ring in nx.chordless_cycles(graph, 6) if len(ring) == 6]


def brute_force(graph):
    """Each set of disjoint six-rings, with each perfect matching of the atoms that are left."""
    found, counts = six_rings(graph), Counter()

    def extend(chosen, first, covered):
        counts[chosen] += sum(1 for _ in matchings(graph.subgraph(set(graph) - covered)))
        for i in range(first, len(found)):
            if covered.isdisjoint(found[i]):
                extend(chosen + 1, i + 1, covered | set(found[i]))

    extend(0, 0, set())
    return [counts[k] for k in range(len(counts)) if counts[k]]


def flake(rng):
    """Hexagons with holes. Some bonds are contracted or added, which makes five-rings and smaller ones."""
    sheet = nx.hexagonal_lattice_graph(rng.randint(1, 3), rng.randint(1, 4))
    weighed = nx.Graph((u, v, {"weight": rng.random()}) for u, v in sheet.edges)
    doubles = sorted(map(sorted, nx.max_weight_matching(weighed, maxcardinality=True)))
    sheet.remove_nodes_from(chain(*rng.sample(doubles, rng.randint(0, 2))))
    singles = [edge for edge in sheet.edges if sorted(edge) not in doubles]
    sheet.remove_edges_from(rng.sample(singles, min(len(singles), rng.randint(0, 2))))
    for ring in six_rings(sheet):
        if rng.random() < 0.15:
            sheet.add_edge(ring[0], ring[rng.choice([2, 2, 3])])
    for node in sheet if rng.random() < 0.5 else ():
        del sheet.nodes[node]["pos"]
    return sheet


def assert_a_cover(graph, matching, sextets):
    assert len(set(chain(*sextets))) == 6 * len(sextets)
    for ring in sextets:
        assert nx.is_path(graph, [*ring, ring[0]]) and graph.subgraph(ring).size() == 6
        assert sum(set(edge) <= set(ring) for edge in matching.edges) == 3


@given(seeded(flake) | any_plane_graphs | odd_graphs, randoms)
def test_covers_against_brute_force(graph, rng):
    expected = brute_force(graph)
    assert zhang_zhang(graph) == expected
    try:
        L = dl.MatchingLattice(graph)
    except (dl.NotTileableError, dl.NotPlaneBipartiteError):
        return
    assert Covers(embed(graph), Budget(2**30)).by_sextets() == expected
    lattices = [L, dl.MatchingLattice(graph, order=rng.sample(L.sites, len(L.sites)))]
    if L.sites and nx.is_bipartite(graph) and nx.is_biconnected(graph):
        lattices.append(dl.MatchingLattice(graph, outer=rng.choice(L.sites)))
    for L in lattices:
        assert Cubes(engine_of(L)).by_sextets(Budget(2**30)) == expected
        matching, sextets = clar_structure(L)
        assert zhang_zhang(L) == expected and len(sextets) == len(expected) - 1 and matching in L
        assert_a_cover(graph, matching, sextets)


@given(any_plane_graphs)
def test_rings_against_networkx(graph):
    plane = embed(graph)
    ours = [sorted(plane.nodes[node] for node in ring) for ring in rings(len(graph), plane.rotation.ends, 8)]
    assert sorted(ours) == sorted(map(sorted, nx.chordless_cycles(graph, 8)))


def covers_within(graph, part):
    """Count the covers whose structures all lie in a sublattice, by listing its structures."""
    structures, counts = {frozenset(map(frozenset, x.edges)) for x in part}, Counter()
    sides = [frozenset(map(frozenset, graph.subgraph(ring).edges)) for ring in six_rings(graph)]

    def extend(corners, rings, covered):
        counts[len(covered) // 6] += 1
        for at, ring in enumerate(rings):
            flipped = {corner ^ ring for corner in corners}
            if covered.isdisjoint(chain(*ring)) and flipped <= structures:
                extend(corners | flipped, rings[at + 1 :], covered.union(*ring))

    for structure in structures:
        extend({structure}, sides, set())
    return [counts[k] // 2**k for k in range(len(counts))]


def stack(layers):
    """Six-rings, one inside the other, with six spokes from each to the next."""
    return nx.convert_node_labels_to_integers(nx.cartesian_product(nx.cycle_graph(6), nx.path_graph(layers)))


def with_hoops(rng):
    """A graph and its lattice, in which some six-rings are likely to be no sites."""
    benzenoids = map(dl.benzenoid, ["333333", "514341", "432432"])
    two = nx.disjoint_union(stack(2), stack(2))
    graph = rng.choice([*benzenoids, armchair_tube(3, 2), stack(2), stack(3), stack(4), two])
    L = dl.MatchingLattice(graph)
    if nx.is_connected(graph) and rng.random() < 0.8:
        L = dl.MatchingLattice(graph, outer=rng.choice(L.sites))
    return graph, L


@given(randoms)
def test_a_sublattice_has_the_covers_whose_structures_lie_in_it(rng):
    graph, part = with_hoops(rng)
    some = [part.sample(rng=rng.getrandbits(30)) for _ in range(3)]
    if rng.random() < 0.5:
        part = part.interval(part.meet(*some), rng.choice([part.join(*some), part.top]))
    if rng.random() < 0.5:
        edges = {rng.choice(part.edges)}
        part = part.where(having=edges & some[0].edges, lacking=edges - some[0].edges)
    expected = covers_within(graph, part)
    for seconds in 0, 1:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(timings, "SWEEP_STATE", seconds)
            matching, sextets = clar_structure(part)
            assert zhang_zhang(part) == expected and len(sextets) == len(expected) - 1
        assert_a_cover(graph, matching, sextets)
        sides = {edge for edge in part.edges if any(set(edge) <= set(ring) for ring in sextets)}
        assert matching in part and part.from_edges(matching.edges ^ sides) in part


def test_the_clar_number_of_a_wide_tube_does_not_depend_on_its_outer_face():
    L = dl.MatchingLattice(graph := armchair_tube(20, 12))
    ring = [face for face in L.sites if len(face) == 6][200]
    matching, sextets = clar_structure(dl.MatchingLattice(graph, outer=ring))
    assert len(sextets) == len(clar_structure(L)[1])
    assert_a_cover(graph, matching, sextets)


def test_a_narrow_graph_may_have_many_rings_that_are_no_sites():
    L = dl.MatchingLattice(stack(60))
    assert len(clar_structure(L)[1]) == len(zhang_zhang(L)) - 1 == 60
    with pytest.raises(dl.LimitError, match=r"six-rings that are no sites.*max_seconds"):
        clar_structure(L.interval(L.successor(L.bottom), L.top))


def test_published_polynomials():
    tube = zhang_zhang(dl.MatchingLattice(armchair_tube(6, 6)))
    assert (tube[:4], tube[20:]) == OF_TUBE and sum(tube) == 7_563_418_117_911
    assert zhang_zhang(C60) == OF_C60


def test_a_hole_and_the_mouth_of_a_tube_are_no_sextets():
    for graph in dl.chemistry.graph(KEKULENE), armchair_tube(3, 2):
        L = dl.MatchingLattice(graph)
        cubes = [sum(n * math.comb(k, i) for k, n in enumerate(L.count_by_covers())) for i in range(2)]
        assert zhang_zhang(L) == brute_force(graph) and zhang_zhang(L)[:2] != cubes


@pytest.mark.parametrize("name", KNOWN)
def test_molecules(name):
    graph = dl.chemistry.graph(KNOWN[name][0])
    assert zhang_zhang(graph) == brute_force(graph)


def test_the_clar_number_of_a_large_parallelogram_is_its_shorter_side():
    L = dl.MatchingLattice(graph := dl.hexagon(1, 30, 45).to_networkx())
    matching, sextets = clar_structure(L)
    assert len(sextets) == 30
    assert_a_cover(graph, matching, sextets)


def test_refusals():
    with pytest.raises(dl.DistLatticeError, match=r"expected a MatchingLattice.*chemistry\.graph"):
        zhang_zhang("c1ccccc1")
    with pytest.raises(dl.NotPlaneBipartiteError, match="no lattice"):
        clar_structure(C60)
    for graph in C60, dl.hexagon(6, 6, 6).to_networkx():
        with pytest.raises(dl.LimitError, match="max_memory"):
            zhang_zhang(graph, max_memory=20_000)


def test_the_command(run):
    assert run("count", "--graph", "benzenoid:333333", "--clar") == (0, "20\n32\n15\n2\n", "")
    Path("many.bec").write_text("55\n444\n5351\n")
    assert run("count", "--graph", "many.bec", "--clar")[1] == "3 2\n0\n5 5 1\n"
    assert run("count", "--graph", "benzenoid:55", "--clar", "--lower", "00", "--upper", "00")[1] == "1\n"
    assert "--q does not go with --clar" in run("count", "--graph", "benzenoid:55", "--clar", "--q", "2")[2]
    assert "--clar goes with --graph" in run("count", "4x4", "--clar")[2]
