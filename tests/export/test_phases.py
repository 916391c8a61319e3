"""Large graphs in pixels: the directions of their edges, their matchings and their maps."""

import random
from functools import cache

import networkx as nx
import numpy as np
import pytest
from matplotlib import colors
from PIL import Image

import distlattice as dl
from distlattice.export.figures import styled
from distlattice.export.pictures import phases
from distlattice.export.pictures.directions import directions
from distlattice.export.pictures.scene import Raster, Slot
from distlattice.export.pictures.sketches import Sketch
from distlattice.export.pictures.voronoi import Area, Voronoi
from distlattice.export.style import Style
from distlattice.export.writing import render
from distlattice.matching.matching import plane_of
from tests.helpers.graphs import fortress


def sketch_of(graph, **style):
    return Sketch(plane_of(dl.MatchingLattice(graph).bottom), 10**6, Style(**style), False)


def cylinder(n):
    return nx.grid_2d_graph(n, n, periodic=(True, False))


def carried(tiling):
    return dl.MatchingLattice(tiling.region.to_networkx()).from_edges(tiling.tiles)


@cache
def large_matching():
    return carried(dl.TilingLattice(dl.aztec_diamond(51)).sample(seed=1))


def items(scene, role):
    return [item for item in scene.items if item.role == role]


def colours_at(raster, sketch, points):
    """Read the colours at points of the sketch, which starts where the raster does."""
    zoom = (raster.pixels.shape[1] - 0.5) / sketch.size[0]
    x, y = (zoom * points).astype(int).T
    return [colors.to_hex(pixel / 255) for pixel in raster.pixels[y, x]]


def inner(sketch):
    """Say for each edge whether it keeps off the border."""
    rotation = sketch.plane.rotation
    return ~np.isin(sketch.ends, rotation.around(sketch.plane.outer[0])).any(1)


@pytest.mark.parametrize("rotate", [0, 17])
@pytest.mark.parametrize(
    ("graph", "count"),
    [(fortress(6), 8), (dl.aztec_diamond(5).to_networkx(), 4), (dl.hexagon(3, 4, 5).to_networkx(), 3)],
)
def test_a_direction_runs_from_black_to_white(graph, count, rotate):
    sketch = sketch_of(graph, rotate=rotate)
    found = directions(sketch)
    along = np.diff(sketch.lines @ (1, 1j)).ravel() * np.where(sketch.plane.black[sketch.ends[:, 0]], 1, -1)
    assert found.clear and len(found.steps) == count
    assert found.steps[found.kinds] == pytest.approx(along / abs(along))
    assert np.array_equal(found.kinds, directions(sketch_of(graph)).kinds)


def test_directions_survive_a_shaken_drawing():
    graph, rng = dl.rectangle(20, 20).to_networkx(), np.random.default_rng(1)
    exact = directions(sketch_of(graph))
    for _, data in graph.nodes(data=True):
        data["pos"] = np.add(data["pos"], rng.uniform(-0.1, 0.1, 2))
    shaken = directions(sketch_of(graph))
    assert shaken.clear and len(set(zip(exact.kinds, shaken.kinds))) == len(shaken.steps) == 4


def test_an_edge_that_an_odd_graph_drops_has_no_direction():
    graph = dl.rectangle(4, 4).to_networkx()
    graph.add_edge((0, 0), (1, 1))
    sketch = sketch_of(graph)
    found = directions(sketch)
    assert len(found.steps) == 4
    assert [set(sketch.plane.edges[e]) for e in np.flatnonzero(found.kinds < 0)] == [{(0, 0), (1, 1)}]


def test_a_pixel_belongs_to_the_nearest_point_within_its_reach():
    area = Area(sketch_of(dl.rectangle(8, 8).to_networkx()), 10)
    points = np.random.default_rng(1).uniform(0, 7, (20, 2))
    places = (np.arange(70) + 0.5) / 10
    cells = Voronoi(area, points, np.ones(20)).cells_at(places, places[:, None])
    distances = abs((places + 1j * places[:, None])[..., None] - points @ (1, 1j))
    own = np.take_along_axis(distances, cells.clip(0, 19)[..., None], 2)[..., 0]
    reached = cells < 20
    assert (own - distances.min(2))[reached].max() < 0.15
    assert own[reached].max() < 1.3 and distances.min(2)[~reached].min() > 1


def test_points_in_one_pixel_share_their_mean():
    area = Area(sketch_of(dl.rectangle(8, 8).to_networkx()), 1)
    cells = Voronoi(area, np.array([(1.2, 1.2), (5, 5), (1.7, 1.7)]))
    assert cells.means(np.array([0, 0.3, 1])).tolist() == [0.5, 0.3, 0.5]


def test_a_hole_is_blank_and_an_island_in_it_is_not():
    moat = [(r, c) for r in range(4, 16) for c in range(4, 16) if not (8 <= r < 12 and 8 <= c < 12)]
    area = Area(sketch_of((dl.rectangle(20, 20) - moat).to_networkx()), 10)
    assert area.inside[95, [15, 55, 95, 135, 175]].tolist() == [True, False, True, False, True]


@pytest.mark.parametrize("rotate", [0, 17])
def test_each_dimer_has_the_colour_of_its_key(rotate):
    L, style = dl.MatchingLattice(graph := fortress(8)), Style(rotate=rotate)
    edges = L.sample(seed=1, method="coupling").edges
    sketch = sketch_of(graph, rotate=rotate)
    mask, found = np.array([edge in edges for edge in L.parts]), directions(sketch)
    [raster] = items(phases.of_matching(sketch, style, Slot(), mask), "cells")
    maps = phases.of_directions(sketch, found, style, Slot(), mask * 1.0)
    keys = [key.fill for key in items(maps, "key")]
    shown = mask & inner(sketch)
    assert len(set(keys)) == 8
    for nodes in sketch.ends[shown].T:
        assert colours_at(raster, sketch, sketch.points[nodes]) == [keys[k] for k in found.kinds[shown]]
    steps = [
        (b.points - a.points) @ (1, 1j) for a, b in zip(items(maps, "black-node"), items(maps, "white-node"))
    ]
    assert np.ravel(steps / np.abs(steps)) == pytest.approx(found.steps)


def test_each_edge_shows_its_probability_in_the_map_of_its_direction():
    D = dl.MatchingLattice(graph := fortress(17)).distribution()
    scene, sketch = styled(D, False, {})[0], sketch_of(graph)
    bar, kinds = [item.fill for item in items(scene, "bar")], directions(sketch).kinds
    assert len(items(scene, "cells")) == 8
    for kind, raster in enumerate(items(scene, "cells")):
        edges = (kinds == kind) & inner(sketch)
        expected = [bar[round(chance * (len(bar) - 1))] for chance in D.probabilities()[edges]]
        assert colours_at(raster, sketch, sketch.lines[edges].mean(1)) == expected


def test_a_graph_without_directions_has_one_map():
    sketch = sketch_of(cylinder(30))
    chances = np.random.default_rng(1).random(len(sketch.ends))
    scene = phases.of_edges(sketch, Style(), Slot(), chances)
    bar, [raster] = [item.fill for item in items(scene, "bar")], items(scene, "cells")
    middles = sketch.lines.mean(1)
    wide = inner(sketch) & (np.hypot(*(middles - sketch.size / 2).T) > sketch.size[0] / 4)
    assert not directions(sketch).clear and wide.any()
    assert colours_at(raster, sketch, middles[wide]) == [bar[round(p * 127)] for p in chances[wide]]


@pytest.mark.parametrize(
    ("graph", "options", "rasters"),
    [
        (fortress(15), {}, 0),
        (fortress(17), {"labels": True}, 0),
        (cylinder(34), {}, 0),
        (cylinder(72), {}, 1),
        (nx.ladder_graph(600), {}, 0),
    ],
)
def test_which_maps_are_in_pixels(graph, options, rasters, monkeypatch):
    D = dl.MatchingLattice(graph).distribution()
    monkeypatch.setattr(type(D), "probabilities", lambda *_, **__: np.full(len(graph.edges), 0.25))
    scene = styled(D, False, dict(options))[0]
    assert (len(items(scene, "cells")), bool(items(scene, "edge"))) == (rasters, not rasters)


@pytest.mark.parametrize("region", [dl.aztec_diamond(51), dl.hexagon(30, 30, 30)])
def test_a_region_as_a_graph_has_the_colours_of_its_tiles(region):
    tiling = dl.TilingLattice(region).sample(seed=1)
    [raster] = items(styled(carried(tiling), False, {})[0], "cells")
    shapes = styled(tiling, False, {})[0]
    rim = items(shapes, "boundary")[0].points.reshape(-1, 2)
    for tiles in items(shapes, "tile"):
        places = (tiles.points.mean(1) - rim.min(0)) / np.ptp(rim, axis=0)
        x, y = (places * raster.pixels.shape[1::-1]).astype(int).T
        assert colors.to_hex(np.median(raster.pixels[y, x], 0) / 255) == tiles.fill


@pytest.mark.parametrize(
    ("extension", "sign"), [(".png", b"PNG"), (".svg", b"<image"), (".pdf", b"/Image"), (".tikz", b"BI /W")]
)
def test_a_large_matching_is_in_pixels_in_every_format(extension, sign):
    data = render(large_matching(), extension)
    assert sign in data and len(data) < 400_000


def test_marks_need_shapes_and_limits_hold():
    for mark in "flips", "sites", "labels", "bonds":
        scene = styled(large_matching(), True, {mark: True})[0]
        assert not any(isinstance(item, Raster) for item in scene.items)
    with pytest.raises(dl.LimitError, match="max_cells"):
        render(large_matching(), ".png", max_cells=5000)


def test_pixels_follow_the_style():
    def drawn(**options):
        scene = styled(large_matching(), True, options)[0]
        return scene, items(scene, "cells")[0].pixels

    scene, pixels = drawn(palette="red,blue", size=300, line_width=2)
    assert (scene.width, items(scene, "boundary")[0].width) == pytest.approx((300, 2))
    assert not pixels[..., 1][(pixels < 255).any(2)].any() and pixels[..., 0].min() == 0
    assert not np.ptp(drawn(monochrome=True)[1], axis=2).any()
    upright, turned = drawn()[1][::7, ::7], np.rot90(drawn(rotate=90)[1], -1)[::7, ::7]
    assert (upright == turned).all(2).mean() > 0.8


def test_a_diluted_lattice_shows_every_dimer():
    graph = dl.rectangle(80, 80).to_networkx()
    spare = sorted(set(graph.edges) - dl.MatchingLattice(graph).sample(1).edges)
    graph.remove_edges_from(random.Random(0).sample(spare, len(spare) // 2))
    dl.export.write(dl.MatchingLattice(graph).sample(1), "diluted.png")
    pixels = np.asarray(Image.open("diluted.png").convert("RGB"))[40:-40, 40:-40]
    assert (pixels == 255).all(2).mean() < 0.001
