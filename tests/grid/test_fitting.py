"""The diamond around each piece of a region, against networkx's matchings."""

import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.grid import fitting
from distlattice.tiling.region import domain_of
from tests.helpers.diamonds import check_fit
from tests.helpers.oracles import HOLED, drawn
from tests.helpers.strategies import tileable_regions


def fits(region):
    return [outline.fit() for outline in fitting.outlines(domain_of(region).encoding, 1000)]


@settings(max_examples=120)
@given(tileable_regions)
def test_the_diamond_has_a_tiling_without_forbidden_pairs(region):
    for fit in fits(region):
        check_fit(fit)


@pytest.mark.parametrize(
    ("region", "orders"),
    [
        (dl.aztec_diamond(7), [7]),
        (dl.Region((r - 10**15, c + 10**14 + 1) for r, c in dl.aztec_diamond(7).cells), [7]),
        (dl.rectangle(12, 12), [11]),
        (dl.hexagon(3, 4, 6), [12]),
        (dl.rectangle(6, 6) - [(2, 2), (2, 3)], [5]),
        (HOLED, [9]),
        (drawn("##.....##.##", "##........##"), [1, 1]),
    ],
)
def test_the_diamond_is_small(region, orders):
    assert [fit.order for fit in fits(region)] == orders


def test_a_long_diagonal_band_is_judged_without_its_bounding_box():
    band = dl.Region((r, r - r % 2 + c) for r in range(12_000) for c in range(4))
    outlines = fitting.outlines(domain_of(band).encoding, 100)
    assert [outline.order for outline in outlines] == [12_000 + 12_002 - 1]
