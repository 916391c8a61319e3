"""Reading a graph from a list of edges, as plain text or as CSV."""

import csv
import json
import re
from contextlib import suppress
from io import StringIO
from itertools import pairwise

from ...support.errors import FormatError, brief, setting
from ..document import Document
from .listing import Listing

HEADERS = (("lower", "upper"), ("source", "target"), ("from", "to"))
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|#.*|->|<|(?:(?!->)[^\s,;<])+')
_PLAIN = re.compile(r'(?!.*--)[^][(){}<>="]*\w[^][(){}<>="]*')  # anything else may be another format's syntax
HEADING = "# lower upper"


def is_csv(doc: Document) -> bool:
    return bool(re.match(r'\s*"?lower"?,"?upper"?\n', doc.text))


def read(doc: Document) -> Listing:
    text, graph, first = doc.text, Listing(), True
    for number, line in enumerate(text.split("\n"), 1):
        row = _names(number, line)
        if len(row) > 2:
            raise FormatError(f"line {number}: expected one node or two, not {brief(row)}")
        if not (first and tuple(name.lower() for name in row) in HEADERS):
            _add(graph, row, {})
        first &= not row
    if not graph.edges and HEADING not in text:
        raise FormatError(f"there is no edge; if the lines are lone nodes, begin with the line {HEADING!r}")
    return graph


def _names(number: int, line: str) -> list[str]:
    row: list[str] = []
    for token in _TOKEN.findall(line):
        if token[0] == "#" or (token[0] == "{" and len(row) == 2):  # a comment, or networkx's edge data
            break
        if not (token in ("->", "<") and len(row) == 1):
            row.append(_name(number, token))
    return row


def _name(number: int, token: str) -> str:
    if _PLAIN.fullmatch(token):
        return token
    if token[0] == '"':
        with suppress(ValueError):
            return str(json.loads(token))
    raise FormatError(f"line {number}: {brief(token)} is no plain name; quote such names as JSON does")


def read_csv(doc: Document) -> Listing:
    """A header names the two columns, and ends any titles above it."""
    text, multi = doc.text, doc.plane
    tables = [_rows(text, delimiter) for delimiter in ",;\t" if delimiter in text] or [_rows(text, ",")]
    rows = max(tables, key=lambda table: sum(len(row) > 1 for row in table))
    for at, row in enumerate(rows[:20]):
        names = [name.strip().lower() for name in row]
        for header in filter(set(names).issuperset, HEADERS):
            columns = list(map(names.index, header))
            others = {name.strip(): i for i, name in enumerate(row) if multi and name and i not in columns}
            return _graph(rows[at + 1 :], columns, others)
    fix = f"put the header lower,upper above the edges, or set {setting('format')} to 'edges'"
    rows = [row for row in rows if not row[0].startswith("#")]
    if any(any(row[2:]) for row in rows) or not any(row[1:] for row in rows):
        raise FormatError(f"the table does not have two columns; {fix}")
    later = {name for row in rows[1:] for name in row}
    if later and not all(map(str.isdigit, rows[0])) and later.isdisjoint(filter(None, rows[0])):
        raise FormatError(f"the first row, {brief(rows[0])}, may be a header or an edge; {fix}")
    return _graph(rows, [0, 1], {})


def _rows(text: str, delimiter: str) -> list[list[str]]:
    reader = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True)
    tidy = str if '"' in text else str.strip  # only quotes can make blanks part of a name
    try:
        return [list(map(tidy, row)) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise FormatError(f"line {reader.line_num}: bad CSV: {error}") from None


def _graph(rows: list[list[str]], ends: list[int], attributes: dict[str, int]) -> Listing:
    graph = Listing()
    for row in rows:
        data = {name: row[i] if i < len(row) else "" for name, i in attributes.items()}
        _add(graph, [row[i] for i in ends if i < len(row) and row[i].strip()], data)
    return graph


def _add(graph: Listing, names: list[str], data: dict[str, str]) -> None:
    if len(names) == 1:
        graph.add_node(names[0])
    for lower, upper in pairwise(names):
        graph.add_edge(lower, upper, data)
