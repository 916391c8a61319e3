"""Stepped surfaces, against the cubes of plane partitions and the listing."""

from collections import Counter

import numpy as np
import pytest

import distlattice as dl
from distlattice.tiling import to_plane_partition, to_surface

HEXAGON = dl.hexagon(2, 3, 2)
REGIONS = [
    HEXAGON,
    dl.trapezoid([4, 2, 1, 0]),
    dl.Region.from_boundary("E3 NE2 NW W2 NW W SW2 SE2", grid="triangular"),
    dl.hexagon(3, 3, 2) - [(2, 5), (2, 6)],
    dl.Region([(r - 7, c + 10**15 - 99) for r, c in HEXAGON.cells], "triangular"),
    dl.Region([(r, c + k) for r, c in dl.hexagon(1, 2, 1).cells for k in (0, 10, 20)], "triangular"),
]


def squares(tiling):
    """Count the triangles in each unit square, which is named by its two far corners."""
    points, triangles = to_surface(tiling)
    return Counter((tuple(corners.min(0)), tuple(corners.max(0))) for corners in points[triangles])


@pytest.mark.parametrize("sides", [(1, 1, 1), (2, 3, 2), (3, 1, 2), (1, 2, 4), (2, 3, 0)])
def test_the_level_squares_are_the_tops_of_the_stacks(sides):
    for t in dl.TilingLattice(dl.hexagon(*sides)):
        tops = {low for low, high in squares(t) if low[2] == high[2]}
        assert tops == {(i, j, k) for (i, j), k in np.ndenumerate(to_plane_partition(t))}
        assert tuple(to_surface(t)[0].max(0)) == sides


@pytest.mark.parametrize("region", REGIONS)
def test_each_lozenge_is_a_unit_square_and_a_flip_adds_a_cube(region):
    L = dl.TilingLattice(region)
    assert not to_surface(L.bottom)[0].min(0).any()
    for t in L:
        found, points = squares(t), to_surface(t)[0]
        assert list(found.values()) == [2] * len(t.tiles)
        assert all(sorted(np.subtract(high, low)) == [0, 1, 1] for low, high in found)
        for upper in L.upper_covers(t).values():
            assert set(map(tuple, to_surface(upper)[0] - points)) == {(0, 0, 0), (1, 1, 1)}


def test_the_heights_are_the_sums_of_the_coordinates():
    t = dl.TilingLattice(HEXAGON).sample(1)
    assert np.ptp(to_surface(t)[0].sum(1) - list(t.heights.values())) == 0


@pytest.mark.parametrize("region", REGIONS)
def test_the_mean_surface_is_the_mean_of_the_surfaces(region):
    whole = dl.TilingLattice(region)
    tile = min(whole.top.tiles - whole.bottom.tiles)
    for L in whole, whole.where(having=[tile]):
        weights = [2.0 ** whole.rank(t) for t in L]
        mean = np.average([to_surface(t)[0] for t in L], 0, weights)
        assert to_surface(L.distribution(q=2))[0] == pytest.approx(mean)


def test_an_empty_region_has_an_empty_surface():
    L = dl.TilingLattice(dl.hexagon(0, 0, 0))
    assert [part.shape for x in (L.top, L.distribution()) for part in to_surface(x)] == [(0, 3)] * 4


def test_what_has_no_surface():
    dominoes = dl.TilingLattice(dl.rectangle(2, 2))
    holed = dl.TilingLattice(dl.hexagon(4, 4, 4) - [(2, 6), (5, 10)])
    for thing, cause in [
        (dominoes.top, "only lozenges"),
        (dominoes.distribution(), "only lozenges"),
        (holed.top, "many-valued"),
        (holed.distribution(), "many-valued"),
        (HEXAGON, "expected a Tiling"),
        (dl.MatchingLattice(HEXAGON.to_networkx()).distribution(), "expected a Tiling"),
    ]:
        with pytest.raises(dl.DistLatticeError, match=cause):
            to_surface(thing)
