"""``--having`` and ``--lacking``, against a filter of the elements that ``list`` prints."""

import json
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from distlattice.cli.arguments import HELP
from tests.helpers.drawings import texts

MARKET = {"proposers": {"a": list("XYZ"), "b": list("YZX"), "c": list("ZXY")}}
MARKET["receivers"] = {"X": list("bca"), "Y": list("cab"), "Z": list("abc")}


@pytest.fixture(autouse=True)
def files(_in_an_empty_folder):
    Path("order.json").write_text(
        json.dumps(
            {
                "nodes": [{"id": v} for v in ("a,b", "c", "d")],
                "links": [{"source": "a,b", "target": "c"}],
                "directed": True,
            }
        )
    )
    Path("ladder.edges").write_text("a b\nb c\nd e\ne f\na d\nb e\nc f\n")
    Path("market.json").write_text(json.dumps(MARKET))


@pytest.mark.parametrize(
    "source, flags, keeps",
    [
        (["4x4"], ["--having", "1,1,1,2"], lambda x: [[1, 1], [1, 2]] in x),
        (["4x4"], ["--lacking", "((1, 2), (1, 1))"], lambda x: [[1, 1], [1, 2]] not in x),
        (
            ["--poset", "order.json"],
            ["--having", "a,b", "--lacking", "d"],
            lambda x: "a,b" in x and "d" not in x,
        ),
        (["--graph", "ladder.edges"], ["--lacking", "e, b"], lambda x: ["b", "e"] not in x),
        (["--preferences", "market.json"], ["--lacking", "a,Y"], lambda x: ["a", "Y"] not in x),
        (["gt:3,1,0"], ["--having", "1,0=2", "--having", "2,0=1"], lambda x: x[1][0] == 2 and x[2] == [1]),
    ],
)
def test_they_filter_the_listing_and_serve_every_command(run, source, flags, keeps):
    every = run("list", *source, "--elements")[1].splitlines()
    kept = [line for line in every if keeps(json.loads(line))]
    assert 0 < len(kept) < len(every)
    assert run("list", *source, *flags, "--elements")[1].splitlines() == kept
    assert run("count", *source, *flags)[1] == f"{len(kept)}\n"
    for command in HELP.keys() - {"check"}:
        assert run(command, *source, *flags)[0] == run(command, *source)[0], command


def test_a_sheet_has_the_words_that_list_prints(run):
    flags = "3x4", "--lacking", "1,1,1,2"
    assert run("sheet", *flags, "-o", "all.svg")[0] == 0
    assert texts(ElementTree.parse("all.svg")) == run("list", *flags)[1].split()


def test_conditions_that_clash_count_0_and_are_named(run):
    flags = "4x4", "--having", "0,0,0,1", "--having", "0,0,1,0"
    named = "distlattice: no element of this lattice has the tiles ((0, 0), (0, 1)), ((0, 0), (1, 0))\n"
    assert run("count", *flags) == (0, "0\n", named) and run("sample", *flags) == (2, "", named)


@pytest.mark.parametrize(
    "argv, message",
    [
        (
            ["4x4", "--having", "0,0,1"],
            "'0,0,1' names no tile: `distlattice average` lists them, as row,col,row,col",
        ),
        (["4x4", "--having", "0,0,9,9"], "(9, 9) outside the region"),
        (["--graph", "ladder.edges", "--lacking", "a,f"], "('a', 'f') is not an edge"),
        (["--poset", "order.json", "--having", "z"], "'z' names no node"),
        (["gt:2,1,0", "--having", "1,1"], "'1,1' must end in =VALUE"),
        (["asm:4", "--having", "1,1=1"], "'1,1' reads as an entry, but only a corner sum can be fixed"),
        (["asm:4", "--having", "sum:0,0=1"], "'0,0' names no variable"),
        (["asm:3", "--lacking", "1,1=0"], "--lacking does not go with asm:N"),
        (["4x4", "--having", "0,3,1,3", "--lower", "011010010"], "prints with the same conditions"),
        (["4x4", "--having", "0,0,0,1", "--up-to-symmetry"], "does not go with --having"),
    ],
)
def test_a_bad_part_is_named(run, argv, message):
    status, out, err = run("count", *argv)
    assert (status, out) == (2, "") and message in err


def test_a_corner_sum_has_a_marked_form(run):
    assert run("count", "asm:3", "--having", "Sum: 1,2=1") == (0, "2\n", "")  # the top right entry
    clashing = "--having", "sum:1,1=0", "--having", "sum:1,1=1"
    assert "cannot be both 0 and 1" in run("list", "asm:3", *clashing)[2]


@pytest.mark.parametrize(
    ("source", "part"),
    [
        (["4x4"], "1,1,1,2"),
        (["10x10"], "4,4,4,5"),
        (["--poset", "order.json"], "c"),
        (["--graph", "ladder.edges"], "b,e"),
        (["--preferences", "market.json"], "a,Y"),
    ],
)
def test_the_counts_under_having_and_lacking_add_up(run, source, part):
    def numbers(*flags):
        return list(map(Fraction, run("count", *source, *flags)[1].split()))

    for how in ["--by-rank"], ["--q", "1/2"]:
        halves = numbers(*how, "--having", part), numbers(*how, "--lacking", part)
        assert [a + b for a, b in zip(*halves, strict=True)] == numbers(*how)


def test_what_could_be_misread_is_said(run):
    assert "does not go with conditions" in run("sheet", "4x4", "--having", "0,0,0,1", "--flips")[2]
    assert "each lacks the tile ((1, 1), (1, 2))" in run("explore", "4x4", "--lacking", "1,1,1,2")[1]
