"""The table of inputs: a row for each kind of lattice that the command line can name.

No command asks which kind it has. It asks the row's reader, which is imported only when its row is chosen.
"""

from collections.abc import Callable
from typing import Any, NamedTuple


class Kind(NamedTuple):
    flag: str  # or, for an argument without a flag, its name
    metavar: str
    help: str
    reader: str  # "module:Class", a subclass of ``inputs.Reader``, which also gives the facts for ``info``
    serves: Callable[[str], bool] = lambda command: True
    heading: str = ""  # of its own section in the help, if it has one
    own: Callable[[str, Any], None] = lambda command, add: None  # adds the flags that go with it alone

    prefix: str = ""  # if it has one, this row takes over the argument of an earlier row that begins so

    @property
    def name(self) -> str:
        return f"{self.prefix}{self.metavar}" if self.prefix else self.flag

    def __str__(self) -> str:
        return f"{self.flag} {self.metavar}" if self.flag.startswith("-") else f"a {self.metavar}"


def _graph_flags(command: str, add: Any) -> None:
    add("--outer", nargs="+", metavar="NODE", help="the nodes around the face that never flips")
    add("--ignore-pos", action="store_true", help="find an embedding without the file's coordinates")
    if command == "count":
        add("--clar", action="store_true", help="print the Clar covers with 0, 1, 2, ... sextets, one a line")
    if command == "draw":
        add("--clar", action="store_true", help="a structure with the most sextets, and Clar's circles")
    if command in ("draw", "sample", "sheet", "hasse", "poset", "explore"):
        add("--style", choices=("bonds", "dimers"), help="default: bonds for a molecule or hexagons")
    if command in ("draw", "sample", "sheet", "average"):
        add("--labels", action="store_true", help="show the names of the nodes")


def _network_flags(command: str, add: Any) -> None:
    add("--source", metavar="NODE", help="default: the one that a DIMACS file names")
    add("--sink", metavar="NODE", help="likewise")
    add(
        "--capacity",
        metavar="NAME",
        help="the column or attribute, or none for 1 each; default: capacity",
    )
    add("--undirected", action="store_true", help="let each edge carry its capacity in both directions")


# The first row that serves a command has no flag, and is the one that it asks for by default.
KINDS = [
    Kind(
        "region",
        "REGION",
        "4x6, aztec:3, hexagon:2,3,4, trapezoid:3,1,0, asm:7, gt:5,3,1,0, a file, or -",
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
        lambda command: command != "check",
    ),
    Kind(
        "--graph",
        "FILE",
        "molecules (.smi, .mol, .sdf, .xyz, .con), boundary-edges codes, plantri's codes, a graph file, "
        "smiles:SMILES, benzenoid:CODE, or -",
        "distlattice.cli.readers.graphs:Graphs",
        heading="the matchings of a plane graph",
        own=_graph_flags,
    ),
    Kind(
        "--preferences",
        "FILE",
        "in place of REGION: the stable matchings of the lists in this JSON or text file, or -",
        "distlattice.cli.readers.preferences:Markets",
    ),
    Kind(
        "--network",
        "FILE",
        "in place of REGION: a DIMACS max-flow file, any graph file with capacities, or -",
        "distlattice.cli.readers.networks:Networks",
        heading="the minimum cuts of a network",
        own=_network_flags,
    ),
    Kind("region", "N", "", "distlattice.cli.readers.families:Matrices", prefix="asm:"),
    Kind("region", "TOP,ROW", "", "distlattice.cli.readers.families:Patterns", prefix="gt:"),
]


def kinds_of(command: str) -> list[Kind]:
    """List the rows that have an argument of their own in this command."""
    return [kind for kind in KINDS if kind.serves(command) and not kind.prefix]


def by_prefix(kind: Kind, name: str | None) -> Kind:
    """Give the row that reads this value of a row's argument."""
    rows = (row for row in KINDS if row.prefix and row.flag == kind.flag)
    return next((row for row in rows if (name or "").strip().lower().startswith(row.prefix)), kind)


def option(flag: str) -> str:
    """Give the name under which argparse keeps the value of a flag."""
    return flag.lstrip("-").replace("-", "_")
