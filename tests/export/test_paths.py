"""The picture of non-intersecting paths."""

from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given

import distlattice as dl
from tests.helpers.drawings import discs, picture, segments
from tests.helpers.strategies import tileable_regions


def paths_of(t):
    svg = picture(t, paths=True)
    steps = nx.DiGraph((tuple(a), tuple(b)) for a, b in segments(svg, "path").tolist())
    assert nx.is_branching(steps) and nx.is_branching(steps.reverse()) if steps else True
    assert all(a[0] < b[0] for a, b in steps.edges)
    ends = {point for point, degree in steps.degree if degree == 1}
    assert ends <= set(map(tuple, discs(svg, "path-end").tolist()))
    return steps


@given(tileable_regions)
def test_the_paths_never_meet_and_tell_the_tilings_apart(region):
    tilings = list(dl.TilingLattice(region))[:12]
    assert len({frozenset(paths_of(t).edges) for t in tilings}) == len(tilings)


@pytest.mark.parametrize("n", [3, 4])
def test_a_diamond_has_n_schroeder_paths_from_its_lower_left_side(n):
    steps = paths_of(dl.TilingLattice(dl.aztec_diamond(n)).sample(rng=1))
    paths = sorted(sorted(part) for part in nx.weakly_connected_components(steps))
    assert len(paths) == n and all(path[0][1] == path[-1][1] for path in paths)
    assert [path[0][1] for path in paths] == sorted(path[0][1] for path in paths)


def test_a_trapezoid_has_a_path_for_each_row_of_the_tableau():
    t = dl.tiling.from_pattern([[4, 2, 0], [3, 1], [2]])
    paths = sorted(sorted(part) for part in nx.weakly_connected_components(paths_of(t)))
    flat = [sum(a[1] == b[1] for a, b in pairwise(path)) for path in paths]
    assert flat == [0, 2, 4]


def test_paths_need_a_tiling(run):
    assert run("draw", "trapezoid:2,0", "--paths", "-o", "a.svg")[0] == 0
    assert "belong to a tiling" in run("draw", "4x4", "--region", "--paths", "-o", "a.svg")[2]
