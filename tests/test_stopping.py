"""Long work shows itself on a terminal, and Ctrl-C, SIGTERM and errors end all of it."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from children import COMMAND, posix, wait_for

pytestmark = posix


def on_a_terminal(command, until):
    """Send Ctrl-C once the terminal shows this text. Give the status."""
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    process = subprocess.Popen(command, stderr=terminal, stdout=subprocess.DEVNULL)
    os.close(terminal)
    seen, deadline = b"", time.monotonic() + 120
    while until.encode() not in seen:
        assert time.monotonic() < deadline
        seen += os.read(screen, 1000)
    process.send_signal(signal.SIGINT)
    return process.wait(60)


@pytest.mark.parametrize(
    ("command", "bar"),
    [
        ("sample hexagon:130,130,130 --method coupling -o t.svg", "coupling"),
        ("sample hexagon:500,500,500 -o t.npy", "weighing"),
        ("count hexagon:30,30,30 --by-rank", "determinants"),
    ],
)
def test_a_terminal_sees_a_bar_and_ctrl_c_leaves_the_old_file(command, bar):
    Path("t.svg").write_text("old")
    assert on_a_terminal([*COMMAND, *command.split()], bar) == 130
    assert [path.read_text() for path in Path().iterdir()] == ["old"]


def test_ctrl_c_is_heard_while_a_kernel_compiles(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    assert on_a_terminal([*COMMAND, "list", "20x20"], "compiling") == 130


def test_a_callback_of_the_compiler_cannot_swallow_ctrl_c(tmp_path):
    """llvmlite calls back through ctypes, which prints an exception and goes on."""
    program = """
import ctypes, os, signal, sys, time
import distlattice as dl
from numba.core import event

def interrupt():
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(0.3)

class Once(event.Listener):
    callbacks = [ctypes.CFUNCTYPE(None)(interrupt)]
    def on_start(self, _):
        while self.callbacks:
            self.callbacks.pop()()
    def on_end(self, _):
        pass

event.register("numba:compile", Once())
try:
    dl.TilingLattice(dl.rectangle(200, 200))
except KeyboardInterrupt:
    print("heard", dl.TilingLattice(dl.rectangle(200, 200)).height)
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, f"heard {200 * (200**2 - 1) // 6}\n")


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_the_end_of_a_job_leaves_no_draft(name):
    Path("words.txt").write_text("old")
    process = subprocess.Popen([*COMMAND, "list", "10x10", "-o", "words.txt"])
    try:
        wait_for(lambda: list(Path().glob(".*.part")), process)
        process.send_signal(getattr(signal, name))
        assert process.wait(30) == -getattr(signal, name)
    finally:
        process.kill()
    assert [path.read_text() for path in Path().iterdir()] == ["old"]


def test_a_program_keeps_its_own_handler(run):
    def own(*_):
        pass

    for handler in own, signal.SIG_DFL:
        signal.signal(signal.SIGTERM, handler)
        assert run("list", "2x2", "-o", "words.txt")[0] == 0
        assert signal.getsignal(signal.SIGTERM) == handler
