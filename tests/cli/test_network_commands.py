"""``--network``."""

import json
from io import BytesIO
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given

import distlattice as dl
from distlattice.cli.arguments import HELP
from distlattice.formats.document import Account
from distlattice.formats.network_reading import networks_in
from distlattice.formats.options import Options
from tests.helpers.strategies import randoms

# Two paths, of three edges and of two. Each cut takes one edge of each.
DIMACS = "c roads\np max 5 5\nn 1 s\nn 5 t\na 1 2 2\na 2 3 2\na 3 5 2\na 1 4 5\na 4 5 5\n"
ROWS = "s a 2\na b 2\nb t 2\ns c 5\nc t 5\n"
ENDS = "--source", "s", "--sink", "t"


@pytest.fixture
def of(run):
    def call(text, command="count", *more):
        Path("network").write_text(text, "utf-8")
        return run(command, "--network", "network", *more)

    return call


@pytest.mark.parametrize("command", HELP)
def test_every_command_serves_a_network(command, of):
    status, text, messages = of(DIMACS, command)
    assert status == 0 and text and not messages


@pytest.mark.parametrize(
    ("text", "options", "cuts", "value"),
    [
        (DIMACS, (), 6, 7),
        (DIMACS.upper().replace("\n", "\r\n\r\n"), (), 6, 7),
        (DIMACS.replace(" 2\na", " 0.1\na"), (), 6, 5.1),
        (DIMACS.replace("max 5", "max 7"), (), 24, 7),
        (DIMACS, ("--sink", "3"), 2, 2),
        (DIMACS.replace("5 5\nn", "5 6\nn") + "a 1 2 1\n", (), 4, 7),
        (ROWS, ENDS, 6, 7),
        ("from to capacity\n" + ROWS.replace("a b 2", "a b inf"), ENDS, 4, 7),
        (ROWS.replace(" 2", " 1/3"), ENDS, 6, "16/3"),
        (ROWS.replace("a b", "b a"), (*ENDS, "--undirected"), 6, 7),
        ("s a\na b\nb t\ns c\nc t\n", ENDS, 6, 2),
        ("From;To;Cost;Capacity\ns;a;1;2,5\na;t;9;2,5\n", ENDS, 2, 2.5),
        ("from,to,Lanes,toll\ns,a,2,1\na,t,2,9\n", (*ENDS, "--capacity", "lanes"), 2, 2),
        ("graph { s -- a [width=2]; t -- a [width=2] }", (*ENDS, "--capacity", "width"), 2, 2),
        ("digraph { s -> a; a -> t [capacity=3] }", ENDS, 1, 3),
        ("to_node,from_node,capacity\na,s,5\nt,a,7\n", ENDS, 1, 5),
        ("id,Destination,Origin,capacity\n1,a,s,5\n2,t,a,7\n", ENDS, 1, 5),
        ('*Vertices 3\n1 "s"\n2 "a"\n3 "t"\n*Arcs\n1 2 1.0 capacity 5\n2 3 1.0 capacity 7\n', ENDS, 1, 5),
        (ROWS, (*ENDS, "--capacity", "none"), 6, 2),
        ("from,to,road\ns,a,High Street\na,t,Mill Lane\n", ENDS, 2, 1),
    ],
)
def test_files_give_their_cuts_and_their_value(text, options, cuts, value, of):
    facts = json.loads(of(text, "info", "--json", *options)[1])
    assert (facts["cuts"], facts["value"]) == (cuts, value)


def test_info_lists_the_edges_that_some_cut_has(of):
    assert json.loads(of("s a 1\na b 2\nb t 1\n", "info", "--json", *ENDS)[1])["cut_edges"] == [
        list("sa"),
        list("bt"),
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ROWS, (), "give --source NODE"),
        (ROWS, ENDS[:2], "give --sink NODE"),
        (ROWS, (*ENDS, "--sink", "z"), "the sink 'z' is not among the nodes"),
        (DIMACS, ("--sink", "1"), "1 is the source and the sink"),
        (DIMACS[:-8], (), "states 5 edges and has 4. It is cut off"),
        (DIMACS.replace("a 4 5", "a 4 6"), (), "line 9: the nodes are numbered from 1 to 5"),
        (DIMACS.replace("4 5 5", "4 5 -5"), (), "the edge (4, 5) must be 0 or more"),
        (DIMACS.replace("max 5", "max 999999999"), (), "the file states 999,999,999 nodes"),
        (DIMACS.replace("4 5 5", "4 5"), (), "line 9: an arc of a max-flow problem needs its capacity"),
        ('from,to,MW\ns,a,"1,500"\na,t,"2,500"\n', ENDS, "no 'capacity', but 'mw'"),
        ("from,to,cap\ns,a,5k\na,t,7k\n", (*ENDS, "--capacity", "cap"), "must be a real number, not '5k'"),
        ('digraph { s -> a [label="5 MW"]; a -> t [label="7 MW"] }', ENDS, "no 'capacity', but 'label'"),
        ("digraph { s -> a; a -> t [dir=both] }", ENDS, "an edge with dir=both"),
        ("head,tail,capacity\na,s,5\nt,a,7\n", ENDS, "arcs from the second column"),
        ("s a\ns a\na t\n", ENDS, "may count once or twice"),
        (ROWS + "a s 2\n", (*ENDS, "--undirected"), "listed both ways"),
        ("from,to,capacity\ns,a,\na,t,2\n", ENDS, "the edge ('s', 'a') has no capacity"),
        ("digraph { s -> a; a -> t [weight=3] }", ENDS, "the edge ('s', 'a') has no weight"),
        ("from,to,toll\ns,a,2\na,t,2\n", ENDS, "choose one with --capacity NAME"),
        (ROWS, (*ENDS, "--capacity", "lanes"), "the edges have no 'lanes'; they have 'weight'"),
    ],
)
def test_a_bad_network_is_explained(text, options, message, of):
    status, output, messages = of(text, "count", *options)
    assert (status, output) == (2, "") and message in messages


def test_its_flags_go_with_no_other_input(run):
    assert "--source goes with --network" in run("count", "4x4", "--source", "s")[2]


def test_a_file_may_state_more_nodes_than_the_limit_if_it_lists_them():
    text = "p max 9 8\nn 1 s\nn 9 t\n" + "".join(f"a {node} {node + 1} 1\n" for node in range(1, 9))
    (found,) = networks_in(BytesIO(text.encode()), Options(max_nodes=3), Account(), None, False)
    assert dl.MinCutLattice(found.graph, found.source, found.sink).count() == 8


@given(randoms)
def test_the_bulk_reader_reads_what_the_general_one_does(rng):
    arcs = [
        f"a {rng.randint(1, 6)}\t{rng.randint(1, 6)}  {rng.randint(0, 2)} " for _ in range(rng.randint(1, 12))
    ]
    lines = [*arcs, "n 1 s", "n 2 t", "c a 1 2 3", "", "c"]
    data = "\n".join(["c title", f"p max 6 {len(arcs)}", *rng.sample(lines, len(lines))]).encode()
    accounts = Account(), Account()
    (bulk,), (general,) = (
        networks_in(BytesIO(data), Options(), account, attribute, False)
        for account, attribute in zip(accounts, [None, "weight"])
    )
    assert not isinstance(bulk.graph, nx.Graph) and isinstance(general.graph, nx.Graph)
    one, other = (dl.MinCutLattice(found.graph, found.source, found.sink) for found in (bulk, general))
    assert (list(one), one.value, bulk[1:3], accounts[0]) == (
        list(other),
        other.value,
        general[1:3],
        accounts[1],
    )
