"""Reading a graph from a list of edges, as plain text or as CSV."""

import csv
import json
import re
from contextlib import suppress
from io import StringIO
from itertools import pairwise

import networkx as nx

from ...support.errors import FormatError, brief, setting
from .kinds import empty

HEADERS = (("lower", "upper"), ("source", "target"), ("from", "to"))
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|#.*|->|<|(?:(?!->)[^\s,;<])+')
_PLAIN = re.compile(r'(?!.*--)[^][(){}<>="]*\w[^][(){}<>="]*')  # anything else may be another format's syntax
HEADING = "# lower upper"


def read(text: str, multi: bool = False) -> "nx.DiGraph":
    graph, first = empty(True, multi), True
    for number, line in enumerate(text.split("\n"), 1):
        row = _names(number, line)
        if len(row) > 2:
            raise FormatError(f"line {number}: expected one node or two, not {brief(row)}")
        if not (first and tuple(name.lower() for name in row) in HEADERS):
            nx.add_path(graph, row)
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


def read_csv(text: str, multi: bool = False) -> "nx.DiGraph":
    """A header names the two columns, and ends any titles above it."""
    tables = [_rows(text, delimiter) for delimiter in ",;\t" if delimiter in text] or [_rows(text, ",")]
    rows = max(tables, key=lambda table: sum(len(row) > 1 for row in table))
    for at, row in enumerate(rows[:20]):
        names = [name.strip().lower() for name in row]
        for header in filter(set(names).issuperset, HEADERS):
            columns = list(map(names.index, header))
            others = {name.strip(): i for i, name in enumerate(row) if multi and name and i not in columns}
            return _graph(rows[at + 1 :], columns, others, multi)
    fix = f"put the header lower,upper above the edges, or set {setting('format')} to 'edges'"
    rows = [row for row in rows if not row[0].startswith("#")]
    if any(any(row[2:]) for row in rows) or not any(row[1:] for row in rows):
        raise FormatError(f"the table does not have two columns; {fix}")
    later = {name for row in rows[1:] for name in row}
    if later and not all(map(str.isdigit, rows[0])) and later.isdisjoint(filter(None, rows[0])):
        raise FormatError(f"the first row, {brief(rows[0])}, may be a header or an edge; {fix}")
    return _graph(rows, [0, 1], {}, multi)


def _rows(text: str, delimiter: str) -> list[list[str]]:
    reader = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True)
    tidy = str if '"' in text else str.strip  # only quotes can make blanks part of a name
    try:
        return [list(map(tidy, row)) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise FormatError(f"line {reader.line_num}: bad CSV: {error}") from None


def _graph(rows: list[list[str]], ends: list[int], attributes: dict[str, int], multi: bool) -> "nx.DiGraph":
    graph = empty(True, multi)
    for row in rows:
        graph.add_nodes_from(names := [row[i] for i in ends if i < len(row) and row[i].strip()])
        data = {name: row[i] if i < len(row) else "" for name, i in attributes.items()}
        graph.add_edges_from((u, v, data) for u, v in pairwise(names))
    return graph
