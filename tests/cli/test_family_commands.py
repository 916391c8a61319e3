"""``asm:N``, ``gt:TOP,ROW`` and ``--preferences``, and the files that the last reads."""

import json
import re
from pathlib import Path

import pytest

from distlattice.cli.arguments import HELP
from tests.helpers.oracles import GUSFIELD_IRVING

LINES = [f"{name}: {' '.join(map(str, own))}" for side in GUSFIELD_IRVING for name, own in side.items()]
MARRIAGE = "\n".join(["8", *LINES]) + "\n"
# Residents 1 and 2 like hospital 1 best, which has two places and likes them least.
HOSPITALS = "3 2\n1: 1 2\n2: 1 2\n3: 2 1\n1: 2: 3 2 1\n2: 1: 1 2 3\n"
PLACED = [[[1, 1], [2, 1], [3, 2]], [[1, 2], [2, 1], [3, 1]]]


@pytest.fixture
def on(run):
    def call(text, command="list", *more):
        Path("lists").write_text(text, "utf-8")
        return run(command, "--preferences", "lists", *more)

    return call


@pytest.mark.parametrize("command", HELP)
def test_every_command_serves_them(command, run, on):
    results = [
        on(MARRIAGE, command),
        *(run(command, shape) for shape in ("asm:3", "gt:2,0,-1") if command != "check"),
    ]
    assert all(status == 0 and text and not messages for status, text, messages in results)


def test_the_counts_are_the_published_ones(run, on):
    assert [run("count", shape)[1] for shape in ("asm:7", "ASM: 12", "gt:3,2,1,0")] == [
        "218348\n",
        "12611311859677500\n",
        "64\n",
    ]
    assert on(MARRIAGE, "count")[1] == "8\n"


def test_elements_are_listed_as_rows(run):
    assert run("list", "asm:2", "--elements")[1] == "[[1,0],[0,1]]\n[[0,1],[1,0]]\n"
    assert run("list", "gt:1,0", "--elements")[1] == "[[1,0],[0]]\n[[1,0],[1]]\n"
    assert run("list", "gt:1000000000,0", "--lower", "999999999")[1] == "999999999\n1000000000\n"


def test_tables_of_weights_have_the_columns_of_the_means(run, on):
    assert run("average", "gt:1,0")[1].splitlines()[::3] == ["row,col,mean", '"1","0",0.5']
    Path("w.csv").write_text("row,col,weight\n1,0,3\n")
    assert run("count", "gt:2,0", "--weights", "w.csv")[1] == f"{1 + 3 + 9}\n"
    assert "line 2: '0' is in no row,col" in run("count", "asm:3", "--weights", "w.csv")[2]
    Path("w.csv").write_text("proposer,receiver,weight\n1,1,5\n2,2,7\n2,1,2\n")
    assert on(HOSPITALS, "count", "--weights", "w.csv")[1] == f"{5 * 2 + 2}\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["count", "asm:x"], "write the order, as in asm:7"),
        (["count", "gt:1,2"], "must not rise"),
        (["count", "asm:9", "--max-cells", "80"], "81 entries"),
        (["count", "asm:3", "--grid", "square"], "is for a file"),
        (["count", "asm:3", "--up-to-symmetry"], "does not go with asm:N"),
        (["count", "asm:3", "--preferences", "a"], "not both"),
    ],
)
def test_bad_shapes_are_refused(arguments, message, run):
    status, _, text = run(*arguments)
    assert status == 2 and message in text


@pytest.mark.parametrize(
    "text",
    [
        HOSPITALS,
        HOSPITALS.replace(":", ""),
        HOSPITALS.replace(": 2:", ": 2").replace(": 1:", ": 1"),
        "# residents\r\n"
        + HOSPITALS.replace(" ", "\t").replace("\n", "\r\n\r\n")
        + "Made on 3 May.\r\n1 2\r\n",
        HOSPITALS.replace(":", "").replace(" ", ",").replace("\n", ",,\n"),
        json.dumps(
            {
                "proposers": {1: [1, 2], 2: ["1", "2"], 3: [2, 1]},
                "receivers": {1: [3, 2, 1], 2: [1, 2, 3]},
                "capacities": {1: 2},
            }
        ),
    ],
)
def test_each_form_of_a_file_gives_the_same_matchings(text, on):
    status, lines, messages = on(text, "list", "--elements")
    assert (status, list(map(json.loads, lines.split())), messages) == (0, PLACED, "")


def test_names_may_be_words_and_notes_are_accounted_for(on):
    text = '1 2\nAnn: "St Mary" Guy\n"St Mary":\nGuy: Ann\n\nfrom the survey\n'
    assert on(text, "list", "--elements")[1] == '[["Ann","Guy"]]\n'
    assert json.loads(on(text, "info", "--json")[1])["skipped"] == ["line 6: 'from the survey'"]


def test_a_number_that_may_be_a_capacity_is_never_taken_in_silence(on):
    either = "3 1\n1 1\n2\n3 1\n1 2 1 3\n"
    status, lines, messages = on(either, "list", "--elements")
    assert (status, lines) == (
        0,
        "[[1,1],[3,1]]\n",
    ) and "may be its capacity, or its first choice" in messages
    assert on(either, "list", "--elements", "--format", "marriage")[1:] == ("[[1,1]]\n", "")
    assert on(either.replace("1 2 1 3", "1 2 1"))[0] == 2
    assert "may be a name, or a first choice" in on("3\n1 2 3\n2 3 1\n3 1 2\n2 3 1\n3 1 2\n1 2 3\n")[2]
    assert "may be its first choice, or its capacity" in on("2\n1 1\n2 2\n1 1 2\n2 1 2\n")[2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "there are no preferences"),
        ("Round one\n" + MARRIAGE, "line 1: expected the sizes.*--skip-lines"),
        (MARRIAGE.replace("8\n", "9\n", 1), "ask for 18 lists, but only 16"),
        (MARRIAGE.replace("8\n", "7\n", 1), "line 16: .* comes after the 14 lists"),
        (MARRIAGE.replace("8\n", "9 7\n", 1), "line 10: 1 has had a list already"),
        (MARRIAGE + "\n9: 1 2\n", "line 19: .* comes after the 16 lists"),
        (MARRIAGE + "notes\n", "after a blank line"),
        (MARRIAGE.replace("5 7 1", "(5 7) 1"), "line 2: .*ties the stable matchings form no lattice"),
        (MARRIAGE.replace("5 7 1", "5 7 5"), "line 2: 1 lists 5 twice"),
        (MARRIAGE.replace("5 3 7 6", "5 3 5 6"), "line 10: 1 lists 5 twice"),
        (MARRIAGE.replace("5 7 1", "5 7 9"), "line 2: 1 lists 9, which is no receiver"),
        (HOSPITALS.replace("2: 3", "-2: 3"), "line 5: the hospital 1 needs a capacity"),
        (HOSPITALS.replace("2: 1: 1", "2: 1"), "line 6: .*no second colon"),
        (HOSPITALS.replace("1: 1 2\n", "1: 1: 2\n"), "line 2: a proposer has no capacity"),
        ('{"men": {}, "women": {}}', "expected the keys 'proposers'.* not the keys 'men'"),
        ('{"proposers": [[1]], "receivers": {}}', "must be an object"),
        (
            '{"proposers": {"a": [["x", "y"]]}, "receivers": {"x": [], "y": []}}',
            "lists: the proposer 'a' has the tie",
        ),
        ('{"proposers": {"1": [true]}, "receivers": {"1": []}}', "a name is a text or a whole number"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(text, message, on):
    status, _, found = on(text)
    assert status == 2 and re.search(message, found), found
