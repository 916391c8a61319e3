"""Sheets of many pictures."""

from itertools import count, product
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import image

import distlattice as dl
from distlattice.export import write
from distlattice.export.writing import render
from tests.helpers.drawings import groups, labelled, picture, polygons, texts

L = dl.TilingLattice(dl.rectangle(3, 4))
WORDS = ["".join(map(str, L.word(t))) for t in L]


def sheet(run, *arguments):
    status, out, err = run("sheet", *arguments)
    assert (status, err) == (0, "")
    return ElementTree.fromstring(out)


def test_pictures_stand_in_reading_order_over_their_captions():
    svg = picture(iter(L), columns=4)
    places = labelled(svg, "caption")
    assert sorted(places, key=lambda word: tuple(places[word][::-1])) == WORDS
    assert len({x for x, _ in places.values()}) == 4
    tiles = polygons(svg, "tile")
    for i, t in enumerate(L):
        own = tiles[6 * i : 6 * i + 6]
        points = np.concatenate([corners for _, corners in own])
        assert [fill for fill, _ in own] == [fill for fill, _ in polygons(picture(t), "tile")]
        assert (points[:, 0].min() + points[:, 0].max()) / 2 == pytest.approx(places[WORDS[i]][0], abs=0.02)
        assert 0 < places[WORDS[i]][1] - points[:, 1].max() < 40


def test_captions():
    two = [L.bottom, L.top]
    assert texts(picture(two, captions=L.rank)) == ["0", "6"]
    assert texts(picture(two, captions=["<a>", None])) == ["<a>"]
    assert texts(picture(two, captions="numbers")) == ["1", "2"]
    assert texts(picture({"low": L.bottom, "high": L.top})) == ["low", "high"]
    assert (
        texts(picture(two, captions="none"))
        == texts(picture([dl.TilingLattice(dl.rectangle(8, 8)).top]))
        == []
    )


def test_the_twenty_plane_partitions(run):
    svg = sheet(run, "hexagon:2,2,2", "--rotate", "upright", "--captions", "partitions")
    arrays = product(range(3), repeat=4)
    assert set(labelled(svg, "caption")) == {
        f"{a} {b} {c} {d}" for a, b, c, d in arrays if a >= max(b, c) and min(b, c) >= d
    }


def test_a_path_an_orbit_the_irreducibles_and_samples(run):
    path = texts(sheet(run, "3x4", "--path", WORDS[0], WORDS[-1]))
    assert [word.count("1") for word in path] == list(range(7))
    orbit = list(map(L.from_word, texts(sheet(run, "3x4", "--orbit", WORDS[0]))))
    assert orbit == next(L.rowmotion_orbits())
    assert texts(sheet(run, "3x4", "--irreducibles", "meet")) == list(map(str, L.meet_irreducibles()))
    assert len(texts(sheet(run, "--graph", "benzenoid:4343"))) == 6
    assert run("sample", "3x4", "-n", 5, "--seed", 1, "-o", "a.svg")[0] == 0
    drawn = texts(ElementTree.fromstring(Path("a.svg").read_text()))
    assert drawn == run("sample", "3x4", "-n", 5, "--seed", 1)[1].split()


def test_a_lattice_beside_its_order_and_a_sample_beside_its_map():
    svg = picture([L, dl.birkhoff.irreducible_order(L)], tilings=L.join_irreducibles(), irreducibles="join")
    assert (len(polygons(svg, "tile")), len(groups(svg, "defining"))) == (6 * (11 + 6), 6 + 6)
    D = dl.TilingLattice(dl.aztec_diamond(150)).distribution()
    write([D.sample(1), D], "a.png")
    height, width, _ = image.imread("a.png").shape
    assert 1.2 < width / height < 1.6  # the sample is as large as each of two by two maps


@pytest.mark.parametrize(
    ("obj", "extension", "options", "cause"),
    [
        ([], ".svg", {}, "nothing"),
        ([L.top], ".json", {}, "unknown for a sheet"),
        ([L.top, 3], ".svg", {}, "not 3"),
        ([L.top], ".svg", {"nodes": "dots"}, "this sheet has no option 'nodes'"),
        ([L.top], ".svg", {"columns": 0}, "columns"),
        ([L.top], ".svg", {"captions": []}, "too few"),
        ([L.top], ".svg", {"captions": count()}, "too many"),
        ([L.top], ".svg", {"captions": "partitions"}, "hexagon"),
        ([L.top] * 9, ".svg", {"max_cells": 100}, "108 cells"),
        (iter(dl.TilingLattice(dl.rectangle(20, 20))), ".svg", {}, "over 1,000 pictures.*max_nodes"),
    ],
)
def test_a_refusal_names_its_cause(obj, extension, options, cause):
    with pytest.raises(dl.DistLatticeError, match=cause):
        render(obj, extension, **options)


def test_a_large_sheet_is_refused_before_the_work(run):
    assert "6,728" in run("sheet", "6x6")[2]
    assert "--max-cells" in run("sample", "aztec:1000", "-n", 10**9, "-o", "a.png")[2]
