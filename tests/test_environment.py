"""Old libraries, numba turned off or changed, and a damaged cache of kernels."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.helpers.children import output

RING = "########\n#......#\n#..#####\n#####..#\n#......#\n########"
LISTING = "import distlattice as dl; print(sum(map(len, dl.TilingLattice(dl.rectangle(6, 6)).words())))"
# Two sets of types, of which numba asks for the second by itself.
SORTING = """
import numpy as np
from distlattice.support import arrays, jit
jit.INTERPRETED = 0
for kind in np.int32, np.int64:
    print(arrays.counting_sort(np.array([2, 0, 1], kind), 3)[1].tolist())
"""
SORTED = "[1, 2, 0]\n" * 2


def test_faces_that_share_several_edges_hang_no_version_of_scipy():
    program = f"""
import distlattice as dl
region = dl.parse_region({RING!r})
print(len(list(dl.TilingLattice(region))), len(list(dl.tiling.direct_tilings(region))))
"""
    listed, searched = output(program).split()
    assert listed == searched != "0"


def test_without_the_compiler_the_kernels_run_as_python():
    assert output(LISTING, NUMBA_DISABLE_JIT="1") == "6728\n"


def zeroed(data):
    """As a crash of the machine leaves a file. It still unpickles."""
    return data[:600] + bytes(len(data[600:3000])) + data[3000:]


@pytest.fixture(scope="module")
def sound_cache(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cache")
    assert output(SORTING, NUMBA_CACHE_DIR=str(folder)) == SORTED
    return folder


@pytest.mark.parametrize(("pattern", "damage"), [("*.nbi", lambda data: data[:20]), ("*.nbc", zeroed)])
def test_a_damaged_cache_is_made_again(tmp_path, sound_cache, pattern, damage):
    def stamps():
        assert output(SORTING, NUMBA_CACHE_DIR=str(tmp_path)) == SORTED
        return {path: path.stat().st_mtime_ns for path in tmp_path.rglob(pattern)}

    shutil.copytree(sound_cache, tmp_path, dirs_exist_ok=True)
    files = list(tmp_path.rglob(pattern))
    assert files
    for path in files:
        path.write_bytes(damage(path.read_bytes()))
    assert stamps() == stamps()  # and then it is used


# numba needs most of these names itself, so it gets to import them before they go.
WITHOUT_PRIVATE_NAMES = """
import logging, sys
import numba, numpy as np
from numba.core import cpu, dispatcher, options
from distlattice.support import jit

numba.njit(lambda: 0)()
del options.DefaultOptions._nrt, options.DefaultOptions.forceinline
del cpu._options_mixin._nrt, cpu._options_mixin.forceinline
del dispatcher.Dispatcher.stats
for name in "core.cgutils", "core.event", "cpython.unsafe.numbers":
    sys.modules["numba." + name] = None
logging.getLogger("distlattice").addHandler(logging.StreamHandler(sys.stdout))

@jit.subroutine
def twice(word):
    return 2 * jit.lowest_bit(word)

@jit.fixed_kernel
def work(words, target, source):
    jit.copy_bytes(target, 1, source, 3, 32)
    for i in range(len(words)):
        words[i] = twice(words[i])

def main():
    jit.INTERPRETED = 0
    words, target = np.array([1, 40, 2**63], np.uint64), np.zeros(34, np.uint8)
    work(words, target, np.arange(40, dtype=np.uint8))
    print(words.tolist(), target.tolist())
"""


def test_without_numbas_private_names_the_kernels_run_and_say_so_once(tmp_path):
    (tmp_path / "program.py").write_text(WITHOUT_PRIVATE_NAMES)
    text = output("import program; program.main()", PYTHONPATH=os.pathsep.join([str(tmp_path), *sys.path]))
    assert text.count("this version of numba lacks") == 1
    assert text.endswith(f"[0, 6, 126] {[0, *range(3, 35), 0]}\n")


def test_reading_a_region_loads_neither_networkx_nor_rdkit():
    code = "import sys, distlattice as dl; dl.parse_region('##');"
    code += "print({'networkx', 'rdkit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
