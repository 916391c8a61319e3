"""Weights where nothing can be listed: against product formulas, determinants and linear programs."""

import math
from fractions import Fraction
from itertools import count, product

import numpy as np
import pytest
from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat
from scipy.optimize import linear_sum_assignment, linprog

import distlattice as dl
from tests.helpers.oracles import box, plane_partition_polynomial


def vertical(pair):
    return pair[0][1] == pair[1][1]


def test_the_weighted_diamonds():
    """These come from an exhaustive search."""
    totals = [
        34,
        13418,
        162322590,
        182423406431712,
        62102679543649581768288,
        23805616205980766677730968783872,
    ]
    for n, total in enumerate(totals, 1):
        L = dl.TilingLattice(dl.aztec_diamond(n))
        D = L.distribution(
            {((r, c), (s, d)): 1 + (r + 2 * c + 3 * s + 5 * d) % 7 for (r, c), (s, d) in L.region.pairs}
        )
        assert D.partition_function() == total
        assert D.log_partition_function() == pytest.approx(math.log(total), abs=1e-12)


@pytest.mark.parametrize("v", [3, Fraction(2, 7)])
def test_a_diamond_with_weighted_vertical_dominoes(v):
    small, large = (
        dl.TilingLattice(dl.aztec_diamond(n)).distribution(lambda t: v if vertical(t) else 1)
        for n in (15, 150)
    )
    assert small.partition_function() == (1 + v**2) ** 120
    assert large.log_partition_function() == pytest.approx(150 * 151 / 2 * math.log(1 + v**2), rel=1e-13)


def test_rank_sizes_follow_the_product_formulas():
    q = fmpz_poly([0, 1])
    diamond = math.prod((1 + q ** (2 * k + 1)) ** (12 - k) for k in range(12))
    assert dl.TilingLattice(dl.aztec_diamond(12)).rank_sizes() == diamond.coeffs()
    assert (
        dl.TilingLattice(dl.hexagon(9, 10, 11)).rank_sizes() == plane_partition_polynomial(9, 10, 11).coeffs()
    )


@pytest.mark.parametrize("q", [1e-6, 0.97, 1.02, 1e6])
def test_a_large_hexagon_follows_macmahons_formula(q):
    """The mean volume is the derivative of the logarithm. Under 1 / q a pile becomes its complement."""
    n, small = 60, min(q, 1 / q)
    hooks = [(i + j + n - 1, i + j - 1) for i, j in product(range(1, n + 1), repeat=2)]
    log = math.fsum(math.log1p(-(small**a)) - math.log1p(-(small**b)) for a, b in hooks)
    volume = math.fsum(b * small**b / (1 - small**b) - a * small**a / (1 - small**a) for a, b in hooks)
    log, volume = (log, volume) if q < 1 else (log + n**3 * math.log(q), n**3 - volume)
    D = dl.TilingLattice(dl.hexagon(n, n, n)).distribution(q=q)
    assert D.log_partition_function() == pytest.approx(log, rel=1e-12, abs=1e-9)
    assert D.mean_word().sum() == pytest.approx(volume, rel=1e-11, abs=1e-8)
    assert D.sample_words(8, 1).sum() / 8 == pytest.approx(volume, rel=0.02, abs=0.01)


def test_a_diamond_under_q_follows_its_product_formula():
    n, q = 100, 0.99
    D = dl.TilingLattice(dl.aztec_diamond(n)).distribution(q=q)
    terms = [(n - k, 2 * k + 1) for k in range(n)]
    assert D.log_partition_function() == pytest.approx(sum(m * math.log1p(q**a) for m, a in terms), rel=1e-12)
    assert D.mean_word().sum() == pytest.approx(sum(m * a / (1 + q**-a) for m, a in terms), rel=1e-11)


def matrix_places(region):
    """For each pair, the numbers of its white and of its black cell."""
    colours = [sorted(cell for cell in region.cells if sum(cell) % 2 == k) for k in (0, 1)]
    number = {cell: i for cells in colours for i, cell in enumerate(cells)}
    return [
        tuple(number[cell] for cell in sorted(pair, key=lambda cell: sum(cell) % 2)) for pair in region.pairs
    ]


def by_determinants(region, weights):
    """Kenyon's formula: an entry of Kasteleyn's matrix times that of its inverse, in exact numbers.

    A vertical pair has the sign of its column, which changes again past each missing cell of its row.
    The tilings with a pair weigh an integer from 0 to the total, which is found from its residues.
    """
    size, places = len(region.cells) // 2, matrix_places(region)
    matrix, left = fmpz_mat(size, size), min(c for _, c in region.cells)
    for place, pair, weight in zip(places, region.pairs, weights):
        (r, c), _ = pair
        matrix[place] = weight * (-1) ** (
            vertical(pair) * sum((r, d) in region.cells for d in range(left, c))
        )
    total, modulus, shares = abs(int(matrix.det())), 1, [0] * len(places)
    primes = (p for p in count(2**62 + 1, 2) if fmpz(p).is_prime())
    while modulus <= total:
        inverse = nmod_mat(matrix, prime := next(primes)).inv()
        lift = modulus * pow(modulus, -1, prime)
        modulus *= prime
        for k, (i, j) in enumerate(places):
            residue = int(inverse[j, i] * matrix[i, j] * total)
            shares[k] = (shares[k] + lift * ((residue - shares[k]) % prime)) % modulus
    return total, [share / total for share in shares]


SQUARE, HEXAGON = dl.rectangle(26, 26), dl.hexagon(10, 10, 10)
HOLES = {
    "balanced": (dl.rectangle(8, 96) - [(r, c) for r in (3, 4) for c in range(96) if c % 12 in (5, 6)], 1),
    "unbalanced": (SQUARE - [(6, 6), (19, 18), (12, 12), (12, 13), (5, 20), (20, 6)], 1),
    "triangular": (HEXAGON - [(6, 16), (7, 15), (7, 16), (7, 17), (13, 20), (13, 21), (13, 22), (14, 21)], 1),
    "extreme": (dl.rectangle(10, 12) - [(3, 3), (7, 8)], 100),
}


@pytest.mark.parametrize("name", HOLES)
def test_a_large_holed_region_agrees_with_exact_determinants(name):
    (region, powers), rng = HOLES[name], np.random.default_rng(1)
    weights = [int(rng.integers(1, 5)) * 10 ** int(rng.integers(powers)) for _ in region.pairs]
    total, expected = by_determinants(region, weights)
    D = dl.TilingLattice(region).distribution(weights)
    assert D.probabilities().tolist() == pytest.approx(expected, abs=1e-11)
    assert D.partition_function() == total
    assert D.log_partition_function() == pytest.approx(math.log(total), rel=1e-12)
    rarest = min((p, i) for i, p in enumerate(expected) if p)[1]
    assert D.probability([region.pairs[rarest]]) == pytest.approx(expected[rarest], rel=1e-8, abs=0)
    shares = dl.TilingLattice(region).tile_masks(D.sample_words(400, 1, method="shuffling")).mean(0)
    assert abs(shares - expected).max() < 5 * 0.5 / math.sqrt(400)


@pytest.mark.parametrize("period", [2, 3])
def test_periodic_weights_agree_with_exact_determinants(period):
    region = dl.aztec_diamond(14)
    weights = [
        1 + (r + c) % (2 * period) * ((r - c) % (2 * period) + d - c) for (r, c), (_, d) in region.pairs
    ]
    total, expected = by_determinants(region, weights)
    D = dl.TilingLattice(region).distribution(weights)
    assert D.probabilities().tolist() == pytest.approx(expected, abs=1e-12)
    assert D.log_partition_function() == pytest.approx(math.log(total), rel=1e-13)


@pytest.mark.parametrize("region", [SQUARE - [(6, 6), (19, 18)], HEXAGON])
def test_the_mode_is_the_best_assignment(region):
    logs = np.random.default_rng(2).uniform(-115, 115, len(region.pairs))
    gains = np.full([len(region.cells) // 2] * 2, -np.inf)
    gains[tuple(zip(*matrix_places(region)))] = logs
    tiles = dl.TilingLattice(region).distribution(np.exp(logs)).mode().tiles
    best = gains[linear_sum_assignment(gains, maximize=True)].sum()
    assert sum(log for pair, log in zip(region.pairs, logs) if pair in tiles) == pytest.approx(best)


def test_the_mode_of_a_wide_order_solves_the_linear_program():
    L = dl.IdealLattice(dag := box(8, 8, 8))
    gains = dict(zip(L.sites, np.random.default_rng(3).normal(size=512)))
    rows = [[(node == upper) - (node == lower) for node in gains] for lower, upper in dag.edges]
    best = -linprog([-gain for gain in gains.values()], rows, [0] * len(rows), bounds=(0, 1)).fun
    assert sum(map(gains.get, L.distribution(np.exp(list(gains.values()))).mode())) == pytest.approx(best)
