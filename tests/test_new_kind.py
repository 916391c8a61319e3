"""A kind of lattice that the package has never heard of gets every query, picture and command."""

import ast
import json
import pickle
import re
from collections import Counter
from itertools import accumulate, product
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.stats import chisquare

import distlattice as dl
from distlattice.cli import kinds
from distlattice.cli.arguments import HELP
from distlattice.core.system import System
from distlattice.export.pictures.scene import Scene, Shapes
from distlattice.export.views.view import VIEWS, View
from distlattice.export.writing import render
from tests.helpers import dyck
from tests.helpers.drawings import lines, picture, texts

L = dyck.DyckLattice(4)
STEPS = [
    (path, list(accumulate(1 if step == "U" else -1 for step in path))) for path in product("DU", repeat=8)
]
PATHS = ["".join(path) for path, heights in STEPS if min(heights) == heights[-1] == 0]
COVERS = sum(path.count("DU") for path in PATHS)  # each valley can be filled
TOP = ["012344444", "{up1, up2, up3, up4}"]


@pytest.fixture
def run_dyck(run, monkeypatch):
    monkeypatch.setattr(kinds, "KINDS", [*kinds.KINDS, dyck.ROW])
    return lambda command, *more: run(command, "--dyck", 4, *more)


def data_of(page):
    return json.loads(re.search('type="application/json">(.*?)</script>', page)[1])


def test_the_kind_takes_under_60_lines():
    assert len(Path(dyck.__file__).read_text().splitlines()) < 60


def test_it_is_listed_counted_and_pickled():
    assert list(L) == list(pickle.loads(pickle.dumps(L))) == PATHS and L.count() == 14
    assert dyck.DyckLattice(20).count() == 6_564_120_420  # the Catalan number, binomial(40, 20) / 21


@pytest.mark.parametrize("method", ["auto", "diagram", "tree", "coupling"])
def test_it_is_sampled_uniformly(method):
    seen = Counter(map(L.from_word, L.sample_words(2800, rng=1, method=method)))
    assert sorted(seen) == PATHS and chisquare(list(seen.values())).pvalue > 0.001


def test_it_is_verified_by_a_plain_search():
    report = dl.birkhoff.verify(L)
    assert report.ok and report.elements["direct search"] == 14 and report.covers["direct search"] == COVERS
    assert dl.birkhoff.verify(L.interval("UDUUDDUD", "UUUDUDDD")).ok


def test_the_plain_search_finds_the_words_that_a_cycle_of_weight_0_hides():
    """Two letters that must be equal break the engine's one condition, and no flip reaches their top."""
    tied = dyck.DyckLattice(3)
    system = tied._engine.system
    u, v, c = map(np.append, system.constraints(), (3, 2, 1))
    tied._engine.system = System.unchecked(system.low, system.high, *map(np.append, (u, v, c), (2, 3, 0)))
    assert not dl.birkhoff.verify(tied).ok


def test_verify_finds_parts_that_can_be_there_twice(monkeypatch):
    """These count the steps up so far. The members still tell the paths apart."""
    monkeypatch.setattr(dyck.Rises, "ends", lambda _: (np.arange(8), np.full(8, 9), np.zeros(8, int)))
    monkeypatch.setattr(dyck.DyckEngine, "members", lambda _, path: enumerate(path))
    assert "other than 0 and 1" in dl.birkhoff.verify(L).mismatch


def test_verify_finds_members_that_do_not_tell_elements_apart(monkeypatch):
    monkeypatch.setattr(dyck.DyckEngine, "members", lambda _, path: path[:2])
    assert "the same members" in dl.birkhoff.verify(L).mismatch


def test_only_its_own_elements_are_in_it():
    assert [x for x in map("".join, product("DU", repeat=8)) if x in L] == PATHS
    assert "UUDD" not in L and 5 not in L


def test_it_is_drawn_with_its_words_and_members():
    diagram = picture(L)
    assert len(lines(diagram, "edge")) == COVERS and len(texts(diagram)) == 2 * 14
    assert texts(diagram)[-2:] == TOP
    chances = [f"{sum(path[i] == 'U' for path in PATHS) / 14:.2f}" for i in range(8)]
    assert texts(picture(L.distribution()))[:16] == [t for i in range(8) for t in (f"up{i + 1}", chances[i])]


def test_it_is_explored_under_no_other_kinds_name():
    page = render(L, ".html").decode()
    assert "<h1>A lattice of elements</h1>" in page and "14 elements" in page
    data = data_of(page)
    assert len(data["hasse"]["edges"]) == COVERS and data["hasse"]["boxes"][-1][0] == "\n".join(TOP)
    assert len({text for text, _ in data["order"]["boxes"]}) == L.height == 6


@pytest.mark.parametrize("command", HELP)
def test_every_command_serves_its_row(command, run_dyck):
    status, text, messages = run_dyck(command)
    assert (status, messages) == (0, "") and text


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["draw", "--top"], TOP),
        (["sample", "--lower", TOP[0]], TOP),
        (["sheet"], TOP),
        (["sheet", "--irreducibles"], [*TOP, "(4, 4)"]),
        (["poset"], ["(4, 3)", "(4, 4)"]),
        (["average"], ["up8", "0.00"]),
    ],
)
def test_the_commands_draw_it(arguments, shown, run_dyck):
    assert run_dyck(*arguments, "-o", "picture.svg")[0] == 0
    assert set(shown) <= set(texts(ElementTree.parse("picture.svg").getroot()))


def test_it_has_no_region_to_draw(run_dyck):
    status, _, message = run_dyck("draw", "--region")
    assert status == 2 and "--region does not go with --dyck" in message


def test_its_tables_name_its_parts(run_dyck):
    assert run_dyck("average")[1].splitlines()[:2] == ["name,probability", '"up1",1.0']
    Path("weights.csv").write_text("name,weight\nup2,10\n")
    total = sum(10 if path[1] == "U" else 1 for path in PATHS)
    assert run_dyck("count", "--weights", "weights.csv")[1] == f"{total}\n"


def test_one_class_gives_it_a_view_of_its_own(monkeypatch, request):
    class Walk(str):
        pass

    class Walks(View, shows=(dyck.DyckEngine, Walk)):
        noun, nouns, pictured = "walk", "walks", (Walk,)

        def picture(self, obj, *, colour="#000000"):
            points = list(enumerate(accumulate((-1 if step == "U" else 1 for step in obj), initial=4)))
            return lambda style, slot: Scene(8, 4, [Shapes("walk", np.array([points]), None, colour, 0.1)])

    request.addfinalizer(lambda: [VIEWS.pop(kind) for kind in (dyck.DyckEngine, Walk)])
    unpack = dyck.DyckEngine.unpack
    monkeypatch.setattr(dyck.DyckEngine, "unpack", lambda engine, word: Walk(unpack(engine, word)))
    assert len(lines(picture(L), "walk")) == 14
    assert "<h1>A lattice of walks</h1>" in render(L, ".html").decode()
    sheet = picture(list(L), colour="#ff0000")
    assert len(lines(sheet, "walk")) == 14 and "#ff0000" in {group.get("stroke") for group in sheet}


def test_only_the_views_and_the_readers_ask_for_a_kind():
    classes = r"(Tiling|Matching|Ideal|Dimer)(Lattice|Engine|s)?|Region|PlaneGraph"
    package, found = Path(dl.__file__).parent, []
    files = [path for layer in ("export", "cli") for path in (package / layer).rglob("*.py")]
    for path in (path for path in files if path.parent.name not in ("views", "readers")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Attribute) and re.fullmatch(
                r"args\.(region|poset|graph)", ast.unparse(node)
            ):
                found.append((path.name, node.lineno))
            if isinstance(node, ast.Call) and re.match(rf"isinstance\(.*\b({classes})\b", ast.unparse(node)):
                found.append((path.name, node.lineno))
    assert files and not found
