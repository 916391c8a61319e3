"""The diamond around each piece of a region, against networkx's matchings."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.grid.shuffling import fitting, moves
from distlattice.tiling.region import domain_of
from tests.helpers.oracles import HOLED, drawn
from tests.helpers.strategies import tileable_regions


def fits(region):
    return list(fitting.fits(domain_of(region).encoding, lambda order, fills: None))


def ends(slot, order):
    """The two squares of an entry of the matrix, which lie at two of its corners."""
    a, b = divmod(int(slot), 2 * order)
    return ((a, b), (a + 1, b + 1)) if (a + b) % 2 else ((a + 1, b), (a, b + 1))


@settings(max_examples=120)
@given(tileable_regions)
def test_the_diamond_has_a_tiling_without_forbidden_pairs(region):
    for fit in fits(region):
        slots = range(4 * fit.order**2) if fit.forbidden is None else np.flatnonzero(~fit.forbidden)
        graph = nx.Graph(ends(slot, fit.order) for slot in slots)
        matching = nx.bipartite.hopcroft_karp_matching(graph, [node for node in graph if node[0] % 2])
        assert len(matching) == 2 * fit.order * (fit.order + 1)
        assert set(fit.slots) <= set(slots)


@pytest.mark.parametrize(
    ("region", "orders"),
    [
        (dl.aztec_diamond(7), [7]),
        (dl.Region((r - 10**15, c + 10**14 + 1) for r, c in dl.aztec_diamond(7).cells), [7]),
        (dl.rectangle(12, 12), [11]),
        (dl.hexagon(3, 4, 6), [12]),
        (dl.rectangle(6, 6) - [(2, 2), (2, 3)], [5]),
        (HOLED, [9]),
        (drawn("##.....##.##", "##........##"), [1, 1]),
    ],
)
def test_the_diamond_is_small(region, orders):
    assert [fit.order for fit in fits(region)] == orders


def test_the_kernel_draws_numpys_bits():
    state, drawn_bits = moves.generators(5, range(3, 4))[0], []
    with np.errstate(over="ignore"):
        for _ in range(50):
            bits, *state = moves._draw(*state)
            drawn_bits.append(bits)
    assert drawn_bits == np.random.SFC64(np.random.SeedSequence(5, spawn_key=(3,))).random_raw(50).tolist()
