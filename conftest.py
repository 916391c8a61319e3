import gc
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from distlattice.cli import main
from distlattice.support import jit

pytest.register_assert_rewrite("tests.helpers")
os.environ["MPLBACKEND"] = "Agg"
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job would ignore Ctrl-C
gc.set_threshold(20_000)  # by default the collector keeps walking the many libraries that the tests load

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=1500)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--interpreted", action="store_true", help="run the small calls of all tests in Python")


@pytest.fixture(autouse=True)
def _kernels(request, monkeypatch):
    """Fix which calls of kernels run in Python, so that this does not depend on the tests that came before.

    The manual and the docstrings run as in a user's new process, where a small call stays in Python. Other
    tests compile everything, since their inputs are small too. ``test_small_jobs.py`` compares the two ways.
    """
    is_example = isinstance(request.node, pytest.DoctestItem)
    if is_example or request.config.option.interpreted:
        monkeypatch.setattr(
            jit.Kernel, "stays_in_python", lambda kernel, args: kernel.seconds(args) <= jit.SHARED
        )
    else:
        monkeypatch.setattr(jit.Kernel, "stays_in_python", lambda kernel, args: False)


@pytest.fixture
def run(capsys):
    """The command line: its status, its output and its messages."""

    def call(*argv):
        try:
            status = main([str(argument) for argument in argv])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def on(run):
    """The command line, on a file of preferences with the given text."""

    def call(text, command="list", *more):
        Path("lists").write_text(text, "utf-8")
        return run(command, "--preferences", "lists", *more)

    return call


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    """Commands, and the manual's examples, write files."""
    monkeypatch.chdir(tmp_path)
