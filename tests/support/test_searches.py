"""The searches beside scipy's. Seeded samples depend on the very order in which they meet the nodes."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csgraph, csr_array

from distlattice.support import searches


@st.composite
def digraphs(draw):
    """They have loops and repeated arcs."""
    size, random = draw(st.integers(1, 80)), np.random.default_rng(draw(st.integers(0, 2**32)))
    return size, *random.integers(size, size=(2, draw(st.integers(0, 3 * size))), dtype=np.int32)


def matrix(size, u, v):
    arcs = csr_array(
        (np.ones(len(u), np.bool_), (u.astype(np.int32), v.astype(np.int32))), shape=(size, size)
    )
    arcs.sum_duplicates()
    return arcs


@given(digraphs())
def test_the_banded_order(graph):
    assert searches.banded(*graph).tolist() == csgraph.reverse_cuthill_mckee(matrix(*graph)).tolist()


@given(digraphs())
def test_both_searches(graph):
    size, arcs = graph[0], searches.simple(*graph)
    wide = csgraph.breadth_first_order(matrix(*graph), 0, return_predecessors=False).tolist()
    deep = csgraph.depth_first_order(matrix(*graph), 0, return_predecessors=False).tolist()
    assert searches.breadth_first(size, *arcs, np.array([0])).order.tolist() == wide + [-1] * (
        size - len(wide)
    )
    assert searches.depth_first(size, *arcs, np.arange(size))[0][: len(deep)].tolist() == deep


@given(digraphs())
def test_strong_components(graph):
    labels = csgraph.connected_components(matrix(*graph), connection="strong")[1].tolist()
    assert searches.strong_components(*graph).tolist() == list(map(labels.index, labels))
