import pickle
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.tiling import direct_tilings
from distlattice.tiling.direct import places
from tests.helpers.oracles import HOLED, RING, drawn, macmahon
from tests.helpers.strategies import any_regions


@settings(max_examples=4 * settings.default.max_examples)
@given(any_regions)
def test_any_region_has_its_tilings_or_a_witness(region):
    count = sum(1 for _ in direct_tilings(region))
    assert (dl.count_tilings(region), region.is_tileable()) == (count, count > 0)
    assert list(region.pairs) == places(region)
    if count:
        assert sum(map(len, dl.TilingLattice(region).words())) == count
        return
    with pytest.raises(dl.NotTileableError, match="no tiling") as caught:
        dl.TilingLattice(region)
    witness = pickle.loads(pickle.dumps(caught.value)).witness
    neighbours = {cell for pair in places(region) if witness & set(pair) for cell in pair} - witness
    assert witness <= region.cells
    assert len({sum(cell) % 2 for cell in witness}) == 1
    assert len(neighbours) < len(witness)


@pytest.mark.parametrize(
    ("region", "sites", "tilings", "height", "covers"),
    [  # the small ones by reasoning, and the last by exhaustive search
        (RING, [(1, 1)], 2, 1, 1),
        (drawn("..##", "..##", "##..", "##.."), [(1, 3), (3, 1)], 4, 2, 4),
        (drawn("#######", "#.....#", "#.##..#", "#.##..#", "#.....#", "#######"), [(1, 1), (3, 3)], 4, 2, 4),
        (dl.Region(dl.rectangle(2, 3).cells, walls=[((0, 1), (1, 1))]), [(1, 1)], 2, 1, 1),
        (HOLED, None, 196, 14, 554),
    ],
)
def test_holes_walls_and_pieces(region, sites, tilings, height, covers):
    L = dl.TilingLattice(region)
    assert (L.count(), L.height, len(L.cover_edges())) == (tilings, height, covers)
    assert sites is None or list(L.sites) == sites
    assert dl.birkhoff.verify(L).ok


def test_faces_that_flip_together_are_one_site():
    """One bridge ties the square to the ring, and makes the faces around it one."""
    L = dl.TilingLattice(drawn("########", "#......#", "#..##..#", "#####..#", "#......#", "########"))
    assert (L.sites, L.rank_sizes()) == (((1, 1), (3, 4)), [1, 1, 1, 1])
    assert dl.birkhoff.verify(L).ok
    # Two bridges that no tiling cuts part the hole in two faces, and neither can flip alone.
    L = dl.TilingLattice(drawn("########", "#......#", "#..#####", "#####..#", "#......#", "########"))
    assert L.sites == ((1, 1), (3, 4))
    assert dl.birkhoff.verify(L).ok


@pytest.mark.parametrize("sides", [*product(range(4), repeat=3)][::3])
def test_hexagons(sides):
    (a, b, c), region = sides, dl.hexagon(*sides)
    assert (len(region.cells), dl.count_tilings(region)) == (2 * (a * b + b * c + c * a), macmahon(*sides))


def test_regions_are_values():
    one = dl.Region([(-5, 1), (-5, 0), (-5, 1)], walls=[((-5, 1), (-5, 0))])
    other = dl.Region(np.array([[-5, 0], [-5, 1]]), walls=[((-5, 0), (-5, 1))])
    assert {one, other, pickle.loads(pickle.dumps(one))} == {one}
    assert (one.cells, one.walls, one.pairs) == ({(-5, 0), (-5, 1)}, {((-5, 0), (-5, 1))}, ())
    assert one != dl.Region(one.cells) != dl.Region(one.cells, "triangular")
    assert one - [(-5, 0)] == dl.Region([(-5, 1)])
    assert dl.Region.from_mask([[1, 1, 1], [1, 0, 1], [1, 1, 1]]) == RING
    with pytest.raises(AttributeError):
        one.cells = frozenset()


def test_cells_far_apart():
    far = [(r + shift, c - shift) for shift in (0, 10**12) for r, c in RING.cells]
    L = dl.TilingLattice(dl.Region(far))
    assert (L.count(), L.sites) == (4, ((1, 1), (10**12 + 1, 1 - 10**12)))
    assert len(str(L.top).splitlines()) == 8


def test_a_large_region_with_many_holes():
    holes = [(r + i, c) for r, c in product(range(3, 100, 7), repeat=2) for i in (0, 1)]
    L = dl.TilingLattice(dl.rectangle(102, 102) - holes)
    assert len(dl.birkhoff.irreducible_order(L)) == L.height
    assert L.from_tiles(L.top.tiles) == L.top
    assert not L.upper_covers(L.top)
