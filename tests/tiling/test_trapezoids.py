"""Trapezoids, against Weyl's formula and against patterns that are listed from their definition."""

from itertools import combinations, pairwise, product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import distlattice as dl
from distlattice.tiling import from_pattern, to_pattern


def patterns(row):
    below = product(*(range(least, most + 1) for most, least in pairwise(row)))
    return [(row, *rest) for lower in below for rest in patterns(lower)] if row else [()]


@given(st.lists(st.integers(-1, 2), max_size=4), st.sampled_from([0, 1, 10**9]))
def test_the_tilings_are_the_patterns_in_their_order(entries, shift):
    top = tuple(sorted((entry + shift for entry in entries), reverse=True))
    L, expected = dl.TilingLattice(dl.trapezoid(top)), patterns(top)
    assert sorted(map(to_pattern, L)) == sorted(expected)
    least = min(sum(map(sum, rows)) for rows in expected)
    for rows in expected:
        assert to_pattern(t := from_pattern(rows)) == rows and L.rank(t) == sum(map(sum, rows)) - least


def test_a_large_one_has_weyls_count_and_takes_a_pattern_as_it_is():
    top = [3 * k // 2 for k in range(30, 0, -1)]
    pairs = list(combinations(range(30), 2))
    weyl = prod(top[i] - top[j] + j - i for i, j in pairs) // prod(j - i for i, j in pairs)
    assert dl.count_tilings(dl.trapezoid(top)) == weyl
    x = dl.gelfand_tsetlin_patterns(top).sample(rng=1)
    assert to_pattern(from_pattern(x)) == x.rows


def test_the_command_line_has_them(run):
    assert run("count", "trapezoid:3,1,0")[1] == "15\n"


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: dl.trapezoid([0, 1]), "must not rise"),
        (lambda: dl.trapezoid("310"), "a sequence of integers"),
        (lambda: dl.trapezoid([10**30, 0]), "max_cells"),
        (lambda: dl.trapezoid([10**30] * 2), "coordinate"),
        (lambda: from_pattern([[3, 1], [0]]), "the entry 0 in row 1, column 0 must be from 1 to 3"),
        (lambda: from_pattern([[1], [3, 1]]), r"the lengths are \[1, 2\]"),
        (lambda: from_pattern([3, 1]), "a sequence of rows"),
        (lambda: to_pattern(dl.TilingLattice(dl.hexagon(2, 2, 2)).top), "this region is none"),
        (lambda: to_pattern(dl.TilingLattice(dl.rectangle(2, 1)).top), "this region is none"),
        (lambda: to_pattern(dl.trapezoid([1, 0])), "expected a Tiling"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        call()
