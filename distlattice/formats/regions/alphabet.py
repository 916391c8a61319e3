"""The characters of drawings and matrices, and the lines of text that hold them."""

import re
from typing import NamedTuple

from ...support.errors import FormatError
from ..document import EMPTY, HEAD, Document

VAX = "XAV<>"
BLOCKS = "".join(map(chr, range(0x2580, 0x25A2))) + "▪◼◾⬛⬜"
DOS_BLOCKS = "Û²±°þ"  # the blocks of code page 437, read as Western text
CELLS = VAX + "#*O1" + BLOCKS + DOS_BLOCKS
GAPS = ".0_-·"
NUMBER = re.compile(r"[01]([.,]0*)?(E[+-]?0+)?|TRUE|FALSE")

# Lower case reads as upper case, and every kind of blank as a space.
FOLD = {ord(c): c.upper() for c in "abcdefghijklmnopqrstuvwxyz"} | dict.fromkeys((0xA0, 0x2007, 0x202F), " ")


class Line(NamedTuple):
    """A line of a drawing. ``typed`` is as its user wrote it, and ``text`` is that after ``FOLD``."""

    number: int
    text: str
    typed: str

    def error(self, at: int, problem: str) -> FormatError:
        return FormatError(f"line {self.number}, column {at + 1}: {problem}")


def last_line(doc: Document) -> str:
    """Give the last line that is no comment, which shows the format best. A row of # is no comment."""
    for line in reversed(doc.text.rstrip(EMPTY + "\n").rsplit("\n", HEAD)[-HEAD:]):
        if line.strip(EMPTY) and not re.match(r"\s*(%|//|#.*[^\W0-9_]{2})", line):
            return line
    return ""
