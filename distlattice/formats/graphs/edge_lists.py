"""Reading a list of edges as plain text, with or without a first line that counts the nodes."""

import ast
import json
import re
from contextlib import suppress
from typing import Any

from ...support.errors import FormatError, brief
from ..document import Document, Line, pick
from ..sheets import is_number
from ..source import through_library
from . import rows as tables
from . import tgf
from .listing import Data, Listing
from .rows import Row

HEADING = "# lower upper"
_UP, _DOWN = ("->", "<", "<=", "=>", "-->", "→", "≤", "⋖", "≺"), ("<-", ">", ">=", "←", "≥", "⋗", "≻")
_ARROW = r"-->(?=\s)|->|<=|=>|>=|<-(?=\s)|[<>→←≤≥⋖⋗≺≻]"
_TOKEN = re.compile(
    rf'"(?:[^"\\]++|\\.)*+"|#.*|\{{.*|\((?:[^()]++|\([^()]*+\))*+\)|{_ARROW}|(?:(?!{_ARROW})[^\s,;])+'
)
_PLAIN = re.compile(r'(?!.*--)(?=.*\w)[^][(){}<>="]*')  # anything else may be another format's syntax
_WORD = re.compile(r"\b[^\W\d_]\w*")
_R_LABEL = re.compile(r"\[(?:([0-9]+),|,([0-9]+))\]")
_SIMPLE = re.compile(r"[\w \t,]*")


def is_own(doc: Document) -> bool:
    return doc.extension != ".csv" and doc.text.startswith(HEADING + "\n")


def recognises(doc: Document) -> bool:
    headed = (tables.header_columns(re.findall(r"\w+", line.text)) for line in doc.head)
    return not doc.head or any(map(fits, doc.head)) or any(headed)


def fits(line: Line) -> bool:
    """Whether the line is a node, a chain, or an edge that may have a weight."""
    try:
        _, fields, arrows, _ = glance(line)
    except FormatError:
        return False
    mixed = (
        re.search(r"\w +\w", line.text)
        and re.search(r"[\t,;]", line.text.strip())
        and not re.search(r"[([]", line.text)
    )
    return arrows or len(fields) < 3 or (len(fields) == 3 and is_number(fields[2]) and not mixed)


def joins_tuples(line: Line) -> bool:
    """Whether the line is an edge from a node that is a tuple, and so no part of a list in brackets."""
    tupled = re.match(r"\s*\(", line.text) and not line.text.rstrip().endswith(",")
    return bool(tupled) and fits(line) and len(split(line).fields) > 1


def glance(line: Line) -> Row:
    """Its first row, for a recogniser."""
    return split(_clauses(line)[0])


def _clauses(line: Line) -> list[Line]:
    """Commas may part several relations on one line."""
    if _SIMPLE.fullmatch(line.text):
        return [line]
    parts = re.split("[,;]", line.text.rstrip(",; "))
    several = len(parts) > 1 and all(
        re.fullmatch(rf'[^"#({{]+({_ARROW})[^"#({{]+', part) for part in parts[:99]
    )
    return [line._replace(text=part) for part in parts] if several else [line]


def split(line: Line) -> Row:
    if _SIMPLE.fullmatch(line.text):
        return Row(line, line.text.replace(",", " ").split())
    text = (
        line.text if '"' in line.text else _R_LABEL.sub(lambda found: found[1] or f"V{found[2]}", line.text)
    )
    tokens, data = [token for token in _TOKEN.findall(text) if token[0] != "#"], None
    if len(tokens) > 1 and tokens[-1][0] == "{":
        data = _data(tokens.pop())
    for arrows, step in (_UP, 1), (_DOWN, -1):
        if len(tokens) > 2 and len(tokens) % 2 and all(token in arrows for token in tokens[1::2]):
            return Row(line, [name(line, token) for token in tokens[::2][::step]], True, data)
    if any(token in _UP + _DOWN for token in tokens):
        raise line.error(
            f"{brief(line.text.strip())} is no chain such as a -> b -> c; quote names that have blanks"
        )
    return Row(line, [name(line, token) for token in tokens], False, data)


def name(line: Line, token: str) -> Any:
    if _PLAIN.fullmatch(token):
        return token
    if token[0] == '"':
        with suppress(ValueError):
            return str(json.loads(token))
    if token[0] == "(" and isinstance(value := _literal(token), tuple):
        with suppress(TypeError):
            return {value}.pop()  # it is hashable
    raise line.error(f"{brief(token)} is no plain name; quote such names as JSON does")


def _data(token: str) -> Data:
    """As networkx writes it. What is no literal stays text, so that it cannot pass for a missing weight."""
    token = re.sub(r"\b(?:np|numpy)\.\w+\(([^()]*)\)", r"\1", token)
    if isinstance(data := _literal(token.rstrip()), dict):
        return {str(key): value for key, value in data.items()}
    return dict.fromkeys(re.findall(r"""["'](\w+)["']\s*:""", token), token)


def _literal(token: str) -> Any:
    with suppress(FormatError), through_library("literal"):
        return ast.literal_eval(token) if len(token) < 10_000 and token.count("-") < 100 else None
    return None


def read(doc: Document) -> Listing:
    lines = doc.content()
    if is_own(doc):
        doc.skip_lines = doc.skip_lines or 0
    clauses = (clause for line in without_titles(doc, lines) for clause in _clauses(line))
    rows = [row for row in map(split, clauses) if row.fields]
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


def without_titles(doc: Document, lines: list[Line]) -> list[Line]:
    """A title is words that are no row and no nodes, or that stand above a header."""
    count = 0
    while doc.skip_lines is None and count < len(lines) - 1 and _is_title(*lines[count : count + 2]):
        count += 1
    words = {word for line in lines[:count] for word in _WORD.findall(line.text)}
    words -= {"a", "from", "to", "source", "target", "lower", "upper"}
    if count and count < len(lines) - 1 and re.fullmatch(r"\s*(=+|-+)\s*", lines[count].text):
        count += 1
    if words and any(not words.isdisjoint(_WORD.findall(line.text)) for line in lines[count:]):
        return lines
    doc.skip(lines[:count])
    return lines[count:]


def _is_title(line: Line, below: Line) -> bool:
    if not re.match(r"\s*[^\W\d_]\w*\W", line.text + " ") or line.text.lstrip()[0].islower():
        return False
    if tables.header_columns(re.findall(r"\w+", below.text)):
        return True
    set_off = below.number > line.number + 1 or re.fullmatch(r"[\s0-9.,;=-]+", below.text)
    prose = len(re.findall(r"\b[^\W\d_]{2,}\b", line.text)) > 1 and not re.search(r"[\t,;:]", line.text)
    return bool(set_off or prose) and not fits(line) and not re.search(_ARROW, line.text)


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
