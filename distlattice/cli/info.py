"""The ``info`` command: facts about a region and its lattice, as text or as JSON."""

import json
from argparse import Namespace
from typing import Any

from ..core.elements import engine_of
from ..support.errors import LimitError, NotTileableError
from ..support.limits import QUICK_MEMORY
from ..support.spelling import digits, spell
from ..tiling.region import domain_of
from . import inputs

UNCOUNTED = "the count is long work: run `distlattice count`, or set --max-memory"
QUICK_FACTORS, QUICK_DIMENSION = 2_000_000, 100_000  # sites and constraints, for about a second of each


def info(args: Namespace) -> None:
    facts = _facts(args)
    if args.json:  # by hand, because json.dumps refuses a count of more than 4,300 digits
        values = (digits(value) if type(value) is int else json.dumps(value) for value in facts.values())
        print("{" + ", ".join(f'"{key}": {value}' for key, value in zip(facts, values)) + "}")
        return
    for key, value in facts.items():
        text = digits(value) if type(value) is int else "not counted" if value is None else str(value)
        if key in ("bottom", "top", "nodes") and len(text) > 100:
            text = text[:60] + "... (--json has it all)"
        if key != "witness" and (key, value) != ("walls", 0):
            print(f"{key + ':':<8} {text}")


def _facts(args: Namespace) -> dict[str, Any]:
    facts: dict[str, Any] = {}
    region = None if args.poset is not None else inputs.region(args)
    if region:
        board = domain_of(region).board
        facts = {"grid": region.grid, "cells": board.size, "walls": int(board.walled.sum())}
    try:
        lattice = inputs.lattice(args, region)
    except NotTileableError as error:
        return facts | {"tilings": 0, "reason": str(error), "witness": sorted(error.witness)}
    system, noun = engine_of(lattice).system, "tilings" if region else "ideals"
    try:
        facts[noun] = lattice.count(max_memory=QUICK_MEMORY if args.max_memory is None else args.max_memory)
    except LimitError:
        facts |= {noun: None, "reason": UNCOUNTED}
    bottom, top = (spell(word.tolist(), system.largest) for word in (system.low, system.high))
    facts |= {"sites": system.size, "height": lattice.height, "bottom": bottom, "top": top}
    facts |= {} if region else {"nodes": lattice.sites}
    if (size := system.size + len(system.rules.u)) <= QUICK_FACTORS:
        facts["factors"] = len(system.groups())
    if size <= QUICK_DIMENSION:
        facts["dimension"] = lattice.dimension()
    return facts
