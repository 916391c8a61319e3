"""Under a cap on its memory, a call gives the answer or a LimitError, and never a MemoryError."""

import tracemalloc

import networkx as nx
import numpy as np
import pytest

import distlattice as dl
from distlattice import birkhoff
from distlattice.cli import main
from distlattice.core.listing import batches as listing
from tests.helpers.children import capped
from tests.helpers.refusals import figure

LIMIT = 2**25
CAP = 2**28  # the limit, the input, and the address space that the compiler's thread reserves


def square(side):
    return dl.TilingLattice(dl.rectangle(side, side))


def strip(length, width=2):
    return dl.TilingLattice(dl.rectangle(length, width))


def blocks(side):
    line = np.arange(3 * side) % 3 < 2
    return dl.TilingLattice(dl.Region.from_mask(np.outer(line, line)))


def chain(length):
    return dl.IdealLattice(nx.path_graph(length, nx.DiGraph))


def above(L):
    """All but the bottom of a square, which no determinant counts."""
    return L.interval(L.successor(L.bottom), L.top)


def flake_and_cage():
    return nx.Graph([*dl.hexagon(12, 12, 12).pairs, *nx.complete_graph(4).edges])


def fan(atoms):
    return nx.DiGraph([("0", atom) for atom in range(atoms)] + [(atom, "1") for atom in range(atoms)])


@pytest.fixture(scope="module", autouse=True)
def _with_the_libraries_loaded():
    """They reserve far more address space than they use."""
    above(square(12)).count()
    square(4).hasse_diagram()
    dl.export.to_pydot(square(2))
    square(12).distribution(q=0.5).probabilities()


REFUSED = {
    "geodesic": lambda: (L := square(120)).geodesic(L.bottom, L.top),
    "geodesic of sets": lambda: (L := chain(10_000)).geodesic(L.top, L.bottom),
    "upper_covers": lambda: (L := blocks(200)).upper_covers(L.bottom),
    "lower_covers": lambda: (L := dl.IdealLattice(nx.empty_graph(9000, nx.DiGraph))).lower_covers(L.top),
    "to_ideal": lambda: birkhoff.to_ideal(L := square(400), L.top),
    "a shard's batch": lambda: next(square(12).shards(2)[0].words(10**9)),
    "a batch": lambda: next(square(12).words(10**9)),
    "samples": lambda: square(12).sample_words(10**9),
    "shards": lambda: square(12).shards(10**9),
    "factors": lambda: blocks(200).factors(),
    "cover_edges": lambda: strip(40).cover_edges(),
    "hasse_diagram": lambda: strip(29).hasse_diagram(max_nodes="1G"),
    "hasse_diagram of a chain": lambda: chain(20_000).hasse_diagram(),
    "DOT": lambda: dl.export.write(chain(20_000), "a.dot"),
    "GraphML": lambda: dl.export.write(strip(30), "a.graphml", max_nodes="1G", max_memory="1G"),
    "verify": lambda: birkhoff.verify(chain(20_000)),
    "rank_sizes": lambda: square(300).rank_sizes(),
    "at": lambda: square(100).at(10**20),
    "at, in a strip": lambda: strip(200_000).at(10**20),
    "an interval's count": lambda: above(square(100)).count(),
    "estimate_count": lambda: above(square(200)).estimate_count(max_memory=LIMIT),
    "count_by_covers": lambda: square(100).count_by_covers(),
    "zhang_zhang": lambda: dl.chemistry.zhang_zhang(dl.hexagon(30, 30, 30).to_networkx()),
    "zhang_zhang without a lattice": lambda: dl.chemistry.zhang_zhang(flake_and_cage(), max_memory=LIMIT),
    "count_multichains": lambda: square(40).count_multichains(2),
    "count_up_to_symmetry": lambda: square(60).count_up_to_symmetry(),
    "count_maximal_chains": lambda: square(12).count_maximal_chains(),
    "maximal_chains": lambda: square(300).maximal_chains(),
    "rowmotion_orbits": lambda: next(chain(20_000).rowmotion_orbits()),
    "a graph's probabilities": lambda: (
        dl.MatchingLattice(dl.rectangle(60, 2000).to_networkx())
        .distribution()
        .probabilities(max_memory=LIMIT)
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_does_not_fit_is_refused(name):
    error = capped(REFUSED[name], CAP)
    assert isinstance(error, dl.LimitError), error


@pytest.mark.parametrize(
    "call",
    [
        lambda **k: (L := square(40)).geodesic(L.bottom, L.top, **k),
        lambda **k: (L := chain(1000)).geodesic(L.bottom, L.top, **k),
        lambda **k: (L := blocks(60)).upper_covers(L.bottom, **k),
        lambda **k: birkhoff.to_ideal(L := square(100), L.top, **k),
        lambda **k: strip(19).hasse_diagram(**k),
        lambda **k: str(dl.export.to_pydot(strip(16), **k)),
        lambda **k: dl.export.write(strip(16), "a.graphml", **k),
        lambda **k: dl.export.write(chain(500), "a.json", **k),
        lambda **k: birkhoff.verify(chain(200), **k),
        lambda **k: birkhoff.verify(strip(14), **k),
    ],
)
def test_the_figure_of_a_refusal_is_about_what_the_work_takes(call, monkeypatch):
    monkeypatch.setattr(listing, "STORE_BYTES", 2**16)  # a listing's store is fixed, and is not counted
    call()  # imports and kernels
    limit = 0
    while True:
        tracemalloc.start()
        try:
            call(max_memory=limit)
            break
        except dl.LimitError as error:
            limit = figure(error)
        finally:
            peak, _ = tracemalloc.get_traced_memory()[1], tracemalloc.stop()
    assert limit / 3 < peak < 1.25 * limit + 2**21


def test_a_long_chain_is_recognised():
    graph = nx.path_graph(200_000, nx.DiGraph)
    assert capped(lambda: len(birkhoff.represent(graph).ideal_of[150_000]), CAP) == 150_000


def test_a_tall_product_is_recognised():
    graph = nx.cartesian_product(nx.path_graph(30_000, nx.DiGraph), nx.path_graph(2, nx.DiGraph))
    assert capped(lambda: len(birkhoff.represent(graph, max_memory=LIMIT).order), CAP) == 30_000


def test_a_wide_order_that_is_no_lattice_is_refused_or_answered():
    graph = fan(60_000)
    assert isinstance(capped(lambda: birkhoff.represent(graph, max_memory=LIMIT), CAP), dl.LimitError)
    graph.remove_node("1")
    assert capped(lambda: birkhoff.is_distributive(graph, max_memory=LIMIT), CAP) is False


def test_no_path_is_made_for_a_diagram_that_is_refused(run):
    L = square(120)
    ends = [",".join(map(str, L.word(x))) for x in (L.bottom, L.top)]
    status, _, message = capped(lambda: run("hasse", "120x120", "--path", *ends), CAP)
    assert status == 2 and "--max-nodes" in message


@pytest.mark.parametrize(("order", "samples"), [(20, 6000), (900, 1)])
def test_elements_are_written_a_few_at_a_time(order, samples):
    argv = [
        "sample",
        f"aztec:{order}",
        "--elements",
        "--method",
        "shuffling",
        "--threads",
        "1",
        "-o",
        "a.txt",
    ]
    assert capped(lambda: main([*argv, "-n", str(samples)]), CAP) == 0
    with open("a.txt") as file:
        assert [line.count("[[") for line in file] == [order * (order + 1)] * samples
