"""Output destroys nothing: no input, no read-only file, no log, and no finished result."""

import errno
import io
import os
import re
import stat
import subprocess
from pathlib import Path

import numpy as np
import pytest

import distlattice as dl
from distlattice.support import files
from tests.helpers.children import COMMAND, posix

WORDS = "00\n01\n11\n"  # of 2x3
INPUTS = {
    "r.txt": ("###\n###\n", ["list", "r.txt"]),
    "order.csv": ("lower,upper\na,b\n", ["hasse", "--poset", "order.csv"]),
    "chain.csv": ("lower,upper\na,b\n", ["check", "chain.csv"]),
    "square.txt": ("a b\nb c\nc d\nd a\n", ["list", "--graph", "square.txt"]),
    "w.csv": ("row,col,row,col,weight\n0,0,0,1,2\n", ["average", "2x3", "--weights", "w.csv"]),
}


@pytest.mark.parametrize("link", [None, pytest.param(os.symlink, marks=posix), os.link])
@pytest.mark.parametrize("name", INPUTS)
def test_an_input_is_not_replaced(run, name, link):
    text, command = INPUTS[name]
    Path(name).write_text(text)
    target = f"./{name}"
    if link:
        target = f"link-{name}"
        link(name, target)
    status, _, message = run(*command, "-o", target)
    assert status == 2 and "which the output would replace" in message
    assert Path(name).read_text() == Path(target).read_text() == text
    assert run(*command, "-o", f"other-{name}")[0] == 0


def test_standard_input_is_not_replaced():
    Path("r.txt").write_text("###\n###\n")
    with open("r.txt") as source:
        done = subprocess.run([*COMMAND, "list", "-", "-o", "r.txt"], stdin=source, capture_output=True)
    assert (done.returncode, Path("r.txt").read_text()) == (2, "###\n###\n")


@posix
@pytest.mark.parametrize("target", ["old.txt", "link.txt"])
def test_a_read_only_file_is_not_replaced(run, target):
    Path("old.txt").write_text("precious")
    Path("old.txt").chmod(0o444)
    os.symlink("old.txt", "link.txt")
    status, _, message = run("list", "2x3", "-o", target)
    assert status == 2 and f"{target}: the file is read-only" in message
    with pytest.raises(PermissionError, match="read-only"):
        dl.export.write(dl.TilingLattice(dl.rectangle(2, 2)).top, target)
    assert Path("old.txt").read_text() == "precious" and sorted(os.listdir()) == ["link.txt", "old.txt"]


@posix
@pytest.mark.parametrize(
    "tail",
    [
        "-o /dev/stdout >> log",
        "-o /dev/stderr 2>> log",
        "-o /dev/fd/3 3>> log",
        "-o link.txt >> log",
        "-o log >> log",
    ],
)
def test_an_open_stream_is_continued(tail):
    Path("log").write_text("earlier\n")
    os.symlink("/dev/stdout", "link.txt")
    subprocess.run(["sh", "-c", f'"$@" list 2x3 {tail}', "sh", *COMMAND], check=True)
    assert Path("log").read_text() == "earlier\n" + WORDS


@posix
def test_standard_output_by_name_takes_the_default_format_or_an_array():
    os.symlink("/dev/stdout", "link.npy")

    def printed(*argv):
        return subprocess.run([*COMMAND, *argv], capture_output=True, check=True).stdout

    assert printed("average", "2x2", "-o", "/dev/stdout").startswith(b"row,col,row,col,probability\n")
    assert np.load(io.BytesIO(printed("list", "2x3", "-o", "link.npy"))).tolist() == [[0, 0], [0, 1], [1, 1]]


@posix
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666])
def test_a_draft_has_the_mode_of_its_target(mode):
    Path("private").write_text("old")
    Path("private").chmod(mode)
    with files.writing("private") as file:
        [draft] = Path().glob(".*.part")
        assert stat.S_IMODE(draft.stat().st_mode) == mode
        file.write(b"new")
    assert (Path("private").read_text(), stat.S_IMODE(os.stat("private").st_mode)) == ("new", mode)


def test_a_result_is_kept_if_it_cannot_take_the_place_of_the_old_file(run, monkeypatch):
    def locked(draft, target):
        raise PermissionError(errno.EACCES, "The file is in use", str(draft))

    Path("words.txt").write_text("old")
    monkeypatch.setattr(os, "replace", locked)
    status, _, message = run("list", "2x3", "-o", "words.txt")
    kept = re.search(r"words\.txt: The file is in use\. The result is kept in (.*)", message)[1]
    assert (status, Path(kept).read_text(), Path("words.txt").read_text()) == (2, WORDS, "old")


@posix
@pytest.mark.parametrize(
    "target", ["r.txt/", "r.txt/.", "missing/../r.txt", "dangling", "loop", "new/", "", "."]
)
def test_a_path_that_leads_to_no_file_is_refused_and_nothing_is_written(run, target):
    Path("inner").mkdir()
    os.chdir("inner")
    Path("r.txt").write_text("###\n###\n")
    os.symlink("missing/../r.txt", "dangling")
    os.symlink("loop", "loop")
    assert run("list", "r.txt", "-o", target)[0] == 2
    assert Path("r.txt").read_text() == "###\n###\n" and Path("loop").is_symlink()
    assert (sorted(os.listdir()), os.listdir("..")) == (["dangling", "loop", "r.txt"], ["inner"])


@posix
@pytest.mark.parametrize("command", ["hasse", "poset", "draw", "sheet", "average", "explore"])
def test_any_stream_gets_the_format_of_standard_output(run, command):
    with open("log", "w") as log:
        assert run(command, "2x2", "-o", f"/dev/fd/{log.fileno()}")[0] == 0
    assert Path("log").read_text("utf-8") == run(command, "2x2")[1]
    assert run(command, "2x2", "-o", os.devnull) == (0, "", "")
