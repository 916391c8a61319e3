"""The heights of matchings, against their defining rule, the heights of regions, and the listing."""

import csv
import random
import shlex
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from tests.helpers.oracles import matchings, weighed
from tests.helpers.strategies import odd_graph, plane_graph, randoms, seeded

GRID = dl.MatchingLattice(dl.rectangle(4, 4).to_networkx())
PRISMS = dl.MatchingLattice(nx.cartesian_product(nx.cycle_graph(4), nx.path_graph(3)))  # degrees 3 and 4


def any_lattice(rng):
    graph = rng.choice([plane_graph, plane_graph, odd_graph])(rng)
    L = dl.MatchingLattice(graph)
    if rng.random() < 0.5:
        L = dl.MatchingLattice(graph, order=rng.sample(L.sites, len(L.sites)))
    return graph, L


def any_flow(graph, rng):
    """An affine combination of three matchings, which has zeros and negative values."""
    shares = [Fraction(rng.randint(-6, 6), 4) for _ in range(2)]
    shares.append(1 - sum(shares))
    chosen = [set(map(frozenset, edges)) for edges in rng.choices(list(matchings(graph)), k=3)]
    return {
        edge: sum(share for share, edges in zip(shares, chosen) if frozenset(edge) in edges)
        for edge in graph.edges
    }


def darts(face):
    return pairwise([*face, face[0]])


def black_nodes(L):
    """After a flip up, the matched edges run counterclockwise from black to white around their face."""
    black = set()
    for x in L:
        for face, y in L.upper_covers(x).items():
            gained = set(map(frozenset, y.edges - x.edges))
            black |= {u for u, v in darts(face) if frozenset((u, v)) in gained}
    return black


@given(seeded(any_lattice), randoms)
def test_the_height_changes_across_each_edge_by_the_matching_minus_the_flow(case, rng):
    graph, L = case
    flow = any_flow(graph, rng)
    m = rng.choice(list(L))
    heights = L.heights(m, flow)
    assert list(heights) == list(L.sites)
    left = {dart: face for face in L.sites for dart in darts(face)}
    sides = nx.Graph(list(left))
    colour = nx.bipartite.color(sides)
    black = black_nodes(L)
    for component in nx.connected_components(sides):
        rises = []
        for u, v in L.edges:
            if u in component and (u, v) in left and (v, u) in left:
                change = ((u, v) in m.edges) - flow[u, v]
                rises.append((heights[left[u, v]] - heights[left[v, u]], change if colour[u] else -change))
        signs = {1 if colour[node] else -1 for node in black & component} or {1, -1}
        assert any(all(rise == sign * change for rise, change in rises) for sign in signs)


@given(seeded(any_lattice), randoms)
def test_a_flip_up_adds_1_and_the_first_site_of_the_bottom_is_at_0(case, rng):
    graph, L = case
    flow = any_flow(graph, rng)
    bottom = L.heights(L.bottom, flow)
    assert not L.sites or bottom[L.sites[0]] == 0
    m = rng.choice(list(L))
    before = L.heights(m, flow)
    for flipped, cover in L.upper_covers(m).items():
        assert L.heights(cover, flow) == {site: before[site] + (site == flipped) for site in L.sites}


@given(seeded(any_lattice), randoms)
def test_intervals_and_sublattices_have_the_heights_of_the_whole_and_their_means(case, rng):
    graph, L = case
    flow = any_flow(graph, rng)
    weights = {edge: rng.randint(1, 4) for edge in L.edges}
    q = rng.choice([1, Fraction(2, 3)])
    table = weighed(L, weights, q)
    S = L
    for _ in range(3):
        elements = list(S)
        m = rng.choice(elements)
        whole = {x: L.heights(x, flow) for x in elements}
        assert S.heights(m, flow) == {site: whole[m][site] for site in S.sites}
        shares = [float(table[x]) for x in elements]
        means = {site: np.average([whole[x][site] for x in elements], weights=shares) for site in S.sites}
        assert S.distribution(weights, q).mean_heights(flow) == pytest.approx(means, abs=1e-9)
        if rng.random() < 0.4:
            some = rng.choices(elements, k=3)
            S = S.interval(S.meet(*some), S.join(*some))
        else:
            S = S.where(lacking=[edge for edge in S.edges if edge not in m.edges and rng.random() < 0.15])


@pytest.mark.parametrize(
    "region",
    [dl.rectangle(2, 5), dl.rectangle(5, 6), dl.aztec_diamond(6), dl.hexagon(1, 1, 4), dl.hexagon(3, 4, 5)],
)
def test_a_grid_given_as_a_graph_has_the_heights_of_its_region(region):
    tilings = dl.TilingLattice(region)
    L = dl.MatchingLattice(region.to_networkx())
    period = 4 if region.grid == "square" else 3
    vertex_of = dict(zip(L.sites, tilings.sites))  # both are in reading order
    constant = tilings.bottom.heights[tilings.sites[0]]

    def scaled(heights):
        return {site: (heights[vertex_of[site]] - constant) / period for site in L.sites}

    for seed in range(5):
        t = tilings.sample(seed)
        assert L.heights(L.from_edges(t.tiles)) == scaled(t.heights)
    expected = scaled(tilings.distribution(q=0.8).mean_heights())
    assert L.distribution(q=0.8).mean_heights() == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("is_bridged", [False, True])
def test_each_piece_starts_at_0(is_bridged):
    graph = nx.disjoint_union(nx.ladder_graph(3), nx.ladder_graph(4))
    graph.add_edges_from([(0, 6)] * is_bridged)
    sites = list(dl.MatchingLattice(graph).sites)
    for seed in range(6):
        random.Random(seed).shuffle(sites)
        L = dl.MatchingLattice(graph, order=sites)
        heights = L.heights(L.bottom)
        first = [next(site for site in sites if (site[0] < 6) == side) for side in (True, False)]
        assert [heights[site] for site in first] == [0, 0] and any(heights.values())


def test_the_flow_comes_in_all_forms_of_weights():
    graph = dl.rectangle(4, 4).to_networkx()
    nx.set_edge_attributes(graph, 0.25, "share")
    L = dl.MatchingLattice(graph)
    count = len(L.edges)
    turned = {(v, u): Fraction(1, 4) for u, v in L.edges}
    for flow in "share", turned, lambda _: 0.25, [0.25] * count, np.full(count, 0.25, np.float32):
        assert L.heights(L.top, flow) == L.heights(L.top)
    letters = dict(zip(L.sites, L.word(L.top)))
    assert L.heights(L.top, dict.fromkeys(L.bottom.edges, 1)) == letters
    assert L.heights(L.top, L.edge_masks([L.word(L.bottom)])[0]) == letters


def test_under_its_own_probabilities_a_distribution_is_flat():
    D = PRISMS.distribution(q=3)
    assert D.mean_heights(D.probabilities()) == pytest.approx(dict.fromkeys(PRISMS.sites, D.mean_word()[0]))


def test_the_rounded_probabilities_of_a_large_region_are_a_flow():
    region = dl.aztec_diamond(60)
    D = dl.TilingLattice(region).distribution()
    L = dl.MatchingLattice(region.to_networkx())
    heights = L.heights(L.top, dict(zip(region.pairs, D.probabilities().round(12))))
    means = D.mean_word()
    assert list(heights.values()) == pytest.approx(L.word(L.top) - means + means[0], abs=1e-8)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PRISMS.heights(PRISMS.top), r"no default flow.*degree [34].*D\.probabilities\(\)"),
        (lambda: PRISMS.distribution().mean_heights(max_memory=1), "no default flow"),
        (lambda: GRID.heights(GRID.top, lambda _: 0.2501), r"adds up to 1.0004 at the node \(1, 1\)"),
        (lambda: GRID.heights(GRID.top, {}), "adds up to 0 at"),
        (lambda: GRID.heights(GRID.top, [0.25]), "array of flows has 1 entries"),
        (lambda: GRID.heights(GRID.top, 0.25), "a mapping, a function or an array"),
        (lambda: GRID.heights(GRID.top, "share"), "no edge has the attribute 'share'"),
        (lambda: GRID.heights(GRID.top, np.full(24, np.nan)), "flow on the edge .* not nan"),
        (lambda: GRID.heights(GRID.top, ["1"] * 24), "flow on the edge .* not '1'"),
        (lambda: GRID.heights(GRID.top, [10**400] * 24), "that a float holds"),
        (lambda: GRID.heights(GRID.top, np.full(24, 1j)), "must be a real number"),
        (lambda: GRID.heights(GRID.top.edges), "expected a Matching"),
        (lambda: GRID.heights(PRISMS.top), "different graphs"),
        (lambda: GRID.interval(GRID.bottom, GRID.bottom).heights(GRID.top), "outside this interval"),
        (lambda: dl.TilingLattice(dl.rectangle(2, 2)).distribution().mean_heights({}), "take no flow"),
        (lambda: dl.IdealLattice({1: [2]}).distribution().mean_heights(), "only tilings and matchings"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        call()


def test_the_edges_that_an_odd_graph_drops_carry_no_flow():
    graph = dl.rectangle(4, 4).to_networkx()
    graph.add_edge((1, 1), (2, 2))
    L = dl.MatchingLattice(graph)
    assert L.heights(L.top) == GRID.heights(GRID.top) == L.heights(L.top, lambda _: 0.25)
    with pytest.raises(dl.DistLatticeError, match="without the edges that no matching uses"):
        L.heights(L.top, lambda _: 0.2)


def test_mean_heights_go_into_a_table_and_an_array(tmp_path):
    graph = nx.relabel_nodes(nx.ladder_graph(3), {0: "=a b"})
    D = dl.MatchingLattice(graph).distribution(q=2)
    for name in "h.csv", "h.npy":
        dl.export.write(D, tmp_path / name, heights=True)
    with open(tmp_path / "h.csv", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["face", "height"]
    written = {tuple(shlex.split(face)): float(height) for face, height in rows}
    expected = {tuple(map(str, face)): height for face, height in D.mean_heights().items()}
    assert written == pytest.approx(expected)
    assert np.load(tmp_path / "h.npy").tolist() == list(expected.values())
