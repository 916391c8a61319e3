"""Checks every method of a distribution against brute force with fractions."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import chisquare

import distlattice as dl
from tests.helpers.oracles import members, parts_of, weighed


def weighting(L, rng):
    """Exact weights: none, mild ones, or ones that span a hundred powers of ten."""
    mild, wild = (
        lambda: Fraction(rng.randint(1, 9), rng.randint(1, 4)),
        lambda: Fraction(10) ** rng.randint(-50, 50),
    )
    draw = rng.choice([None, mild, mild, wild])
    weights = {part: draw() for part in parts_of(L) if draw and rng.random() < 0.8}
    return weights, rng.choice([1, 2, Fraction(2, 3), Fraction(1, 10**6)])


def log(number):
    numerator, denominator = number.as_integer_ratio()
    return math.log(numerator) - math.log(denominator)


def fit(words, law):
    """The p-value of a chi-square test of the words, against a dict of their weights."""
    seen = Counter(words)
    assert set(seen) <= set(law)
    expected = np.array([float(weight) for weight in law.values()])
    expected *= len(words) / expected.sum()
    _, bins = np.unique(np.where(expected < 8, -1, np.arange(len(law))), return_inverse=True)  # pool the rare
    return chisquare(np.bincount(bins, [seen[word] for word in law]), np.bincount(bins, expected)).pvalue


def check(L, rng):
    weights, q = weighting(L, rng)
    D, table, parts = L.distribution(weights, q), weighed(L, weights, q), parts_of(L)
    total, scale = sum(table.values()), math.lcm(*(weight.denominator for weight in table.values()))
    whole = {x: int(weight * scale) for x, weight in table.items()}  # integers add far faster than fractions
    whole_total, held = int(total * scale), {x: members(x) for x in table}

    def mean(value):
        return sum(weight * value(x) for x, weight in whole.items()) / whole_total

    def having(some):
        return mean(lambda x: held[x].issuperset(some))

    assert D.partition_function() == total
    assert D.log_partition_function() == pytest.approx(log(total), abs=1e-10)
    assert D.probabilities().tolist() == pytest.approx([having([part]) for part in parts], abs=1e-11)
    words = {x: L.word(x) for x in table}
    means = [mean(lambda x, v=v: words[x][v]) for v in range(len(L.sites))]
    assert D.mean_word().tolist() == pytest.approx(means, abs=1e-11)
    element = rng.choice(list(table))
    own = sorted(members(element), key=repr)
    for among in parts, own:
        some = rng.sample(among, min(len(among), rng.randint(0, 3)))
        assert D.probability(some) == pytest.approx(having(some), rel=1e-9, abs=1e-300)
    assert D.mode() == min(table, key=lambda x: (-table[x], words[x]))
    assert D.sample(1) in table
    if isinstance(L, dl.MatchingLattice):
        flow = dict.fromkeys(element.edges, 1)
        heights = {x: L.heights(x, flow) for x in table}
        expected = {site: mean(lambda x, site=site: round(heights[x][site])) for site in L.sites}
        assert D.mean_heights(flow) == pytest.approx(expected, abs=1e-9)
        return
    try:
        heights = {x: x.heights for x in table}
    except (AttributeError, dl.DistLatticeError):
        with pytest.raises(dl.DistLatticeError, match=r"only tilings and matchings|many-valued"):
            D.mean_heights()
    else:
        expected = {v: mean(lambda x, v=v: heights[x][v]) for v in heights[element]}
        assert D.mean_heights() == pytest.approx(expected, abs=1e-9)
