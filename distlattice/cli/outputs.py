"""Words and pictures, to standard output or to a file that is written whole or not at all."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain, islice
from typing import Any, BinaryIO

from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..core.listing.batches import BATCH_BYTES
from ..export.names import as_json
from ..support import files, progress, spelling
from ..support.errors import DistLatticeError, FormatError
from ..support.jit import Array
from .options import given, refuse

WORDS = ("", ".txt", ".npy", ".jsonl")


def check_target(args: Namespace) -> None:
    """Refuse, before any work, an output that would destroy an input or a read-only file."""
    target = getattr(args, "output", None)
    if target in (None, "-"):
        return
    if not target:
        raise DistLatticeError("-o has an empty name")
    inputs = {"input": args.reader.name, "file of weights": getattr(args, "weights", None)}
    for role, name in inputs.items():
        if name and os.path.isfile(target) and files.is_same_file(target, 0 if name == "-" else name):
            raise DistLatticeError(
                f"{target} is the {role}, which the output would replace: give -o another name"
            )
    if not extension(args) and files.stream_behind(target) == files.STANDARD_OUTPUT:
        args.output = "-"
    else:
        files.check_writable(target)


def extension(args: Namespace) -> str:
    return os.path.splitext(args.output or "")[1].lower()


def takes_default_format(args: Namespace) -> bool:
    """Say whether the output is a stream that has no extension to name a format."""
    return args.output in (None, "-") or (not extension(args) and files.is_stream(args.output))


def is_picture(args: Namespace) -> bool:
    from ..export.writing import PICTURES

    return extension(args) in PICTURES


def is_bare(args: Namespace) -> bool:
    """Say whether ``draw`` is to show the region or the graph alone."""
    return bool(args.bare) or extension(args) == ".vax"


def only_for_pictures(args: Namespace, *options: str) -> None:
    if given(args, *options) and not is_picture(args):
        refuse(args, options, "is for a picture: add -o FILE.svg")


def drawn_cells(args: Namespace) -> dict[str, Any]:
    return given(args, "max_cells") if is_picture(args) else {}


def opened(args: Namespace) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdout.buffer) if args.output in (None, "-") else files.writing(args.output)


def export(args: Namespace, obj: Any, default: str, **options: Any) -> None:
    """Write ``obj`` as the output's extension says, or to a stream as ``default`` does."""
    from ..export.writing import render

    with progress.waiting(f"making {'the output' if args.output in (None, '-') else args.output}"):
        data = render(obj, default if takes_default_format(args) else extension(args), **for_export(options))
    with opened(args) as file:
        file.write(data)


def for_export(options: dict[str, Any]) -> dict[str, Any]:
    """Turn the flag ``--style`` into the option ``bonds=``."""
    bonds = {"bonds": options["style"] == "bonds"} if "style" in options else {}
    return {name: value for name, value in options.items() if name != "style"} | bonds


def captions(args: Namespace, lattice: DistributiveLattice[Any]) -> dict[str, Any]:
    """Give the option that writes a sublattice's own words on a sheet. An element knows only the whole's."""
    from ..export.sheets import SHORT_CAPTION

    engine = engine_of(lattice)
    if not engine.conditions or args.captions not in (None, "words") or given(args, "irreducibles"):
        return {}
    if args.captions is None and engine.system.size > SHORT_CAPTION:
        return {"captions": "none"}
    return {"captions": lambda x: spelling.spell(lattice.word(x), engine.system.largest)}


def words(args: Namespace, lattice: DistributiveLattice[Any], batches: Iterable[Array]) -> None:
    engine = engine_of(lattice)
    if extension(args) not in WORDS:
        raise FormatError(
            f"the extension {extension(args)!r} is unknown for words: use {', '.join(WORDS[1:])}"
        )
    if args.elements and extension(args) == ".npy":
        raise DistLatticeError("an .npy file holds words, so it does not go with --elements")
    rows = BATCH_BYTES // (engine.system.size + 1) + 1  # as text, a batch is many times as large
    parts = (batch[at : at + rows] for batch in batches for at in range(0, len(batch), rows))
    with opened(args) as file:
        if extension(args) == ".npy":
            files.write_npy(file, parts, engine.system.size, engine.system.dtype)
        elif args.elements or extension(args) == ".jsonl":
            for x in chain.from_iterable(map(engine.elements, parts)):
                file.writelines(_json_line(iter(engine.listed(x))))
        else:
            for part in parts:
                file.write(spelling.lines(part, engine.system.largest).data)


def _json_line(members: Iterator[Any]) -> Iterator[bytes]:
    """Write one JSON list in pieces, since a large tiling's is long."""
    before = "["
    while some := list(islice(members, 2**14)):
        yield (before + as_json(some)[1:-1]).encode()
        before = ","
    yield b"[]\n" if before == "[" else b"]\n"
