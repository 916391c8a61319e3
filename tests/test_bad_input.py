"""Each mistake has its own error, raised by the call itself."""

import networkx as nx
import pytest

import distlattice as dl
from distlattice import birkhoff
from tests.helpers.oracles import box

L = dl.TilingLattice(dl.rectangle(3, 4))
OTHER = dl.TilingLattice(dl.rectangle(4, 3))
LARGE = dl.TilingLattice(dl.rectangle(40, 40))
LEFT, RIGHT = L.from_word("110000"), L.from_word("011000")
IDEALS = dl.IdealLattice(nx.DiGraph([("a", "b")]))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dl.Region([(0, 0.5)]), r"pair of integers.*0\.5"),
        (lambda: dl.Region([(0, 1, 2)]), "pair of integers"),
        (lambda: dl.Region(["01"]), "pair of integers"),
        (lambda: dl.Region([(0, 2**70)]), "the limit is 10"),
        (lambda: dl.Region([], "hexagonal"), "hexagonal"),
        (lambda: dl.Region(L.region.cells, walls=[((0, 0), (1, 1))]), "not adjacent"),
        (lambda: dl.Region(L.region.cells, "triangular", [((0, 1), (1, 1))]), "not adjacent"),
        (lambda: dl.Region([(0, 0)], walls=[((0, 0), (0, 1))]), "outside the region"),
        (lambda: dl.Region.from_mask([1, 0]), "2-D"),
        (lambda: dl.Region.from_mask([[1, 2]]), r"2 at \(0, 1\)"),
        (lambda: dl.rectangle(-1, 2), "at least 0"),
        (lambda: dl.hexagon(1, 2.0, 3), "integer"),
        (lambda: dl.TilingLattice("4x4"), "expected a Region"),
        (lambda: dl.TilingLattice(L.region, L.sites[1:]), r"lacks \(1, 1\)"),
        (lambda: dl.TilingLattice(L.region, L.sites + L.sites), "twice"),
        (lambda: dl.TilingLattice(L.region, [(0, 0)]), "no site"),
        (lambda: L.bottom <= OTHER.top, "different regions"),
        (lambda: L.bottom | OTHER.top, "different regions"),
        (lambda: L.rank(OTHER.top), "different regions"),
        (lambda: L.words(0), "batch_size"),
        (lambda: L.shards(0), "at least 1"),
        (lambda: L.sample(-1), "seed"),
        (lambda: L.sample(method="guess"), "guess"),
        (lambda: L.tile_masks([[0, 1]]), "rows of 6"),
        (lambda: L.probability([((0, 0), (2, 2))]), "not adjacent"),
        (lambda: birkhoff.ideals(nx.DiGraph([(0, 1), (1, 2), (2, 3), (3, 1)])), "1 -> 2 -> 3 -> 1"),
        (lambda: birkhoff.is_distributive(nx.DiGraph([(0, 1), (1, 0)])), "0 -> 1 -> 0"),
        (lambda: dl.IdealLattice(nx.path_graph(2)), "undirected.*DiGraph"),
        (lambda: dl.IdealLattice(12), "expected a networkx"),
    ],
)
def test_mistakes(call, cause):
    with pytest.raises(dl.DistLatticeError, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: L.from_word("000"), "6 letters"),
        (lambda: L.from_word("100000"), r"\(1, 1\) is too high"),
        (lambda: L.from_word([2**80] * 6), "from 0 to 1"),
        (lambda: L.from_tiles(list(L.top.tiles)[1:]), "no tile covers"),
        (lambda: L.from_tiles(L.top.tiles | L.bottom.tiles), "2 tiles cover"),
        (lambda: L.from_tiles([((7, 7), (7, 8))]), "outside the region"),
        (lambda: L.interval(LEFT, RIGHT), "incomparable"),
        (lambda: L.interval(L.top, LEFT), "lies above"),
        (lambda: L.interval(LEFT, L.top).words(start=RIGHT), "outside this interval"),
        (lambda: L.rank("000000"), "expected a Tiling"),
        (lambda: IDEALS.rank({"b"}), "has 'b' but lacks 'a'"),
        (lambda: IDEALS.rank({"c"}), "not a node"),
        (lambda: birkhoff.from_ideal(L, [((1, 1), 1)]), r"lacks \(\(1, 2\), 1\)"),
        (lambda: birkhoff.from_ideal(L, [((1, 1), 2)]), "not the key"),
    ],
)
def test_things_that_are_not_there(call, cause):
    with pytest.raises(dl.InfeasibleError, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dl.rectangle(99999, 99999), "9,999,800,001 cells.*max_cells"),
        (lambda: dl.aztec_diamond(10**6), "max_cells"),
        (lambda: dl.Region(((0, c) for c in range(10**12)), max_cells=100), "max_cells"),
        (
            lambda: dl.TilingLattice(dl.rectangle(8, 8)).hasse_diagram(),
            "12,988,816.*250,000.*max_nodes.*interval",
        ),
        (lambda: L.hasse_diagram(max_nodes=0), "11 elements"),
        (lambda: LARGE.words(10**10), "a batch.*max_memory"),
        (lambda: LARGE.cover_edges(), "max_memory"),
        (lambda: LARGE.index(LARGE.sample(1), max_memory=2**22), "decision diagram.*max_memory"),
        (lambda: LARGE.count_maximal_chains(max_memory=2**22), "max_memory"),
        (lambda: LARGE.sample_words(10**12), "max_memory"),
        (lambda: dl.count_tilings(LARGE.region, max_memory=1000), "determinant.*max_memory"),
        (lambda: dl.IdealLattice(box(9, 9, 9)).count(max_memory=2**22), "max_memory"),
        (lambda: birkhoff.verify(LARGE), "max_nodes"),
        (lambda: birkhoff.irreducible_order(LARGE, max_nodes=10), "max_nodes"),
    ],
)
def test_limits(call, cause):
    with pytest.raises(dl.LimitError, match=cause):
        call()


def test_python_conventions():
    with pytest.raises(IndexError):
        L.at(11)
    with pytest.raises(TypeError):
        len(L)
    with pytest.raises(KeyError):
        L.join_irreducibles()[(1, 1), 0]
    assert [x in L for x in (LEFT, OTHER.top, "text", None)] == [True, False, False, False]
    assert L.bottom != OTHER.bottom
