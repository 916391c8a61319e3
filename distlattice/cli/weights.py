"""From ``--q`` and ``--weights`` to a distribution."""

import os
from argparse import Namespace
from functools import partial
from typing import Any

from ..core.distribution import Distribution
from ..core.elements import engine_of
from ..core.engine import Engine
from ..core.lattice import DistributiveLattice
from ..core.weighting.weights import Number, number
from ..export.names import by_name
from ..formats import numbers
from ..formats.document import Document
from ..formats.options import Options
from ..formats.source import blaming, name_of, read_bytes
from ..formats.tables import weights
from ..support.errors import DistLatticeError, FormatError, brief
from ..support.limits import MAX_BYTES
from .options import source

PERIODIC = "two-periodic:"


def checked(args: Namespace) -> tuple[Number, Number | None]:
    """Read q and, for two-periodic weights, A. Check all else that needs no lattice."""
    q = 1 if args.q is None else positive(args.q, "--q")
    if args.weights is None:
        return q, None
    if args.weights.startswith(PERIODIC):
        return q, positive(args.weights.removeprefix(PERIODIC), f"the A of {PERIODIC}A")
    if args.weights == "-" and args.reader.name == "-":
        raise DistLatticeError("standard input can give the lattice or its weights, not both")
    if not args.reader.attributes and not _is_file(args):
        raise FormatError(f"--weights: {brief(args.weights)} is neither a file nor {PERIODIC}A")
    return q, None


def distribution(args: Namespace, lattice: DistributiveLattice[Any]) -> Distribution[Any]:
    q, a = checked(args)
    if args.weights is None or a is not None:
        return lattice.distribution(None if a is None else args.reader.two_periodic(lattice, a), q)
    if not _is_file(args):
        try:
            return lattice.distribution(args.weights, q)
        except DistLatticeError as error:
            raise DistLatticeError(f"--weights names no file, so it names an attribute: {error}") from None
    with blaming(path := source(args.weights)):
        if "weights_data" not in args:  # it serves each of several graphs
            args.weights_data = read_bytes(path, MAX_BYTES if args.max_bytes is None else args.max_bytes)
        doc = Document(args.weights_data, name_of(path), Options())
        engine = engine_of(lattice)
        values = weights.read(doc, *_form(engine), engine.parts, partial(args.reader.check_tiles, lattice))
        return Distribution(lattice, values, q)


def _is_file(args: Namespace) -> bool:
    return bool(args.weights == "-" or os.path.lexists(args.weights))


def _form(engine: Engine[Any]) -> tuple[str, dict[str, Any]]:
    """Give the columns of a table of weights, and the things that it names under their names."""
    from ..export.views import view_of

    view = view_of(engine)
    return f"{view.headings},weight", by_name(view.named(engine))


def positive(text: str, name: str) -> Number:
    """Read a positive number from the command line, or raise an error that calls it ``name``."""
    if (value := numbers.number(text)) is None:
        raise FormatError(f"{name}: {numbers.not_a_number(text)}")
    return number(value, name)
