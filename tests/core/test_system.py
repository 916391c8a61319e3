"""Systems whose constants are any natural numbers, against a filter of all words within their bounds."""

from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from distlattice.core.listing import covers
from distlattice.core.listing.batches import batches
from distlattice.core.system import System
from tests.helpers.strategies import seeded


def build(low, high, rules):
    return System.build(np.array(low), np.array(high), *np.array(rules, int).reshape(-1, 3).T)


def system_and_words(rng):
    """A constraint of 0 points to a later letter, so no cycle has weight 0. Some are repeated or idle."""
    size = rng.randint(1, 4)
    ends = [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(0, 7))]
    rules = [(u, v, rng.randint(u >= v, rng.choice([1, 3, 300]))) for u, v in ends]
    box = product(*(range(rng.randint(1, 6)) for _ in range(size)))
    words = [w for w in box if all(w[v] - w[u] <= c for u, v, c in rules)]
    return build(words[0], words[-1], rules), words


@given(seeded(system_and_words))
def test_the_listing_and_the_irreducibles_are_those_of_the_definition(case):
    system, words = case
    assert list(map(tuple, np.concatenate(list(batches(system))).tolist())) == words
    keys = list(zip(*covers.irreducibles(system)))
    least = [min(w for w in words if w[v] >= k) for v, k in keys]
    assert [tuple(system.least(v, k)) for v, k in keys] == least
    for v, k in keys:
        assert tuple(system.greatest(v, k - 1)) == max(w for w in words if w[v] < k)
    pairs = product(range(len(keys)), repeat=2)
    order = nx.DiGraph((i, j) for i, j in pairs if i != j and least[j][keys[i][0]] >= keys[i][1])
    assert sorted(zip(*covers.irreducible_covers(system))) == sorted(nx.transitive_reduction(order).edges)


@pytest.mark.parametrize(
    ("low", "high", "rules", "problem"),
    [
        ([0, 0, 0], [1, 1, 1], [(0, 1, 0), (1, 0, 0)], "weight 0"),
        ([0], [1], [(0, 0, 0)], "weight 0"),
        ([-1], [1], [], "from 0 to"),
        ([0], [2**32], [], "from 0 to"),
        ([1, 0], [2, 1], [(0, 1, -1)], "from 0 to"),
        ([0, 0], [1, 3], [(0, 1, 1)], "must be words"),
        ([1], [0], [], "under high"),
    ],
)
def test_a_system_that_would_give_wrong_numbers_is_refused(low, high, rules, problem):
    with pytest.raises(ValueError, match=problem):
        build(low, high, rules)
