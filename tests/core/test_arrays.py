"""Arrays that users give are read in one way or refused: weights, costs, and batches of words."""

import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from tests.helpers.strategies import lattices, randoms

COSTS = np.array([1, 5, -3])  # of 0, 1 and 2, in the chain 2, 0, 1. So it is best to take only 2.


def ideals(name=int, **order):
    return dl.IdealLattice([(name(2), name(0)), (name(0), name(1))], **order)


def solutions(**order):
    return dl.ConstraintLattice([(2, 0, 0), (0, 1, 0)], {2: (0, 1), 1: (0, 1)}, **order)


def cuts():
    return dl.MinCutLattice(nx.DiGraph([(2, 0), (0, 1)]), 2, 1, capacity=None)


@pytest.mark.parametrize("L", [ideals(), ideals(str), ideals(np.int64), solutions(), cuts()], ids=repr)
def test_a_bare_array_is_refused_if_the_numbers_are_out_of_turn(L):
    for lattice in L, pickle.loads(pickle.dumps(L)), L.interval(L.bottom, L.top):
        for call in lattice.minimize, lattice.distribution:
            for array in np.array([1, 5, 3]), [1, 5, 3]:
                with pytest.raises(dl.DistLatticeError, match=r"two ways.*mapping dict\(.*, or .*range\(3\)"):
                    call(array)
    D = L.distribution(dict(zip(L.parts, [1, 5, 3])))
    assert pickle.loads(pickle.dumps(D.where())).partition_function() == D.partition_function()


def test_each_remedy_gives_the_costs_to_their_numbers():
    assert ideals().minimize(dict(enumerate(COSTS))) == {2}
    assert ideals(str).minimize(dict(zip(map(str, range(3)), COSTS))) == {"2"}
    assert ideals(str, order=map(str, range(3))).minimize(COSTS) == {"2"}
    for L, best in (ideals(order=range(3)), {2}), (solutions(order=range(3)), {0: 0, 1: 0, 2: 1}):
        for lattice in L, pickle.loads(pickle.dumps(L)):
            assert lattice.parts == (0, 1, 2) and lattice.minimize(COSTS) == best


def test_an_order_that_was_asked_for_holds_for_arrays():
    for L in ideals(order=[2, 1, 0]), solutions(order=[2, 1, 0]):
        for lattice in L, pickle.loads(pickle.dumps(L)):
            assert lattice.parts == (2, 1, 0)
            assert lattice.minimize(COSTS[::-1]) == lattice.minimize(dict(enumerate(COSTS)))


def test_an_order_of_the_sites_that_is_not_that_of_the_variables_leaves_the_doubt():
    with pytest.raises(dl.DistLatticeError, match="two ways"):
        solutions(order=[1, 2, 0]).minimize(COSTS)


@pytest.mark.parametrize("L", [ideals(), cuts()], ids=repr)
def test_a_mask_is_not_taken_for_the_nodes_0_and_1(L):
    for mask in np.array([True, False, False]), [True, False, False]:
        for call in L.where, L.word, L.probability, L.distribution().probability:
            with pytest.raises(dl.DistLatticeError, match="not a mask of booleans"):
                call(mask)
    assert dl.IdealLattice([(False, True)]).word([False]) == (1, 0)


def test_other_names_take_an_array_along_the_parts():
    assert dl.IdealLattice([("c", "a"), ("a", "b")]).minimize([-3, 1, 5]) == {"c"}
    assert dl.IdealLattice([(0, 1), (1, 2)]).minimize([-3, 1, 5]) == {0}


def test_the_command_takes_a_table_for_numbers_out_of_turn_and_no_array(run):
    Path("order.edges").write_text("2 0\n0 1\n")
    Path("w.csv").write_text("node,weight\n0,2\n1,3\n2,5\n")
    np.save("w.npy", [2, 3, 5])
    assert run("count", "--poset", "order.edges", "--weights", "w.csv")[1] == f"{1 + 5 + 10 + 30}\n"
    status, _, message = run("count", "--poset", "order.edges", "--weights", "w.npy")
    assert status == 2 and "give a table with the columns node,weight" in message


def check_rows(L, convert, rng):
    """A batch is refused just if ``from_word`` refuses its changed row, in each size, type and layout."""
    words = L.sample_words(rng.choice([3, 300]), rng=1).astype(np.int64)
    row = rng.randrange(len(words))
    for site in rng.sample(range(len(L.sites)), min(len(L.sites), 2)):
        words[row, site] += rng.choice([-1, 1, 1, 2, 256])
    kinds = [kind for kind in (np.uint8, np.int16, np.uint64) if (words.astype(kind) == words).all()]
    batch = words.astype(rng.choice(kinds), order=rng.choice("CF"))
    try:
        L.from_word(words[row])
    except dl.InfeasibleError:
        with pytest.raises(dl.InfeasibleError, match=f"row {row} of the words: no element.*site"):
            convert(batch)
    else:
        assert convert(batch)[row].tolist() == convert([words[row].tolist()])[0].tolist()


@given(lattices.filter(lambda L: not isinstance(L, dl.IdealLattice)), randoms)
def test_masks_refuse_a_row_that_is_no_word(L, rng):
    if L.parts and rng.random() < 0.3:
        L = L.where([rng.choice(sorted(getattr(L.top, "tiles", None) or L.top.edges, key=repr))])
    check_rows(L, getattr(L, "tile_masks", None) or L.edge_masks, rng)


@given(randoms)
def test_values_refuse_a_row_that_is_no_word(rng):
    L = rng.choice([dl.alternating_sign_matrices(4), dl.gelfand_tsetlin_patterns([300, 2, 0])])
    L = rng.choice([L, L.interval(L.at(3), L.top)])
    check_rows(L, L.values, rng)


def test_words_in_another_order_of_sites_are_refused():
    L = dl.TilingLattice(dl.rectangle(4, 6))
    other = dl.TilingLattice(L.region, order=sorted(L.sites, key=lambda site: site[::-1]))
    with pytest.raises(dl.InfeasibleError, match=r"Letters run along L\.sites"):
        L.tile_masks(np.concatenate(list(other.words())))


def test_masks_see_the_high_byte_of_a_letter():
    L = dl.TilingLattice(dl.aztec_diamond(260))
    words = np.array([L.word(L.bottom)] * 2, np.uint16)
    words[1, np.argmax(L.word(L.top))] = 256
    assert L.tile_masks(words[:1]).sum() == 260 * 261
    with pytest.raises(dl.InfeasibleError, match="row 1 "):
        L.tile_masks(words)
