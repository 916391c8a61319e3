"""Writing a file whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from .jit import Array
from .stopping import unwinding

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Open a temporary file for writing, which replaces ``path`` if the block ends without an error.

    A device or a pipe is written directly.
    """
    if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
        with open(path, "wb") as file:
            yield file
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    with unwinding():
        try:
            with open(draft, "xb") as file:
                yield file
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        except OSError as error:
            if error.filename == str(draft):
                error.filename = os.fspath(path)
            raise
        finally:
            if os.path.lexists(draft):
                draft.unlink()


def write_npy(file: BinaryIO, batches: Iterable[Array], width: int, dtype: np.dtype[Any]) -> None:
    """Stream rows to an .npy file. numpy pads the header so that the number of rows can be put in last."""

    def header(rows: int) -> None:
        fields = {"descr": dtype.str, "fortran_order": False, "shape": (rows, width)}
        np.lib.format.write_array_header_1_0(file, fields)

    header(rows := 0)
    for batch in batches:
        file.write(np.ascontiguousarray(batch).ravel().data)
        rows += len(batch)
    file.seek(0)
    header(rows)
