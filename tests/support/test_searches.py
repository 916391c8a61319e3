"""The searches beside scipy's."""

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


@given(st.integers(1, 6), st.integers(1, 30), st.integers(0, 2**32))
def test_the_banded_order_of_a_shuffled_strip_keeps_neighbours_near(width, length, seed):
    """A search from a corner meets the strip in diagonals, and an edge joins one diagonal to the next."""
    size = width * length
    node = np.random.default_rng(seed).permutation(size).reshape(width, length)
    u, v = np.append(node[1:], node[:, 1:]), np.append(node[:-1], node[:, :-1])
    order = searches.banded(size, u, v)
    assert sorted(order) == list(range(size))
    place = np.argsort(order)
    assert abs(place[u] - place[v]).max(initial=0) < 2 * width


@given(digraphs())
def test_a_breadth_first_search_meets_the_nodes_by_their_distance(graph):
    distance = csgraph.shortest_path(matrix(*graph), unweighted=True, indices=0)
    search = searches.breadth_first(*graph, np.array([0]))
    met = search.order[search.order >= 0]
    assert distance[met].tolist() == sorted(distance[np.isfinite(distance)])
    assert (distance[search.parent[met[1:]]] + 1 == distance[met[1:]]).all()
    assert (search.odd[met] == distance[met] % 2).all()


@given(digraphs())
def test_a_depth_first_search_enters_the_end_of_each_arc_before_it_leaves_the_source(graph):
    size, source, end = graph
    entered, left, _ = searches.depth_first(*graph, np.arange(size))
    assert sorted(entered) == sorted(left) == list(range(size))
    entering, leaving = np.argsort(entered), np.argsort(left)
    onward = entering[end] > entering[source]
    assert (leaving[end] < leaving[source])[onward].all()


@given(digraphs())
def test_strong_components(graph):
    labels = csgraph.connected_components(matrix(*graph), connection="strong")[1].tolist()
    assert searches.strong_components(*graph).tolist() == list(map(labels.index, labels))
