"""The scripts in examples/, and the commands that the manual shows. Its Python runs as doctests."""

import re
import shlex
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import distlattice as dl
from distlattice.core.distribution import Distribution
from distlattice.tiling.symmetry import Symmetry
from tests.helpers import ROOT
from tests.helpers.drawings import polygons, segments
from tests.helpers.oracles import macmahon

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *sorted(ROOT.glob("benchmarks/*.md"))]


def script(name, *arguments):
    command = [sys.executable, ROOT / "examples" / name, *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def test_the_statistic():
    tilings = dl.tiling.direct_tilings(dl.rectangle(4, 5))
    counts = Counter(sum(one[1] == other[1] for one, other in tiles) for tiles in tilings)
    assert script("vertical_dominoes.py", "4", "5") == "".join(f"{k} {counts[k]}\n" for k in sorted(counts))


def test_many_samples_are_the_same_on_processes_and_on_dask():
    text = script("many_samples.py", "4", "0.8", "450")
    assert text == script("many_samples.py", "4", "0.8", "450", "--dask")
    mean, error, expected = map(float, re.findall(r"[0-9.]+", text))
    assert abs(mean - expected) < 4 * error


def test_the_report_on_a_molecule():
    lines = script("kekule.py", "Cc1ccc2c(c1)ccc1ccccc12", "clar.svg").splitlines()  # a phenanthrene
    assert lines[:2] == ["Kekule structures: 5", "Zhang-Zhang polynomial, from degree 0: 5 5 1"]
    assert len(set(lines[2:7])) == 5 and "  7-8 4/5" in lines and lines[-1] == "Clar number: 2"
    assert Path("clar.svg").read_text().count('"sextet"') == 2


def test_a_fortress_has_a_power_of_five():
    assert script("square_octagon.py", "8", "fortress.svg") == f"{5**16}\n"
    ends = segments(ElementTree.parse("fortress.svg").getroot(), "matched").reshape(-1, 2)
    corners = 4 * 8**2 - 2 * 8  # every other square of the border loses one
    assert len(ends) == len(np.unique(ends, axis=0)) == corners


def contents(svg):
    """The shapes and texts by role and colour. Places are left out, since Graphviz sets some."""
    groups = ElementTree.parse(svg).getroot()
    return Counter(
        (group.get("class"), group.get("fill"), part.tag, part.text) for group in groups for part in group
    )


def blurred(png):
    with Image.open(png) as image:
        return np.array(image.convert("RGB").resize((32, 32), Image.Resampling.BOX), int)


def test_the_gallery_script_makes_the_pictures_of_the_manual(tmp_path):
    script("gallery.py", tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in ROOT.glob("docs/pictures/*")}
    for stored in ROOT.glob("docs/pictures/*.svg"):
        assert contents(tmp_path / stored.name) == contents(stored), stored.name
    for stored in ROOT.glob("docs/pictures/*.png"):
        assert abs(blurred(tmp_path / stored.name) - blurred(stored)).mean() < 3, stored.name
    cubes = ElementTree.parse(tmp_path / "cubes.svg").getroot()
    assert len(polygons(cubes, "tile")) == 12 * macmahon(2, 2, 2)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_a_pages_commands_and_links(page, run):
    text = page.read_text("utf-8")
    for command, shown in re.findall(r"^\$ distlattice (.*)\n((?:[^$`].*\n)*)", text, re.MULTILINE):
        assert run(*shlex.split(command, comments=True)) == (0, shown, "")
    for link in re.findall(r'(?:\]\(|src=")(?!http)([^)"#]+)', text):
        assert (page.parent / link).exists()


def names_in_code(text):
    """The names that stand in code spans. A word of the prose, such as "at", documents no method."""
    return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", text))))


def test_a_word_of_the_prose_is_no_name():
    assert names_in_code("`L.rank(x)` at most, and `top`") == {"L", "rank", "x", "top"}


def test_the_api_page_names_everything_public():
    text = (ROOT / "docs" / "reference" / "api.md").read_text("utf-8")
    names = [
        name for module in (dl, dl.tiling, dl.birkhoff, dl.chemistry, dl.export) for name in module.__all__
    ]
    names += [
        name
        for kind in (
            dl.Region,
            dl.Tiling,
            dl.TilingLattice,
            dl.Matching,
            dl.MatchingLattice,
            dl.ConstraintLattice,
            dl.StableMatchingLattice,
            dl.MinCutLattice,
            Distribution,
            Symmetry,
        )
        for name in dir(kind)
        if name[0] != "_"
    ]
    assert set(names) - names_in_code(text) == set()
