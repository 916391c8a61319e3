"""What a terminal shows of long work, and what is left on it afterwards."""

import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.helpers.children import posix

pytestmark = posix

PRELUDE = """
import os, signal, sys
from time import sleep
from distlattice.support.progress import cleared, shown, track, waiting
"""
LONG = """
with shown({wanted}), waiting("thinking"):
    sleep(1.5)
"""


def written(program, size=(24, 80)):
    """All that a program writes to its terminal."""
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, size)
    command = [sys.executable, "-X", "utf8", "-c", PRELUDE + program]
    seen = b""
    environment = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
    with subprocess.Popen(command, env=environment, stdout=terminal, stderr=terminal):
        os.close(terminal)
        with suppress(OSError):  # Linux's way to end the file
            while more := os.read(screen, 4096):
                seen += more
    os.close(screen)
    return seen.decode()


def left(text):
    """The lines that stay on the screen, where a carriage return lets later text overwrite a line."""
    lines = []
    for line in text.split("\n"):
        visible = ""
        for part in line.split("\r"):
            visible = part + visible[len(part) :]
        lines.append(visible.rstrip())
    return lines


def test_nothing_shows_unless_it_is_wanted_on_a_terminal():
    assert written(LONG.format(wanted=False)) == ""
    piped = subprocess.run([sys.executable, "-c", PRELUDE + LONG.format(wanted=True)], capture_output=True)
    assert (piped.returncode, piped.stderr) == (0, b"")


def test_short_work_shows_nothing_and_does_not_load_tqdm():
    program = """
with shown():
    for _ in range(20):
        for _ in track(range(5), "short", 5):
            sleep(0.01)
        with cleared():
            pass
print("tqdm" in sys.modules)
"""
    assert written(program) == "False\r\n"


def test_the_clock_runs_during_one_long_step():
    text = written('with shown(), waiting("thinking"): sleep(2.8)')
    assert "thinking [00:01]" in text and "thinking [00:02]" in text
    assert left(text) == [""]


def test_a_bar_names_the_work_around_it_and_fits_the_terminal():
    program = """
with shown():
    for i in track(range(4), "outer", 4):
        for j in track(range(2), "inner", 2):
            sleep(1.5 * (i == j == 1))
"""
    text = written(program, size=(24, 50))
    assert re.search(r"outer 25%; inner:  50%\|█+\S? +\| \[00:01<00:01\]", text)
    assert max(map(len, text.split("\r"))) < 50
    assert left(text) == [""]


def test_work_without_a_total_shows_its_count():
    program = """
with shown():
    for i in track(range(2), "listing", 2**70, lambda _: 12_000):
        sleep(1.5 * i)
"""
    assert "listing: 12.0k [00:01" in written(program)


def test_a_terminal_that_reports_no_size_shows_the_clock():
    assert "thinking [00:0" in written(LONG.format(wanted=True), size=(0, 0))


def test_a_message_gets_a_clean_line():
    program = """
with shown(), waiting("thinking for a long time"):
    sleep(1.5)
    with cleared():
        sleep(0.5)
        print("note", file=sys.stderr)
print("end")
"""
    text = written(program)
    assert "thinking" in text.partition("note")[0]
    assert left(text) == ["note", "end", ""]


@pytest.mark.parametrize("stop", ["1 / 0", "os.kill(os.getpid(), signal.SIGINT); sleep(9)"])
def test_an_error_or_ctrl_c_leaves_a_clean_line(stop):
    program = f"""
try:
    with shown():
        steps = track(range(9), "stepping", 9)
        next(steps), next(steps), sleep(1.5)
        {stop}
except BaseException:
    print("over")
    sleep(0.5)
"""
    text = written(program)
    assert "stepping:  11%" in text
    assert left(text) == ["over", ""]


def test_a_bar_leaves_standard_output_and_multiprocessing_alone():
    program = f"""
sys.stdout = open(1, "w", buffering=4096)
print("buffered")
{LONG.format(wanted=True)}
import multiprocessing
print(multiprocessing.get_start_method(allow_none=True), file=sys.stderr)
sys.stdout.flush()
"""
    text = written(program)
    assert "thinking" in text
    assert left(text) == ["None", "buffered", ""]


COUNTED = """
with shown(), waiting({outer!r}):
    for _ in track(range(12), "counting", 12):
        sleep(0.1)
print("done")
"""


def test_the_bar_is_drawn_also_under_tqdms_variable_for_ascii(monkeypatch):
    monkeypatch.setenv("TQDM_ASCII", "1")
    text = written(COUNTED.format(outer="work"))
    assert re.search(r"work; counting: +\d+%", text) and left(text) == ["done", ""]


def test_beside_a_long_label_the_bar_gives_way_to_the_times():
    text = written(COUNTED.format(outer="Kasteleyn's determinant takes about 15 seconds"))
    assert re.search(r"15 seconds; counting: +\d+% \[00:0\d<00:0\d\]", text)


def test_an_error_in_the_drawing_does_not_hold_up_the_work():
    broken = "import tqdm\nsignal.alarm(20)\ntqdm.tqdm.format_meter = staticmethod(lambda **_: 1 / 0)\n"
    text = written(broken + COUNTED.format(outer="work"))
    assert "ZeroDivisionError" in text and "done" in left(text)
