from itertools import product

import pytest
from hypothesis import assume, given

import distlattice as dl
from tests.helpers.oracles import HOLED, clockwise
from tests.helpers.strategies import randoms, tiling_lattices


def single_valued(L):
    try:
        return bool(L.bottom.heights)
    except dl.DistLatticeError:
        return False


@given(tiling_lattices, randoms)
def test_heights_follow_the_definition(L, rng):
    assume(single_valued(L))
    t, grid = rng.choice(list(L)), L.region.grid
    heights = t.heights
    assert heights[min(heights)] == 0
    for tile in t.tiles:
        inside = set(clockwise(tile[0], grid)) & set(clockwise(tile[1], grid))
        for cell in tile:
            ring = clockwise(cell, grid)
            for a, b in zip(ring, ring[1:] + ring[:1]):
                rise = 1 - len(ring) if {a, b} == inside else 1
                assert heights[b] - heights[a] == (rise if sum(cell) % 2 else -rise)


@given(tiling_lattices, randoms)
def test_generalized_thurston_finds_the_extremes(L, rng):
    assume(single_valued(L))
    heights = {t: t.heights for t in L}
    moving = [v for v, h in heights[L.top].items() if h != heights[L.bottom][v]] or list(heights[L.top])
    for size in 0, 1, 2, 2, 3:
        wanted = {v: heights[rng.choice(list(heights))][v] for v in rng.choices(moving, k=size)}
        fitting = [t for t in heights if wanted.items() <= heights[t].items()]
        if fitting:
            assert (L.lowest(wanted), L.highest(wanted)) == (fitting[0], fitting[-1])
        for extreme in () if fitting else (L.lowest, L.highest):
            with pytest.raises(dl.InfeasibleError):
                extreme(wanted)


@pytest.mark.parametrize(
    ("heights", "cause"),
    [
        ({(2, 3): 4}, "steps of 4"),
        ({(2, 3): 7}, "runs from"),
        ({(0, 1): 3}, "always -1"),
        ({(9, 9): 0}, "not a vertex"),
        ({(2, 3): 3, (2, 2): -4}, "conflicts"),
    ],
)
def test_heights_that_no_tiling_has(heights, cause):
    with pytest.raises(dl.InfeasibleError, match=cause):
        dl.TilingLattice(dl.rectangle(4, 6)).lowest(heights)


def test_many_valued_heights_point_to_words():
    L = dl.TilingLattice(HOLED)
    for call in lambda: L.top.heights, lambda: L.lowest({}), lambda: L.highest({(0, 0): 0}):
        with pytest.raises(dl.DistLatticeError, match=r"many-valued.*words"):
            call()


def test_a_balanced_hole_moves_as_one():
    L = dl.TilingLattice(dl.rectangle(4, 4) - product((1, 2), repeat=2))
    moved = {v for v, h in L.top.heights.items() if h == L.bottom.heights[v] + 4}
    assert moved == set(product((1, 2, 3), repeat=2)) - {(2, 2)}
    assert L.lowest({(3, 3): L.top.heights[3, 3]}) == L.top
