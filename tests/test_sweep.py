"""The sweep of benchmarks/ reaches every public name and every command, and it runs."""

import csv
import os
import re
import runpy
import subprocess
import sys

import pytest

import distlattice as dl
from distlattice.cli import commands
from tests.helpers import ROOT

SWEEP = ROOT / "benchmarks" / "sweep"
TABLES = runpy.run_path(str(SWEEP / "calls.py"))
TEXTS = "\n".join(call.text for call in TABLES["CALLS"])
# These do no work of their own, or are only the types of results.
UNTIMED = {"show_progress", "DistributiveLattice", "Matching", "Report", "Representation"}

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the sweep forks, and reads /proc")


def is_swept(name):
    """Say whether a row uses this name. One without a receiver, such as ``.count``, may have any."""
    return re.search(rf"{re.escape(name)}\b", TEXTS) is not None


def sweep(*arguments):
    """Run the sweep on tiny inputs, and return its report and its rows."""
    argv = [sys.executable, SWEEP, "--sites=8", "--elements=8", "--all=rows.csv", *arguments]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run(argv, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    with open("rows.csv", newline="") as file:
        return done.stdout, list(csv.DictReader(file))


def test_every_exported_name_has_a_row():
    names = {*dl.__all__, *dl.birkhoff.__all__, *dl.chemistry.__all__, *dl.export.__all__, *dl.tiling.__all__}
    timed = {name for name in names - UNTIMED if not name.endswith(("Error", "Warning", "__"))}
    modules = {"birkhoff", "chemistry", "export", "tiling"}
    assert {name for name in timed - modules if not is_swept(f".{name}")} == set()


def test_every_call_in_the_tables_of_the_api_has_a_row():
    page = (ROOT / "docs/reference/api.md").read_text("utf-8").partition("## Errors")[0]
    code = " ".join(re.findall(r"^\| (`.*?) \| ", page, re.MULTILINE))
    qualified = re.findall(r"\b[LD]\.\w+", code)
    others = re.findall(r"\.(?!\d)\w+", code) + [f".{name}" for name in re.findall(r"`(\w+)\(", code)]
    assert len(qualified) > 50
    missing = {name for name in qualified + others if not is_swept(name)}
    assert missing == {".iter", ".str", "D.partition_function"}  # two built-ins, and one under another q


def test_every_command_has_a_row():
    assert {call.text.split()[1] for call in TABLES["COMMANDS"]} == set(commands.COMMANDS)


@on_linux
def test_a_few_rows_run_from_end_to_end():
    report, rows = sweep("narrow order", "count", "--cap=60", "--jobs=2")
    assert {"L.count()", "distlattice count {input}"} <= {row["call"] for row in rows}
    assert {row["view"] for row in rows} == {"whole", "interval", "conditions"}
    assert {row["step"] for row in rows} == {"usual", "large"}
    assert {row["status"] for row in rows if row["call"] == "L.count()"} == {"done"}
    assert "### Worst growth" in report


@on_linux
def test_a_row_over_the_cap_is_stopped_and_spared_the_large_size():
    report, rows = sweep("near chain as cuts", "verify", "--sites=2000", "--cap=0.05")
    assert [(row["step"], row["status"]) for row in rows] == [("usual", "over")]
    assert "1 over" in report
