"""Reading a list of edges as plain text, with or without a first line that counts the nodes."""

import re
from typing import Any

from ...support.errors import FormatError
from ..document import HEAD, Document, pick
from ..numbers import is_number
from ..tables.splitting import Row, check_comments, header_place
from . import edge_rows, tgf
from .listing import Listing
from .syntax import plain_row, split_all, without_titles

HEADING = "# lower upper"
_WORD = r"\w++(?:[.-]\w++)*+"
_PAIR = rf"{_WORD}\1{_WORD}(?: \{{\}})?\n"  # between its words stands the same mark as in the first pair
_BARE_PAIRS = re.compile(rf"(?:#.*+\n|\n)*+(?=\w[\w.-]*([ \t,]))(?P<edges>(?:{_PAIR})++)")
_GAP = re.compile(r"(?m)^[^\"#\n]*?(^|[,;]) *[,;] *\w")  # an empty field before a name
_EDGES = pick("format", "edges")


def is_own(doc: Document) -> bool:
    return doc.extension != ".csv" and doc.text.startswith(HEADING + "\n")


def recognises(doc: Document) -> bool:
    headed = (edge_rows.header_columns(re.findall(r"\w+", line.text)) for line in doc.head)
    return not doc.head or any(map(plain_row, doc.head)) or any(headed)


def _of_bare_pairs(doc: Document) -> Listing | None:
    """Read a long list with just two words on each line, without making its rows. Or else give None."""
    if len(doc.head) < HEAD or not (found := _BARE_PAIRS.fullmatch(doc.text.rstrip("\n") + "\n")):
        return None
    words, names = found["edges"].replace("{}", "").replace(",", " ").split(), dict[str, str]()
    if edge_rows.header_columns(words[:4]) or words[1] == str(len(words) // 2 - 1) or words[-1] == words[-2]:
        return None  # it may have a header, a line of sizes or an end mark
    doc.skip_first(doc.head[0].number - 1)
    check_comments(doc, edge_rows.header_columns, edge_rows.HEADLESS[:2])
    edge_rows.check_first_row(doc, Row(doc.head[0], words[:2]), words[2:])
    ends = map(names.setdefault, words, words)
    edges: list[Any] = list(zip(ends, ends, iter(dict, None)))
    return Listing(nodes={name: {} for name in names}, edges=edges)


def read(doc: Document) -> Listing:
    if own := is_own(doc):
        doc.skip_lines = doc.skip_lines or 0
    if listing := _of_bare_pairs(doc):
        return listing
    rows = split_all(without_titles(doc, doc.content()))
    gaps = [row.line for row in rows if _GAP.search(row.line.text)] if _GAP.search(doc.text) else []
    if 0 < len(gaps) < len(rows) and not (doc.options.format or own):
        lost = "an empty field", pick("format", "csv")
        doc.doubt(f"the gap in {gaps[0].quoted}", ("only spacing", _EDGES), lost, keep=True)
    first = next((i for i, row in enumerate(rows) if len(row.fields) > 1 or own), 0)
    if (at := header_place(doc, rows[: first + 1], edge_rows.header_columns)) is not None:
        listing = edge_rows.under_header(doc, rows[at], rows[at + 1 :])
    else:
        if rows and not (doc.options.format or own):
            _check_other_formats(doc, rows)
            _check_punctuation(doc, rows)
        listing = edge_rows.headless(doc, rows)
    if not listing.edges and HEADING not in doc.whole_text:
        raise FormatError(f"there is no edge; if the lines are lone nodes, begin with the line {HEADING!r}")
    return listing


def _check_other_formats(doc: Document, rows: list[Row]) -> None:
    """Doubt lines that pass for edges, and mean something else in another format."""
    first, last, subject = rows[0], rows[-1], rows[0].line.quoted
    pairs = [isinstance(name, tuple) and len(name) for name in first.fields] == [2, 2]
    listed = not (first.arrows or first.data is not None or doc.extension in edge_rows.EXTENSIONS)
    if sizes := _sizes(rows):
        what = "the number of nodes" + " and of edges" * (len(first.fields) > 1)
        if first.fields[1:] or len({name for row in rows for name in row.fields}) != len(sizes) or 0 in sizes:
            doc.doubt(subject, ("part of the graph", _EDGES), (what, pick("format", "counted")), keep=True)
            doc.skip_lines = 0  # so that this is the only doubt about the line
    elif first.fields == [str(len(rows) - 1)] and doc.skip_lines is None:
        node, total = (pick("skip_lines", first.line.number - one) for one in (1, 0))
        doc.doubt(subject, ("a node", node), ("the number of edges", total), keep=True)
        doc.skip_lines = 0
    elif pairs and listed and (first is last or "), (" in first.line.text):
        doc.doubt(subject, ("an edge between two tuples", _EDGES), ("two pairs", pick("format", "covers")))
    elif isinstance(last.fields[0], tuple) and list(map(is_number, last.fields[1:])) == [True]:
        sparse = "an entry of a sparse matrix", "print the whole matrix"
        doc.doubt(last.line.quoted, ("an edge from a tuple", _EDGES), sparse, keep=last.data is not None)
    elif tgf.listed_nodes(doc):
        labelled = "nodes with labels", pick("format", "tgf")
        doc.doubt("the lines above #", ("edges", _EDGES), labelled, keep=True)
    elif [row.fields for row in rows[:3]] in ([["0", "0"], ["0", "0"]], [["1", "0"], ["0", "1"]]):
        doc.doubt("the file", ("two edges", _EDGES), ("a matrix", pick("format", "matrix")), keep=True)


def _check_punctuation(doc: Document, rows: list[Row]) -> None:
    """Doubt a colon that may part two names, and a blank that may be inside a name in a file of commas."""
    colons = (row for row in rows if len(row.fields) > 1 and re.match(r'\s*[^\s"{]+:\s', row.line.text))
    if ":" in doc.text and (row := next(colons, None)):
        colon = "a node and one under it, with a colon between them", pick("format", "depends")
        doc.doubt(row.line.quoted, ("an edge from a name that ends in a colon", _EDGES), colon, keep=True)
    if " " not in doc.text or not any(mark in doc.text for mark in "\t,;"):
        return
    parted = [row for row in rows if len(row.fields) > 1 and re.search(r"\w\s*[\t,;]\s*\w", row.line.text)]
    names = {name for row in parted for name in row.fields}
    mostly = 2 * len(parted) >= len(rows) > len(parted)
    for row in rows[1:]:
        if mostly and len(row.fields) == 2 and names.isdisjoint(row.fields) and not row.arrows:
            doc.doubt(row.line.quoted, ("an edge", _EDGES), ("one name", pick("format", "csv")), keep=True)


def is_counted(doc: Document) -> bool:
    """Tell whether the first line counts the nodes, and cannot be meant as an edge like the others."""
    numeric = doc.head and re.fullmatch(r'[\s0-9,;"]+', doc.head[0].text)
    if not numeric or not all(rows := list(map(plain_row, doc.head))):
        return False
    first, *rest = (row.fields for row in rows if row)
    looped = len(first) == 2 and first[0] == first[1] and all(row[:1] != row[1:2] for row in rest)
    weighted = len(first) < 3 and bool(rest) and all(len(row) == 3 for row in rest)
    return bool(rest and (looped or weighted) and _sizes(split_all(list(doc.lines(comments=False)))))


def _sizes(rows: list[Row]) -> range | None:
    """Give the range of the nodes, if the first row can be their number and perhaps that of the edges."""
    if not rows or not 0 < len(rows[0].fields) < 3 or rows[0].arrows:
        return None
    if rows[0].fields[1:] not in ([], [str(len(rows) - 1)]) or any(len(row.fields) < 2 for row in rows[1:]):
        return None
    names = [*rows[0].fields, *(name for row in rows[1:] for name in row.fields[:2])]
    if not all(re.fullmatch("0|[1-9][0-9]{0,17}", str(name)) for name in names):
        return None
    count = int(rows[0].fields[0])
    ends = [int(name) for name in names[len(rows[0].fields) :]]
    nodes = range(count) if 0 in ends else range(1, count + 1)
    return nodes if all(end in nodes for end in ends) and (ends or count > 1) else None


def read_counted(doc: Document) -> Listing:
    """Read a line of sizes and then edges. The nodes are numbered from 1, unless an edge has the node 0."""
    rows = split_all(without_titles(doc, doc.content()))
    if (nodes := _sizes(rows)) is None:
        raise FormatError(
            "expected a line with the number of nodes, and perhaps that of the edges, and then just so many "
            "edges between nodes that are numbered from 0 or from 1"
        )
    doc.skip([rows[0].line])
    listing = Listing.numbered(doc, len(nodes), nodes.start, str)
    listing.edges = edge_rows.plain(doc, rows[1:]).edges
    return listing
