"""The same job on version 0.3.0, which is taken from this repository's history."""

import subprocess
import sys
import tempfile
from pathlib import Path

COMMIT = "2833838"
# It runs in that version's folder `benchmarks`, and makes one run for each line of its input.
SERVER = """
import sys
sys.path.insert(0, sys.argv[1])
import distlattice, ours
assert distlattice.__file__.startswith(sys.argv[1])
work = ours.word(*sys.argv[2:])
for _ in sys.stdin:
    print(work(), flush=True)
"""


def word(name, kind="uniform"):
    """`ours.word` of that version, in a child process that has this one's cores."""
    folder = tempfile.TemporaryDirectory()
    archive = subprocess.check_output(["git", "archive", COMMIT], cwd=Path(__file__).parents[1])
    subprocess.run(["tar", "-x"], input=archive, cwd=folder.name, check=True)
    command = [sys.executable, "-c", SERVER, folder.name, name, kind]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    child = subprocess.Popen(command, cwd=Path(folder.name, "benchmarks"), text=True, **pipes)

    def work(kept_until_the_end=folder):
        print(file=child.stdin, flush=True)
        return child.stdout.readline() == "True\n"

    work()  # it compiles
    return work
