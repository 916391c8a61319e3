"""Alternating sign matrices and Gelfand-Tsetlin patterns, against their definitions and published values."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, pairwise, product
from math import prod

import numpy as np
import pytest
import sympy
from hypothesis import given, settings

import distlattice as dl
from distlattice.constraints.engine import ConstraintEngine
from distlattice.constraints.matrices import MatrixEngine
from distlattice.constraints.patterns import PatternEngine
from tests.helpers import definitions
from tests.helpers.definitions import MOST, Known
from tests.helpers.strategies import randoms, seeded

A005130 = [
    1,
    1,
    2,
    7,
    42,
    429,
    7436,
    218348,
    10850216,
    911835460,
    129534272700,
    31095744852375,
    12611311859677500,
]


def alternates(line):
    signs = [entry for entry in line if entry]
    return signs == [1, -1] * (len(signs) // 2) + [1]


@cache
def matrices(n):
    rows = list(filter(alternates, product((-1, 0, 1), repeat=n)))
    return [np.array(a, int).reshape(n, n) for a in product(rows, repeat=n) if all(map(alternates, zip(*a)))]


def matrix_lattice(rng):
    L, known = dl.alternating_sign_matrices(n := rng.choice([0, 1, 2, 3, 4, 4, 4])), []
    for a in matrices(n):
        sums = {(i, j): int(a[:i, j:].sum()) for i, j in product(range(1, n), repeat=2)}
        x = L.from_matrix(a)
        assert np.array_equal(x.matrix, a) and x == sums
        known.append(Known(x, tuple(sums.values()), sums))
    return L, known


def patterns(top):
    """Try every row of entries from the range of the top row."""
    if not top:
        return [()]
    rows = product(range(top[-1], top[0] + 1), repeat=len(top) - 1)
    between = (row for row in rows if all(a >= x >= b for x, (a, b) in zip(row, pairwise(top))))
    return [(top, *rest) for row in between for rest in patterns(row)]


def pattern_lattice(rng):
    while len(found := patterns(tuple(sorted(rng.choices(range(-2, 5), k=rng.randint(0, 4)))[::-1]))) > MOST:
        pass
    L, known = dl.gelfand_tsetlin_patterns(found[0][0] if found[0] else []), []
    for rows in found:
        entries = {(i, j): entry for i, row in enumerate(rows) for j, entry in enumerate(row)}
        x = L.from_rows(rows)
        assert x.rows == rows and x == entries
        known.append(Known(x, tuple(entries.values()), entries))
    return L, known


@pytest.mark.parametrize("family", [matrix_lattice, pattern_lattice])
@settings(max_examples=settings().max_examples // 3)
@given(rng=randoms)
def test_every_query_agrees_with_brute_force(family, rng):
    L, known = family(rng)
    definitions.check(L, known, list(L.variables), rng)


@settings(max_examples=settings().max_examples // 5)
@given(seeded(matrix_lattice) | seeded(pattern_lattice), randoms)
def test_the_samples_have_the_right_frequencies(case, rng):
    definitions.check_frequencies(*case, list(case[0].variables), rng)


@pytest.mark.parametrize("by_formula", [True, False])
def test_the_counts_are_the_published_ones(by_formula, monkeypatch):
    if not by_formula:
        for engine in MatrixEngine, PatternEngine:
            monkeypatch.setattr(engine, "count_afresh", ConstraintEngine.count_afresh)
    assert [dl.alternating_sign_matrices(n).count() for n in range(13)] == A005130
    assert dl.gelfand_tsetlin_patterns(range(6, -1, -1)).count() == 2**21  # a staircase has 2^(n choose 2)
    assert dl.gelfand_tsetlin_patterns([4] * 4 + [0] * 4).count() == 232848  # the plane partitions in a box


def test_the_first_rows_of_order_7_are_the_published_ones():
    """OEIS A048601."""
    L = dl.alternating_sign_matrices(7)
    places = np.concatenate([L.values(words)[:, :6].sum(1) for words in L.words()])
    assert np.bincount(places).tolist() == [7436, 26026, 47320, 56784, 47320, 26026, 7436]
    assert np.array_equal(L.bottom.matrix, np.eye(7)) and np.array_equal(L.top.matrix, np.eye(7)[::-1])


@given(randoms)
def test_weighted_patterns_give_schur_polynomials(rng):
    """The quotient of two alternants defines them."""
    top = sorted(rng.choices(range(-2, 9), k=(n := rng.randint(1, 4))), reverse=True)
    x = [Fraction(k, 3) for k in rng.sample(range(1, 12), n)]
    above, below = (
        sympy.Matrix(n, n, lambda i, j, t=t: sympy.S(x[i]) ** (t[j] + n - 1 - j)).det()
        for t in (top, [0] * n)
    )
    ratios = [x[-1], *(x[k - 1] / x[k] for k in range(n - 1, 0, -1))]
    D = dl.gelfand_tsetlin_patterns(top).distribution(lambda entry: ratios[entry[0]])
    assert D.partition_function() == above / below


def test_the_tableaux_are_the_semistandard_ones():
    rows = product(*(combinations_with_replacement(range(1, 5), length) for length in (3, 2, 2)))
    strict = [t for t in rows if all(a < b for upper, lower in pairwise(t) for a, b in zip(upper, lower))]
    L = dl.gelfand_tsetlin_patterns([3, 2, 2, 0])
    assert sorted(x.tableau for x in L) == strict
    for x in L:
        content = Counter(entry for row in x.tableau for entry in row)
        assert [content[k] for k in range(1, 5)] == np.diff([0, *map(sum, x.rows[::-1])]).tolist()


def test_a_wide_top_row_is_counted_and_sampled():
    L = dl.gelfand_tsetlin_patterns([10**9, 10**8, 0])
    assert L.count() == prod([9 * 10**8 + 1, 10**8 + 1, 10**9 + 2]) // 2
    assert L.from_rows(L.sample(rng=1).rows) in L


THREE, STAIRS = dl.alternating_sign_matrices(3), dl.gelfand_tsetlin_patterns([1, 0, -1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dl.alternating_sign_matrices(-1), "at least 0"),
        (lambda: dl.alternating_sign_matrices(10**9), "entries; the limit.*max_cells"),
        (lambda: THREE.from_matrix(np.eye(2)), "3 rows and columns"),
        (lambda: THREE.from_matrix([[1, 0, 0], [0, 1], [0]]), "3 rows and columns"),
        (lambda: THREE.from_matrix(np.eye(3) / 2), r"entry \(0, 0\) is 0.5"),
        (lambda: THREE.from_matrix([[0, 1, 0], [1, 1, -1], [0, -1, 1]]), r"row 1, \[1, 1, -1\]"),
        (lambda: THREE.from_matrix([[0, 1, 0], [0, 1, 0], [1, 0, 0]]), "column 1"),
        (lambda: THREE.interval(THREE.top, THREE.top).from_matrix(np.eye(3)), "outside this interval"),
        (
            lambda: dl.gelfand_tsetlin_patterns([3, 1, 2]),
            "must not rise, but its entries 1 and 2.* are 1 and 2",
        ),
        (lambda: dl.gelfand_tsetlin_patterns([1.5, 0]), "must be an integer, not 1.5"),
        (lambda: dl.gelfand_tsetlin_patterns("210"), "a sequence of integers"),
        (lambda: dl.gelfand_tsetlin_patterns([0] * 5000), "entries; the limit.*max_cells"),
        (lambda: STAIRS.from_rows([[1, 0, -1], [0, 0]]), r"lengths \[3, 2, 1\], not \[3, 2\]"),
        (lambda: STAIRS.from_rows([[1, 0, -1], [0, 0], [1]]), r"x\[\(2, 0\)\] - x\[\(1, 0\)\] <= 0"),
        (lambda: STAIRS.top.tableau, "without negative entries"),
        (lambda: dl.gelfand_tsetlin_patterns([10**9]).top.tableau, "cells; the limit"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        call()


def test_the_matrices_of_the_orders_0_and_1_differ():
    empty, single = dl.alternating_sign_matrices(0), dl.alternating_sign_matrices(1)
    assert empty.top != single.top and len({empty.top, single.top}) == 2
    assert empty.top not in single and single.top not in empty
    assert single.top == dl.alternating_sign_matrices(1).top
