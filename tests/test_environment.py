"""Old libraries, numba turned off, and a damaged cache of kernels."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers.children import output

RING = "########\n#......#\n#..#####\n#####..#\n#......#\n########"
LISTING = "import distlattice as dl; print(sum(map(len, dl.TilingLattice(dl.rectangle(6, 6)).words())))"
# Two sets of types, of which numba asks for the second by itself.
SORTING = """
import numpy as np
from distlattice.support import arrays, jit
jit.SHARED = jit.OWN = 0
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


def test_reading_a_region_loads_neither_networkx_nor_rdkit():
    code = "import sys, distlattice as dl; dl.parse_region('##');"
    code += "print({'networkx', 'rdkit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize("source", ["inner import step as on", "middle import on"])
def test_a_cached_kernel_sees_a_change_to_a_subroutine_in_another_file(source):
    header = "from distlattice.support.jit import kernel, subroutine\n"
    Path("outer.py").write_text(
        f"{header}from {source}\n@kernel(lambda x: 10**9)\ndef twice(x):\n    return on(on(x))\n"
    )
    Path("middle.py").write_text(
        f"{header}from inner import step\n@subroutine\ndef on(x):\n    return step(x)\n"
    )
    for rise in 1, 20:
        Path("inner.py").write_text(f"{header}@subroutine\ndef step(x):\n    return x + {rise}\n")
        assert output("import outer; print(outer.twice(0))", NUMBA_CACHE_DIR="cache") == f"{2 * rise}\n"
        assert list(Path().rglob("outer.twice*.nbc"))
