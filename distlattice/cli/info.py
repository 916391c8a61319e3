"""The ``info`` command: facts about the input and its lattice, as text or as JSON."""

import json
from argparse import Namespace
from typing import Any

from ..core.elements import engine_of
from ..export.names import as_list
from ..support.errors import LimitError, NotTileableError
from ..support.spelling import digits, spell
from ..support.work import QUICK
from .options import BUDGET, budget, given

UNCOUNTED = "the count is long work: run `distlattice count`, or set --max-memory or --max-seconds"
COUNTING = QUICK._replace(seconds=4)
MOST_SKIPPED = 10
QUICK_FACTORS, QUICK_DIMENSION = 2_000_000, 100_000  # sites and constraints, for about a second of each


def info(args: Namespace) -> None:
    facts = _facts(args)
    if args.reader.account.format:
        facts = {"format": args.reader.account.format, "skipped": args.reader.account.skipped} | facts
    if args.json:
        print("{" + ", ".join(f'"{key}": {_json(value)}' for key, value in facts.items()) + "}")
        return
    for key, value in facts.items():
        text = digits(value) if type(value) is int else "not counted" if value is None else str(value)
        if key in ("bottom", "top", "nodes", "movable", "cut_edges") and len(text) > 100:
            text = text[:60] + "... (--json has it all)"
        if key == "skipped":
            more = [f"and {len(value) - MOST_SKIPPED:,} more (--json has all)"] * (len(value) > MOST_SKIPPED)
            text = ("\n" + " " * 9).join(value[:MOST_SKIPPED] + more)
        if key != "witness" and (key, value) not in (("walls", 0), ("skipped", [])):
            print(f"{key + ':':<8} {text}")


def _json(value: Any) -> str:
    """Write a value as JSON. ``json.dumps`` would refuse a count of more than 4,300 digits."""
    return digits(value) if type(value) is int else json.dumps(value, default=as_list)


def _facts(args: Namespace) -> dict[str, Any]:
    reader, noun = args.reader, args.reader.noun
    facts: dict[str, Any] = reader.facts(source := reader.read())
    try:
        lattice = reader.lattice(source)
    except NotTileableError as error:
        return facts | {noun: 0, "reason": str(error), "witness": reader.witness(source, error)}
    system = engine_of(lattice).system
    try:
        facts[noun] = engine_of(lattice).count(budget(args) if given(args, *BUDGET) else COUNTING)
    except LimitError:
        facts |= {noun: None, "reason": UNCOUNTED}
    bottom, top = (spell(word.tolist(), system.largest) for word in (system.low, system.high))
    facts |= {"sites": system.size, "height": lattice.height, "bottom": bottom, "top": top}
    facts |= reader.site_facts(lattice)
    if (size := system.size + len(system.rules.u)) <= QUICK_FACTORS:
        facts["factors"] = len(system.groups())
    if size <= QUICK_DIMENSION:
        facts["dimension"] = lattice.dimension()
    return facts
