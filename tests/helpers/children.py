"""Programs in a process of their own, which may get a signal or run out of memory."""

import multiprocessing
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

COMMAND = [sys.executable, "-m", "distlattice"]
posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals")


def output(program, **environment):
    done = subprocess.run(
        [sys.executable, "-c", program],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=150,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def wait_for(condition, process=None):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end and (process is None or process.poll() is None)
        time.sleep(0.01)


def capped(call, memory):
    """What the call gives in a forked process that may grow by so many bytes: its answer, or its error."""
    if not os.path.exists("/proc/self/statm"):
        pytest.skip("it needs Linux")
    import resource

    def child():
        pages = int(Path("/proc/self/statm").read_text().split()[0])
        resource.setrlimit(resource.RLIMIT_AS, [pages * resource.getpagesize() + memory] * 2)
        try:
            sending.send(call())
        except Exception as error:
            sending.send(error.with_traceback(None))

    receiving, sending = multiprocessing.Pipe(False)
    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    sending.close()
    try:
        assert receiving.poll(120)
        return receiving.recv()
    finally:
        process.kill()
        process.join()
