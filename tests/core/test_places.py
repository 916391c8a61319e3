"""Places in the listing, by listing, by counts and by the decision diagram."""

from contextlib import contextmanager
from itertools import islice

import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.core import places
from distlattice.core.estimate import COUNT_HINT
from distlattice.core.listing import batches
from tests.helpers import named
from tests.helpers.refusals import refusal
from tests.helpers.strategies import lattices, randoms


@contextmanager
def only(method):
    def refuse(*args):
        raise dl.LimitError("out of reach")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batches, "BATCH_BYTES", 64)
        if method != "diagram":
            patch.setattr(places, "Diagram", refuse)
        if method != "listing":
            patch.setattr(places, "LONGEST", -1)
        if method != "counts":
            patch.setattr(places, "LONGEST_COUNTS", -1)
        yield


@pytest.mark.parametrize("method", ["listing", "diagram", "counts"])
@given(lattices, randoms)
def test_each_method_alone_finds_the_places_of_the_successors(method, L, rng):
    elements = [L.bottom]
    while elements[-1] != L.top:
        elements.append(L.successor(elements[-1]))
    count = len(elements)
    with only(method):
        for place in -count, -1, 0, count - 1, *rng.choices(range(-count, count), k=4):
            assert L.at(place) == elements[place]
            assert L.index(elements[place]) == place % count
        for place in count, -count - 1:
            with pytest.raises(IndexError, match=f"out of range for {count} elements"):
                L.at(place)
        assert [x for shard in L.shards(rng.randint(1, 9)) for x in shard] == elements


@pytest.mark.parametrize("name", ["rectangle:30,30", "box:12,12,12", "gt:1000000000,500000000,0", "asm:20"])
def test_places_near_the_ends_need_no_diagram(name):
    L = named.lattice(name)
    first = list(islice(L, 3000))
    for place in 0, 5, 2999:
        assert L.at(place) == first[place] and L.index(first[place]) == place
    assert L.at(-1) == L.top and L.successor(L.at(-7)) == L.at(-6)
    assert "decision diagram" in str(refusal(L.at, 10**20, max_memory="16M"))


def test_the_place_of_a_late_element_comes_from_the_count():
    L = named.lattice("rectangle:30,30")
    assert L.index(L.at(-100)) == L.count() - 100
    assert "decision diagram" in str(refusal(L.index, L.sample(1)))


def test_without_the_count_a_late_place_is_refused_as_the_count_is():
    L = named.lattice("box:12,12,12")
    of_index = refusal(L.index, L.at(-7), max_memory="8M")
    assert f"{of_index} {COUNT_HINT}" == str(refusal(L.count, max_memory="8M"))


def test_a_narrow_lattice_whose_sites_come_in_a_bad_order_is_listed():
    L = named.lattice("convoy:3000,1")
    x = L.sample(1)
    assert L.at(L.index(x)) == x
    assert sum(shard.count() for shard in L.shards(3)) == L.count()
    assert L._engine.places.built is None


@settings(max_examples=15)
@given(randoms)
def test_counts_agree_with_the_diagram_where_a_listing_is_too_long(rng):
    name = rng.choice([f"events:12,9,{rng.randrange(999)}", "pedigree:12,12", "rising:9,40"])
    place, answers = rng.random(), []
    for method in "counts", "diagram":
        with only(method):
            L = named.lattice(name)
            answers.append((L.at(int(place * L.count())), L.index(L.sample(1))))
    assert answers[0] == answers[1]


def test_a_wide_order_whose_diagram_is_refused_has_its_places():
    L = named.lattice("pedigree:60,60")
    place = L.count() // 3
    x = L.at(place, max_memory="16M")
    assert L.index(L.successor(x), max_memory="16M") == place + 1
    assert L._engine.places.built is None


def test_a_loop_of_early_places_comes_to_build_the_diagram():
    L = named.lattice("rectangle:8,8")
    assert L.at(1) == L.successor(L.bottom) and L._engine.places.built is None
    assert [L.at(place) for place in range(500)] == list(islice(L, 500))
    assert L._engine.places.built
