"""One input while it is read: its bytes and lines, and what was skipped."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice, pairwise
from typing import Any

from ..support.errors import FormatError, brief, whole
from . import literals, titles
from .lines import Line
from .numbers import FAILED
from .options import Options
from .text import decode, parse_json, plain

HEAD = 64  # lines, from which a format is recognised
LOOKED_AT = 2**12  # characters, in which a signature is looked for
EMPTY = " \t\f\v\xa0,;"  # all that a spreadsheet's empty row has
_FENCED = re.compile(r"\s*+```[\w-]*+[ \t]*+\n")
_BLOCK = re.compile(r"(?s)(.{1,4096}[^\n]*+)\n?")  # whole lines


@dataclass
class Account:
    """The format that was read, and the lines and parts that were skipped, for ``distlattice info``."""

    format: str = ""
    lines: dict[int, str] = field(default_factory=dict)
    parts: list[str] = field(default_factory=list)
    margin: tuple[int, int] = (0, 0)  # the rows and columns of gaps that were cut off a region

    @property
    def skipped(self) -> list[str]:
        return [Line(*line).quoted for line in sorted(self.lines.items())] + self.parts


class Document:
    """One input, as bytes, text and lines, with the user's options.

    A recogniser only looks at the document. A reader also tells it of each line that it skips.
    With ``plane`` the input is read as a plane graph, which keeps all attributes of its edges.
    With ``network`` it keeps all that may be a capacity, and no edge that goes both ways is skipped.
    """

    def __init__(
        self,
        data: str | bytes,
        name: str,
        options: Options,
        account: Account | None = None,
        plane: bool = False,
        network: bool = False,
    ) -> None:
        self.data, self.name, self.options, self.plane = data, name, options, plane
        self.network = network
        self.account = account or Account()
        self.extension = os.path.splitext(name)[1].lower()
        self.start = data[:512] if isinstance(data, bytes) else data[:512].encode(errors="replace")
        self.skip_lines = None if options.skip_lines is None else whole(options.skip_lines, "skip_lines", 0)

    @property
    def binary(self) -> bytes:
        return self.data if isinstance(self.data, bytes) else self.data.encode(errors="replace")

    @property
    def is_empty(self) -> bool:
        return not self.start.strip(b"\0\t\n\r \xbb\xbf\xef\xfe\xff") and not self.whole_text.strip()

    @cached_property
    def whole_text(self) -> str:
        if isinstance(self.data, str):
            return plain(self.data)
        return plain(decode(self.data, self.options.encoding))

    @cached_property
    def text(self) -> str:
        """The decoded text, blank where ``skip_lines``, a Markdown fence or Excel's ``sep=`` stood."""
        text, count = self.whole_text, self.skip_lines or 0
        if opening := _FENCED.match(text):
            inside, fence, rest = text.rpartition("\n```")
            if fence and not rest.strip():
                self.skip([Line(inside.count("\n") + 2, "```")])
                text, count = inside + "\n", max(count, opening[0].count("\n"))
        elif self.skip_lines is None and re.match("sep=.\n", text):
            count = 1
        if not count:
            return text
        *above, rest = (text + "\n").split("\n", min(count, len(text) + 1))
        self.skip(Line(number, line) for number, line in enumerate(above, 1))
        return "\n" * len(above) + rest[:-1]

    @cached_property
    def json(self) -> Any:
        """The text parsed as JSON. If the file begins with an object, ``skip_lines`` is ignored."""
        return parse_json(self.whole_text if re.match(r"\s*\{", self.whole_text) else self.text)

    @cached_property
    def brackets(self) -> int | None:
        """The index in the text at which a list in brackets begins under any titles, or else None."""
        if (found := literals.find(self.text)) is None:
            return None
        start, above = found
        lines = [*above, Line(0, self.text[start])]
        return start if self.count_titles(lines, literals.may_be_data) == len(above) else None

    @cached_property
    def literal(self) -> Any:
        """The value of the list in brackets. The lines above the list count as skipped."""
        if self.brackets is None:
            raise FormatError("expected a list in brackets, such as [[0, 1], [0, 2]]")
        self.skip_first(self.text.count("\n", 0, self.brackets))
        return literals.parse(self.text, self.brackets)

    def all_lines(self) -> Iterator[Line]:
        """Give the lines as they are needed. They are cut and made in bulk, which is far faster."""
        first = 1
        for block in _BLOCK.finditer(self.text):
            yield from map(partial(tuple.__new__, Line), enumerate(texts := block[1].split("\n"), first))
            first += len(texts)

    def lines(self, comments: bool = True) -> Iterator[Line]:
        """Give the lines that are not empty, with or without the comments."""
        filled = (line for line in self.all_lines() if line.text.strip(EMPTY))
        return filled if comments else (line for line in filled if not line.is_comment)

    @cached_property
    def head(self) -> list[Line]:
        """The first lines that are neither empty nor comments."""
        return list(islice(self.lines(comments=False), HEAD))

    def paragraph_end(self, line: Line) -> int | None:
        """Give the number of this line or of one of the next two, if an empty row and more text follow it."""
        numbers = [other.number for other in self.first_lines if other.number >= line.number][:4]
        return next((number for number, below in pairwise(numbers) if below > number + 1), None)

    def is_set_off(self, line: Line) -> bool:
        return self.paragraph_end(line) is not None

    @cached_property
    def first_lines(self) -> list[Line]:
        """The first lines that are not empty."""
        return list(islice(self.lines(), HEAD))

    def search(self, pattern: str) -> bool:
        """Tell whether one of the first lines begins with this pattern. Binary data have no lines."""
        with suppress(FormatError):
            return bool(re.search(f"(?ma)^(?:{pattern})", self.text[:LOOKED_AT]))
        return False

    def content(self) -> list[Line]:
        """Give all lines that are neither empty nor comments. The comments count as skipped."""
        lines = list(self.lines())
        comments = {line for line in lines if line.is_comment} if any(map(self.text.count, "#%/")) else ()
        self.skip(comments)
        return [line for line in lines if line not in comments] if comments else lines

    def count_titles(self, lines: Sequence[Line], may_be_row: titles.Test) -> int:
        """Count the titles at the top of these lines. With ``skip_lines`` there are no more."""
        return titles.count(lines, may_be_row) if self.skip_lines is None else 0

    def without_titles(self, lines: list[Line], may_be_row: titles.Test) -> list[Line]:
        """Give the lines under the titles, which count as skipped."""
        first = self.count_titles(lines, may_be_row)
        self.skip(lines[:first])
        return lines[first:]

    def header_place(self, lines: Sequence[Line], is_header: titles.Test, is_row: titles.Test) -> int | None:
        """Find the header among these lines. It counts as skipped, and so do the titles above it."""
        at = titles.header_place(lines, is_header, is_row)
        if at is not None:
            self.skip(lines[: at + 1])
        return at

    def skip(self, lines: Iterable[Line]) -> None:
        """Note lines that are not used. Refuse one that begins with a spreadsheet's error, such as #N/A."""
        for line in lines:
            if line.text.lstrip('" ').startswith(FAILED) and line.number > (self.skip_lines or 0):
                raise line.error(f"{brief(line.text)} has a spreadsheet's error in place of a value")
            if line.text.strip(EMPTY):
                self.account.lines[line.number] = line.text

    def skip_first(self, count: int) -> None:
        self.skip(islice(self.all_lines(), count))

    def skip_part(self, part: str) -> None:
        self.account.parts.append(part)
