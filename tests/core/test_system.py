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


@pytest.mark.parametrize("top", [255, 256, 65_535, 65_536, 2**30 - 1])
@pytest.mark.parametrize("order", "CF")
def test_flips_at_the_ends_of_a_type_of_letter(top, order):
    """The one constraint is w[1] - w[0] <= top - 1. Its sums must not wrap around."""
    system = build([0, 0], [top, top], [(0, 1, top - 1)])

    def is_word(a, b):
        return 0 <= a <= top and 0 <= b <= top and b - a < top

    words = [word for word in product([0, 1, 2, top - 1, top], repeat=2) if is_word(*word)]
    for flips, step in zip(system.flips(np.array(words, system.dtype, order=order)), (1, -1)):
        assert flips.T.tolist() == [[is_word(a + step, b), is_word(a, b + step)] for a, b in words]
