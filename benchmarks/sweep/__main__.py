"""Time every public call and command on irregular inputs of two sizes, and print the worst rows.

Run `python benchmarks/sweep`, on Linux. Its status is 1 if a row crashes. See benchmarks/sweep.md.
"""

import argparse
import csv
import gc
import multiprocessing
import os
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from typing import Any

from calls import Call
from measuring import CRASHED, OVER, failure, measure, prepared
from plan import ELEMENTS, Case, planned, sites_for
from report import Row, report
from subjects import WHOLE, Subject

from distlattice.support import jit

WARM_UP_ELEMENTS = 12


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python benchmarks/sweep", description=__doc__)
    add = parser.add_argument
    add("texts", nargs="*", metavar="TEXT", help="keep the rows whose call or input contains every text")
    add("--seed", type=int, default=1, help="of the inputs (default: %(default)s)")
    add("--sites", type=int, default=100, help="the usual size (default: %(default)s)")
    add("--elements", type=int, default=100, help="the same, for calls that list (default: %(default)s)")
    add("--cap", type=float, default=3, help="the CPU seconds of a row (default: %(default)s)")
    add("--jobs", type=int, default=1, help="the cores to use (default: %(default)s)")
    add("--top", type=int, default=15, help="the rows of a table (default: %(default)s)")
    add("--all", default=os.devnull, metavar="FILE", help="save every row as CSV")
    return parser


def warm_up(plan: dict[Case, list[Call]], seed: int) -> None:
    """Run each call on a tiny input of each kind, so that the rows inherit its modules and kernels."""
    jit.SHARED = jit.OWN = 0  # no kernel runs in Python
    seen = set()
    for case, calls in plan.items():
        texts = [call.text for call in calls if (call.text, case.family.kind) not in seen]
        seen.update((text, case.family.kind) for text in texts)
        if not texts:
            continue
        with tempfile.TemporaryDirectory() as folder, suppress(Exception):  # the rows report all errors
            size = sites_for(case.family, WARM_UP_ELEMENTS, seed)
            subject = Subject(case.family, WHOLE, size, seed, Path(folder))
            for text in texts:
                with suppress(Exception, SystemExit):
                    prepared(text, subject)()
    gc.collect()
    gc.freeze()  # else each row's collector would walk, and so copy, all these objects


def sweep_size(case: Case, texts: list[str], step: str, args: argparse.Namespace) -> list[Row]:
    """Measure the calls on one case at one size."""
    family = case.family
    factor = 10 if step == "large" else 1
    labels = case.name, family.kind, family.group, case.view, case.scale, step
    is_small = case.scale == ELEMENTS
    with tempfile.TemporaryDirectory() as folder:
        try:
            sites = sites_for(family, factor * args.elements, args.seed) if is_small else factor * args.sites
            subject = Subject(family, case.view, sites, args.seed, Path(folder))
            size = subject.scratch.count() if is_small else len(subject.whole.sites)
        except Exception as error:
            return [Row("making the input", *labels, 0, *failure(error)._replace(status=CRASHED))]
        return [Row(text, *labels, size, *measure(text, subject, args.cap)) for text in texts]


def sweep_case(place: int, args: argparse.Namespace) -> list[Row]:
    """Measure the case at this place in the plan. A call that passes the cap is spared the large size."""
    case, calls = list(planned(args.texts).items())[place]
    usual = sweep_size(case, [call.text for call in calls], "usual", args)
    over = {row.call for row in usual if row.status == OVER}
    return usual + sweep_size(case, [call.text for call in calls if call.text not in over], "large", args)


def take_a_core(cores: Any) -> None:
    os.sched_setaffinity(0, [cores.get()])


def sweep(count: int, args: argparse.Namespace) -> list[Row]:
    """Measure so many cases, in workers that have a core each, and save the rows of each as it ends."""
    context = multiprocessing.get_context("fork")
    available = sorted(os.sched_getaffinity(0))
    cores = context.SimpleQueue()
    for job in range(args.jobs):
        cores.put(available[job % len(available)])
    rows: list[Row] = []
    pool = ProcessPoolExecutor(args.jobs, context, take_a_core, (cores,))
    try:
        futures = [pool.submit(sweep_case, place, args) for place in range(count)]
        with open(args.all, "w", newline="", buffering=1) as file:
            writer = csv.writer(file)
            writer.writerow(Row._fields)
            for done, future in enumerate(as_completed(futures), 1):
                found = future.result()
                writer.writerows(found)
                rows += found
                print(f"{done} of {count}: {found[0].input}", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return rows


def main() -> int:
    args = parser().parse_intermixed_args()
    plan = planned(args.texts)
    if not plan:
        parser().error("no row contains all these texts")
    start = time.monotonic()
    warm_up(plan, args.seed)
    rows = sweep(len(plan), args)
    cpu = sum(os.times()[:4]) / 60
    wall = (time.monotonic() - start) / 60
    print(f"Seed {args.seed}, from {args.sites} sites and {args.elements} elements.", end=" ")
    print(f"It took {wall:.1f} minutes, and {cpu:.1f} of CPU time.")
    print(*report(rows, args.top), sep="\n")
    return int(any(row.status == CRASHED for row in rows))


if __name__ == "__main__":
    sys.exit(main())
