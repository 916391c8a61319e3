"""A user's name stays text: a spreadsheet does not run it, and Graphviz takes it at any length."""

import csv
import math
import re
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import distlattice as dl
from tests.helpers import STORED

HOSTILE = ["=2+3", "@a", "+x", "-x", "-1", "'=2+3", "''@a", "'tis", "\uff1d1", "plain"]
TRICKY = st.text("'=+-@1. a", min_size=1, max_size=4).filter(str.strip)


def live(path):
    """OWASP's rule for CSV injection, less the numbers."""
    with open(path, encoding="utf-8") as file:
        fields = [field for row in csv.reader(file) for field in row]
    risky = (field for field in fields if field.lstrip().startswith(("=", "+", "-", "@", "\uff1d")))
    return [field for field in risky if not re.fullmatch(r"-\d+(\.\d+)?", field)]


@given(st.just(HOSTILE) | st.lists(TRICKY, min_size=1, max_size=5, unique=True))
def test_a_table_of_edges_is_inert_and_reads_back(names):
    dl.export.write(dag := nx.path_graph(names, nx.DiGraph), "order.csv")
    assert live("order.csv") == []
    for path in "order.csv", shutil.copy("order.csv", "order.txt"):
        again = dl.read_graph(path)
        assert (list(again), list(again.edges)) == (names, list(dag.edges))


@pytest.mark.parametrize("mark", [b"apostrophe marks text", b'" Apostrophe Marks Text "'])
def test_a_table_reads_back_as_a_spreadsheet_saves_it(mark):
    Path("order.csv").write_bytes(b"lower;upper;" + mark + b"\r\n'=a;;\r\n''@b;;\r\n'=a;''@b;\r\n")
    assert list(dl.read_graph("order.csv").edges) == [("=a", "'@b")]


def test_a_table_of_version_1_keeps_its_apostrophes():
    dag = dl.read_graph(STORED / "formulas-1.csv")
    assert list(dag.edges) == [("=2+3", "'=2+3"), ("'=2+3", "@a")]


def test_a_table_with_no_formula_has_no_further_column():
    dl.export.write(nx.DiGraph([(-1, "'=a")]), "order.csv")
    assert Path("order.csv").read_text() == '"lower","upper"\n"-1"\n"\'=a"\n"-1","\'=a"\n'


@pytest.mark.parametrize("kind", ["--poset", "--graph"])
def test_a_table_of_probabilities_is_inert_and_serves_as_weights(run, kind):
    edges = list(nx.path_graph(HOSTILE).edges)
    nx.write_graphml(nx.DiGraph(edges) if kind == "--poset" else nx.cycle_graph(HOSTILE), "g.graphml")
    assert run("average", kind, "g.graphml", "-o", "p.csv")[0] == 0
    assert live("p.csv") == []
    Path("w.csv").write_bytes(Path("p.csv").read_bytes().replace(b"probability", b"weight"))
    status, total, _ = run("count", kind, "g.graphml", "--weights", "w.csv")
    chances = [(10 - i) / 11 for i in range(10)]  # of the nodes of a chain
    chain = 1 + sum(math.prod(chances[:k]) for k in range(1, 11))
    assert (status, float(total)) == (0, pytest.approx(chain if kind == "--poset" else 2 / 2**5))
    if kind == "--graph":
        assert set(next(dl.read_plane_graphs("p.csv"))) == set(HOSTILE)


@pytest.mark.parametrize("unit", ["a", '"', "\\", "\U0001f600", 'é" + "\n'])
def test_graphviz_takes_a_name_of_any_length(unit):
    long = "x" + unit * 20_000 + "y"
    dl.export.write(nx.DiGraph([("a", long, {"site": long})]), "long.dot", title=long)
    assert list(dl.read_graph("long.dot").edges) == [("a", long)]
    assert max(map(len, Path("long.dot").read_bytes().split(b'"'))) < 16_384
    if shutil.which("nop"):  # the system's Graphviz, which may be older
        subprocess.run(["nop", "-p", "long.dot"], check=True)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"title": 'a "b"\\', "nodes": "dots", "edge_labels": True},
        {"irreducibles": "join", "color_edges": True},
    ],
)
def test_a_dot_file_has_the_text_of_the_pydot_graph(options):
    for obj in dl.TilingLattice(dl.rectangle(3, 4)), dl.IdealLattice([("a:b", "node"), ("<0>", "é")]):
        dl.export.write(obj, "a.dot", **options)
        assert Path("a.dot").read_text("utf-8") == str(dl.export.to_pydot(obj, **options))
