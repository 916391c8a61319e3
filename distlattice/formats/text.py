"""From bytes to text, as people really save it, and from text to JSON."""

import codecs
import json
import re
from typing import Any

import numpy as np

from ..support.errors import FormatError, brief, setting
from ..support.limits import MAX_NESTING

_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}
_RARE_ENDS = "[\x85\u2028\u2029]"
_CONTROLS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x20), 0x7F)]
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["'](?!(?i:utf|iso-8859-1\b|us-ascii))([\w.-]+)""")


def decode(data: str | bytes, encoding: str | None = None) -> str:
    """Decode the input to text with no byte-order mark and with plain line ends. Refuse binary data."""
    if not isinstance(data, str):
        try:
            data = data.decode(encoding) if encoding else _decode_unknown(data)
        except LookupError:
            raise FormatError(f"there is no text encoding called {brief(encoding)}") from None
        except UnicodeError as error:
            raise FormatError(f"this is binary data, or {setting('encoding')} is needed: {error}") from None
    text = data.lstrip("\ufeff").removesuffix("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii() and re.search(_RARE_ENDS, text):  # between quotes they belong to a name
        text = re.sub(rf'("(?:[^"\\\n]++|\\.)*+"?)|{_RARE_ENDS}', _line_ended, text)
    if (at := min((text.find(c) for c in _CONTROLS if c in text), default=None)) is not None:
        place = position(text, at)
        raise FormatError(f"{place}: {text[at]!r} is a control character, so this is binary data, not text")
    return text


def _line_ended(found: re.Match[str]) -> str:
    return found[0] if found[0][1:].endswith('"') else re.sub(_RARE_ENDS, "\n", found[0])


def _decode_unknown(data: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return data.decode(encoding)
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > 8 * min(even, odd) and b"\n" in data[:-1] + b"\n":
        text = data.decode("utf-16-le" if odd > even else "utf-16-be", "replace")
        if sum(c < "\u0100" or "\u2500" <= c < "\u2c00" for c in text[:2048]) > 0.7 * len(text[:2048]):
            return text
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:  # a legacy code page: the Western one gives each byte its own character
        if declared := _DECLARED.match(data, 0, 512):
            return decode(data, declared[1].decode())
        return data.decode("latin-1").translate(_WESTERN)


_WESTERN = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}


def position(text: str, at: int) -> str:
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return f"line {line}, column {column}"


def _object(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """Make a JSON object, and refuse it if a key comes twice with two values."""
    if len(found := dict(members)) < len(members):
        for key, value in members:
            if found[key] != value:
                raise FormatError(f"bad JSON: the key {brief(key)} comes twice")
    return found


def parse_json(text: str) -> Any:
    bare = re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text, flags=re.DOTALL).encode("ascii", "ignore")
    brackets = np.frombuffer(bare.translate(None, bytes(set(range(256)) - set(b"[]{}"))), np.uint8)
    depth = int(np.cumsum((brackets & 2).astype(np.int8) - 1, dtype=np.int32).max(initial=0))
    if depth > MAX_NESTING:
        raise FormatError(f"the JSON is nested {depth:,} deep; the limit is {MAX_NESTING}")
    try:
        return json.loads(text, object_pairs_hook=_object)
    except FormatError:
        raise
    except json.JSONDecodeError as error:
        raise FormatError(f"line {error.lineno}, column {error.colno}: bad JSON: {error.msg}") from None
    except ValueError:
        raise FormatError("bad JSON: a number has thousands of digits") from None
