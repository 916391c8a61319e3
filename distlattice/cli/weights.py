"""From ``--q`` and ``--weights`` to a distribution."""

import os
from argparse import Namespace
from typing import Any

import numpy as np

from ..core.distribution import Distribution
from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..core.weighting.weights import Number, number
from ..formats import numbers
from ..formats.document import Document
from ..formats.options import Options
from ..formats.source import blaming, name_of, read_bytes
from ..formats.tables import weights
from ..grid.board import RIGHT
from ..support.errors import DistLatticeError, FormatError, brief
from ..support.jit import Array
from ..support.limits import MAX_BYTES
from ..tiling.engine import TilingEngine
from .options import source

PERIODIC = "two-periodic:"


def checked(args: Namespace) -> tuple[Number, Number | None]:
    """The numbers q and, for two-periodic weights, A. It checks all that needs no lattice."""
    q = 1 if args.q is None else _number(args.q, "--q")
    if args.weights is None:
        return q, None
    if args.weights.startswith(PERIODIC):
        return q, _number(args.weights.removeprefix(PERIODIC), f"the A of {PERIODIC}A")
    if args.weights == "-" and "-" in (args.region, args.poset, args.graph):
        raise DistLatticeError("standard input can give the lattice or its weights, not both")
    if args.graph is None and not _is_file(args):
        raise FormatError(f"--weights: {brief(args.weights)} is neither a file nor {PERIODIC}A")
    return q, None


def distribution(args: Namespace, lattice: DistributiveLattice[Any]) -> Distribution[Any]:
    q, a = checked(args)
    if args.weights is None or a is not None:
        return lattice.distribution(None if a is None else two_periodic(lattice, a), q)
    if not _is_file(args):
        try:
            return lattice.distribution(args.weights, q)
        except DistLatticeError as error:
            raise DistLatticeError(f"--weights names no file, so it names an attribute: {error}") from None
    with blaming(path := source(args.weights)):
        if "weights_data" not in args:  # it serves each of several graphs
            args.weights_data = read_bytes(path, MAX_BYTES if args.max_bytes is None else args.max_bytes)
        with (doc := Document(args.weights_data, name_of(path), Options())).warning():
            return lattice.distribution(weights.read(doc, *_form(lattice), engine_of(lattice).parts), q)


def _is_file(args: Namespace) -> bool:
    return bool(args.weights == "-" or os.path.lexists(args.weights))


def _form(lattice: DistributiveLattice[Any]) -> tuple[str, dict[str, Any]]:
    """The columns of a table, and the nodes under their names."""
    if isinstance(engine := engine_of(lattice), TilingEngine):
        return weights.TILES, {}
    from ..export.names import by_name
    from ..matching.engine import MatchingEngine

    if isinstance(engine, MatchingEngine):
        return weights.EDGES, by_name(engine.plane.nodes)
    return weights.NODES, by_name(lattice.sites)


def two_periodic(lattice: DistributiveLattice[Any], a: Number) -> Array:
    """A domino lies in one 2 by 2 block whose top left cell is white. It weighs a if that row is even."""
    engine = engine_of(lattice)
    if not isinstance(engine, TilingEngine) or engine.region.grid != "square":
        raise DistLatticeError("two-periodic weights are for dominoes, on the square grid")
    board, (first, _, side) = engine.domain.board, engine.domain.board.pairs
    rows = board.cells[first, 0] - (board.black[first] & (side == RIGHT))
    return np.asarray(np.array([a, 1], np.float64 if isinstance(a, float) else object)[rows % 2])


def _number(text: str, name: str) -> Number:
    if (value := numbers.number(text)) is None:
        raise FormatError(f"{name}: {numbers.not_a_number(text)}")
    return number(value, name)
