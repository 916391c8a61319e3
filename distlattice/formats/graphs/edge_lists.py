"""Reading a list of edges as plain text, with or without a first line that counts the nodes."""

import re

from ...support.errors import FormatError, brief
from ..document import Document, pick
from ..sheets import is_number
from . import rows as tables
from . import tgf
from .listing import Listing
from .rows import Row
from .syntax import clauses, fits, glance, split, without_titles

HEADING = "# lower upper"


def is_own(doc: Document) -> bool:
    return doc.extension != ".csv" and doc.text.startswith(HEADING + "\n")


def recognises(doc: Document) -> bool:
    headed = (tables.header_columns(re.findall(r"\w+", line.text)) for line in doc.head)
    return not doc.head or any(map(fits, doc.head)) or any(headed)


def read(doc: Document) -> Listing:
    lines = doc.content()
    if is_own(doc):
        doc.skip_lines = doc.skip_lines or 0
    parts = (clause for line in without_titles(doc, lines) for clause in clauses(line))
    rows = [row for row in map(split, parts) if row.fields]
    listing = _listing(doc, rows)
    if not listing.edges and HEADING not in doc.whole_text:
        raise FormatError(f"there is no edge; if the lines are lone nodes, begin with the line {HEADING!r}")
    return listing


def _listing(doc: Document, rows: list[Row]) -> Listing:
    for at, row in enumerate(rows[: tables.MOST_TITLES]):
        if columns := tables.header_columns(row.fields):
            doc.skip(title.line for title in rows[:at])
            for wide in (other for other in rows[at:] if len(other.fields) > len(row.fields) + 1):
                if not wide.arrows:
                    raise wide.line.error(f"{brief(wide.fields)} has more fields than the header")
            return tables.under_header(doc, row, columns, rows[at + 1 :])
        if len(row.fields) > 1 or is_own(doc):
            break
    if not doc.options.format and not is_own(doc):
        _check_other_formats(doc, rows)
        _check_punctuation(doc, rows)
    return tables.headless(doc, rows)


def _check_other_formats(doc: Document, rows: list[Row]) -> None:
    """Lines that pass for edges, and mean something else in another format."""
    edges = pick("format", "edges")
    if sizes := _sizes(rows):
        counted = (
            "the number of nodes" + " and of edges" * (len(rows[0].fields) > 1),
            pick("format", "counted"),
        )
        listed = {name for row in rows for name in row.fields}
        if len(rows[0].fields) > 1 or len(listed) != len(sizes) or 0 in sizes:
            doc.doubt(rows[0].line.quoted, ("part of the graph", edges), counted, keep=True)
            doc.skip_lines = 0  # so that this is the only doubt about the line
    elif rows and rows[0].fields == [str(len(rows) - 1)] and doc.skip_lines is None:
        node, total = (pick("skip_lines", rows[0].line.number - one) for one in (1, 0))
        doc.doubt(rows[0].line.quoted, ("a node", node), ("the number of edges", total), keep=True)
        doc.skip_lines = 0
    elif _may_be_pairs(doc, rows):
        pairs = "two relations", pick("format", "covers")
        doc.doubt(rows[0].line.quoted, ("an edge between two tuples", edges), pairs)
    elif (
        rows and isinstance(rows[-1].fields[0], tuple) and list(map(is_number, rows[-1].fields[1:])) == [True]
    ):
        sparse = "an entry of a sparse matrix", "print the whole matrix"
        doc.doubt(
            rows[-1].line.quoted, ("an edge from a tuple", edges), sparse, keep=rows[-1].data is not None
        )
    elif tgf.fits(doc):
        doc.doubt(
            "the lines above #", ("edges", edges), ("nodes with labels", pick("format", "tgf")), keep=True
        )
    elif [row.fields for row in rows] in ([["0", "0"], ["0", "0"]], [["1", "0"], ["0", "1"]]):
        doc.doubt("the file", ("two edges", edges), ("a matrix", pick("format", "matrix")), keep=True)


def _check_punctuation(doc: Document, rows: list[Row]) -> None:
    """A colon may part the names of a line, and a blank may not."""
    edges = pick("format", "edges")
    for row in rows:
        if len(row.fields) > 1 and re.match(r'\s*[^\s"{]+:\s', row.line.text):
            colon = "a node and one under it, with a colon between them", pick("format", "depends")
            doc.doubt(row.line.quoted, ("an edge from a name that ends in a colon", edges), colon, keep=True)
            break
    parted = [row for row in rows if len(row.fields) > 1 and re.search(r"\w\s*[\t,;]\s*\w", row.line.text)]
    if 2 * len(parted) >= len(rows) > len(parted):
        names = {name for row in parted for name in row.fields}
        for row in rows[1:]:
            if len(row.fields) == 2 and names.isdisjoint(row.fields) and not row.arrows:
                whole = "one name", pick("format", "csv")
                doc.doubt(row.line.quoted, ("an edge", edges), whole, keep=True)


def _may_be_pairs(doc: Document, rows: list[Row]) -> bool:
    if not rows or doc.extension in tables.EXTENSIONS or rows[0].arrows or rows[0].data is not None:
        return False
    pairs = [isinstance(name, tuple) and len(name) for name in rows[0].fields] == [2, 2]
    return pairs and (len(rows) == 1 or "), (" in rows[0].line.text)


def is_counted(doc: Document) -> bool:
    """Only where the first line cannot be meant as an edge like the others."""
    if not doc.head or not re.fullmatch(r'[\s0-9,;"]+', doc.head[0].text) or not all(map(fits, doc.head)):
        return False
    first, *rest = (glance(line).fields for line in doc.head)
    looped = len(first) == 2 and first[0] == first[1] and all(row[:1] != row[1:2] for row in rest)
    weighted = len(first) < 3 and bool(rest) and all(len(row) == 3 for row in rest)
    if not (looped or weighted):
        return False
    return bool(rest) and bool(_sizes([split(line) for line in doc.lines() if not line.is_comment]))


def _sizes(rows: list[Row]) -> range | None:
    """The nodes, if the first row can be their number and perhaps that of the edges."""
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
    """The nodes are numbered from 1, unless an edge has the node 0."""
    rows = [split(line) for line in without_titles(doc, doc.content())]
    rows = [row for row in rows if row.fields]
    if (nodes := _sizes(rows)) is None:
        raise FormatError(
            "expected a line with the number of nodes, and perhaps that of the edges, and then just so many "
            "edges between nodes that are numbered from 0 or from 1"
        )
    doc.skip([rows[0].line])
    listing = Listing.numbered(doc, len(nodes), nodes.start, str)
    listing.edges = tables.plain(doc, rows[1:]).edges
    return listing
