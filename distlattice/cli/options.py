"""Which options the user set, and what the readers of all kinds make of them."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import chain, islice
from typing import Any

from ..export.style import OPTIONS
from ..formats.options import Options
from ..support.errors import DistLatticeError
from ..support.limits import MAX_MEMORY, MAX_NODES, MAX_SECONDS
from ..support.progress import waiting
from ..support.work import Budget
from .arguments import DRAWING, OF_ELEMENTS, OF_SHEETS, flag

READING = ("format", "encoding", "grid", "cells", "separator", "tab_width", "margin", "skip_lines")
BUDGET = ("max_memory", "max_seconds")
NARROWING = ("having", "lacking", "lower", "upper")
LOOK = tuple(OPTIONS)
MARKS = (*OF_ELEMENTS, "labels", "style", *LOOK)
SHEET = tuple(OF_SHEETS)
OF_REGIONS = ("grid", "cells", "separator", "tab_width", "margin")


def given(args: Namespace, *names: str) -> dict[str, Any]:
    """Give the values of those of these options that the user set."""
    values = {name: getattr(args, name, None) for name in names}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def budget(args: Namespace) -> Budget:
    return Budget.of(**{"max_memory": MAX_MEMORY, "max_seconds": MAX_SECONDS} | given(args, *BUDGET))


def refuse(args: Namespace, names: Iterable[str], reason: str) -> None:
    """Raise an error if the user set one of these options. Its flag and the ``reason`` make the message."""
    if chosen := list(given(args, *names)):
        raise DistLatticeError(f"{flag(chosen[0])} {reason}")


def graph_reading(args: Namespace) -> Options:
    """Give the options for the reader of a graph file. Those of a region are refused."""
    refuse(args, OF_REGIONS, "is for a region, not for a graph")
    max_nodes = max(args.max_nodes or 0, MAX_NODES)  # a limit meant for a diagram does not lower this one
    chosen = given(args, "format", "encoding", "skip_lines", "names", "max_bytes")
    return Options(max_nodes=max_nodes, **chosen)


def shape_cells(args: Namespace, default: int) -> int:
    """Give the most cells that a shape may have. A limit meant for a picture does not lower the default."""
    if args.max_cells is None or args.command in (*DRAWING, "explore"):
        return max(args.max_cells or 0, default)
    return int(args.max_cells)


def reading(name: str) -> AbstractContextManager[None]:
    """Show a clock while a file is read, unless the user may be typing."""
    return nullcontext() if name == "-" else waiting(f"reading {name}")


def begun(name: str, graphs: Iterator[Any]) -> Iterator[Any]:
    """Read the first graph of a file now, under the clock, and the others as they are asked for."""
    with reading(name):
        first = list(islice(graphs, 1))
    return chain(first, graphs)


@contextmanager
def numbered(number: int | None) -> Iterator[None]:
    """Let an error say which graph of a file it is about."""
    try:
        yield
    except DistLatticeError as error:
        if number is not None:
            error.args = (f"graph {number:,}: {error}",)
        raise


def source(name: str) -> Any:
    return sys.stdin.buffer if name == "-" else name
