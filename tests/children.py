"""Programs in a process of their own, which may get a signal or run out of memory."""

import os
import subprocess
import sys
import time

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
