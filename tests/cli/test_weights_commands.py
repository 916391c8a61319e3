"""--q, --weights and its files, count --by-rank, and average."""

import csv
import math
import os
import pickle
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import distlattice as dl
from tests.helpers import STORED
from tests.helpers.oracles import plane_partition_polynomial, weighed

L = dl.TilingLattice(dl.rectangle(2, 3))


def test_count_is_exact_for_integers_and_fractions(run):
    sizes = plane_partition_polynomial(4, 5, 6).coeffs()
    assert run("count", "hexagon:4,5,6", "--by-rank")[1].split() == list(map(str, sizes))
    for q in 3, Fraction(1, 2):
        total = sum(int(size) * q**rank for rank, size in enumerate(sizes))
        assert run("count", "hexagon:4,5,6", "--q", q) == (0, f"{total}\n", "")
    assert float(run("count", "hexagon:4,5,6", "--q", "0.5")[1]) == pytest.approx(total, rel=1e-10)
    assert [run("count", "3x3", *more)[:2] for more in (["--q", 2], ["--by-rank"])] == [(0, "0\n")] * 2


def test_a_rounded_count_may_pass_every_float(run):
    log = math.fsum((30 - k) * math.log10(1 + 2 ** (2 * k + 1)) for k in range(30))
    digits, exponent = run("count", "aztec:30", "--q", "2.0")[1].split("e")
    assert math.log10(float(digits)) + int(exponent) == pytest.approx(log, abs=1e-7)


def test_two_periodic_weights_follow_their_definition(run):
    diamond = dl.TilingLattice(dl.aztec_diamond(3))
    blocks = [
        {(r + i, c + j) for i in (0, 1) for j in (0, 1)} for r in range(-2, 8, 2) for c in range(-2, 8, 2)
    ]
    weights = {
        pair: Fraction(2, 5) for pair in diamond.region.pairs if any(set(pair) <= block for block in blocks)
    }
    total = sum(weighed(diamond, weights, 3).values())
    assert run("count", "aztec:3", "--weights", "two-periodic:2/5", "--q", 3)[1] == f"{total}\n"


@pytest.mark.parametrize(
    "text",
    [
        "0,0,0,1,2.5\n1,2,0,2,3\n",
        "row,col,row,col,weight\r\n0,0,0,1,5/2\r\n0,2,1,2,3\r\n,,,,\r\n",
        "\ufeffsep=;\nMy weights;;;;\n\nRow 1;Col 1;Row 2;Col 2;Weight\n0;0;0;1;2,5\n0;2;1;2;3\n",
        'r1,c1,r2,c2,w\n0,0,0,1,"2,5"\n0,2,1,2,3\n',
        ",weight,row2,row1,col1,col2,note\n0,2.5,0,0,0,1,checked\n1,3,1,0,2,2\n",
        "# row col row col weight\n0.0 0.0  0.0 1.0 2.5E+00\n0 2 1 2 3\n",
        "\t0\t0\t0\t1\t2.5\n\t0\t2\t1\t2\t3\n\t0\t1\t0\t0\t2.5\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_tables_as_people_save_them(text, encoding, run):
    """The three tilings weigh 2.5 times 3, then 3, and then 1."""
    Path("w.csv").write_bytes(text.encode(encoding))
    assert Fraction(run("count", "2x3", "--weights", "w.csv")[1]) == 11.5


def test_an_array_runs_along_the_pairs(run):
    np.save("w.npy", values := np.arange(1, 8))
    total = sum(weighed(L, dict(zip(L.region.pairs, values.tolist())), 1).values())
    assert run("count", "2x3", "--weights", "w.npy")[1] == f"{total}\n"
    words = L.distribution(values, 2).sample_words(30, 4, method="shuffling")
    run(
        "sample",
        "2x3",
        "--weights",
        "w.npy",
        "--q",
        2,
        "-n",
        30,
        "--seed",
        4,
        "--method",
        "shuffling",
        "-o",
        "s.npy",
    )
    assert np.array_equal(np.load("s.npy"), words)


def test_an_order_has_a_weight_for_each_node(run):
    """Under c lie "a b" and é, so the ideals weigh 1, 2, 1, 2 and 2/3."""
    given = "--poset", STORED / "order-1.csv", "--weights", STORED / "node-weights-2.csv"
    assert run("count", *given)[1] == "20/3\n"
    rows = list(csv.reader(run("average", *given)[1].splitlines()))
    assert rows == [["node", "probability"], ["a b", "0.7"], ["c", "0.1"], ["é", "0.55"]]


def test_stored_weights_open(run):
    assert run("count", "2x3", "--weights", STORED / "weights-2.csv")[1] == "23/2\n"
    tilings, ideals = pickle.loads((STORED / "distributions-2.pickle").read_bytes())
    assert (tilings.partition_function(), ideals.partition_function()) == (Fraction(23, 2), 1 + 2 * 3 + 4 * 3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no weights"),
        ("0,0,0,1\n", "line 1: expected row,col,row,col,weight"),
        ("0,0,0,1,2\n0,1,0,2,\n", "line 2: expected"),
        ("row,col,row,col,weight\n0,0,0,0,1,2\n", "line 2: expected"),
        ("0 0 0 1 2\n0,1,0,2,3\n0,2,1,2,3\n", "line 1: expected"),
        ("a,b,c,d,e\n0,0,0,1,2\n", "a header names the columns"),
        ("row,col,row,col,log_weight\n0,0,0,1,2\n", "a header names the columns"),
        ("0,0,0,1,2\nrow,col,row,col,weight\n0,2,1,2,3\n", "line 1: .* may be a title, or a row"),
        ("0,0,0,1,two\n", "line 1: 'two' is not a finite number"),
        ("0,0,0,1,nan\n", "'nan' is not a finite number"),
        ("0,0,0,1,1/0\n", "'1/0' is not a finite number"),
        ("0,0,0,1.5,2\n", "integer, not '1.5'"),
        ("0;0;0;1;1,500\n", "thousands or decimals"),
        ("0;0;0;1;1,5\n0;1;0;2;1.500\n", "thousands or decimals"),
        ("0,0,0,1,2\n0,1,0,0,3\n", "line 2.*weight 2 already"),
        ("0,0,0,1,0\n", "not 0.*--lacking"),
        ("0,0,0,1,0.0\n", "not 0.*--lacking"),
        ("0,0,0,1,-2\n", "positive and finite, not -2"),
        ("0,0,1,1,2\n", "not adjacent"),
        ("\x93NUMPY\x01", "bad .npy file"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(text, cause, run):
    Path("w.csv").write_bytes(text.encode("latin-1"))
    status, out, message = run("count", "2x3", "--weights", "w.csv")
    assert (status, out) == (2, "") and re.search(f"w.csv: .*{cause}", message)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count 2x3 --q 0", "--q must be positive"),
        ("count 2x3 --q half", "--q: 'half' is not"),
        ("count 3x3 --q half", "--q: 'half' is not"),
        ("sample aztec:500 --q 0.999 --max-memory 10M", "needs 34.4 MiB; the limit is 10 MiB"),
        ("count 2x3 --by-rank --q 2", "does not go with"),
        ("count 2x3 --weights nowhere.csv", "neither a file nor"),
        ("count 2x3 --weights two-periodic:0", "A must be positive"),
        ("count hexagon:2,2,2 --weights two-periodic:2", "square grid"),
        ("sample 2x3 --lower 01 --method shuffling", "whole region"),
        ("average 2x3 --title T", "for a picture"),
        ("average 2x3 -o a.dot", ".csv, .npy"),
        (f"average --poset {STORED}/order-1.csv --heights", "only tilings and matchings have heights"),
        ("average --graph benzenoid:55 --heights -o a.png", "heights"),
        ("average aztec:100 --max-memory 1M", "--max-memory"),
    ],
)
def test_bad_options_are_named(command, cause, run):
    status, out, message = run(*command.split())
    assert (status, out, os.listdir()) == (2, "", []) and cause in message


def test_average_writes_tables_and_arrays(run):
    table = weighed(L, {}, 2)
    chances = [sum(weight for x, weight in table.items() if pair in x.tiles) / 7 for pair in L.region.pairs]
    heights = {
        v: sum(weight * x.heights[v] for x, weight in table.items()) / 7 for v in sorted(L.top.heights)
    }
    expected = {
        (): [[*one, *other, chance] for (one, other), chance in zip(L.region.pairs, chances)],
        ("--heights",): [[*vertex, height] for vertex, height in heights.items()],
    }
    for flags, rows in expected.items():
        printed = run("average", "2x3", "--q", 2, *flags)[1].splitlines()
        assert np.loadtxt(printed[1:], delimiter=",") == pytest.approx(np.array(rows, float))
        run("average", "2x3", "--q", 2, *flags, "-o", "a.npy")
        assert np.load("a.npy") == pytest.approx(np.array(rows, float)[:, -1])
