"""The bytes of a file or a stream, within a limit, and errors that name the file."""

import io
import math
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import BinaryIO

from ..support.errors import DistLatticeError, FormatError, LimitError, in_bytes, over_limit
from ..support.files import PathLike

Source = PathLike | BinaryIO


def check_source(source: object) -> None:
    """Refuse what is neither a path nor a binary stream."""
    is_binary = hasattr(source, "read") and not isinstance(source, io.TextIOBase)
    if not (is_binary or isinstance(source, str | os.PathLike)):
        raise FormatError(
            f"expected a path or a binary stream, not {type(source).__name__}: "
            'open a file with "rb", and put bytes in io.BytesIO'
        )


def opened(source: Source) -> AbstractContextManager[BinaryIO]:
    """Open a path. Give a binary stream as it is, and leave it open afterwards."""
    check_source(source)
    return open(source, "rb") if isinstance(source, str | os.PathLike) else nullcontext(source)


def read_bytes(source: Source, max_bytes: int, head: bytes = b"") -> bytes:
    """Read all bytes, up to ``max_bytes``. ``head`` is what has been read from a stream already."""
    if isinstance(source, str | os.PathLike) and (size := os.stat(source).st_size) > max_bytes:
        raise over_limit(f"{os.fspath(source)} has {in_bytes(size, math.ceil)}", max_bytes, "max_bytes")
    data = bytearray(head)
    with opened(source) as file:
        while chunk := file.read(2**20):
            data += chunk
            if len(data) > max_bytes:
                raise over_limit(
                    f"the input has {in_bytes(len(data), math.ceil)} or more", max_bytes, "max_bytes"
                )
    return bytes(data)


def name_of(source: object) -> str:
    """Give the source's path, or "" for a stream."""
    return os.fspath(source) if isinstance(source, str | os.PathLike) else ""


@contextmanager
def blaming(source: object) -> Iterator[None]:
    """Turn our errors into a ``FormatError`` that names the file. A limit or a missing library passes."""
    try:
        yield
    except (LimitError, ImportError):
        raise
    except DistLatticeError as error:
        raise of_file(error, source) from None


def of_file(problem: object, source: object) -> FormatError:
    """Make an error that begins with the name of the file, if the source has one."""
    return FormatError(f"{name}: {problem}" if (name := name_of(source)) else str(problem))


@contextmanager
def through_library(format: str) -> Iterator[None]:
    """Turn whatever another library's reader raises on bad input into a ``FormatError``."""
    try:
        yield
    except (DistLatticeError, MemoryError):
        raise
    except Exception as error:
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)[:200]
        raise FormatError(f"bad {format}: {cause or type(error).__name__}") from None
