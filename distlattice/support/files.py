"""Reading text as people really save it, and writing a file whole or not at all."""

import codecs
import json
import os
import re
import shutil
import stat
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from .errors import FormatError, brief, over_limit, setting
from .jit import Array
from .limits import MAX_NESTING

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(source: PathLike | BinaryIO, max_bytes: int) -> bytes:
    if isinstance(source, str | os.PathLike):
        if (size := os.stat(source).st_size) > max_bytes:
            raise over_limit(f"{os.fspath(source)} has {size:,} bytes", max_bytes, "max_bytes")
        with open(source, "rb") as file:
            return read_bytes(file, max_bytes)
    data = bytearray()
    while chunk := source.read(2**20):
        data += chunk
        if len(data) > max_bytes:
            raise over_limit(f"the input has {len(data):,} bytes or more", max_bytes, "max_bytes")
    return bytes(data)


def decode(data: str | bytes, encoding: str | None = None) -> str:
    """Text with no byte-order mark and with plain line ends."""
    if not isinstance(data, str):
        try:
            data = data.decode(encoding) if encoding else _decode_unknown(data)
        except LookupError:
            raise FormatError(f"there is no text encoding called {brief(encoding)}") from None
        except UnicodeError as error:
            raise FormatError(f"this is binary data, or {setting('encoding')} is needed: {error}") from None
    text = re.sub("\r\r\n|\r\n?|[\x85\u2028\u2029]", "\n", data.lstrip("\ufeff").removesuffix("\x1a"))
    if control := re.search("[\0-\x08\x0e-\x1f\x7f]", text):
        place = position(text, control.start())
        raise FormatError(f"{place}: {control[0]!r} is a control character, so this is binary data, not text")
    return text


def _decode_unknown(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > 8 * min(even, odd) and b"\n" in data[:-1] + b"\n":
        text = data.decode("utf-16-le" if odd > even else "utf-16-be", "replace")
        if sum(c < "\u0100" or "\u2500" <= c < "\u2c00" for c in text[:2048]) > 0.7 * len(text[:2048]):
            return text
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:  # a legacy code page: the Western one gives each byte its own character
        return data.decode("latin-1").translate(_WESTERN)


_WESTERN = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}


def position(text: str, at: int) -> str:
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return f"line {line}, column {column}"


def parse_json(text: str) -> Any:
    bare = re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text, flags=re.DOTALL).encode("ascii", "ignore")
    brackets = np.frombuffer(bare.translate(None, bytes(set(range(256)) - set(b"[]{}"))), np.uint8)
    depth = int(np.cumsum((brackets & 2).astype(np.int8) - 1, dtype=np.int32).max(initial=0))
    if depth > MAX_NESTING:
        raise FormatError(f"the JSON is nested {depth:,} deep; the limit is {MAX_NESTING}")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise FormatError(f"line {error.lineno}, column {error.colno}: bad JSON: {error.msg}") from None
    except ValueError:
        raise FormatError("bad JSON: a number has thousands of digits") from None


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A file that takes the place of ``path`` once the block has ended well."""
    if os.path.exists(path) and not stat.S_ISREG(os.stat(path).st_mode):  # a device or a pipe
        with open(path, "wb") as file:
            yield file
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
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
        np.lib.format.write_array_header_1_0(
            file, {"descr": dtype.str, "fortran_order": False, "shape": (rows, width)}
        )

    header(rows := 0)
    for batch in batches:
        file.write(np.ascontiguousarray(batch).ravel().data)
        rows += len(batch)
    file.seek(0)
    header(rows)
