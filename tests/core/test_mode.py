"""``mode`` is exact, however near the weights are."""

from fractions import Fraction

import pytest
from hypothesis import given

import distlattice as dl
from tests.helpers.oracles import weighed
from tests.helpers.strategies import lattices, randoms


@pytest.mark.parametrize("large", [10**15, 10**40, 10**400])
def test_a_weight_that_is_greater_by_one_wins(large):
    L = dl.TilingLattice(dl.rectangle(2, 2))
    for heavy, light in (L.bottom, L.top), (L.top, L.bottom):
        assert L.distribution({min(heavy.tiles): large + 1, min(light.tiles): large}).mode() == heavy


@given(lattices, randoms)
def test_it_is_the_least_of_the_heaviest_among_near_ties_on_many_scales(L, rng):
    def weight():
        dust = Fraction(rng.choice([-1, 0, 0, 1]), 10 ** rng.choice([12, 15, 30, 400]))
        return rng.choice([1, 1, 2, 3, 6]) * (1 + dust)

    weights, q = {part: weight() for part in L.parts}, rng.choice([1, 1, weight()])
    table = weighed(L, weights, q)
    assert L.distribution(weights, q).mode() == min(table, key=lambda x: (-table[x], L.word(x)))


def test_a_large_lattice_in_which_all_weights_cancel_but_one():
    """Each cell has a weight, which both cells of a tile give it. So all tilings would weigh the same."""
    L = dl.TilingLattice(dl.rectangle(40, 40))
    weights = {(a, b): (2 + sum(a) * a[0] % 7) * (2 + sum(b) * b[0] % 7) for a, b in L.parts}
    assert L.distribution(weights).mode() == L.bottom
    tile = next(tile for tile in L.parts[1500:] if tile not in L.bottom.tiles)
    weights[tile] *= 1 + Fraction(1, 10**30)
    assert L.distribution(weights).mode() == L.where([tile]).bottom
