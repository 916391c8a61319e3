"""Holds every query of a lattice against its elements, as brute force finds them from the definition."""

import math
import pickle
from collections import Counter
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import distlattice as dl
from tests.helpers.layouts import check_layouts
from tests.helpers.strategies import any_costs

MOST = 60  # elements, since the order is found pair by pair


class Known(NamedTuple):
    """One element: its numbers, which rise with it, and how often it has each part."""

    element: Any
    numbers: tuple
    parts: dict
    grade: int | None = None  # its power of q, unless that is its rank


def hasse_of(known):
    """The covers among the places of the elements."""
    order = nx.empty_graph(len(known), nx.DiGraph)
    for (i, x), (j, y) in product(enumerate(known), repeat=2):
        if i != j and all(a <= b for a, b in zip(x.numbers, y.numbers)):
            order.add_edge(i, j)
    return order, nx.transitive_reduction(order)


def check(L, known, parts, rng):
    """Check the whole lattice, and then an interval or a ``where`` of it, and one of that.

    ``parts`` are in the order of ``probabilities``.
    """
    for _ in range(3):
        order, hasse = hasse_of(known)
        [bottom] = (i for i in hasse if not hasse.pred[i])
        ranks = nx.shortest_path_length(hasse, bottom)
        check_order(L, [x.element for x in known], order, hasse, ranks, rng)
        check_toggles(L, [x.element for x in known], hasse, rng)
        check_weights(L, known, parts, ranks, rng)
        check_covariances(L, known, parts, ranks, rng)
        check_layouts(L, rng)
        if rng.random() < 0.6:
            L, known = narrowed(L, known, parts, rng)
            continue
        low = rng.choice([bottom, rng.randrange(len(known))])
        high = rng.choice([low, *order[low], *order[low]])
        L = L.interval(known[low].element, known[high].element)
        inside = {low, *order[low]} & {high, *order.pred[high]}
        assert [x.element in L for x in known] == [i in inside for i in order]
        base = known[low].grade
        known = [known[i] if base is None else known[i]._replace(grade=known[i].grade - base) for i in inside]


def meeting(known, wanted):
    return [x for x in known if all(x.parts.get(part, 0) == times for part, times in wanted.items())]


def narrowed(L, known, parts, rng):
    """Hold ``where`` against a filter, until some conditions can be met. Give that lattice and its list."""
    known = [x._replace(grade=L.rank(x.element)) if x.grade is None else x for x in known]
    changing = [part for part in parts if len({x.parts.get(part, 0) for x in known}) > 1]
    while True:
        pool = rng.choice([changing, changing, changing, parts])
        some = rng.sample(pool, min(len(pool), rng.choice([1, 1, 1, 2, 3])))
        wanted = {part: rng.choice(known).parts.get(part, 0) for part in some}
        if some and rng.random() < 0.2:
            wanted[some[0]] = 1 - wanted[some[0]]
        asked = [wanted]
        if not isinstance(L, dl.ConstraintLattice):
            asked = [[part for part in wanted if wanted[part] == times] for times in (1, 0)]
        if kept := meeting(known, wanted):
            break
        with pytest.raises(dl.InfeasibleError, match="no element") as error:
            L.where(*asked)
        earlier = set(error.value.witness) - set(
            wanted
        )  # the conditions of L itself, which all elements meet
        assert not earlier & set(changing)
        assert not meeting(known, {part: wanted[part] for part in error.value.witness if part in wanted})
    S, elements = L.where(*asked), [x.element for x in kept]
    assert type(S) is type(L) and list(S) == [x for x in L if x in elements]
    assert [x.element in S for x in known] == [x.element in elements for x in known]
    return S, kept


def check_toggles(L, elements, hasse, rng):
    """A toggle adds or removes an irreducible, where the set of those under an element stays such a set."""
    irreducibles = dict(L.join_irreducibles())
    place = {x: i for i, x in enumerate(elements)}
    downs = [nx.ancestors(hasse, i) | {i} for i in hasse]
    ideal = [frozenset(key for key, j in irreducibles.items() if place[j] in down) for down in downs]
    element_of = dict(zip(ideal, elements))
    top_down = sorted(irreducibles, key=lambda key: -len(downs[place[irreducibles[key]]]))
    for i in rng.choices(list(hasse), k=3):
        x = y = elements[i]
        for key in top_down:
            assert L.toggle(x, *key) == element_of.get(ideal[i] ^ {key}, x)
            y = L.toggle(y, *key)
        assert y == L.rowmotion(x)
        for site in L.sites:
            ways = [
                element_of[other]
                for key in irreducibles
                if key[0] == site and (other := ideal[i] ^ {key}) in element_of
            ]
            if len(ways) == 2:
                with pytest.raises(dl.DistLatticeError, match="can flip both ways"):
                    L.toggle(x, site)
            else:
                assert L.toggle(x, site) == [*ways, x][0]


def check_order(L, elements, order, hasse, ranks, rng):
    listed = list(L)
    assert Counter(listed) == Counter(elements) and L.count() == len(elements)
    assert [L.word(x) for x in listed] == sorted(map(L.word, elements))
    for i, x in enumerate(elements):
        assert L.rank(x) == ranks[i] and L.at(L.index(x)) == x == L.from_word(L.word(x))
        assert set(L.upper_covers(x).values()) == {elements[j] for j in hasse[i]}
        assert set(L.lower_covers(x).values()) == {elements[j] for j in hasse.pred[i]}
    for _ in range(5):
        i, j = rng.choices(range(len(elements)), k=2)
        x, y = elements[i], elements[j]
        meet = max({i, *order.pred[i]} & {j, *order.pred[j]}, key=ranks.get)
        join = min({i, *order[i]} & {j, *order[j]}, key=ranks.get)
        assert L.meet(x, y) == elements[meet] and L.join(x, y) == elements[join]
        if not isinstance(x, str):  # a kind from outside need not have operators
            assert (x < y, x <= y) == (order.has_edge(i, j), i == j or order.has_edge(i, j))
            assert x & y == elements[meet] and x | y == elements[join]

    degrees = [degree for _, degree in hasse.in_degree]
    assert L.rank_sizes() == np.bincount(list(ranks.values())).tolist()
    assert L.count_by_covers() == np.bincount(degrees).tolist() and L.dimension() == max(degrees)
    assert L.count_multichains(2) == len(order) + order.size() and len(L.cover_edges()) == hasse.size()
    chains = {}
    for i in sorted(hasse, key=ranks.get):
        chains[i] = sum(map(chains.get, hasse.pred[i])) or 1
    assert L.count_maximal_chains() == chains[i]
    orbits = list(L.rowmotion_orbits())
    assert Counter(x for orbit in orbits for x in orbit) == Counter(elements)
    assert all(list(map(L.rowmotion, orbit)) == orbit[1:] + orbit[:1] for orbit in orbits)
    assert math.prod(factor.count() for factor in L.factors()) == len(elements)

    copied, shards, again = pickle.loads(pickle.dumps((L, L.shards(3), listed)))
    assert list(copied) == [x for shard in shards for x in shard] == again == listed
    assert copied.sites == L.sites and set(again) == set(elements) and all(x in L for x in again)
    report = dl.birkhoff.verify(L)
    assert report.ok, report.mismatch
    assert (report.elements["direct search"], report.covers["direct search"]) == (len(hasse), hasse.size())


def weighed(known, ranks, weights, q):
    def weight(x):
        return math.prod(Fraction(weights.get(part, 1)) ** times for part, times in x.parts.items())

    return [
        Fraction(q) ** (ranks[i] if x.grade is None else x.grade) * weight(x) for i, x in enumerate(known)
    ]


def check_weights(L, known, parts, ranks, rng):
    weights = {part: Fraction(rng.randint(1, 5), rng.randint(1, 3)) for part in parts if rng.random() < 0.7}
    table = weighed(known, ranks, weights, q := rng.choice([1, 2, Fraction(2, 3)]))
    D = pickle.loads(pickle.dumps(L.distribution(weights, q)))
    total = sum(table)
    assert L.parts == tuple(parts)

    def mean(value):
        return float(sum(weight * value(x) for x, weight in zip(known, table)) / total)

    assert D.partition_function() == total
    assert D.log_partition_function() == pytest.approx(math.log(total), abs=1e-9)
    assert D.probabilities().tolist() == pytest.approx(
        [mean(lambda x, p=p: x.parts.get(p, 0)) for p in parts]
    )
    some = {part: rng.choice(known).parts.get(part, 0) for part in rng.sample(parts, min(len(parts), 2))}
    asked = some if isinstance(L, dl.ConstraintLattice) else list(some := dict.fromkeys(some, 1))
    assert D.probability(asked) == pytest.approx(mean(lambda x: all(x.parts.get(p) == some[p] for p in some)))
    assert L.probability(asked) == Fraction(len(meeting(known, some)), len(known))
    elements = [x.element for x in known]
    assert D.mode() == elements[min(ranks, key=lambda i: (-table[i], ranks[i]))]
    if meeting(known, some):
        assert D.where(asked).partition_function() == sum(
            weight for x, weight in zip(known, table) if meeting([x], some)
        )

    costs = any_costs(parts, rng)
    sums = [sum(Fraction(costs.get(part, 0)) * times for part, times in x.parts.items()) for x in known]
    assert L.minimize(costs) == elements[min(ranks, key=lambda i: (sums[i], ranks[i]))]


def check_covariances(L, known, parts, ranks, rng):
    """Check the covariances of a part that varies, and those of any part."""
    weights = {part: Fraction(rng.randint(1, 5), rng.randint(1, 3)) for part in parts if rng.random() < 0.7}
    q = rng.choice([1, 2, Fraction(2, 3)])
    table = weighed(known, ranks, weights, q)
    total = sum(table)
    chances = np.array([float(weight / total) for weight in table])
    times = np.array([[x.parts.get(part, 0) for part in parts] for x in known], float)
    deviations = times - chances @ times
    D = L.distribution(weights, q)
    for places in np.flatnonzero(np.ptp(times, axis=0)), range(len(parts)):
        if len(places):
            place = rng.choice(list(places))
            expected = (chances * deviations[:, place]) @ deviations
            assert D.covariances(parts[place]) == pytest.approx(expected, abs=1e-11)


def check_frequencies(L, known, parts, rng, n=400, methods=("auto", "diagram", "tree", "coupling")):
    """A chi-square test of each sampler. Its level is low, since a run makes hundreds of such tests."""
    hasse = hasse_of(known)[1]
    ranks = nx.shortest_path_length(hasse, next(i for i in hasse if not hasse.pred[i]))
    weights = {part: Fraction(rng.randint(3, 5), 4) for part in parts} if rng.random() < 0.5 else {}
    q = rng.choice([1, Fraction(4, 5)])
    table = weighed(known, ranks, weights, q)
    for method in methods:
        words = L.distribution(weights, q).sample_words(n, rng=rng.randrange(2**32), method=method, threads=1)
        assert p_value(words, [L.word(x.element) for x in known], table) > 1e-5, method


def p_value(drawn, words, weights):
    """Compare the frequencies of some rows with the weights of all possible ones. Rare ones are pooled."""
    seen, total = Counter(map(tuple, drawn.tolist())), sum(weights)
    counts = np.array([seen[word] for word in words])
    assert counts.sum() == len(drawn)
    expected = np.array([float(len(drawn) * Fraction(weight) / total) for weight in weights])
    turn = np.argsort(expected)
    bins = np.unique(
        (expected.sum() - expected[turn].cumsum() + expected[turn] / 2) // 15, return_inverse=True
    )[1]
    return (
        chisquare(np.bincount(bins, counts[turn]), np.bincount(bins, expected[turn])).pvalue
        if bins.any()
        else 1
    )
