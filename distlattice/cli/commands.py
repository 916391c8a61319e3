"""One function for each command. Each imports only what it needs."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from .. import tiling
from ..core import listing, shards
from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..support import progress
from ..support.errors import DistLatticeError, NotDistributiveError, NotTileableError
from ..support.jit import Array
from ..support.limits import MAX_LAID_OUT, MAX_NODES
from ..support.work import Budget
from . import inputs, outputs
from .counting import count
from .info import info
from .options import budget, flag, given

LOOK = ("title", "palette", "monochrome", "size", "line_width", "font_size", "dpi", "rotate", "math")
MARKS = ("heights", "sites", "flips", "labels", "style", *LOOK)
SHEET = ("columns", "captions")


def average(args: Namespace) -> None:
    from . import weights

    options = given(args, "heights", "labels", "max_memory", *LOOK) | _drawn_cells(args)
    _only_for_pictures(args, "labels", *LOOK)
    outputs.export(args, weights.distribution(args, inputs.lattice(args)), ".csv", **options)


def list_words(args: Namespace) -> None:
    lattice, start, total = inputs.lattice(args), None, args.limit
    if args.shard:
        i, n = args.shard
        [shard] = shards.cut(lattice, range(i - 1, i), n, Budget(budget(args).memory))
        start, total = shards.first_word(shard), shard.count() if total is None else min(total, shard.count())
    batches = listing.batches(engine_of(lattice).system, None, start, total)
    known = engine_of(lattice).quick_count() if total is None and sys.stderr.isatty() else total
    outputs.words(args, lattice, _tracked(args, batches, "listing", known))


def _tracked(args: Namespace, batches: Iterator[Array], label: str, total: int | None) -> Iterator[Array]:
    """A bar would tangle with words on the terminal."""
    return progress.track(batches, label, total, len) if args.output or not sys.stdout.isatty() else batches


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
    _only_for_pictures(args, "layout", *LOOK[1:])
    labels = {"node_labels": dict(args.node_labels)} if args.node_labels else {}
    return given(args, "nodes", "style", "max_nodes", "max_memory", *LOOK) | _drawn_cells(args) | labels


def _path(args: Namespace, lattice: DistributiveLattice[Any], x: Any, y: Any) -> Iterator[Any]:
    """It is found when it is asked for, which is after the diagram has been allowed."""
    yield from lattice.geodesic(x, y, **given(args, "max_memory"))


def poset(args: Namespace) -> None:
    import networkx as nx

    from ..birkhoff import irreducible_order

    lattice = inputs.lattice(args)
    options = _of_diagram(args)
    if _is_picture(args) and args.poset is None:
        options["tilings"] = _family(lattice, args.family)
    order = irreducible_order(
        lattice, max_nodes=options.get("max_nodes", MAX_LAID_OUT if _is_picture(args) else MAX_NODES)
    )
    if _is_picture(args) and args.poset is not None:  # an irreducible ideal is known by its greatest node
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


def verify(args: Namespace) -> int:
    from .. import birkhoff

    print(report := birkhoff.verify(inputs.lattice(args), **given(args, "max_nodes", "max_memory")))
    return 0 if report.ok else 1


def sample(args: Namespace) -> None:
    from . import weights

    lattice = inputs.lattice(args)
    distribution = weights.distribution(args, lattice)
    options = given(args, "method", "threads", "max_sweeps", "max_memory")
    if outputs.extension(args) in outputs.WORDS:
        _only_for_pictures(args, *MARKS, *SHEET)
        words = distribution.sample_words(args.n, args.seed, **options)
        batches = _tracked(args, (words[at : at + 256] for at in range(0, args.n, 256)), "writing", args.n)
        return outputs.words(args, lattice, batches)
    if args.poset is not None or (args.n != 1 and not _is_picture(args)):
        raise DistLatticeError(
            f"{args.output} can hold one tiling or matching only: write words to .txt or .npy"
        )
    from ..export.writing import check_output

    drawing, many = given(args, *MARKS, *SHEET) | _drawn_cells(args), args.n != 1 or given(args, *SHEET)
    drawing |= given(args, "max_nodes") if many else {}
    # A refusal comes before the long work.
    like = (lattice.bottom for _ in range(args.n)) if many else lattice.bottom
    check_output(like, outputs.extension(args), **outputs.for_export(drawing))
    drawn = list(engine_of(lattice).elements(distribution.sample_words(args.n, args.seed, **options)))
    return outputs.export(args, drawn if many else drawn[0], ".txt", **drawing)


def draw(args: Namespace) -> int:
    if len(given(args, "word", "top", "bare")) > 1:
        raise DistLatticeError("choose one of --word, --top and --region")
    if args.graph is not None and (args.bare or outputs.extension(args) == ".vax") and not _is_picture(args):
        raise DistLatticeError("a graph alone is drawn as a picture: add -o FILE.svg")
    stored = inputs.region_or_tiling(args) if args.graph is None else inputs.plane(args)
    region = stored.region if isinstance(stored, tiling.Tiling) else stored
    options = given(args, *MARKS) | _drawn_cells(args)
    if args.bare or outputs.extension(args) == ".vax":
        outputs.export(args, region, ".vax", **options)
        return 0
    try:
        lattice = inputs.lattice(args, region)
    except NotTileableError:
        if _is_picture(args):  # it shows why
            outputs.export(args, region, "", **given(args, "labels", *LOOK) | _drawn_cells(args))
        raise
    shown = lattice.top if args.top else lattice.bottom if stored is region else stored
    if args.word is not None:
        shown = inputs.element(lattice, args.word, "--word")
    _only_for_pictures(args, *options)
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


def check(args: Namespace) -> int:
    from ..birkhoff import represent

    limit = given(args, "max_nodes", "max_memory")
    try:
        graph = inputs.graph(args) if args.graph is None else inputs.lattice(args).hasse_diagram(**limit)
        found = represent(graph, **given(args, "max_memory"))
    except NotDistributiveError as error:
        print(error)
        return 1
    if args.output:
        outputs.export(args, found.order, ".dot", **limit)
    answer = f"distributive: {len(found.ideal_of):,} elements, {len(found.order):,} join-irreducibles"
    print(answer, file=sys.stderr if args.output == "-" else sys.stdout)
    return 0


def _is_picture(args: Namespace) -> bool:
    from ..export.writing import PICTURES

    return outputs.extension(args) in PICTURES


def _only_for_pictures(args: Namespace, *options: str) -> None:
    for option in () if not given(args, *options) or _is_picture(args) else given(args, *options):
        raise DistLatticeError(f"{flag(option)} is for a picture: add -o FILE.svg")


def _drawn_cells(args: Namespace) -> dict[str, Any]:
    return given(args, "max_cells") if _is_picture(args) else {}


COMMANDS: dict[str, Callable[[Namespace], int | None]] = {"list": list_words}
COMMANDS |= {
    f.__name__: f for f in (info, count, hasse, poset, verify, sample, average, draw, sheet, explore, check)
}
