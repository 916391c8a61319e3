"""The public names load on first use, from the stubs that type checkers read."""

import pytest

import distlattice as dl
from tests.helpers.children import output


def test_the_import_and_the_help_load_no_numpy():
    program = """
import contextlib, sys
import distlattice as dl
from distlattice.cli import main
dir(dl), dir(dl.export), dl.FormatError, dl.show_progress
with contextlib.suppress(SystemExit):
    main(["hasse", "--help"])
print({"numpy", "networkx", "tqdm"} & set(sys.modules))
"""
    text = output(program)
    assert text.startswith("usage:") and text.endswith("\nset()\n")


def test_a_star_import_and_dir_give_the_public_names():
    names = {}
    exec("from distlattice import *", names)
    assert set(names) - {"__builtins__"} == set(dir(dl)) - {"__version__"} > {"TilingLattice", "export"}
    assert "__version__" in dir(dl)
    assert dir(dl.export) == ["plot", "read_graph", "to_pydot", "write"]


@pytest.mark.parametrize("package", [dl, dl.export])
def test_an_unknown_name_is_an_attribute_error(package):
    with pytest.raises(AttributeError, match="Nothing"):
        _ = package.Nothing
