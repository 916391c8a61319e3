"""Long work shows itself on a terminal, and Ctrl-C, SIGTERM and errors end all of it."""

import multiprocessing
import operator
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import networkx as nx
import pytest

import distlattice as dl
from tests.helpers.children import COMMAND, posix, wait_for
from tests.helpers.oracles import box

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
        ("sample hexagon:1100,1100,1100 -o t.npy", "weighing"),
        ("count hexagon:30,30,30 --by-rank", "determinants"),
        ("count 500x500", "Kasteleyn's determinant takes about"),
        ("hasse 6x8 -o t.graphml", "making t.graphml"),
    ],
)
def test_a_terminal_sees_a_bar_and_ctrl_c_leaves_the_old_file(command, bar):
    Path("t.svg").write_text("old")
    assert on_a_terminal([*COMMAND, *command.split()], bar) == 130
    assert [path.read_text() for path in Path().iterdir()] == ["old"]


def test_an_estimate_shows_a_bar_and_stops_on_ctrl_c():
    nx.write_edgelist(nx.convert_node_labels_to_integers(box(10, 10, 10)), "box.edges", data=False)
    command = [*COMMAND, "count", "--poset", "box.edges", "--estimate", "0.1%"]
    assert on_a_terminal(command, "estimating") == 130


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
    heard = partial(signal.signal, getattr(signal, name), signal.SIG_DFL)  # also under nohup
    process = subprocess.Popen([*COMMAND, "list", "10x10", "-o", "words.txt"], preexec_fn=heard)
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


class Counted:
    """A function of batches that leaves a trace of each call, and may fail at the bottom."""

    def __init__(self, path, fails):
        self.path, self.fails = path, fails

    def __call__(self, words):
        with open(self.path, "a") as file:
            file.write(".")
        time.sleep(0.01)
        if self.fails and not words[0].any():
            raise ZeroDivisionError
        return 1


@contextmanager
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        yield pool


@contextmanager
def dask():
    distributed = pytest.importorskip("distributed")
    with distributed.Client(
        n_workers=1, threads_per_worker=2, processes=False, dashboard_address=None
    ) as client:
        yield client.get_executor()


@pytest.fixture
def _with_ctrl_c_repeated(monkeypatch):
    """Python drops a Ctrl-C that lands in a finalizer or in Hypothesis's callback for the collector."""
    report = sys.unraisablehook

    def hook(lost):
        if lost.exc_type is KeyboardInterrupt:
            threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
        else:
            report(lost)

    monkeypatch.setattr(sys, "unraisablehook", hook)


@pytest.mark.usefixtures("_with_ctrl_c_repeated")
@pytest.mark.parametrize("executor", [processes, dask])
@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_map_reduce_does_not_run_on(tmp_path, executor, error):
    """Each shard of this lattice would take years."""
    L, trace = dl.TilingLattice(dl.rectangle(12, 12)), tmp_path / "trace"
    next(L.words())
    with executor() as pool:
        timer = threading.Timer(0, lambda: (wait_for(trace.exists), os.kill(os.getpid(), signal.SIGINT)))
        if error is KeyboardInterrupt:
            timer.start()
        with pytest.raises(error):
            L.map_reduce(Counted(trace, error is ZeroDivisionError), operator.add, pool)
        assert [future.result(30) for future in [pool.submit(abs, -i) for i in range(4)]] == [0, 1, 2, 3]

        def is_still():
            size = trace.stat().st_size
            time.sleep(0.5)
            return trace.stat().st_size == size

        wait_for(is_still)


def test_ctrl_c_in_a_listing_does_not_crash_python():
    """Most of these signals arrive in the kernel, and so are still pending when it returns."""
    program = """
import signal, distlattice as dl
signal.signal(signal.SIGALRM, signal.default_int_handler)
L, stopped = dl.TilingLattice(dl.rectangle(12, 12)), 0
assert all(len(batch) for _, batch in zip(range(300), L.words()))
for turn in range(60):
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.02 + turn / 10_000)
        sum(map(len, L.words()))
    except KeyboardInterrupt:
        stopped += 1
print(stopped)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (0, "60\n")
