"""count --estimate."""

import math
import re
from pathlib import Path

import networkx as nx
import pytest

from tests.helpers.oracles import box, macmahon

BOX = "count", "--poset", "box.edges"


@pytest.fixture(autouse=True)
def _files(_in_an_empty_folder):
    nx.write_edgelist(nx.convert_node_labels_to_integers(box(8, 9, 9)), "box.edges", data=False)
    Path("prism.edges").write_text("a b\nb c\nc a\nd e\ne f\nf d\na d\nb e\nc f\n")


def test_a_refused_count_points_to_an_estimate_that_prints_its_error(run):
    status, _, message = run(*BOX, "--max-memory", "10M")
    assert status == 2 and "count --estimate" in message
    status, text, _ = run(*BOX, "--estimate", "0.04", "--seed", 1, "--threads", 1)
    number, percent = re.fullmatch(r"(\S+) \+/- (\S+)% \(estimated, one standard error\)\n", text).groups()
    assert status == 0 and 0 < float(percent) <= 4
    assert abs(math.log(float(number) / macmahon(8, 9, 9))) < 4 * float(percent) / 100
    assert run(*BOX, "--estimate", "4 %", "--rng", 1)[1] == text


@pytest.mark.parametrize(
    ("arguments", "number"),
    [
        ("8x8 --estimate", "12988816"),
        ("--estimate 8x8", "12988816"),
        ("--estimate 1/10 8x8", "12988816"),
        ("3x3 --estimate", "0"),
        ("2x2 --estimate --having 0,0,0,1 --lacking 1,0,1,1", "0"),
        ("2x2 --estimate --q 1/2", "3/2"),
        ("3x4 --estimate --lower 110000 --upper 111100", "4"),
        ("--graph prism.edges --estimate", "4"),
    ],
)
def test_an_exact_answer_says_so(run, arguments, number):
    assert run("count", *arguments.split())[:2] == (0, f"{number} +/- 0 (exact)\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--estimate 0", "the ERROR of --estimate must be positive"),
        ("--estimate=-2%", "the ERROR of --estimate must be positive"),
        ("--estimate 2", "a percentage such as 2%"),
        ("--estimate little", "'little' is not a finite number"),
        ("--estimate 1e-5 --max-memory 50M", "A larger error takes less time"),
        ("--estimate --by-rank", "--by-rank does not go with --estimate"),
        ("--seed 1", "--seed goes with --estimate"),
    ],
)
def test_bad_options_are_named(run, arguments, cause):
    status, text, message = run(*BOX, *arguments.split())
    assert (status, text) == (2, "") and cause in message
