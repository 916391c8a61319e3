"""When a kernel runs as Python, and when compiled."""

import signal
from types import SimpleNamespace

import numpy as np
import pytest

from distlattice.support import jit
from tests.helpers.children import output

RULE = jit.Kernel.stays_in_python  # before any fixture replaces it


def add_up(total, steps):
    """Its one tiny array says nothing of its work."""
    for step in range(steps):
        total[0] += step


@pytest.fixture
def new_process(monkeypatch):
    """The kernels' own rule, as it stands before numba is imported."""
    monkeypatch.setattr(jit.Kernel, "stays_in_python", RULE)
    monkeypatch.setattr(jit.Kernel, "spent_by_all", 0)
    monkeypatch.setattr(jit, "sys", SimpleNamespace(modules={}))


def test_a_long_call_on_a_small_array_is_compiled(new_process):
    kernel = jit.kernel(lambda total, steps: steps)(add_up)
    total, steps = np.array([0]), 3 * 10**9  # in Python, they would take many minutes
    kernel(total, 11)
    assert not kernel.compiled
    kernel(total, steps)
    assert total[0] == 55 + steps * (steps - 1) // 2


def test_large_arrays_are_compiled_at_once_also_inside_a_tuple(new_process):
    kernel = jit.kernel(jit.linear)(add_up)
    assert kernel.stays_in_python(((np.empty(10**3), 5),))
    assert not kernel.stays_in_python(((np.empty(10**6), 5),))


def test_small_calls_add_up_until_they_are_compiled(new_process):
    kernel, total = jit.kernel(lambda total, steps: steps)(add_up), np.array([0])
    for _ in range(10**5):
        kernel(total, 1000)
        if kernel.compiled:
            break
    assert kernel.compiled and jit.SHARED / 2 < kernel.spent < 2 * jit.SHARED


def test_a_kernel_on_disk_loads_without_the_compiler_and_a_new_one_still_compiles(tmp_path):
    program = """if True:
        import sys, distlattice as dl
        L = dl.TilingLattice(dl.rectangle(100, 100))
        print(L.height, "numba" in sys.modules, "numba.np.arraymath" in sys.modules)
    """
    listing = "    print(sum(map(len, dl.TilingLattice(dl.rectangle(6, 6)).words())))"
    height = 100 * (100**2 - 1) // 6
    assert output(program, NUMBA_CACHE_DIR=str(tmp_path)) == f"{height} True True\n"
    assert output(program + listing, NUMBA_CACHE_DIR=str(tmp_path)) == f"{height} True False\n6728\n"


def slow_array(steps):
    total = np.zeros(1)
    for step in range(steps):
        total[0] += step**0.5
    return total


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signal")
def test_ctrl_c_in_a_kernel_that_returns_an_array_stays_a_ctrl_c():
    kernel, before = (
        jit.kernel(lambda steps: steps)(slow_array),
        signal.signal(signal.SIGVTALRM, signal.default_int_handler),
    )
    kernel(1)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
            while True:
                kernel(10**8)
    finally:
        signal.signal(signal.SIGVTALRM, before)


def test_small_jobs_import_neither_numba_nor_scipy():
    program = """if True:
        import sys, distlattice as dl
        dl.TilingLattice(dl.rectangle(8, 8)).sample()
        dl.MatchingLattice(dl.benzenoid("333333")).rank_sizes()
        print({"numba", "scipy"} & set(sys.modules))
    """
    assert output(program) == "set()\n"
