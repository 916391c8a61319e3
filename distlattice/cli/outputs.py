"""Words and pictures, to standard output or to a file that is written whole or not at all."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import Any, BinaryIO

from ..core.lattice import DistributiveLattice
from ..support import files, spelling
from ..support.errors import DistLatticeError, FormatError
from ..support.jit import Array
from ..tiling import TilingLattice

WORDS = ("", ".txt", ".npy", ".jsonl")


def extension(args: Namespace) -> str:
    return os.path.splitext(args.output or "")[1].lower()


def opened(args: Namespace) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdout.buffer) if args.output in (None, "-") else files.replacing(args.output)


def export(args: Namespace, obj: Any, default: str, **options: Any) -> None:
    """Write ``obj`` as the output's extension says, or to standard output as ``default`` does."""
    from ..export.writing import render

    data = render(obj, default if args.output in (None, "-") else extension(args), **options)
    with opened(args) as file:
        file.write(data)


def words(args: Namespace, lattice: DistributiveLattice[Any], batches: Iterable[Array]) -> None:
    if extension(args) not in WORDS:
        raise FormatError(
            f"the extension {extension(args)!r} is unknown for words: use {', '.join(WORDS[1:])}"
        )
    if args.elements and extension(args) == ".npy":
        raise DistLatticeError("an .npy file holds words, so it does not go with --elements")
    with opened(args) as file:
        if extension(args) == ".npy":
            files.write_npy(file, batches, lattice._system.size, lattice._system.dtype)
        elif args.elements or extension(args) == ".jsonl":
            for batch in batches:
                file.write("".join(f"{_members(lattice, x)}\n" for x in lattice._elements(batch)).encode())
        else:
            for batch in batches:
                file.write(spelling.lines(batch, lattice._system.largest).data)


def _members(lattice: DistributiveLattice[Any], x: Any) -> str:
    members = (
        sorted(x.tiles)
        if isinstance(lattice, TilingLattice)
        else [site for site in lattice.sites if site in x]
    )
    return json.dumps(members, separators=(",", ":"))
