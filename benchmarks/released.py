"""The same job on version 0.3.0, which is taken from this repository's history."""

import ast
import subprocess
import sys
import tempfile
from pathlib import Path

COMMIT = "2833838"
HERE = Path(__file__).parent
# It prepares a job, and makes one run for each line of its input.
SERVER = """
import ast, importlib, sys
package, module, function, args = sys.argv[1:]
sys.path.insert(0, package)
import distlattice
assert distlattice.__file__.startswith(package)
work = getattr(importlib.import_module(module), function)(*ast.literal_eval(args))
for _ in sys.stdin:
    print(work(), flush=True)
"""


def word(name, kind="uniform"):
    return _served(None, "ours", "word", name, kind)


def irregular_count(name):
    return _served(HERE, "cliffs", "irregular_count", name)


def _served(benchmarks, module, function, *args):
    """Prepare a job in a child process that has this one's cores, and that version's package.

    The job's module comes from the folder ``benchmarks``, or with None from that version's own.
    """
    folder = tempfile.TemporaryDirectory()
    archive = subprocess.check_output(["git", "archive", COMMIT], cwd=HERE.parent)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder.name, check=True)
    command = [sys.executable, "-c", SERVER, folder.name, module, function, repr(args)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    child = subprocess.Popen(command, cwd=benchmarks or Path(folder.name, "benchmarks"), text=True, **pipes)

    def work(kept_until_the_end=folder):
        print(file=child.stdin, flush=True)
        return ast.literal_eval(child.stdout.readline())

    work()  # it compiles
    return work
