"""Published counts, and whole examples that pin the conventions."""

import networkx as nx
import pytest

import distlattice as dl
from tests.helpers.oracles import macmahon


@pytest.mark.parametrize(
    ("region", "covers", "rank_sizes"),
    [  # by exhaustive search
        (dl.rectangle(3, 4), 14, "1 1 2 3 2 1 1"),
        (dl.rectangle(4, 4), 70, "1 1 2 5 6 6 6 5 2 1 1"),
        (dl.rectangle(4, 6), 828, "1 1 2 5 10 14 20 29 34 35 35 31 24 16 11 7 3 2 1"),
        (
            dl.rectangle(6, 6),
            29780,
            "1 1 2 5 10 18 28 47 76 111 157 218 287 358 429 497 548 571 "
            "571 548 497 429 358 287 218 157 111 76 47 28 18 10 5 2 1 1",
        ),
        (dl.aztec_diamond(3), 128, "1 3 3 3 6 7 6 6 6 7 6 3 3 3 1"),
        (
            dl.aztec_diamond(4),
            3208,
            "1 4 6 7 13 20 23 28 36 45 51 53 60 67 66 64 66 67 60 53 51 45 36 28 23 20 13 7 6 4 1",
        ),
        (dl.hexagon(2, 2, 2), 32, "1 1 3 3 4 3 3 1 1"),
        (dl.hexagon(2, 3, 4), 1470, "1 1 3 5 9 12 19 23 31 35 41 42 46 42 41 35 31 23 19 12 9 5 3 1 1"),
        (
            dl.hexagon(3, 3, 3),
            3308,
            "1 1 3 6 10 15 24 32 43 54 64 73 81 83 83 81 73 64 54 43 32 24 15 10 6 3 1 1",
        ),
    ],
)
def test_lattices(region, covers, rank_sizes):
    L, sizes = dl.TilingLattice(region), list(map(int, rank_sizes.split()))
    graph = L.hasse_diagram()
    ranks = [rank for _, rank in graph.nodes(data="rank")]
    assert L.rank_sizes() == [ranks.count(rank) for rank in range(len(sizes))] == sizes
    assert (L.count(), L.height, graph.number_of_edges()) == (sum(sizes), len(sizes) - 1, covers)
    report = dl.birkhoff.verify(L)
    assert report.ok
    assert (set(report.elements.values()), set(report.covers.values())) == ({sum(sizes)}, {covers})


def test_chessboard():
    L = dl.TilingLattice(dl.rectangle(8, 8))
    assert (sum(map(len, L.words())), L.height, L.cover_edges().shape) == (12_988_816, 84, (103_035_128, 2))


def tiles(text):
    """Four digits a tile: the row and the column of each cell."""
    return {((int(a), int(b)), (int(c), int(d))) for a, b, c, d in text.split()}


def spelled(L):
    return " ".join("".join(map(str, L.word(t))) for t in L)


def test_conventions_of_squares():
    L = dl.TilingLattice(dl.rectangle(3, 4))
    assert L.region.cells == {(r, c) for r in range(3) for c in range(4)}
    assert L.sites == ((1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (2, 3))
    assert spelled(L) == "000000 010000 011000 011001 110000 110100 111000 111001 111100 111101 111111"
    assert L.bottom.tiles == tiles("0010 0102 0313 1112 2021 2223")
    rows = [[0, -1, 0, -1, 0], [1, -2, -3, -2, 1], [0, -1, 0, -1, 0], [1, 2, 1, 2, 1]]
    assert L.bottom.heights == {(r, c): h for r, row in enumerate(rows) for c, h in enumerate(row)}


def test_conventions_of_triangles():
    L = dl.TilingLattice(dl.hexagon(1, 2, 2))
    assert L.region.cells == {(r, c) for r, left in enumerate([2, 1, 1, 2]) for c in range(left, 7 - left)}
    assert L.sites == ((1, 4), (2, 3), (2, 5), (3, 4))
    assert spelled(L) == "0000 0010 0011 1010 1011 1111"
    assert L.bottom.tiles == tiles("0212 0304 1121 1323 1415 2232 2425 3334")
    rows = [(3, [0, 1]), (2, [1, -1, 0]), (1, [2, 0, -2, -1]), (2, [1, -1, 0]), (3, [0, 1])]
    assert L.bottom.heights == {
        (r, c + 2 * i): h for r, (c, row) in enumerate(rows) for i, h in enumerate(row)
    }


def test_the_papers_example():
    L = dl.TilingLattice(dl.rectangle(4, 6))
    t = L.lowest({(2, 3): 3})
    assert t == L.from_word("011100121001110")
    assert t.tiles == tiles("0010 0111 0203 0414 0515 1222 1323 2030 2131 2434 2535 3233")


@pytest.mark.parametrize(
    ("shape", "counts"),
    [
        pytest.param(
            lambda n: dl.rectangle(2 * n, 2 * n),
            [2, 36, 6728, 12988816, 258584046368, 53060477521960000, 112202208776036178000000],
            id="A004003",
        ),
        pytest.param(lambda n: dl.rectangle(4, n), [1, 5, 11, 36, 95, 281, 781, 2245, 6336], id="A099390"),
        pytest.param(dl.aztec_diamond, [2 ** (n * (n + 1) // 2) for n in range(1, 9)], id="A006125"),
        pytest.param(
            lambda n: dl.hexagon(n, n, n),
            [2, 20, 980, 232848, 267227532, 1478619421136, 39405996318420160],
            id="A008793",
        ),
        pytest.param(
            lambda n: dl.rectangle(2 * n + 1, 2 * n + 1) - [(n, n)],
            [2, 196, 75272, 599466256, 28838245503008],
            id="A143659",
        ),
        pytest.param(
            lambda n: dl.rectangle(2 * n + 1, 2 * n + 1) - [(0, 0)], [4, 192, 100352, 557568000], id="A189002"
        ),
    ],
)
def test_oeis_by_determinant_and_by_diagram(shape, counts):
    regions = [shape(n) for n in range(1, len(counts) + 1)]
    assert list(map(dl.count_tilings, regions)) == counts
    assert [sum(dl.TilingLattice(region).rank_sizes()) for region in regions] == counts


@pytest.mark.parametrize(("n", "count"), list(enumerate([2, 3, 6, 20, 168, 7581, 7828354])))
def test_dedekind_numbers(n, count):  # OEIS A000372
    cube = nx.DiGraph()
    cube.add_nodes_from(range(2**n))
    cube.add_edges_from((x, x | 1 << i) for x in range(2**n) for i in range(n) if not x >> i & 1)
    L = dl.IdealLattice(cube)
    assert L.count() == sum(map(len, L.words())) == count


def test_large_counts():
    assert dl.count_tilings(dl.aztec_diamond(100)) == 2 ** (100 * 101 // 2)
    assert dl.count_tilings(dl.hexagon(45, 50, 55)) == macmahon(45, 50, 55)


@pytest.mark.parametrize("sides", [(1, 1, 5), (2, 3, 4), (3, 4, 2), (5, 5, 5)])
def test_rank_sizes_follow_macmahons_q_formula(sides):
    from flint import fmpz_poly

    (a, b, c), q = sides, fmpz_poly([0, 1])
    above = below = fmpz_poly([1])
    for hook in (i + j + 1 for i in range(a) for j in range(b)):
        above, below = above * (1 - q ** (hook + c)), below * (1 - q**hook)
    assert dl.TilingLattice(dl.hexagon(*sides)).rank_sizes() == (above // below).coeffs()
