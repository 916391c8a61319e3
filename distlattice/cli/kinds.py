"""The table of inputs: a row for each kind of lattice that the command line can name.

No command asks which kind it has. It asks the row's reader, which is imported only when its row is chosen.
"""

from collections.abc import Callable
from typing import Any, NamedTuple


class Flag(NamedTuple):
    flag: str
    help: str
    settings: dict[str, Any] | None = None  # for argparse; by default it is a switch
    commands: tuple[str, ...] = ()  # that have it; by default all


class Kind(NamedTuple):
    flag: str  # or, for an argument without a flag, its name
    metavar: str
    help: str
    reader: str  # "module:Class", a subclass of ``inputs.Reader``, which also gives the facts for ``info``
    serves: Callable[[str], bool] = lambda command: True
    heading: str = ""  # of its own section in the help, if it has one
    own: tuple[Flag, ...] = ()  # the flags that go with it alone

    def __str__(self) -> str:
        return f"{self.flag} {self.metavar}" if self.flag.startswith("-") else f"a {self.metavar}"


OF_GRAPHS = (
    Flag("--outer", "the nodes around the face that never flips", {"nargs": "+", "metavar": "NODE"}),
    Flag("--ignore-pos", "find an embedding without the file's coordinates"),
    Flag(
        "--style",
        "default: double bonds if all faces are hexagons",
        {"choices": ("bonds", "dimers")},
        ("draw", "sample", "sheet", "hasse", "poset", "explore"),
    ),
    Flag("--labels", "show the names of the nodes", commands=("draw", "sample", "sheet", "average")),
)
# The first row that serves a command is its argument without a flag.
KINDS = [
    Kind(
        "region",
        "REGION",
        "4x6, aztec:3, hexagon:2,3,4, a file, or -",
        "distlattice.cli.readers.regions:Regions",
        lambda command: command != "check",
    ),
    Kind(
        "poset",
        "GRAPH",
        "a DOT, GraphML, node-link JSON or edge-list file, or -",
        "distlattice.cli.readers.orders:Orders",
        lambda command: command == "check",
    ),
    Kind(
        "--poset",
        "FILE",
        "in place of REGION: the ideals of this graph",
        "distlattice.cli.readers.orders:Orders",
        lambda command: command not in ("check", "draw", "sheet"),
    ),
    Kind(
        "--graph",
        "FILE",
        "boundary-edges codes, plantri's codes, a graph file, benzenoid:CODE, or -",
        "distlattice.cli.readers.graphs:Graphs",
        heading="the matchings of a plane graph",
        own=OF_GRAPHS,
    ),
]


def kinds_of(command: str) -> list[Kind]:
    return [kind for kind in KINDS if kind.serves(command)]


def option(flag: str) -> str:
    """Give the name under which argparse keeps the value of a flag."""
    return flag.lstrip("-").replace("-", "_")
