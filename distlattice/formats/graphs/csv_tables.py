"""Reading a table of edges, as a spreadsheet, pandas or R saves it."""

import csv
import re
from io import StringIO
from itertools import pairwise

from ...support.errors import FormatError, brief
from .. import formulas
from ..document import Document, Line, pick
from ..sheets import is_number
from . import edge_lists, syntax
from . import rows as tables
from .listing import Listing
from .rows import Row

DELIMITERS = ",;\t"


def recognises(doc: Document) -> bool:
    """A table whose lines are no plain list of edges: it has blanks in its names, or more columns."""
    if re.match(rf'\s*"?lower"?,"?upper"?\n|.*[,;\t][" ]*(?i:{formulas.HEADING})[" ]*\n', doc.text):
        return doc.extension not in tables.EXTENSIONS
    lines = [line for line in doc.head if any(mark in line.text.strip(" ") for mark in DELIMITERS)]
    if 2 * len(lines) <= len(doc.head) or is_networkx(doc):
        return False
    return any(re.match(r'("")?[,;\t]', line.text) or not syntax.fits(line) for line in lines)


def is_networkx(doc: Document) -> bool:
    """Its lists of edges have commas inside tuples and attributes, and no quotes around them."""
    ended = (re.search(r"^\(.*\)[,;\t ]+\(|[,;\t ]\{(\}|'.*\})\s*$", line.text) for line in doc.head)
    return bool(doc.head) and all(ended)


def read(doc: Document) -> Listing:
    if is_networkx(doc):
        return edge_lists.read(doc)
    found = [_rows(doc.text, mark) for mark in DELIMITERS if mark in doc.text] or [_rows(doc.text, ",")]
    rows = max(found, key=lambda table: sum(len(row.fields) > 1 for row in table))
    for at, row in enumerate(rows[: tables.MOST_TITLES]):
        if columns := tables.header_columns(row.fields):
            doc.skip(title.line for title in rows[:at])
            body = _uncommented(doc, rows[at + 1 :], named=True)
            if any(map(formulas.is_mark, row.fields)):
                body = [each._replace(fields=list(map(formulas.restored, each.fields))) for each in body]
            return tables.under_header(doc, row, columns, body)
    rows = _without_titles(doc, _without_margin(_uncommented(doc, rows, named=False)))
    if not any(row.fields[1:] for row in rows):
        raise FormatError(
            f"the table does not have two columns; put the header lower,upper above the edges, or "
            f"{pick('format', 'edges')} if blanks part the names"
        )
    if doc.extension != ".csv" and not doc.options.format:
        _check_names(doc, rows)
    return tables.headless(doc, rows)


def _rows(text: str, delimiter: str) -> list[Row]:
    reader, lines = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True), text.split("\n")
    tidy = str if '"' in text else str.strip  # only quotes can make blanks part of a name
    rows, number = [], 1
    try:
        for fields in reader:
            if "".join(fields).strip():
                rows.append(Row(Line(number, lines[number - 1]), list(map(tidy, fields))))
            number = reader.line_num + 1
    except csv.Error as error:
        raise FormatError(f"line {reader.line_num}: bad CSV: {error}") from None
    for line, fields, *_ in rows[-1:]:
        if "\n" in fields[-1] and text.count('"') % 2:
            raise line.error(f"the quote in {brief(line.text)} is never closed")
    return rows


def _uncommented(doc: Document, rows: list[Row], named: bool) -> list[Row]:
    """Under a header, a name such as #1 is no comment."""

    def is_comment(row: Row) -> bool:
        if named:
            return bool(re.match(r"#(\s|[^,;\t]*[,;\t\s]*$)", row.line.text))
        return bool(row.fields[0].startswith("#"))

    doc.skip(row.line for row in rows if is_comment(row))
    return [row for row in rows if not is_comment(row)]


def _without_margin(rows: list[Row]) -> list[Row]:
    """Empty columns to the left and the right of a spreadsheet's table."""
    filled = {i for row in rows for i, field in enumerate(row.fields) if field}
    if len(filled) < 2:
        return rows
    return [row._replace(fields=row.fields[min(filled) : max(filled) + 1]) for row in rows]


def _without_titles(doc: Document, rows: list[Row]) -> list[Row]:
    """Rows with one field of words, above an empty row, whose words are no node below."""
    count = 0
    for at, (row, below) in enumerate(pairwise(rows[: tables.MOST_TITLES])):
        if doc.skip_lines is not None or any(row.fields[1:]) or not re.search(r"\w\w", row.fields[0]):
            break
        if below.line.number > row.line.number + 1:
            count = at + 1
    titles = {row.fields[0] for row in rows[:count]}
    if any(not titles.isdisjoint(row.fields) for row in rows[count:]) or count > 3:
        return rows
    doc.skip(row.line for row in rows[:count])
    return rows[count:]


def _check_names(doc: Document, rows: list[Row]) -> None:
    if all(len(row.fields) == 2 and len(row.fields[0].split()) == 2 for row in rows) and all(
        is_number(row.fields[1]) for row in rows
    ):
        table, edges = pick("format", "csv"), pick("format", "edges")
        doc.doubt(
            rows[0].line.quoted, ("an edge from a name with a blank", table), ("a weighted edge", edges)
        )
