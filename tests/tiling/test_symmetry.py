"""Symmetries of regions, against a search in the plane, brute force and published counts."""

import cmath
import math
import pickle
import re
from functools import cache
from itertools import islice, product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import distlattice as dl
from distlattice.core.diagram import census
from distlattice.core.diagram import layers as diagram
from distlattice.core.structure import symmetric
from distlattice.support.work import Budget
from distlattice.tiling import direct_tilings
from tests.helpers.oracles import HOLED, flip_graph, hexagon, macmahon
from tests.helpers.strategies import any_regions, randoms, seeded


@cache
def motions(region):
    """By name, where each motion about the centre of mass takes the cells, found in floats."""
    square, centres = region.grid == "square", {}
    for r, c in region.cells:
        centres[r, c] = (
            complex(c, -r) if square else complex(c / 2, -(r + (2 - (r + c) % 2) / 3) * 3**0.5 / 2)
        )
    middle, found = sum(centres.values()) / len(centres), {}
    for mirror, angle in product([False, True], range(0, 360, 90 if square else 60)):
        turn, image = cmath.exp(1j * math.radians(angle)), {}
        for cell, z in centres.items():
            z = middle + turn * ((z - middle).conjugate() if mirror else z - middle)
            image.update((cell, other) for other in centres if abs(centres[other] - z) < 1e-6)
        flips = not square and (angle // 60 + mirror) % 2  # a lone triangle keeps its centre, but not itself
        if len(image) < len(centres) or any(
            (sum(a) + sum(b) + flips) % 2 for a, b in image.items() if not square
        ):
            continue
        if moved(image, region.walls) == region.walls:
            axis = {0: "horizontal axis", 180: "vertical axis"}.get(angle, f"axis at {angle // 2} degrees")
            turning = f"rotation by {angle} degrees" if angle else "identity"
            found[f"reflection in the {axis}" if mirror else turning] = image
    return found


def moved(image, tiles):
    return frozenset(tuple(sorted(map(image.get, tile))) for tile in tiles)


def symmetric_region(rng):
    """A shape less some orbits of cells, with some orbits of walls. It has from 1 to 400 tilings."""
    shapes = [dl.rectangle(*sides) for sides in [(4, 4), (5, 5), (6, 6), (4, 7), (3, 6), (7, 7)]]
    shapes += [dl.aztec_diamond(3), dl.hexagon(2, 2, 2), dl.hexagon(3, 3, 3), dl.hexagon(2, 3, 3)]
    while True:
        shape = rng.choice(shapes)
        images = rng.sample(list(motions(shape).values()), rng.randint(1, 2))
        gone = set(rng.sample(sorted(shape.cells), rng.randint(0, 3)))
        walls = set(rng.sample(shape.pairs, rng.randint(0, 2)))
        for image in images * 6:
            gone, walls = gone | set(map(image.get, gone)), walls | moved(image, walls)
        region = dl.Region(shape.cells, shape.grid, walls) - gone
        if region.cells and region.is_tileable() and dl.count_tilings(region) <= 400:
            return region


symmetric_regions = seeded(symmetric_region)


@given(symmetric_regions | any_regions.filter(lambda region: region.cells))
def test_the_symmetries_are_those_of_the_plane(region):
    assert [s.name for s in region.symmetries()] == list(motions(region))


@settings(max_examples=30)
@given(symmetric_regions)
def test_a_symmetry_moves_the_tiles_and_keeps_or_reverses_the_flips(region):
    graph, images = flip_graph(dl.TilingLattice(region)), motions(region)
    for s in region.symmetries():
        image = {t: s(t) for t in graph}
        assert all(image[t].tiles == moved(images[s.name], t.tiles) for t in graph)
        assert set(nx.relabel_nodes(graph, image).edges) == set(
            (graph.reverse() if s.reverses_order else graph).edges
        )


@given(symmetric_regions, randoms)
def test_fixed_tilings_and_orbits(region, rng):
    L, images = dl.TilingLattice(region), motions(region)
    L = dl.TilingLattice(region, rng.sample(L.sites, len(L.sites))) if rng.random() < 0.5 else L
    orbits = {frozenset(moved(image, t) for image in images.values()) for t in direct_tilings(region)}
    assert L.count_up_to_symmetry() == len(orbits)
    some, group = rng.choices(list(L), k=4), region.symmetries()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(symmetric, "HELD", rng.choice([0, 2**10, 2**24]))
        for M in L, L.interval(L.meet(*some), L.join(*some)):
            for chosen in [(), group, rng.choices(group, k=2), *([s] for s in group)]:
                fixed = [t for t in M if all(moved(images[s.name], t.tiles) == t.tiles for s in chosen)]
                assert list(M.fixed_by(*chosen)) == fixed
                assert M.count_fixed_by(*chosen) == len(fixed)


def named(L):
    """By the angle of a rotation, or by the axis of a reflection."""
    return {
        re.sub("rotation by |reflection in the | ?axis ?| degrees", "", s.name): s
        for s in L.region.symmetries()
    }


@pytest.mark.parametrize(
    ("side", "half", "quarter", "mirror", "mirrors", "orbits"),
    [
        (2, 2, 0, 2, 2, 1),
        (4, 8, 2, 12, 6, 9),
        (6, 120, 0, 296, 40, 930),
        (8, 5280, 44, 19664, 420, 1629189),
        (10, 777248, 0, 4989600, 8864, 32324350352),
    ],
)
def test_squares(side, half, quarter, mirror, mirrors, orbits):
    """The values are from an independent search."""
    L = dl.TilingLattice(dl.rectangle(side, side))
    s = named(L)
    groups = [["180"], ["90"], ["vertical"], ["vertical", "horizontal"], ["at 45"]]
    assert [L.count_fixed_by(*map(s.get, group)) for group in groups] == [half, quarter, mirror, mirrors, 0]
    assert L.count_up_to_symmetry() == orbits


def test_hexagons_up_to_symmetry():
    """OEIS A066931."""
    published = [1, 1, 6, 113, 20174, 22306955, 123222909271, 3283834214485890]
    assert [hexagon(n, n, n).count_up_to_symmetry() for n in range(8)] == published


def classes(L):
    """The ten symmetry classes of plane partitions, of those whose symmetries the box has."""
    s = named(L)
    moves = {"S": s.get("at 120"), "C": s.get("120"), "K": s["180"], "T": s.get("at 30")}
    groups = {"PP": "", "SPP": "S", "CSPP": "C", "TSPP": "SC", "SCPP": "K", "TCPP": "T", "SSCPP": "SK"}
    groups |= {"CSTCPP": "CT", "CSSCPP": "CK", "TSSCPP": "SCK"}
    groups = {name: [moves[letter] for letter in group] for name, group in groups.items()}
    return [L.count_fixed_by(*group) for group in groups.values() if all(group)]


@pytest.mark.parametrize(
    ("sides", "counts"),
    [
        ((2, 2, 2), [20, 10, 5, 5, 4, 2, 2, 1, 1, 1]),
        ((3, 3, 3), [980, 112, 20, 16, 0, 0, 0, 0, 0, 0]),
        ((4, 4, 4), [232848, 2772, 132, 66, 400, 84, 20, 2, 4, 2]),
        ((5, 5, 5), [267227532, 151008, 1452, 352, 0, 0, 0, 0, 0, 0]),
        ((6, 6, 6), [1478619421136, 18076916, 26741, 2431, 960400, 81796, 980, 11, 49, 7]),
        ((2, 2, 3), [50, 20, 6, 0, 0]),
        ((3, 3, 2), [175, 35, 9, 5, 3]),
        ((3, 3, 4), [4116, 294, 36, 14, 6]),
        ((2, 3, 4), [490, 18]),
    ],
)
def test_the_ten_classes_of_plane_partitions(sides, counts):
    """Sides 5 and 6 are from the product formulas, and the other boxes from an independent search."""
    assert classes(hexagon(*sides)) == counts


def test_larger_boxes_follow_the_formulas():
    """Stanley's for the self-complementary class, and Andrews's, which counts alternating sign matrices."""
    L = hexagon(8, 6, 10)
    assert L.count_fixed_by(named(L)["180"]) == macmahon(4, 3, 5) ** 2
    L = hexagon(14, 14, 14)
    matrices = math.prod(math.factorial(3 * j + 1) for j in range(7)) // math.prod(
        map(math.factorial, range(7, 14))
    )
    assert L.count_fixed_by(*L.region.symmetries()) == matrices


def test_a_huge_region_lists_at_once_and_knows_an_empty_class():
    L = hexagon(21, 21, 21)
    s = named(L)
    assert L.count_fixed_by(s["180"]) == 0 and list(L.fixed_by(s["180"])) == []
    L = dl.TilingLattice(dl.rectangle(28, 28))
    turn = named(L)["90"]
    first = set(islice(L.fixed_by(turn), 30))
    assert len(first) == 30 and all(turn(t) == t for t in first)


def test_regions_with_little_in_them():
    assert [s.name for s in dl.Region([]).symmetries()] == ["identity"]
    assert [len(dl.Region([(4, -7)], grid).symmetries()) for grid in ("square", "triangular")] == [8, 6]
    for L in hexagon(0, 0, 0), hexagon(2, 2, 0), dl.TilingLattice(dl.rectangle(1, 2)):
        assert L.count_up_to_symmetry() == 1 and list(L.fixed_by(*L.region.symmetries())) == [L.bottom]


def test_far_from_the_origin():
    far = dl.Region([(r - 10**15, c + 10**15 - 20) for r, c in dl.hexagon(2, 2, 2).cells], "triangular")
    assert dl.TilingLattice(far).count_up_to_symmetry() == 6


def test_a_symmetry_is_a_value():
    group = HOLED.symmetries()
    copies = pickle.loads(pickle.dumps(group))
    assert copies == group and len({*copies, *group, *dl.rectangle(2, 2).symmetries()}) == 16
    bottom = dl.TilingLattice(HOLED).bottom
    assert [s(bottom) for s in copies] == [s(bottom) for s in group]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda L: L.fixed_by(HOLED.symmetries()[1]),
            "rotation by 90 degrees is a symmetry of another region",
        ),
        (lambda L: L.count_fixed_by(HOLED.symmetries()[0]), "another region, <Region: 24 squares>"),
        (lambda L: HOLED.symmetries()[1](L.top), "another region"),
        (lambda L: L.region.symmetries()[1](L.region), "moves a Tiling, not <Region"),
        (lambda L: L.count_fixed_by(L.region.symmetries()), r"put a \* before several"),
        (lambda L: L.interval(L.top, L.top).count_up_to_symmetry(), "not an interval"),
        (lambda L: L.count_up_to_symmetry(max_memory=99), "max_memory"),
        (lambda L: L.fixed_by(max_memory=9), "max_memory"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        call(dl.TilingLattice(dl.rectangle(4, 4)))


def test_the_command(run):
    assert run("count", "8x8", "--up-to-symmetry") == (0, "1629189\n", "")
    assert run("count", "3x3", "--up-to-symmetry") == (0, "0\n", "")
    for option in ["--by-rank"], ["--q", "2"], ["--lower", "0"], ["--poset", "order.dot"]:
        status, _, message = run("count", *["2x2"] * ("--poset" not in option), "--up-to-symmetry", *option)
        assert status == 2 and f"does not go with {option[0]}" in message


@given(symmetric_regions, st.integers(1, 3))
def test_short_windows_give_the_same_counts(region, window):
    L = dl.TilingLattice(region)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(diagram, "window", lambda size, frontier: window)
        for s in region.symmetries():
            assert L.count_fixed_by(s) == sum(s(x) == x for x in L)


def test_a_long_strip_up_to_symmetry():
    """Rows of 1s and 2s that add up to 1,200, up to reversal. The palindromes are those of 600 and of 599."""
    rows = [1, 1]
    while len(rows) <= 1200:
        rows.append(rows[-1] + rows[-2])
    assert dl.TilingLattice(dl.rectangle(2, 1200)).count_up_to_symmetry() == (rows[1200] + rows[601]) // 2


@given(st.sampled_from([dl.hexagon(6, 6, 6), dl.rectangle(8, 8), dl.aztec_diamond(5), HOLED]), randoms)
@settings(max_examples=15)
def test_a_census_finds_the_edges_of_the_real_layers(region, rng):
    symmetries = rng.choices(region.symmetries(), k=2)
    if not (quotient := dl.TilingLattice(region)._quotient(symmetries)[1]):
        return
    quotient = quotient.select(diagram.narrowest(quotient.outline)[0])
    system, budget = quotient.outline, Budget(2**30)
    layers = list(diagram.layers(system, budget, quotient=quotient))
    for k in rng.sample(range(system.size), min(system.size, 4)):
        letters = census.Census(system, quotient, diagram.Tally(budget, system.size, 0, 0, "")).cut(k)
        ways = (5, system.size), (10**6, 2), (10**6, system.size)
        thinned, partial, exact = (census.least_edges(system, quotient, *letters, *way) for way in ways)
        assert max(thinned, partial) <= exact == len(layers[k].parent)


def test_a_diagram_that_is_a_little_too_wide_is_refused_before_its_sweep(monkeypatch):
    L = dl.TilingLattice(dl.hexagon(60, 60, 60))
    monkeypatch.delattr(diagram, "layers")
    with pytest.raises(dl.LimitError, match="max_memory"):
        L.count_fixed_by(*L.region.symmetries())


def test_a_diagram_that_is_too_wide_for_a_forecast_is_refused_before_its_sweep(monkeypatch):
    L = dl.TilingLattice(dl.hexagon(130, 130, 130))
    monkeypatch.delattr(diagram, "layers")
    with pytest.raises(dl.LimitError, match="max_memory"):
        L.count_up_to_symmetry(max_memory="64M")


def test_a_census_refuses_nothing_that_the_sweep_can_count(monkeypatch):
    """The TSSCPPs in a box of side 2n are as many as the alternating sign matrices of order n (Andrews)."""
    L, n, needs = dl.TilingLattice(dl.hexagon(34, 34, 34)), 17, []
    matrices = math.prod(math.factorial(3 * k + 1) for k in range(n))
    matrices //= math.prod(math.factorial(n + k) for k in range(n))
    with monkeypatch.context() as patch:
        patch.setattr(census.Census, "check", lambda *_: None)
        patch.setattr(Budget, "check", lambda _, cost: needs.append(cost.memory))
        L.count_fixed_by(*L.region.symmetries())
    assert L.count_fixed_by(*L.region.symmetries(), max_memory=math.ceil(max(needs))) == matrices
