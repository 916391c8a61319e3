"""Tables of numbers in text, with the titles, header and index that spreadsheets, pandas and R give them."""

import csv
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..support.errors import FormatError, brief, setting
from ..support.jit import Array
from .document import HEAD, Document, Line

_NUMBER = re.compile(r"[+-]?([0-9]{1,30}([.,][0-9]*)?|\.[0-9]+)(e[+-]?[0-9]{1,2})?", re.IGNORECASE)
_WORDS = {"true": 1.0, "x": 1.0, "false": 0.0, ".": 0.0, "": 0.0}
_INDEX = re.compile(r"(?i)|#|id|index|idx|rows?|unnamed: 0|\.\.\.1")
_FAILED = re.compile(r"#(N/A|[A-Z/0]+[!?])")
Check = Callable[[int, int], None]  # refuses so many rows and columns, if they are too many


class Row(NamedTuple):
    line: Line
    fields: list[str]


class Sheet(NamedTuple):
    """``above`` is the titles and the header. ``labels`` is the index. ``rows`` has none of these."""

    above: list[Line]
    header: list[str] | None
    labels: list[str] | None
    rows: list[Row]
    delimiter: str

    @property
    def width(self) -> int:
        return max(len(row.fields) for row in self.rows)

    def numbers(self, check: Check) -> Array:
        """An empty field is 0."""
        check(len(self.rows), width := self.width)
        array = np.zeros((len(self.rows), width))
        for target, (line, fields) in zip(array, self.rows):
            values = list(map(value, fields))
            if None in values:
                at = values.index(None)
                raise line.error(f"{brief(fields[at])} is no number; {setting('skip_lines')} skips a title")
            if len(fields) < width and self.delimiter == " ":
                raise line.error(f"this row has {len(fields)} numbers, and another has {width}")
            target[: len(values)] = values
        return array


@lru_cache(4096)
def value(field: str) -> float | None:
    field = field.replace("\u2212", "-")
    return float(field.replace(",", ".")) if _NUMBER.fullmatch(field) else _WORDS.get(field.lower())


def is_number(field: Any) -> bool:
    return isinstance(field, str) and bool(_NUMBER.fullmatch(field))


def is_index(labels: Sequence[Any]) -> bool:
    """Whether these count up from 0 or 1."""
    return any(list(labels) == list(map(str, range(first, first + len(labels)))) for first in (0, 1))


def peek(doc: Document) -> Sheet | None:
    """The table in the first lines, for a recogniser."""
    return _sheet(doc.head, doc.skip_lines is None)


def read(doc: Document, lines: list[Line] | None = None) -> Sheet:
    if not (sheet := _sheet(lines or doc.content(), doc.skip_lines is None)):
        raise FormatError(f"there is no table of numbers; {setting('skip_lines')} skips a title")
    for line in (Line(*line) for line in doc.account.lines.items() if _FAILED.match(line[1])):
        if line.number > (doc.skip_lines or 0):
            raise line.error(f"{brief(line.text)} has a spreadsheet's error in place of a number")
    doc.skip(sheet.above)
    if sheet.labels:
        doc.skip_part("the index column")
    return sheet


def _sheet(lines: list[Line], titled: bool) -> Sheet | None:
    if not lines:
        return None
    sample = re.sub(r"^\s*\[[0-9]+,\]", "", lines[:HEAD][-1].text).strip(" ")  # as R prints a row's number
    delimiter = next((mark for mark in "\t;," if mark in sample), " ")
    rows = _without_margin([Row(line, _split(line, delimiter)) for line in lines], delimiter)
    sound = (row.fields for row in rows[:HEAD][::-1] if _is_data(row.fields, row.fields, delimiter))
    last = next(sound, [])
    first = next(
        (i for i, row in enumerate(rows[:HEAD]) if last and _is_row(row.fields, last, delimiter)), None
    )
    if first is None:
        return None
    first += first < len(rows) - 1 and _is_numbered(rows[first], rows[first + 1 :], delimiter)
    above, body = rows[:first], rows[first:]
    width = max(len(row.fields) for row in body)
    header = above[-1].fields if above and _is_header(above[-1], width, delimiter) else None
    if not header and last is not rows[:HEAD][-1].fields:  # such as a title with a number, above a drawing
        return None
    if not all(titled and _is_title(row, len(body), width) for row in above[: len(above) - bool(header)]):
        return None
    index = [row.fields[0] if row.fields else "" for row in body]
    if not _has_index(header, index, width):
        return Sheet([row.line for row in above], header, None, body, delimiter)
    body = [Row(line, fields[1:]) for line, fields in body]
    return Sheet([row.line for row in above], header and header[1 - width :], index, body, delimiter)


def _split(line: Line, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [field.strip('"') for field in re.findall(r'"[^"]*"|\S+', line.text)]
    if '"' not in line.text:
        return [field.strip() for field in line.text.split(delimiter)]
    try:
        return [
            one.strip() for one in next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise line.error(f"bad CSV: {error}") from None


def _without_margin(rows: list[Row], delimiter: str) -> list[Row]:
    """Empty columns to the left and the right of a spreadsheet's table."""
    width = max(len(row.fields) for row in rows)
    if delimiter == " " or all(any(any(row.fields[i : i + 1]) for row in rows) for i in (0, width - 1)):
        return rows
    filled = {i for row in rows for i, field in enumerate(row.fields) if field} or {0}
    return [Row(line, fields[min(filled) : max(filled) + 1] or [""]) for line, fields in rows]


def _is_row(fields: list[str], last: list[str], delimiter: str) -> bool:
    """A row with a bad value must not pass for a header or a title, which would be skipped."""
    numbers = list(filter(is_number, fields))
    heading = len(fields) > 2 and numbers == fields[1:] and len(set(numbers)) == len(numbers)
    missing = any(field.upper() in ("NA", "NAN", "N/A", "INF") for field in fields)
    damaged = len(fields) == len(last) and numbers and (missing or not (heading or delimiter == " "))
    return bool(damaged) or _is_data(fields, last, delimiter)


def _is_data(fields: list[str], last: list[str], delimiter: str) -> bool:
    """Numbers, perhaps after a label if the last row has one too."""
    labelled = len(last) > 1 and value(last[0]) is None
    numbers = fields[labelled:]
    whole = len(fields) == len(last) or (delimiter != " " and len(fields) > 2)
    return whole and any(numbers) and None not in map(value, numbers)


def _is_numbered(row: Row, below: list[Row], delimiter: str) -> bool:
    """Whether a row of numbers is a header: it counts the columns, and no row of cells or edges does so."""
    corner, *labels = row.fields
    if corner == "" or value(corner) is None:
        index = [other.fields[0] for other in below if other.fields]
        distinct = len(set(labels)) == len(labels) and len(set(index)) == len(index)
        return corner == "" and distinct and all(labels + index) and not set(labels) <= {"1", "X", "x"}
    spelled = not any(field in ("0", "1") for other in below for field in other.fields)
    bits = all(value(field) in (0, 1) for other in below[:8] for field in other.fields)
    names = (
        len(set(row.fields) - {"0", "1"}) > 1 and len(set(row.fields)) == len(row.fields) == len(below) > 2
    )
    return bits and (names or (is_index(row.fields) and (len(row.fields) > 2 or spelled)))


def _is_header(row: Row, width: int, delimiter: str) -> bool:
    labels = row.fields[1:] if len(row.fields) == width > 1 else row.fields
    if len(row.fields) not in (width, width - 1) or not all(labels) or len(set(labels)) < len(labels):
        return False
    if len(row.fields) == width:
        return delimiter != " " or is_index(row.fields) or all(len(label) < 9 for label in row.fields)
    return row.line.text[0].isspace() or row.line.text.startswith('"')  # it has nothing above the index


def _is_title(row: Row, height: int, width: int) -> bool:
    """Words, or the table's size."""
    fields = [field for field in row.fields if field]
    if all(map(is_number, fields)):
        return fields in ([str(height)], [str(height), str(width)]) or height >= HEAD - 8
    return bool(re.search(r"[^\W\d_]", row.line.text)) and 2 * sum(map(is_number, fields)) <= len(fields)


def _has_index(header: list[str] | None, first: list[str], width: int) -> bool:
    if width < 2:
        return False
    if header and (len(header) < width or (_INDEX.fullmatch(header[0]) and header[0].lower()[:3] != "row")):
        return len(set(first)) == len(first)
    if any(value(label) is None for label in first):
        return len(set(first)) == len(first) and not any(map(is_number, first))
    return width > 2 and is_index(first) and first[-1] not in ("0", "1") and bool(header or len(first) > 2)
