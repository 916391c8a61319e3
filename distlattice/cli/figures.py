"""The commands that draw: diagrams, sheets, single pictures and the explorer."""

import os
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .. import tiling
from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..support.errors import DistLatticeError, NotTileableError
from ..support.limits import MAX_LAID_OUT, MAX_NODES
from . import inputs, outputs
from .options import LOOK, MARKS, SHEET, given


def hasse(args: Namespace) -> None:
    lattice = inputs.lattice(args)
    options = _of_diagram(args) | given(args, "irreducibles", "color_edges", "edge_labels", "layout")
    if args.interval:
        options["interval"] = [inputs.element(lattice, word, "--interval") for word in args.interval]
    if args.path:
        options["path"] = _path(
            args, lattice, *(inputs.element(lattice, word, "--path") for word in args.path)
        )
    outputs.export(args, lattice, ".dot", **options)


def _of_diagram(args: Namespace) -> dict[str, Any]:
    outputs.only_for_pictures(args, "layout", *LOOK[1:])
    labels = {"node_labels": dict(args.node_labels)} if args.node_labels else {}
    return (
        given(args, "nodes", "style", "max_nodes", "max_memory", *LOOK) | outputs.drawn_cells(args) | labels
    )


def _path(args: Namespace, lattice: DistributiveLattice[Any], x: Any, y: Any) -> Iterator[Any]:
    """It is found when it is asked for, which is after the diagram has been allowed."""
    yield from lattice.geodesic(x, y, **given(args, "max_memory"))


def poset(args: Namespace) -> None:
    import networkx as nx

    from ..birkhoff import irreducible_order

    lattice = inputs.lattice(args)
    options = _of_diagram(args)
    if outputs.is_picture(args) and args.poset is None:
        options["tilings"] = _family(lattice, args.family)
    order = irreducible_order(
        lattice, max_nodes=options.get("max_nodes", MAX_LAID_OUT if outputs.is_picture(args) else MAX_NODES)
    )
    if (
        outputs.is_picture(args) and args.poset is not None
    ):  # an irreducible ideal is known by its greatest node
        order = nx.relabel_nodes(order, lambda key: key[0])
    outputs.export(args, order, ".dot", **options)


def _family(lattice: DistributiveLattice[Any], name: str) -> Mapping[Any, Any]:
    return lattice.join_irreducibles() if name == "join" else lattice.meet_irreducibles()


def sheet(args: Namespace) -> None:
    if len(given(args, "irreducibles", "path", "orbit")) > 1:
        raise DistLatticeError("choose one of --irreducibles, --path and --orbit")
    lattice, limit = inputs.lattice(args), MAX_LAID_OUT if args.max_nodes is None else args.max_nodes
    shown: Iterable[Any]
    if args.irreducibles:
        shown = _family(lattice, args.irreducibles)
    elif args.path:
        shown = _path(args, lattice, *(inputs.element(lattice, word, "--path") for word in args.path))
    elif args.orbit is not None:
        shown = _orbit(lattice, inputs.element(lattice, args.orbit, "--orbit"))
    else:
        engine_of(lattice).count_within(limit, "the sheet", "max_nodes")
        shown = iter(lattice)
    outputs.export(args, shown, ".svg", **given(args, *MARKS, *SHEET, "max_nodes", "max_cells"))


def _orbit(lattice: DistributiveLattice[Any], first: Any) -> Iterator[Any]:
    yield (x := first)
    while (x := lattice.rowmotion(x)) != first:
        yield x


def draw(args: Namespace) -> int:
    if len(given(args, "word", "top", "bare")) > 1:
        raise DistLatticeError("choose one of --word, --top and --region")
    if (
        args.graph is not None
        and (args.bare or outputs.extension(args) == ".vax")
        and not outputs.is_picture(args)
    ):
        raise DistLatticeError("a graph alone is drawn as a picture: add -o FILE.svg")
    stored = inputs.region_or_tiling(args) if args.graph is None else inputs.plane(args)
    region = stored.region if isinstance(stored, tiling.Tiling) else stored
    options = given(args, *MARKS) | outputs.drawn_cells(args)
    if args.bare or outputs.extension(args) == ".vax":
        outputs.export(args, region, ".vax", **options)
        return 0
    try:
        lattice = inputs.lattice(args, region)
    except NotTileableError:
        if outputs.is_picture(args):  # it shows why
            outputs.export(args, region, "", **given(args, "labels", *LOOK) | outputs.drawn_cells(args))
        raise
    shown = lattice.top if args.top else lattice.bottom if stored is region else stored
    if args.word is not None:
        shown = inputs.element(lattice, args.word, "--word")
    outputs.only_for_pictures(args, *options)
    outputs.export(args, shown, ".txt", **options)
    return 0


def explore(args: Namespace) -> None:
    if args.output not in (None, "-") and outputs.extension(args) != ".html":
        raise DistLatticeError(f"the explorer is a web page: give {args.output} the extension .html")
    name = os.path.basename(args.region or args.poset or args.graph or "-")
    noun = "ideals" if args.poset else "matchings" if args.graph else "tilings"
    place = "" if args.pick is None else f"graph {args.pick} of "
    title = args.title or (None if name == "-" else f"The {noun} of {place}{name}")
    options = given(args, "style", "palette", "rotate", "max_nodes", "max_cells")
    outputs.export(args, inputs.lattice(args), ".html", title=title, **options)
