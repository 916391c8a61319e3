"""One function for each command. Each imports only what it needs."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from .. import tiling
from ..core import listing, shards
from ..core.elements import engine_of
from ..support import progress, spelling
from ..support.errors import DistLatticeError, NotDistributiveError, NotTileableError
from ..support.limits import MAX_LAID_OUT, MAX_MEMORY, MAX_NODES
from ..support.spelling import digits
from . import inputs, outputs
from .info import info
from .inputs import given

MARKS = ("heights", "sites", "flips", "title")


def count(args: Namespace) -> None:
    limit, weighted = given(args, "max_memory"), given(args, "q", "weights")
    if args.by_rank and weighted:
        raise DistLatticeError("--by-rank counts without weights, so it does not go with --q or --weights")
    for option in given(args, "poset", "lower", "upper", "by_rank", *weighted) if args.up_to_symmetry else ():
        what = "--up-to-symmetry counts all tilings of a region, without weights"
        raise DistLatticeError(f"{what}, so it does not go with --{option.replace('_', '-')}")
    if not given(args, "poset", "lower", "upper", "by_rank", "up_to_symmetry") and not weighted:
        return print(digits(tiling.count_tilings(inputs.region(args), **limit)))
    from ..core.distribution import is_exact
    from . import weights

    weights.checked(args)
    try:
        lattice = inputs.lattice(args)
    except NotTileableError:
        return print(0)
    if args.up_to_symmetry and isinstance(lattice, tiling.TilingLattice):
        return print(digits(lattice.count_up_to_symmetry(**limit)))
    if args.by_rank:
        return print(*map(digits, lattice.rank_sizes(**limit)), sep="\n")
    distribution = weights.distribution(args, lattice)
    if not is_exact(distribution):
        return print(spelling.exponential(distribution.log_partition_function(**limit)))
    above, below = distribution.partition_function(**limit).as_integer_ratio()
    return print(digits(above) + (f"/{digits(below)}" if below > 1 else ""))


def average(args: Namespace) -> None:
    from . import weights

    options = given(args, "heights", "title", "max_memory") | _drawn_cells(args)
    if args.title is not None and not _is_picture(args):
        raise DistLatticeError("--title is for a picture: add -o FILE.png")
    outputs.export(args, weights.distribution(args, inputs.lattice(args)), ".csv", **options)


def list_words(args: Namespace) -> None:
    lattice, start, total = inputs.lattice(args), None, args.limit
    if args.shard:
        (i, n), max_memory = args.shard, MAX_MEMORY if args.max_memory is None else args.max_memory
        [shard] = shards.cut(lattice, range(i - 1, i), n, max_memory)
        start, total = shards.first_word(shard), shard.count() if total is None else min(total, shard.count())
    batches = listing.batches(engine_of(lattice).system, None, start, total)
    if args.output or not sys.stdout.isatty():  # a bar would tangle with words on the terminal
        known = engine_of(lattice).quick_count() if total is None and sys.stderr.isatty() else total
        batches = progress.track(batches, "listing", known, len)
    outputs.words(args, lattice, batches)


def hasse(args: Namespace) -> None:
    lattice = inputs.lattice(args)
    options = given(args, "title", "nodes", "irreducibles", "color_edges", "max_nodes") | _drawn_cells(args)
    if args.interval:
        options["interval"] = [inputs.element(lattice, word, "--interval") for word in args.interval]
    if args.path:
        options["path"] = lattice.geodesic(*(inputs.element(lattice, word, "--path") for word in args.path))
    outputs.export(args, lattice, ".dot", **options)


def poset(args: Namespace) -> None:
    from ..birkhoff import irreducible_order

    lattice, options = inputs.lattice(args), given(args, "title", "nodes", "max_nodes") | _drawn_cells(args)
    if _is_picture(args) and isinstance(lattice, tiling.TilingLattice):
        options["tilings"] = (
            lattice.join_irreducibles() if args.family == "join" else lattice.meet_irreducibles()
        )
    limit = options.get("max_nodes", MAX_LAID_OUT if _is_picture(args) else MAX_NODES)
    outputs.export(args, irreducible_order(lattice, max_nodes=limit), ".dot", **options)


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
        for option in given(args, *MARKS):
            raise DistLatticeError(f"--{option} is for a picture: add -o FILE.svg")
        return outputs.words(args, lattice, [distribution.sample_words(args.n, args.seed, **options)])
    if args.n != 1 or args.poset is not None:
        raise DistLatticeError(f"{args.output} can hold one tiling only: write words to .txt or .npy")
    from ..export.writing import check_tiling_output

    drawing = given(args, *MARKS) | _drawn_cells(args)
    check_tiling_output(lattice.bottom, outputs.extension(args), **drawing)  # before the long work
    return outputs.export(args, distribution.sample(args.seed, **options), ".txt", **drawing)


def draw(args: Namespace) -> int:
    if len(given(args, "word", "top", "bare")) > 1:
        raise DistLatticeError("choose one of --word, --top and --region")
    stored, options = inputs.region_or_tiling(args), given(args, *MARKS) | _drawn_cells(args)
    region = stored.region if isinstance(stored, tiling.Tiling) else stored
    if args.bare or outputs.extension(args) == ".vax":
        outputs.export(args, region, ".vax", **options)
        return 0
    try:
        lattice = inputs.lattice(args, region)
    except NotTileableError:
        if _is_picture(args):  # it shows why
            outputs.export(args, region, "", **given(args, "title") | _drawn_cells(args))
        raise
    shown = lattice.top if args.top else lattice.bottom if stored is region else stored
    if args.word is not None:
        shown = inputs.element(lattice, args.word, "--word")
    if not _is_picture(args):
        for option in options:
            raise DistLatticeError(f"--{option} is for a picture: add -o FILE.svg")
    outputs.export(args, shown, ".txt", **options)
    return 0


def explore(args: Namespace) -> None:
    if args.output not in (None, "-") and outputs.extension(args) != ".html":
        raise DistLatticeError(f"the explorer is a web page: give {args.output} the extension .html")
    name = os.path.basename(args.region or args.poset or "-")
    title = args.title or (None if name == "-" else f"The {'ideals' if args.poset else 'tilings'} of {name}")
    outputs.export(args, inputs.lattice(args), ".html", title=title, **given(args, "max_nodes", "max_cells"))


def check(args: Namespace) -> int:
    from ..birkhoff import represent

    try:
        found = represent(inputs.graph(args))
    except NotDistributiveError as error:
        print(error)
        return 1
    if args.output:
        outputs.export(args, found.order, ".dot", **given(args, "max_nodes"))
    answer = f"distributive: {len(found.ideal_of):,} elements, {len(found.order):,} join-irreducibles"
    print(answer, file=sys.stderr if args.output == "-" else sys.stdout)
    return 0


def _is_picture(args: Namespace) -> bool:
    from ..export.writing import PICTURES

    return outputs.extension(args) in PICTURES


def _drawn_cells(args: Namespace) -> dict[str, Any]:
    return given(args, "max_cells") if _is_picture(args) else {}


COMMANDS: dict[str, Callable[[Namespace], int | None]] = {"list": list_words}
COMMANDS |= {
    f.__name__: f for f in (info, count, hasse, poset, verify, sample, average, draw, explore, check)
}
