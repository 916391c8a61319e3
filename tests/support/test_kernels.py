"""When a kernel runs as Python, and when compiled."""

import signal
import sys
from typing import NamedTuple

import numpy as np
import pytest

from distlattice.support import jit
from distlattice.support.metering import Metered
from tests.helpers.children import output


class Box(NamedTuple):
    total: np.ndarray


def add_up(box, steps):
    """Its one tiny array says nothing of its work."""
    step = 0
    while step < steps:
        step += 1
        box.total[0] += step
    return step


def test_an_attempt_that_runs_out_leaves_no_trace():
    box = Box(np.array([7]))
    assert not Metered(add_up).attempt((box, 10**9), 1000).finished
    assert box.total[0] == 7
    assert Metered(add_up).attempt((box, 100), 1000)[1:] == (True, 100)
    assert box.total[0] == 7 + 5050


def delegate(box, steps):
    if steps:
        for _ in range(2):
            add_up(box, steps)


def test_the_loops_of_a_subroutine_count_too():
    assert not Metered(delegate).attempt((Box(np.array([0])), 10**9), 1000).finished
    assert Metered(delegate).attempt((box := Box(np.array([0])), 10), 1000).finished and box.total[0] == 110


def test_a_function_without_source_is_left_to_the_compiler():
    assert Metered(eval("lambda: 1")).attempt((), 1000) == (0, False, None)


def test_a_kernel_is_compiled_in_the_middle_of_a_long_call(monkeypatch):
    monkeypatch.setattr(jit, "INTERPRETED", 10_000)
    monkeypatch.setattr(jit, "_interpreted", 0)
    box, kernel = Box(np.array([0])), jit.kernel(add_up)
    steps = 3 * 10**9  # interpreted, they would take an hour
    assert (kernel(box, 10), kernel(box, steps)) == (10, steps)
    assert box.total[0] == 55 + steps * (steps + 1) // 2


def test_the_lines_are_counted_under_a_debugger_too():
    seen, before = [], sys.gettrace()

    def tracer(frame, *_):
        seen.append(frame.f_code.co_name)

    sys.settrace(tracer)
    try:
        assert not Metered(add_up).attempt((Box(np.array([0])), 10**9), 1000).finished
        assert sys.gettrace() is tracer and "add_up" in seen
    finally:
        sys.settrace(before)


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
    kernel, before = jit.kernel(slow_array), signal.signal(signal.SIGVTALRM, signal.default_int_handler)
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
