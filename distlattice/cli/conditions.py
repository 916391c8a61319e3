"""From ``--having`` and ``--lacking`` to a sublattice. A part is written as in a row of ``average``."""

import re
from argparse import Namespace
from typing import Any

from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..export.views import view_of
from ..formats import numbers
from ..formats.tables.weights import TILES
from ..grid.cells import integers
from ..support.errors import FormatError, InfeasibleError, big, brief
from .node_names import by_composed_name, nodes_called
from .options import refuse


def sublattice(args: Namespace, lattice: DistributiveLattice[Any]) -> DistributiveLattice[Any]:
    refuse(args, ["sites", "flips"], "shows those of the whole lattice, so it does not go with conditions")
    engine, having, lacking = engine_of(lattice), args.having or [], args.lacking or []
    form = view_of(engine).headings
    named = by_composed_name(view_of(engine).named(engine))

    def part(text: str, flag: str) -> Any:
        readings = _tiles(text) if f"{form},weight" == TILES else _names(text, named, "," in form)
        if len(readings) != 1:
            problem = "can be read in two ways" if readings else f"names no {engine.parts.kind}"
            raise FormatError(f"{flag}: {brief(text)} {problem}: `distlattice average` lists them, as {form}")
        return readings[0]

    if engine.parts.binary:
        wanted = [part(text, "--having") for text in having]
        banned = [part(text, "--lacking") for text in lacking]
        if f"{form},weight" == TILES:
            args.reader.check_tiles(lattice, integers(wanted + banned, "tile"))
        return lattice.where(wanted, banned)
    if lacking:
        raise FormatError(f"--lacking does not go with {args.reader.kind.name}: --having can fix a value")
    values: dict[Any, int] = {}
    for text in having:
        name, equals, number = text.rpartition("=")
        name = args.reader.variable(name if equals else text)
        value = numbers.integer(number.strip())
        if not equals or value is None:
            raise FormatError(f"--having: {brief(text)} must end in =VALUE, with an integer")
        variable = part(name, "--having")
        if values.setdefault(variable, value) != value:
            raise InfeasibleError(
                f"x[{brief(variable)}] cannot be both {big(values[variable])} and {big(value)}"
            )
    return lattice.where(values)


def _tiles(text: str) -> list[Any]:
    """Read four integers, which may stand in brackets as Python prints a tile."""
    cells = [numbers.integer(field) for field in re.findall(r"[^\s,()\[\]]+", text)]
    return [(cells[:2], cells[2:])] if len(cells) == 4 and None not in cells else []


def _names(text: str, named: dict[str, Any], paired: bool) -> list[Any]:
    """List the ways to read a text as a name, or as two with a comma between. A name may hold commas."""
    if not paired:
        return nodes_called(text, named)
    commas = (found.start() for found in re.finditer(",", text))
    sides = ((_names(text[:at], named, False), _names(text[at + 1 :], named, False)) for at in commas)
    return [(one[0], other[0]) for one, other in sides if one and other]
