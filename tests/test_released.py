"""What a release promised: its names, arguments, flags and import paths, and its files."""

import json
import pickle

import networkx as nx
import numpy as np
import pytest

import distlattice as dl
from tests.helpers import STORED, named, surface
from tests.helpers.oracles import HOLED

RELEASED = json.loads((STORED / "surface-3.json").read_text())


def losses(old, new):
    """The ways in which a call that fits the old parameters may fail with the new, or mean something else."""
    by_place = [p for p in old if "POSITIONAL" in p[1]]
    yield from (f"{p[0]} moved or changed" for p, q in zip(by_place, [*new, *[None] * len(old)]) if p != q)
    yield from (f"{p[0]} is lost or changed" for p in old if p[1] == "KEYWORD_ONLY" and p not in new)
    known = {p[0] for p in old}
    yield from (f"{p[0]} is new and required" for p in new if p[0] not in known and len(p) == 2)


def test_every_import_path_leads_to_the_same_object():
    for path, home in RELEASED["paths"].items():
        assert surface.find(path) is surface.find(home)


def test_every_call_still_fits():
    for home, old in RELEASED["objects"].items():
        new = surface.describe(surface.find(home))
        assert list(losses(old["parameters"], new["parameters"])) == [], home
        assert set(old.get("bases", ())) <= set(new.get("bases", ()))
        for member, parameters in old.get("members", {}).items():
            now = new["members"][member]
            assert (now is None) == (parameters is None), (home, member)
            if parameters:
                assert list(losses(parameters, now)) == [], member


def test_the_comparison_sees_each_kind_of_loss():
    old = surface.parameters(lambda a, b=1, *, c=2: None)
    assert not list(losses(old, surface.parameters(lambda a, b=1, d=0, *, c=2, e=0: None)))
    for changed in (
        lambda b, a=1, *, c=2: None,
        lambda a, *, b=1, c=2: None,
        lambda a, b=1: None,
        lambda a, b=1, *, c=3: None,
        lambda a, b=1, *, c=2, d: None,
    ):
        assert list(losses(old, surface.parameters(changed)))


def test_every_flag_remains():
    now = surface.flags()
    for command, flags in RELEASED["flags"].items():
        for flag, (count, choices, default) in flags.items():
            counts = [count, "?"] if count is None and flag[0] != "-" else [count]  # it may become optional
            assert now[command][flag][0] in counts and now[command][flag][2] == default, (command, flag)
            assert not now[command][flag][1] or set(choices) <= set(now[command][flag][1]), (command, flag)


def test_pickled_results_open():
    L, family, report, found, error, *functions = pickle.loads((STORED / "results-1.pickle").read_bytes())
    assert L.sites == ((1, 2), (1, 1))
    assert {key: L.word(x) for key, x in family.items()} == {((1, 2), 1): (1, 0), ((1, 1), 1): (1, 1)}
    assert (report.ok, set(report.elements.values())) == (True, {3})
    assert dict(found.ideal_of) == {"a": set(), "b": {"b"}, "c": {"b", "c"}}
    assert (type(error), error.witness) == (dl.NotTileableError, {(0, 0)})
    assert functions == [dl.read_region, dl.export.read_graph]


def test_pickled_symmetries_open():
    square, hexagon = pickle.loads((STORED / "symmetries-2.pickle").read_bytes())
    assert (square, hexagon) == (HOLED.symmetries(), dl.hexagon(1, 1, 1).symmetries())


def test_pickled_matchings_open():
    L, part, x, D, shard, folded = pickle.loads((STORED / "matchings-2.pickle").read_bytes())
    assert L.edges == tuple(nx.ladder_graph(3).edges) and L.sites == ((4, 1, 0, 3), (5, 2, 1, 4))
    assert (x.edges, L.word(x)) == ({(0, 3), (1, 4), (2, 5)}, (1, 0))
    assert list(part) == list(shard) == [x, L.top]
    assert D.partition_function() == L.distribution("J", 2).partition_function() == 1 + 2 * 5 + 4 * 5
    assert sorted(map(len, folded.sites)) == [4, 6] and folded._repr_svg_()


def test_pickles_of_the_other_kinds_open():
    """Each is a lattice with its top, its distribution under q = 2 and its only shard."""
    stored = pickle.loads((STORED / "kinds-3.pickle").read_bytes())
    # The matrices of order 3, the tableaux of shape (2, 1), 4 choose 2, OEIS A005154, 3 by 3, 36 less 6.
    counts = {"asm:3": 7, "gt:2,1,0": 8, "rising:2,2": 6, "stable:4": 10, "roads:2,2": 9, "given:4": 30}
    assert {name: L.count() for name, (L, *_) in stored.items()} == counts | {"fluoranthene": 6}
    for name, (L, top, D, shard) in stored.items():
        new = named.lattice(name)
        assert list(L) == list(shard) == list(new) and top == new.top and L.sites == new.sites
        whole = dl.TilingLattice(dl.rectangle(4, 4)) if name == "given:4" else new
        assert D.partition_function() == sum(2 ** whole.rank(x) for x in new)


def test_pickled_cuts_keep_the_cuts_that_their_floats_gave():
    """Into a go 0.1 and 0.2, or 1.0, or 0.5 twice. From a to b to t go 0.3, or 1/3 three times, or 1.0."""
    stored = pickle.loads((STORED / "readings-3.pickle").read_bytes())
    for name, count in {"tenths": 2, "thirds": 2, "halves": 3}.items():
        L, cuts, shards = stored[name]
        assert list(L) == [x for shard in shards for x in shard] == cuts and len(cuts) == count
        assert list(pickle.loads(pickle.dumps(L))) == cuts


@pytest.mark.parametrize("name", ["ideals", "constraints"])
def test_pickled_weights_stay_with_their_numbered_parts(name):
    """Both are the chain 2, 0, 1 with the weights 5, 2 and 3."""
    D = pickle.loads((STORED / "readings-3.pickle").read_bytes())[name]
    assert D.partition_function() == pickle.loads(pickle.dumps(D)).partition_function() == 1 + 5 + 10 + 30


@pytest.mark.parametrize("extension", ["dot", "graphml", "json", "edges", "csv"])
def test_graph_files_open(extension):
    graph = dl.export.read_graph(STORED / f"order-1.{extension}")
    assert (list(graph), set(graph.edges)) == (["a b", "c", "é"], {("a b", "c"), ("é", "c")})


def test_word_files_open():
    L = dl.TilingLattice(dl.rectangle(2, 3))
    assert list(map(L.from_word, (STORED / "words-1.txt").read_text().split())) == list(L)
    assert list(map(L.from_word, np.load(STORED / "words-1.npy"))) == list(L)
