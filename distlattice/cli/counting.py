"""The ``count`` command."""

import sys
from argparse import Namespace
from fractions import Fraction
from itertools import chain, islice
from typing import Any, cast

from ..core.elements import engine_of
from ..core.estimate import Estimate, exactly
from ..formats.source import of_file
from ..support import spelling
from ..support.errors import DistLatticeError, FormatError, NotPlaneBipartiteError, NotTileableError
from ..support.progress import cleared
from ..support.spelling import digits
from . import options
from .arguments import flag
from .inputs import UnmetError
from .options import BUDGET, NARROWING, given, numbered, refuse

NOT_PLAIN = (*NARROWING, "by_rank", "q", "weights")
SAMPLING = ("seed", "rng", "threads", "max_sweeps")


def count(args: Namespace) -> int:
    if args.by_rank and given(args, "q", "weights"):
        raise DistLatticeError("--by-rank counts without weights, so it does not go with --q or --weights")
    if args.clar:
        refuse(args, ["by_rank", "q", "weights", "up_to_symmetry"], "does not go with --clar")
    if args.estimate is None:
        refuse(args, SAMPLING, "goes with --estimate")
    else:
        refuse(args, ["by_rank", "clar", "up_to_symmetry"], "does not go with --estimate")
        _error(args)
    reader, others = args.reader, list(map(flag, given(args, *NOT_PLAIN)))
    if args.up_to_symmetry and (clashes := others if reader.symmetric else [reader.kind.name]):
        what = "--up-to-symmetry counts all tilings of a region, without weights"
        raise DistLatticeError(f"{what}, so it does not go with {clashes[0]}")
    if others:
        from . import weights

        weights.checked(args)
    each = reader.each() if args.pick is None else iter([reader.read()])
    first, failed = list(islice(each, 1)), False

    def fails_alone(source: Any) -> bool:
        return isinstance(source, FormatError) or reader.line(source) is not None

    if args.by_rank or args.clar or any(map(fails_alone, first)):
        first += islice(each, 1)  # only then does it matter whether there are several, and is worth a wait
    for number, source in enumerate(chain(first, each), 1):
        if len(first) > 1 and fails_alone(source):
            failed |= not _print_or_report(args, source)
            continue
        if isinstance(source, FormatError):
            raise source
        with numbered(number if number > 1 else None):  # of several graphs, each keeps to one line
            print(*_numbers(args, source), sep=" " if len(first) > 1 else "\n", flush=True)
    return 2 if failed else 0


def _print_or_report(args: Namespace, source: Any) -> bool:
    """Print the line of one molecule among several, and say whether it has an answer.

    If it has none, its line stays empty, so that the later answers keep their places.
    """
    problem = source
    if not isinstance(source, FormatError):
        try:
            print(*_numbers(args, source), flush=True)
            return True
        except DistLatticeError as error:
            problem = of_file(f"line {args.reader.line(source)}: {error}", options.source(args.reader.name))
    with cleared():
        print(flush=True)
        print(f"distlattice: {problem}", file=sys.stderr)
    return False


def _numbers(args: Namespace, source: Any) -> list[str]:
    """Give the lines of the answer for one region, graph or order."""
    try:
        return _of_source(args, source) if args.estimate is None else [str(_estimate(args, source))]
    except UnmetError as error:
        print(f"distlattice: {error}", file=sys.stderr)
        return ["0" if args.estimate is None else str(exactly(0))]


def _error(args: Namespace) -> dict[str, Any]:
    """Read the ERROR of --estimate, such as 0.02 or 2%, as a keyword. Without one, give none."""
    if args.estimate is True:
        return {}
    from .weights import positive

    text = args.estimate.strip()
    error = positive(text.removesuffix("%").rstrip(), "the ERROR of --estimate")
    if text.endswith("%"):
        return {"error": Fraction(error) / 100}
    if error >= 1:
        raise DistLatticeError(f"the ERROR of --estimate is a share under 1, or a percentage such as {text}%")
    return {"error": error}


def _estimate(args: Namespace, source: Any) -> Estimate:
    from . import weights

    try:
        lattice = args.reader.lattice(source)
    except NotTileableError:
        return exactly(0)
    except NotPlaneBipartiteError:
        if given(args, *NOT_PLAIN):
            raise
        return exactly(args.reader.count(source))  # a graph with odd cycles has a count, but no lattice
    settings = _error(args) | given(args, *SAMPLING, *BUDGET)
    return weights.distribution(args, lattice).estimate_partition_function(**settings)


def _of_source(args: Namespace, source: Any) -> list[str]:
    limits = given(args, *BUDGET)
    if args.clar:
        return list(map(digits, args.reader.clar_covers(source))) or ["0"]
    if not given(args, "up_to_symmetry", *NOT_PLAIN):
        return [digits(args.reader.count(source))]
    from ..core.distribution import is_exact
    from . import weights

    try:
        lattice = args.reader.lattice(source)
    except NotTileableError:
        return ["0"]
    if args.up_to_symmetry:
        return [digits(lattice.count_up_to_symmetry(**limits))]
    if args.by_rank:
        engine = engine_of(lattice)
        return list(map(digits, engine.grade_sizes(engine.grading, options.budget(args))))
    distribution = weights.distribution(args, lattice)
    if not is_exact(distribution):
        return [spelling.exponential(distribution.log_partition_function(**given(args, "max_memory")))]
    return [spelling.ratio(cast(int | Fraction, distribution.partition_function(**limits)))]
