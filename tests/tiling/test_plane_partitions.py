"""Plane partitions, against their definition and the hexagon's flips and symmetries."""

from itertools import product

import numpy as np
import pytest

import distlattice as dl
from distlattice.tiling import from_plane_partition, to_plane_partition
from tests.helpers.oracles import flip_graph, hexagon


@pytest.mark.parametrize(
    "sides", [(1, 1, 1), (2, 2, 2), (2, 3, 1), (3, 1, 2), (1, 2, 4), (3, 2, 3), (2, 3, 0)]
)
def test_the_tilings_are_the_plane_partitions_and_a_flip_adds_a_cube(sides):
    (a, b, c), L = sides, hexagon(*sides)
    arrays = np.reshape(list(product(range(c + 1), repeat=a * b)), (-1, a, b))
    falling = [p.tolist() for p in arrays if (p[1:] <= p[:-1]).all() and (p[:, 1:] <= p[:, :-1]).all()]
    found = {t: to_plane_partition(t) for t in L}
    assert sorted(p.tolist() for p in found.values()) == falling
    assert all(p.sum() == L.rank(t) and from_plane_partition(p.tolist(), c) == t for t, p in found.items())
    assert all((found[lower] <= found[upper]).all() for lower, upper in flip_graph(L).edges)


def test_symmetries_transpose_and_complement():
    t = hexagon(9, 9, 300).sample(1)
    p, s = to_plane_partition(t), {s.name: s for s in t.region.symmetries()}
    assert from_plane_partition(p, 300) == t
    assert (to_plane_partition(s["reflection in the axis at 120 degrees"](t)) == p.T).all()
    assert (to_plane_partition(s["rotation by 180 degrees"](t)) == 300 - p[::-1, ::-1]).all()


def test_a_hexagon_may_lie_anywhere():
    t = hexagon(2, 3, 4).sample(1)
    tiles = [[(r - 7, c + 10**15 - 99) for r, c in tile] for tile in t.tiles]
    shifted = dl.Tiling(dl.Region([cell for tile in tiles for cell in tile], "triangular"), tiles)
    assert to_plane_partition(shifted).tolist() == to_plane_partition(t).tolist()


@pytest.mark.parametrize(("a", "b", "c"), [(0, 0, 0), (0, 2, 3), (2, 0, 3), (1, 1, 0)])
def test_a_box_with_no_room(a, b, c):
    t = from_plane_partition(np.zeros((a, b), np.uint8), c)
    assert t == hexagon(a, b, c).top and to_plane_partition(t).shape == (a, b)


@pytest.mark.parametrize(
    ("array", "c", "message"),
    [
        ([[1, 2]], 3, "entry 2 in row 0, column 1 is greater than the entry 1 in row 0, column 0"),
        (np.array([[2, 0], [2, 1]], np.uint8), 3, "entry 1 in row 1, column 1 is greater"),
        ([[1, -1]], 3, "is negative"),
        ([[4, 1]], 3, "does not fit in a box of height 3: it has the entry 4"),
        ([[10**30]], 3, "does not fit"),
        ([[2, 1], [1]], 3, "fill them with zeros"),
        ([2, 1], 3, "2-D array"),
        ([[1.5]], 3, "must be an integer, not 1.5"),
        ([["1"]], 3, "must be an integer"),
        ([[0]], -1, "height of the box must be at least 0"),
        ([[0]], 10**9, "max_cells"),
    ],
)
def test_what_is_no_plane_partition(array, c, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        from_plane_partition(array, c)


def test_what_is_no_hexagon():
    shape = dl.hexagon(3, 3, 3)
    tiles = sorted(dl.TilingLattice(shape).top.tiles)
    walled = dl.Region(shape.cells, shape.grid, [min(set(shape.pairs) - set(tiles))])
    cases = [
        (dl.rectangle(2, 2), "squares"),
        (walled, "walls"),
        *((shape - tile, "outline") for tile in tiles),
    ]
    for region, cause in cases:
        with pytest.raises(dl.DistLatticeError, match=f"hexagon.*{cause}"):
            to_plane_partition(dl.TilingLattice(region).top)
    with pytest.raises(dl.DistLatticeError, match="expected a Tiling"):
        to_plane_partition(shape)
