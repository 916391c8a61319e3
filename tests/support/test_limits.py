"""Limits: how they are written, and what a refusal says."""

import io
import math
import re
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given

import distlattice as dl
from distlattice.core.diagram import forecast
from distlattice.core.diagram import layers as diagram
from distlattice.support.errors import in_bytes
from distlattice.support.limits import amount
from distlattice.support.work import Budget
from tests.helpers.refusals import figure, refusal
from tests.helpers.strategies import lattices


def square(side):
    return dl.TilingLattice(dl.rectangle(side, side))


@pytest.mark.parametrize(
    ("text", "number"),
    [("4G", 2**32), ("1.5 MiB", 3 * 2**19), ("2kb", 2048), ("1,000", 1000), ("1T", 2**40), (4e9, 4 * 10**9)],
)
def test_a_limit_has_units(text, number):
    assert amount(text, "max_memory") == number


@pytest.mark.parametrize("bad", ["", "G", "4X", "-1", "1,5G", -1, -0.5, math.nan, None, [1]])
def test_a_bad_limit_is_named(bad):
    with pytest.raises(dl.DistLatticeError, match="max_memory must be"):
        square(2).count(max_memory=bad)


CHAIN = nx.path_graph(3, nx.DiGraph)
CALLS = {
    "max_memory": [
        lambda **k: dl.count_tilings(dl.rectangle(8, 8), **k),
        lambda **k: square(4).sample(1, **k),
        lambda **k: square(4).at(3, **k),
        lambda **k: square(4).words(9, **k),
        lambda **k: square(4).shards(2, **k),
        lambda **k: square(4).hasse_diagram(**k),
        lambda **k: square(4).count_maximal_chains(**k),
        lambda **k: square(4).distribution(q=2).probabilities(**k),
        lambda **k: dl.birkhoff.verify(square(2), **k),
        lambda **k: dl.export.write(square(4).distribution(), "a.csv", **k),
    ],
    "max_nodes": [
        lambda **k: square(2).hasse_diagram(**k),
        lambda **k: dl.birkhoff.irreducible_order(square(4), **k),
        lambda **k: dl.birkhoff.is_isomorphic(square(4), square(4), **k),
        lambda **k: dl.birkhoff.verify(square(2), **k),
        lambda **k: dl.export.write(CHAIN, "a.svg", **k),
        lambda **k: dl.export.to_pydot(CHAIN, **k),
        lambda **k: dl.benzenoid("55", **k),
        lambda **k: dl.rectangle(2, 2).to_networkx(**k),
    ],
    "max_cells": [
        lambda **k: dl.hexagon(1, 1, 1, **k),
        lambda **k: dl.Region(iter([(0, 0), (0, 1)]), **k),
        lambda **k: dl.Region.from_boundary("RRULLD", **k),
        lambda **k: dl.parse_region("##", **k),
        lambda **k: dl.export.write(square(2).top, "a.svg", **k),
    ],
    "max_bytes": [lambda **k: dl.parse_region("##", **k), lambda **k: dl.read_graph(io.BytesIO(b"a b"), **k)],
    "max_sweeps": [lambda **k: square(8).sample(1, method="coupling", **k)],
}


@pytest.mark.parametrize(("option", "call"), [(option, call) for option in CALLS for call in CALLS[option]])
def test_python_takes_a_limit_as_the_command_line_does(option, call):
    error = refusal(call, **{option: "1"})
    assert (error.option, error.limit) == (option, 1)
    for limit in "4G", math.inf:
        call(**{option: limit})


@pytest.mark.parametrize(
    "call",
    [
        lambda **k: square(6).cover_edges(**k),
        lambda **k: square(6).hasse_diagram(**k),
        lambda **k: square(6).words(10**9, **k),
        lambda **k: square(6).sample_words(10**5, **k),
    ],
)
def test_a_figure_suffices_or_is_called_a_lower_bound(call):
    limit, refusals = 1000, 0
    while "lower bound" in str(error := refusal(call, max_memory=limit)):
        limit, refusals = figure(error), refusals + 1
    assert refusals <= 2
    refusal(call, max_memory=0.9 * figure(error))
    call(max_memory=figure(error))


def test_a_determinant_that_would_not_end_is_refused(run):
    status, _, message = run("count", "2000x2000")
    assert status == 2 and re.search(
        r"would take [0-9,]+ seconds \(about \d+ hours\).*--max-seconds", message
    )


@pytest.mark.parametrize(
    "call",
    [
        lambda **k: dl.count_tilings(dl.rectangle(20, 20), **k),
        lambda **k: dl.count_matchings(nx.grid_2d_graph(6, 6), **k),
        lambda **k: dl.IdealLattice(nx.path_graph(50, nx.DiGraph)).count(**k),
        lambda **k: square(12).rank_sizes(**k),
        lambda **k: square(12).probability([((0, 0), (0, 1))], **k),
        lambda **k: square(12).distribution(q=2).partition_function(**k),
        lambda **k: square(6).count_by_covers(**k),
        lambda **k: square(6).count_up_to_symmetry(**k),
    ],
)
def test_predicted_time_has_a_limit(call):
    error = refusal(call, max_seconds=0)
    assert error.option == "max_seconds"
    assert call(max_seconds=figure(error)) == call()


def test_info_leaves_out_a_long_count(run):
    assert "tilings: not counted" in run("info", "500x500")[1]
    assert "tilings: not counted" in run("info", "8x8", "--max-seconds", 0)[1]
    assert f"tilings: {2**5050}\n" in run("info", "aztec:100")[1]


@given(lattices)
def test_a_forecast_does_not_pass_the_real_diagram(L):
    system = L._system.select(L._system.free)
    widths = [layer.width for layer in diagram.layers(system, Budget(2**30))]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(forecast, "DRAWS", 256)
        found, total = forecast.least_nodes(system, system)
    assert all(nodes <= 1.3 * widths[cut] for cut, nodes in found.items()) and total <= 1.5 * sum(widths)


def test_a_forecast_of_a_square_is_close():
    """A cut through the middle of 18x18 has a node for each way for 9 of its 18 columns to be crossed."""
    system = square(18)._system
    assert 0.9 < max(forecast.least_nodes(system, system)[0].values()) / math.comb(18, 9) < 1.1


def test_a_refusal_of_the_diagram_looks_past_the_limit():
    error = refusal(square(24).at, 10**20)
    assert figure(error) > 20 * 2**30 and "lower bound" in str(error)


def test_a_part_of_a_second_is_a_limit(run):
    assert square(8).count(max_seconds=0.5) == 12988816
    for text in ".5", "5e-1", "1,000", "1K":
        assert run("count", "8x8", "--max-seconds", text) == (0, "12988816\n", "")
    for text in "0,5", "0,500", "nan":
        assert "is not a number of seconds" in run("count", "8x8", "--max-seconds", text)[2]
    error = refusal(square(200).count, max_seconds=0.01)
    assert error.limit == 0.01 and "the limit is 0.01 seconds." in str(error)
    for bad in -0.5, math.nan, None:
        with pytest.raises(dl.DistLatticeError, match="max_seconds must be a number"):
            square(2).count(max_seconds=bad)


@pytest.mark.parametrize(
    ("size", "as_limit", "as_need"),
    [
        (0, "0 bytes", "0 bytes"),
        (1023, "1,023 bytes", "1,023 bytes"),
        (1025, "1 KiB", "1.1 KiB"),
        (2**30, "1 GiB", "1 GiB"),
        (2**30 - 1, "1,023 MiB", "1,024 MiB"),
        (17_919_460, "17 MiB", "17.1 MiB"),
        (3 * 2**50, "3,072 TiB", "3,072 TiB"),
    ],
)
def test_sizes_are_written_in_units_that_a_limit_takes(size, as_limit, as_need):
    assert (in_bytes(size), in_bytes(size, math.ceil)) == (as_limit, as_need)
    assert amount(as_limit, "it") <= size <= amount(as_need, "it")


def test_a_large_file_is_refused_in_units():
    Path("large.txt").write_bytes(b"#" * 3072)
    assert "has 3 KiB; the limit is 2.2 KiB." in str(refusal(dl.read_region, "large.txt", max_bytes="2.2K"))


def test_only_a_whole_lattice_is_told_to_take_an_interval():
    L = square(8)
    part = L.interval(L.at(1), L.top)
    assert "take an interval" in str(refusal(L.hasse_diagram))
    for call in part.count, part.hasse_diagram, part.cover_edges, part.count_maximal_chains:
        assert "interval" not in str(refusal(call, max_memory=100))
    assert "interval" not in str(refusal(dl.birkhoff.irreducible_order, part, max_nodes=3))


def test_advice_names_only_what_the_lattice_has():
    assert "order=" in str(refusal(square(12).at, 10**9, max_memory="10K"))
    assert "order=" not in str(refusal(dl.alternating_sign_matrices(9).at, 10**9, max_memory="10K"))
    assert "estimate_count()" in str(refusal(square(20).count, max_seconds=0))
    assert "estimate_count()" not in str(refusal(dl.count_matchings, nx.icosahedral_graph(), max_seconds=0))
    graph = dl.MatchingLattice(nx.hexagonal_lattice_graph(4, 4))
    message = str(refusal(graph.sample, method="coupling", max_sweeps=1))
    assert not re.search("hole|seed|weights|constraints", message) and "'shuffling'" in message
    ring = dl.TilingLattice(dl.rectangle(20, 20) - [(r, c) for r in range(3, 17) for c in range(3, 17)])
    message = str(refusal(ring.sample, method="coupling", max_sweeps=1))
    assert "The site (3, 3) has" in message and "'shuffling'" in message
    wide = dl.alternating_sign_matrices(60)
    assert "method=" not in str(refusal(wide.sample, max_sweeps=2))


def test_check_takes_the_interval_that_its_refusal_advises(run):
    command = "check", "--graph", "benzenoid:333333", "--max-nodes", 3
    assert "--upper" in run(*command)[2]
    second = run("list", "--graph", "benzenoid:333333")[1].split()[1]
    assert run(*command, "--upper", second)[1].startswith("distributive: 2 elements")
    assert "--upper goes with --graph" in run("check", "order.dot", "--upper", "1")[2]
