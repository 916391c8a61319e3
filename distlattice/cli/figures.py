"""The commands that draw: diagrams, sheets, single pictures and the explorer."""

import os
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from ..core.elements import engine_of
from ..core.hasse import count_within
from ..core.lattice import DistributiveLattice
from ..support.errors import DistLatticeError, NotTileableError
from ..support.limits import MAX_LAID_OUT, MAX_NODES, check_count
from . import inputs, outputs
from .arguments import PAGE_LOOK
from .options import LOOK, MARKS, SHEET, given


def hasse(args: Namespace) -> None:
    lattice = args.reader.lattice()
    options = _of_diagram(args) | given(args, "irreducibles", "color_edges", "edge_labels")
    if args.interval:
        options["interval"] = [inputs.element(lattice, word, "--interval") for word in args.interval]
    if args.path:
        options["path"] = _path(args, lattice)
    outputs.export(args, lattice, ".dot", **options)


def _of_diagram(args: Namespace) -> dict[str, Any]:
    outputs.only_for_pictures(args, "layout", *LOOK[1:])
    options = given(args, "nodes", "layout", "style", "max_nodes", "max_memory", *LOOK)
    options |= outputs.drawn_cells(args)
    return options | ({"node_labels": dict(args.node_labels)} if args.node_labels else {})


def _path(args: Namespace, lattice: DistributiveLattice[Any]) -> Iterator[Any]:
    """Give the path of ``--path``. It is found only when it is read, after the diagram has been allowed."""
    x, y = (inputs.element(lattice, word, "--path") for word in args.path)
    yield from lattice.geodesic(x, y, **given(args, "max_memory"))


def poset(args: Namespace) -> None:
    import networkx as nx

    from ..birkhoff import irreducible_order
    from ..export.views import view_of

    lattice, options, picture = args.reader.lattice(), _of_diagram(args), outputs.is_picture(args)
    limit = options.get("max_nodes", MAX_LAID_OUT if picture else MAX_NODES)
    order = irreducible_order(lattice, max_nodes=limit)
    if picture and view_of(engine_of(lattice)).pictured:
        options["tilings"] = _family(lattice, args.family)
    elif picture and engine_of(lattice).system.largest == 1:  # each site has one irreducible, and so names it
        order = nx.relabel_nodes(order, lambda key: key[0])
    outputs.export(args, order, ".dot", **options)


def _family(lattice: DistributiveLattice[Any], name: str) -> Mapping[Any, Any]:
    return lattice.join_irreducibles() if name == "join" else lattice.meet_irreducibles()


def sheet(args: Namespace) -> None:
    from ..export.views import drawable, drawn_by

    if len(given(args, "irreducibles", "path", "orbit")) > 1:
        raise DistLatticeError("choose one of --irreducibles, --path and --orbit")
    lattice, limit = args.reader.lattice(), MAX_LAID_OUT if args.max_nodes is None else args.max_nodes
    shown: Iterable[Any]
    show = partial(drawable, engine_of(lattice))
    if args.irreducibles:
        check_count(lattice.height, limit, "max_nodes", f"the sheet has {lattice.height:,} pictures")
        family = _family(lattice, args.irreducibles)
        shown = family if drawn_by(lattice.bottom) else {key: show(x) for key, x in family.items()}
    elif args.path:
        shown = map(show, _path(args, lattice))
    elif args.orbit is not None:
        shown = map(show, _orbit(lattice, inputs.element(lattice, args.orbit, "--orbit")))
    else:
        count_within(engine_of(lattice), limit, "the sheet")
        shown = map(show, lattice)
    options = given(args, *MARKS, *SHEET, "max_nodes", "max_cells") | outputs.captions(args, lattice)
    outputs.export(args, shown, ".svg", **options)


def _orbit(lattice: DistributiveLattice[Any], first: Any) -> Iterator[Any]:
    yield (x := first)
    while (x := lattice.rowmotion(x)) != first:
        yield x


def draw(args: Namespace) -> None:
    from ..export.views import drawable

    if len(given(args, "word", "top", "bare", "clar")) > 1:
        raise DistLatticeError(f"choose one of --word, --top{', --clar' * args.clar} and --region")
    source, stored = args.reader.stored()
    options = given(args, *MARKS) | outputs.drawn_cells(args)
    if outputs.is_bare(args):
        return outputs.export(args, source, ".vax", **options)
    try:
        lattice = args.reader.lattice(source)
    except NotTileableError:
        if outputs.is_picture(args):  # it shows why
            outputs.export(args, source, "", **given(args, "labels", *LOOK) | outputs.drawn_cells(args))
        raise
    shown = lattice.top if args.top else lattice.bottom if stored is None else stored
    if args.word is not None:
        shown = inputs.element(lattice, args.word, "--word")
    outputs.only_for_pictures(args, *options, "clar")
    if args.clar:
        from ..chemistry import clar_structure

        shown, options["sextets"] = clar_structure(lattice)
    return outputs.export(args, drawable(engine_of(lattice), shown), ".txt", **options)


def explore(args: Namespace) -> None:
    from ..export.views import view_of

    if not outputs.takes_default_format(args) and outputs.extension(args) != ".html":
        raise DistLatticeError(f"the explorer is a web page: give {args.output} the extension .html")
    name, lattice = args.reader.name or "-", args.reader.lattice()
    name = os.path.basename(name) if os.path.lexists(name) else name  # a SMILES can have a slash
    place = "" if args.pick is None else f"graph {args.pick} of "
    title = args.title or (
        None if name == "-" else f"The {view_of(engine_of(lattice)).nouns} of {place}{name}"
    )
    options = given(args, *PAGE_LOOK, "style", "max_nodes", "max_cells") | {"title": title}
    outputs.export(args, lattice, ".html", **options)
