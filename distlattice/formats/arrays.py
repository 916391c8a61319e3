"""A two-dimensional array of numbers, from an .npy file, from nested lists or from a table."""

import math
from collections.abc import Callable
from io import BytesIO
from typing import Any

import numpy as np

from ..support.errors import FormatError, brief, over_limit
from ..support.jit import Array
from .document import Document
from .source import through_library

NPY = b"\x93NUMPY"
Check = Callable[[int, int], None]  # refuses so many rows and columns, if they are too many


def is_npy(doc: Document) -> bool:
    return doc.start.startswith(NPY)


def npy_header(data: bytes) -> tuple[tuple[int, ...], int]:
    """Give the shape, and the length that the file should have. Refuse an array that is not numbers."""
    with through_library(".npy file"):
        major, _ = np.lib.format.read_magic(stream := BytesIO(data))
        header = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
        shape, _, dtype = header(stream)
    if dtype.kind not in "biuf":
        raise FormatError(f"this is no .npy array of numbers: it holds {dtype}; save array.astype(float)")
    return shape, math.prod(shape) * dtype.itemsize + stream.tell()


def npy(data: bytes) -> Array:
    shape, length = npy_header(data)
    if min(shape, default=0) < 0 or length > len(data):
        raise FormatError(f"the .npy file is cut short: it does not hold an array of shape {brief(shape)}")
    with through_library(".npy file"):
        return np.asarray(np.load(BytesIO(data), allow_pickle=False))


def is_table(value: Any) -> bool:
    """Whether this is a list of rows of numbers, all of one length."""
    if not value or not isinstance(value, list | tuple):
        return False
    return all(
        isinstance(row, list | tuple)
        and 0 < len(row) == len(value[0])
        and set(map(type, row)) <= {int, float, bool}
        for row in value
    )


def read(doc: Document, check: Check = lambda *_: None) -> Array:
    """Read the array of an .npy file or of a text in brackets. ``check`` sees its size first."""
    if is_npy(doc):
        if len(shape := npy_header(doc.binary)[0]) != 2:
            raise FormatError(f"the array has the shape {brief(shape)}, and not rows and columns")
        check(*shape)
        return npy(doc.binary)
    if not is_table(rows := doc.literal):
        raise FormatError(f"expected rows of numbers, all of one length, not {brief(rows)}")
    check(len(rows), len(rows[0]))
    with through_library("number"):
        return np.array(rows, float)


def check_entries(doc: Document, what: str, height: int, width: int) -> None:
    """Refuse more entries than ``max_bytes``. Short rows are filled up, so an array can outgrow its file."""
    if height * width > doc.options.max_bytes:
        raise over_limit(f"the {what} has {height * width:,} entries", doc.options.max_bytes, "max_bytes")
