import subprocess
import sys
import tracemalloc
from functools import partial
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import distlattice as dl
from distlattice.core.listing import batches as listing
from distlattice.core.listing import layouts
from distlattice.support.work import Budget
from distlattice.tiling import direct_tilings
from tests.helpers.layouts import check_layouts, same_batches
from tests.helpers.oracles import HOLED, flip_graph
from tests.helpers.strategies import lattices, randoms, tileable_regions


def by_successor(L, x):
    while x is not None:
        yield x
        x = L.successor(x)


@given(tileable_regions)
def test_the_listing_is_the_direct_search(region):
    listed = [t.tiles for t in dl.TilingLattice(region)]
    assert len(listed) == len(set(listed))
    assert set(listed) == set(direct_tilings(region))


@given(lattices, randoms)
def test_the_successor_is_the_tuned_listing(L, rng):
    elements = sorted(flip_graph(L), key=L.word)
    assert list(L) == list(by_successor(L, L.bottom)) == elements
    start, size = rng.randrange(len(elements)), rng.randint(1, 20)
    batches = list(L.words(size, elements[start]))
    assert {len(batch) for batch in batches[:-1]} <= {size}
    assert np.concatenate(batches).tolist() == [list(L.word(x)) for x in elements[start:]]


@pytest.mark.parametrize("store", [2**24, 2**11])
@pytest.mark.parametrize("region", [dl.rectangle(6, 8), dl.hexagon(4, 4, 4), dl.rectangle(7, 7) - [(3, 3)]])
@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("columns", [False, True])
def test_blocks_give_the_words_of_the_diagram_with_any_store(region, store, shuffled, columns, monkeypatch):
    monkeypatch.setattr(listing, "STORE_BYTES", store)
    sites = dl.TilingLattice(region).sites
    L = dl.TilingLattice(
        region, [sites[i] for i in np.random.default_rng(1).permutation(len(sites))] if shuffled else None
    )
    expected = L._engine.places.diagram(Budget(2**30)).words(list(range(L.count())))
    assert np.array_equal(np.concatenate(list(L.words(columns=columns))), expected)
    assert np.array_equal(np.concatenate(list(L.words(777, L.at(4321), columns=columns))), expected[4321:])


@given(lattices, randoms)
def test_columns_have_the_words_of_rows(L, rng):
    check_layouts(L, rng)


@given(randoms, st.sampled_from([3, 300, 70_000]))
def test_blocks_in_both_layouts_with_letters_of_any_size(rng, tallest):
    """Small stores and short blocks make the listing replay, forget and move its cuts all the time."""
    size = rng.randint(2, 9)
    bounds = {v: (0, rng.randint(0, 3)) for v in range(size)} | {rng.randrange(size): (0, tallest)}
    rules = [(*rng.sample(range(size), 2), rng.randint(1, 3)) for _ in range(rng.randrange(size))]
    L = dl.ConstraintLattice([rule for rule in rules if bounds[rule[1]][1] <= 3], bounds)
    start = L.sample(rng.randrange(100), method="coupling")
    total, rows = rng.randint(1, 1500), rng.choice([None, 5, 64, 1000, 10**15])
    expected = np.array([L.word(x) for x in islice(by_successor(L, start), total)])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(listing, "PILOT", 8)
        patch.setattr(listing, "BLOCKS", rng.choice([(1000, 100, 10), (60, 12, 3)]))
        patch.setattr(listing, "STORE_BYTES", rng.choice([2**8, 2**11, 2**16]))
        patch.setattr(layouts, "MOVED", rng.choice([1, 2**10]))
        both = [list(listing.batches(L._system, rows, expected[0], total, c)) for c in (False, True)]
    same_batches(*both)
    assert np.array_equal(np.concatenate(both[1]), expected)
    assert both[1][0].dtype == np.min_scalar_type(tallest)


@pytest.mark.parametrize("columns", [[0, 3], "yes", None, 2, np.arange(2)])
def test_columns_are_no_choice_of_letters(columns):
    L = dl.TilingLattice(HOLED)
    for call in L.words, L.shards(2)[0].words, partial(L.map_reduce, len, max):
        with pytest.raises(dl.DistLatticeError, match="columns must be True or False"):
            call(columns=columns)


@pytest.mark.parametrize("columns", [False, True])
def test_batches_are_fresh(columns):
    batches = dl.TilingLattice(HOLED).words(50, columns=columns)
    next(batches)[:] = 99
    assert all(batch.max() < 99 for batch in batches)


@pytest.mark.parametrize("columns", [False, True])
def test_memory_stays_flat(columns):
    batches = dl.TilingLattice(dl.rectangle(10, 10)).words(columns=columns)
    next(batches)
    tracemalloc.start()
    listed = sum(batch.nbytes for batch in islice(batches, 4000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**26 < listed / 8


@pytest.mark.parametrize("shape", [(2, 3000), (3000, 2), (100, 100)])
def test_long_strips_and_large_squares(shape):
    L = dl.TilingLattice(dl.rectangle(*shape))
    same_batches(islice(L.words(), 40), islice(L.words(columns=True), 40))
    assert list(islice(L, 6000))[-300:] == list(islice(by_successor(L, next(islice(L, 5700, None))), 300))
    assert len(L.top.tiles) == shape[0] * shape[1] // 2


def test_letters_above_255():
    L = dl.TilingLattice(dl.hexagon(260, 260, 260))
    assert (L.height, max(L.word(L.top))) == (260**3, 260)
    start = L.top
    for _ in range(3):
        start = next(iter(L.lower_covers(start).values()))
    assert np.concatenate(list(L.interval(start, L.top).words())).tolist() == [
        list(L.word(x)) for x in by_successor(L.interval(start, L.top), start)
    ]


def test_the_empty_region_has_one_tiling():
    L = dl.TilingLattice(dl.Region([]))
    assert [t.tiles for t in L] == list(direct_tilings(L.region)) == [frozenset()]
    assert (L.count(), L.rank_sizes(), L.sample(), L.bottom.heights) == (1, [1], L.top, {})
    assert dl.birkhoff.verify(L).ok
    same_batches(L.words(), L.words(columns=True))


def test_interpreted_kernels_agree_and_import_no_compiler():
    program = """if True:
        import sys, distlattice as dl
        from distlattice.support import jit
        jit.SHARED = 10**9
        L = dl.TilingLattice(dl.rectangle(5, 5) - [(2, 2)])
        assert dl.birkhoff.verify(L).ok and sum(L.rank_sizes()) == 196
        rows, columns = (next(dl.TilingLattice(dl.rectangle(6, 6)).words(columns=c)) for c in (False, True))
        assert len(rows) == 6728 and (rows == columns).all()
        assert "numba" not in sys.modules
        print(dl.TilingLattice(dl.rectangle(4, 6)).sample_words(3, 7, method="coupling").tolist())
    """
    done = subprocess.run([sys.executable, "-W", "error", "-c", program], capture_output=True, text=True)
    compiled = dl.TilingLattice(dl.rectangle(4, 6)).sample_words(3, 7, method="coupling").tolist()
    assert (done.stderr, done.stdout) == ("", f"{compiled}\n")


@pytest.mark.parametrize(
    "region", [dl.rectangle(30, 40), dl.hexagon(12, 9, 14), dl.rectangle(21, 21) - [(10, 10)]]
)
@pytest.mark.parametrize("turned", [False, True])
def test_letters_that_slept_wake_in_time(region, turned):
    sites = dl.TilingLattice(region).sites
    L = dl.TilingLattice(region, sorted(sites, key=lambda site: site[::-1]) if turned else None)
    for start in L.bottom, L.join_irreducibles()[sites[len(sites) // 3], 1]:
        words = next(L.words(30_000, start))
        for i in range(0, len(words) - 1, 97):
            assert L.word(L.successor(L.from_word(words[i]))) == tuple(words[i + 1])
