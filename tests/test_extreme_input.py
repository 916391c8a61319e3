"""Endless iterables, names that Python cannot print or encode, and numbers with millions of digits."""

import json
import pickle
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import count, repeat

import networkx as nx
import pytest

import distlattice as dl
from distlattice.cli import main
from distlattice.export.writing import render
from distlattice.support.limits import MAX_NAME_DEPTH

TILINGS = dl.TilingLattice(dl.rectangle(3, 4))
GRAPH = dl.benzenoid("55")
MATCHINGS = dl.MatchingLattice(GRAPH)
PATTERNS = dl.gelfand_tsetlin_patterns([2, 1, 0])
TILE = TILINGS.parts[0]


def endless(item):
    """Fail where an endless iterator would hang."""
    yield from repeat(item, 10_000)
    pytest.fail("the iterator was read on and on")


class Unread:
    """Ten million items, whose number must be enough."""

    def __len__(self):
        return 10**7

    def __iter__(self):
        return map(pytest.fail, ["an item was read"])


@pytest.mark.parametrize(
    "call", [dl.gelfand_tsetlin_patterns, dl.trapezoid, lambda row: dl.tiling.from_pattern([row])]
)
def test_a_top_row_is_refused_by_its_length(call):
    for row in Unread(), endless(0), range(10**30, 0, -1):
        with pytest.raises(dl.LimitError, match="max_cells"):
            call(row)


def test_a_long_top_row_within_the_limit_is_read_to_its_end():
    n = 1024
    assert len(dl.trapezoid(repeat(0, n), max_cells=n * (n + 1)).pairs) > n
    with pytest.raises(dl.DistLatticeError, match="entries 2048 and 2049"):
        dl.gelfand_tsetlin_patterns(iter([0] * 2049 + [1]))


@pytest.mark.parametrize("shape", ["gt", "trapezoid"])
def test_the_command_refuses_a_long_top_row(shape, capsys):
    assert main(["count", f"{shape}:{'0,' * 50_000}0"]) == 2
    assert "--max-cells" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("call", "item"),
    [
        (TILINGS.from_word, 0),
        (TILINGS.from_tiles, TILE),
        (TILINGS.distribution, 1),
        (TILINGS.minimize, 1),
        (MATCHINGS.from_edges, MATCHINGS.edges[0]),
        (PATTERNS.from_rows, [0]),
        (lambda row: PATTERNS.from_rows([row]), 0),
        (lambda row: dl.tiling.from_pattern([[1, 0], row]), 0),
        (dl.StableMatchingLattice({0: [0]}, {0: [0]}).from_pairs, (0, 0)),
        (lambda keys: dl.birkhoff.from_ideal(TILINGS, keys), ((1, 2), 1)),
        (lambda walls: dl.Region(TILE, walls=walls), TILE),
        (lambda order: dl.TilingLattice(TILINGS.region, order), (1, 1)),
        (lambda order: dl.MatchingLattice(GRAPH, order=order), MATCHINGS.sites[0]),
        (lambda outer: dl.MatchingLattice(GRAPH, outer=outer), 0),
        (lambda order: dl.IdealLattice([(0, 1)], order), 0),
        (lambda order: dl.ConstraintLattice([], {0: (0, 1)}, order), 0),
    ],
)
def test_far_too_many_items_are_refused_by_their_number(call, item):
    with pytest.raises(dl.DistLatticeError, match="there are 10,000,000 "):
        call(Unread())
    with pytest.raises(dl.DistLatticeError, match=r"there are [\d,]+ or more "):
        call(endless(item))


def test_other_endless_input():
    with pytest.raises(dl.InfeasibleError, match="rows in the pattern"):
        dl.tiling.from_pattern(endless([0]))
    with pytest.raises(dl.InfeasibleError, match="5,001 letters"):
        TILINGS.from_word("0," * 5000 + "0")
    with pytest.raises(dl.DistLatticeError, match="lists 0 twice"):
        dl.StableMatchingLattice({0: [0]}, {0: endless(0)})
    with pytest.raises(dl.DistLatticeError, match="lists 1, which is no receiver"):
        dl.StableMatchingLattice({0: count()}, {0: [0]})


def test_a_large_tiling_may_list_each_tile_both_ways():
    tiling = dl.TilingLattice(dl.rectangle(80, 80)).top
    assert dl.Tiling(tiling.region, (way for tile in tiling.tiles for way in (tile, tile[::-1]))) == tiling


# Each gets a function that makes the name, so that it has several copies of it to compare.
KINDS = [
    lambda name: dl.IdealLattice([(name(), 1), (name(), 2)]),
    lambda name: dl.IdealLattice(nx.DiGraph([(name(), 1)])),
    lambda name: dl.MatchingLattice(nx.cycle_graph([name(), 1, 2, 3])),
    lambda name: dl.ConstraintLattice([(name(), 1, 1)], {name(): (0, 1), 1: (0, 1)}),
    lambda name: dl.ConstraintLattice([], {name(): (0, 1)}),
    lambda name: dl.StableMatchingLattice({name(): [0, 1], 1: [1, 0]}, {0: [1, name()], 1: [name(), 1]}),
    lambda name: dl.StableMatchingLattice({}, {name(): []}),
    lambda name: dl.MinCutLattice(nx.path_graph([0, name(), 1]), 0, 1, None),
]


def nested(depth, kind=tuple):
    name = 0
    for _ in range(depth):
        name = kind([name])
    return name


@pytest.mark.parametrize("make", KINDS)
@pytest.mark.parametrize("kind", [tuple, frozenset])
def test_a_name_may_be_nested_deeply_but_not_past_the_limit(make, kind):
    L = make(lambda: nested(200, kind))
    assert pickle.loads(pickle.dumps(L)).count() == L.count()
    assert repr(L.top) and render(L, ".json")
    for depth in MAX_NAME_DEPTH + 1, 5000:
        with pytest.raises(dl.DistLatticeError, match="nested too deeply"):
            make(lambda depth=depth: nested(depth, kind))


def test_a_name_with_shared_parts_is_checked_once_for_each():
    name = frozenset()
    for _ in range(100):  # von Neumann's ordinal, with 2**100 ways down
        name |= {name}
    assert dl.IdealLattice([(name, 1)]).count() == 3


@pytest.mark.parametrize(
    "call",
    [
        lambda name: render(nx.DiGraph([(name, 1)]), ".svg"),
        lambda name: render(nx.DiGraph([(0, 1, {"note": name})]), ".graphml"),
        lambda name: dl.export.to_pydot(nx.DiGraph([(name, 1)])),
        lambda name: dl.export.plot(TILINGS.top, title=name),
        lambda name: dl.IdealLattice([(0, 1)]).rank({name}),
        lambda name: dl.Region([name]),
    ],
)
def test_a_deep_name_elsewhere_gets_an_error(call):
    with pytest.raises(dl.DistLatticeError, match="nested"):
        call(nested(5000))


def test_an_error_can_show_a_name_with_thousands_of_digits():
    with pytest.raises(dl.InfeasibleError, match="thousands of digits"):
        dl.IdealLattice([(0, 1)]).rank({(10**5000,)})


@pytest.mark.parametrize("make", KINDS[2:6])
@pytest.mark.parametrize("extension", [".txt", ".json"])
def test_an_element_with_a_lone_surrogate_is_written_with_its_escape(make, extension):
    assert "\\ud800" in render(make(lambda: "a\ud800").top, extension).decode()


@pytest.mark.parametrize("extension", [".svg", ".png", ".pdf", ".tex", ".dot", ".graphml", ".csv", ".html"])
def test_a_lattice_with_a_lone_surrogate_is_written(extension):
    assert render(KINDS[0](lambda: "a\ud800"), extension)


def test_the_command_reads_and_prints_a_lone_surrogate(tmp_path, capsys):
    path = tmp_path / "market.json"
    path.write_text(json.dumps({"proposers": {"a\ud800": ["x"]}, "receivers": {"x": ["a\ud800"]}}))
    assert main(["draw", "--preferences", str(path)]) == 0
    assert capsys.readouterr().out == "a\\ud800\tx\n"


@pytest.mark.parametrize("text", ["1e3000000", "1e-3000000", "1e999999999999"])
@pytest.mark.parametrize(
    "call",
    [
        lambda x: dl.StableMatchingLattice({0: [0]}, {0: [0]}, {0: x}),
        lambda x: dl.MinCutLattice(nx.DiGraph([(0, 1, {"capacity": x})]), 0, 1),
        lambda x: TILINGS.distribution({TILE: x}),
        lambda x: TILINGS.distribution(q=x),
        lambda x: TILINGS.minimize({TILE: x}),
        lambda x: dl.ConstraintLattice([(0, 1, x)]),
        lambda x: dl.ConstraintLattice([], {0: (0, x)}),
        lambda x: TILINGS.count(max_seconds=x),
        lambda x: dl.rectangle(2, 2, max_cells=x),
    ],
)
def test_a_decimal_with_millions_of_digits_is_refused(call, text):
    with pytest.raises(dl.DistLatticeError, match="of a size from 1e-315652 to 1e315652"):
        call(Decimal(text))


def test_a_decimal_within_the_limit_is_exact():
    for text, value in ("1e-5000", Fraction(1, 10**5000)), ("0e3000000", 0):
        assert dl.MinCutLattice(nx.DiGraph([(0, 1, {"capacity": Decimal(text)})]), 0, 1).value == value


def test_endless_conditions_are_refused():
    tile = TILINGS.parts[0]
    calls = TILINGS.where, TILINGS.probability, TILINGS.distribution().probability, partial(TILINGS.where, ())
    for call in calls:
        with pytest.raises(dl.DistLatticeError, match="may be endless"):
            call(repeat(tile))
    assert TILINGS.probability(repeat(tile, 5000)) == TILINGS.probability([tile])
