"""One function for each command. Each imports only what it needs."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial

from ..core import shards
from ..core.elements import engine_of
from ..core.listing.batches import batches
from ..support import progress
from ..support.errors import DistLatticeError, NotDistributiveError
from ..support.jit import Array
from ..support.work import Budget
from . import outputs
from .counting import count
from .figures import draw, explore, hasse, poset, sheet
from .info import info
from .options import LOOK, MARKS, SHEET, budget, given


def average(args: Namespace) -> None:
    from . import weights

    options = given(args, "heights", "labels", "max_memory", *LOOK) | outputs.drawn_cells(args)
    outputs.only_for_pictures(args, "labels", *LOOK)
    outputs.export(args, weights.distribution(args, args.reader.lattice()), ".csv", **options)


def list_words(args: Namespace) -> None:
    lattice, start, total = args.reader.lattice(), None, args.limit
    if args.shard:
        i, n = args.shard
        [shard] = shards.cut(lattice, range(i - 1, i), n, Budget(budget(args).memory))
        start, total = shards.first_word(shard), shard.count() if total is None else min(total, shard.count())
    words = batches(engine_of(lattice).system, None, start, total)
    known = engine_of(lattice).quick_count() if total is None and sys.stderr.isatty() else total
    outputs.words(args, lattice, _tracked(args, words, "listing", known))


def _tracked(args: Namespace, batches: Iterator[Array], label: str, total: int | None) -> Iterator[Array]:
    """Show a bar, unless it would tangle with the words on a terminal."""
    return progress.track(batches, label, total, len) if args.output or not sys.stdout.isatty() else batches


def verify(args: Namespace) -> int:
    from .. import birkhoff

    print(report := birkhoff.verify(args.reader.lattice(), **given(args, "max_nodes", "max_memory")))
    return 0 if report.ok else 1


def sample(args: Namespace) -> None:
    from . import weights

    lattice = args.reader.lattice()
    options = given(args, "rng", "method", "threads", "max_sweeps", "max_memory")
    sampled = partial(weights.distribution(args, lattice).sample_words, args.n, args.seed, **options)
    if outputs.extension(args) in outputs.WORDS:
        outputs.only_for_pictures(args, *MARKS, *SHEET)
        words = sampled()
        pieces = _tracked(args, (words[at : at + 256] for at in range(0, args.n, 256)), "writing", args.n)
        return outputs.words(args, lattice, pieces)
    if args.n != 1 and not outputs.is_picture(args):
        raise DistLatticeError(
            f"{args.output} can hold one tiling or matching only: write words to .txt or .npy"
        )
    from ..export.views import drawable
    from ..export.writing import check_output

    engine, many = engine_of(lattice), args.n != 1 or given(args, *SHEET)
    drawing = given(args, *MARKS, *SHEET, *["max_nodes"] if many else []) | outputs.drawn_cells(args)
    drawing |= outputs.captions(args, lattice) if many else {}
    like = drawable(engine, lattice.bottom)  # it stands in for the samples, so a refusal precedes the work
    stand_in = (like for _ in range(args.n)) if many else like
    check_output(stand_in, outputs.extension(args), **outputs.for_export(drawing))
    drawn = [drawable(engine, x) for x in engine.elements(sampled())]
    return outputs.export(args, drawn if many else drawn[0], ".txt", **drawing)


def check(args: Namespace) -> int:
    from ..birkhoff import represent

    limit = given(args, "max_nodes", "max_memory")
    try:
        found = represent(args.reader.diagram(**limit), **given(args, "max_memory"))
    except NotDistributiveError as error:
        print(error)
        return 1
    if args.output:
        outputs.export(args, found.order, ".dot", **limit)
    answer = f"distributive: {len(found.ideal_of):,} elements, {len(found.order):,} join-irreducibles"
    print(answer, file=sys.stderr if args.output == "-" else sys.stdout)
    return 0


COMMANDS: dict[str, Callable[[Namespace], int | None]] = {"list": list_words}
COMMANDS |= {
    f.__name__: f for f in (info, count, hasse, poset, verify, sample, average, draw, sheet, explore, check)
}
