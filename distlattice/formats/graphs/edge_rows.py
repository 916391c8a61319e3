"""From the rows of a list of edges, plain or CSV, to a graph: its header, and the columns of the ends."""

import re
from itertools import pairwise
from typing import Any, NamedTuple

from ...support.errors import FormatError, brief
from ...support.reals import Number
from .. import numbers
from ..document import Document
from ..doubts import doubt, pick
from ..numbers import is_index, is_number
from ..tables import splitting
from ..tables.formulas import is_mark
from ..tables.splitting import Row
from . import evidence, lone_names
from .likeness import WORDS, family
from .listing import AMOUNTS, Data, Listing

HEADERS: tuple[tuple[str, str], ...] = (
    ("lower", "upper"),
    ("source", "target"),
    ("from", "to"),
    ("predecessor", "successor"),
)
HEADERS += (("src", "dst"), ("src", "dest"), ("source", "destination"), ("origin", "destination"))
_OF_NODE = re.compile(r"(?<=\w)[ _]?(node|id|node[ _]?id)$")  # as in from_node or SourceId
_DEFAULT_HEADERS = ["0", "1"], ["V1", "V2"]  # of pandas and of R
_WEIGHT = re.compile("(?i)(edge.?)?weights?|capacity|w|wt|values?|cost|length|v3|2")
_HEADING = re.compile(
    r"(?i)(parent|child|src|dst|dest|start|end|head|tail|pred|succ|before|after|left|right|node|vertex|task"
    r"|name|id|depends?|prereq|predecessor|successor|prerequisite)s?[\W_]*[12ab]?|[uvijxy]|[vx][12]"
)


class Columns(NamedTuple):
    lower: int = 0
    upper: int = 1
    others: tuple[tuple[str, int], ...] = (("weight", 2),)


HEADLESS = Columns()


def header_columns(names: list[Any]) -> Columns | None:
    """Give the columns of the two ends and of the other headings, or None if these names are no header."""
    keys = [str(name).strip().lower() for name in names]
    if not any(map(set(keys).issuperset, HEADERS)):
        keys = [_OF_NODE.sub("", key) for key in keys]
    if (header := next(filter(set(keys).issuperset, HEADERS), None)) is None:
        return None
    ends = lower, upper = keys.index(header[0]), keys.index(header[1])
    others = (i for i, key in enumerate(keys) if key and i not in ends and not is_mark(key))
    return Columns(lower, upper, tuple((str(names[i]).strip(), i) for i in others))


def under_header(doc: Document, header: Row, rows: list[Row], columns: Columns | None = None) -> Listing:
    """Read the rows under a header, which by default names the ``columns`` itself."""
    columns = columns or header_columns(header.fields) or HEADLESS
    doc.skip([header.line])
    rows = splitting.under_header(doc, header, rows)
    listing = plain(doc, rows, columns)
    for _, column in columns.others:
        kinds = {str(row.fields[column]).strip().lower() for row in rows if row.fields[column:]}
        if kinds == {"undirected"}:  # as Gephi marks its edges
            listing.directed = False
        elif kinds == {"directed", "undirected"} and not doc.plane:
            raise FormatError("the table has both directed and undirected edges")
    return listing


def headless(doc: Document, rows: list[Row]) -> Listing:
    """Read rows with no known header: two ends, perhaps after an index, and perhaps before a weight."""
    cornered = rows and list(map(bool, rows[0].fields)) == [False, True, True]
    if cornered and all(str(row.fields[0]).isdigit() for row in rows[1:]):
        doc.skip_part("the index column")
        return under_header(doc, rows[0], rows[1:], Columns(1, 2, ()))
    if rows and rows[0].fields[:2] == ["u", "v"] and rows[0].fields[3:] and not is_number(rows[0].fields[2]):
        others = tuple((name, i) for i, name in enumerate(rows[0].fields) if i > 1 and name)
        return under_header(doc, rows[0], rows[1:], Columns(others=others))
    if rows and _is_header(rows[0], rows[1:]):
        if doc.network and [str(name).lower() for name in rows[0].fields[:2]] == ["head", "tail"]:
            backwards = "arcs from the second column", "head the columns to and from"
            raise doubt(
                rows[0].line.quoted, ("arcs from the first column", "head them from and to"), backwards
            )
        amounts = ["weight"] + ["capacity"] * (str(rows[0].fields[-1]).lower() == "capacity")
        return under_header(doc, rows[0], rows[1:], Columns(others=tuple((name, 2) for name in amounts)))
    splitting.check_comments(doc, header_columns, HEADLESS[:2])
    weighted = [row for row in rows if len(row.fields) > 2 and any(row.fields[2:]) and not row.arrows]
    wrong = [row for row in weighted if any(row.fields[3:]) or not is_number(row.fields[2])]
    if wrong:
        is_prose = wrong == rows[:1] and not re.search("[,;\t]", rows[0].line.text)
        if is_prose and rows[1:] and set(rows[0].fields).isdisjoint(_ends(rows[1:])):
            title = (
                "a header or a title above edges from lower to upper",
                pick("skip_lines", rows[0].line.number),
            )
            raise doubt(rows[0].line.quoted, ("an edge", "quote its names"), title)
        raise FormatError(
            f"{evidence.UNKNOWN}: {wrong[0].line.quoted} is not one node or two, with perhaps a "
            f"weight. Quote a name that has blanks. {evidence.advice(doc, rows)}"
        )
    evidence.check(doc, rows)
    if weighted:
        _check_third_column(doc, rows)
    if len(rows) > 1:
        check_first_row(doc, rows[0], _ends(rows[1:]))
    return plain(doc, rows)


def _is_header(first: Row, rest: list[Row]) -> bool:
    """Tell whether this is the default header of pandas or R, or has two new words and a word for weight."""
    if len(first.fields) != 3 or not _WEIGHT.fullmatch(str(first.fields[2])) or first.arrows:
        return first.fields in _DEFAULT_HEADERS and splitting.has_row_names(first, rest)
    return not any(map(is_number, first.fields)) and (set(first.fields[:2]) - {""}).isdisjoint(_ends(rest))


def _check_third_column(doc: Document, rows: list[Row]) -> None:
    """Doubt three whole numbers, which may also be a node with two neighbours, or an index and an edge."""
    if evidence.states_lengths(rows):
        raise FormatError(f"{evidence.UNKNOWN}: each line counts its own entries. {evidence.REWRITE}")
    if doc.options.format or not all(str(name).isdigit() for row in rows for name in row.fields if name):
        return
    weighted = "an edge and its weight", pick("format", doc.account.format)
    first = next(row for row in rows if any(row.fields[2:])).line.quoted
    is_even = len({len(row.fields) for row in rows}) == 1
    if is_even and doc.extension in evidence.EXTENSIONS:
        return
    if (
        is_even
        and len(rows) > 1
        and doc.account.format == "csv"
        and is_index([row.fields[0] for row in rows])
    ):
        raise doubt(first, weighted, ("an index and an edge", "put the header ,lower,upper above it"))
    if len({row.fields[0] for row in rows}) == len(rows) and all(
        len(set(row.fields)) == len(row.fields) for row in rows
    ):
        raise doubt(first, weighted, ("a node and two that lie over it", pick("format", "adjlist")))


def check_first_row(doc: Document, first: Row, others: list[Any]) -> None:
    """Doubt a first row whose names are not among the ``others``, and do not look like them."""
    names = [name for name in first.fields[:2] if name != ""]
    if first.arrows or doc.skip_lines is not None:
        return
    data = "an edge" if len(names) == 2 else "a node", pick("skip_lines", first.line.number - 1)
    if _may_be_size(names, others):
        raise doubt(
            first.line.quoted, data, ("a title or a size", "remove a title, or leave only a size's number")
        )
    if not set(names).isdisjoint(others):
        return
    alike = all(own not in WORDS and own in map(family, others) for own in map(family, names))
    default = names in _DEFAULT_HEADERS and " " not in first.line.text
    if default or not alike or all(_HEADING.fullmatch(str(name)) for name in names):
        above = pick("skip_lines", doc.paragraph_end(first.line) or first.line.number)
        raise doubt(first.line.quoted, data, ("a header or a title above edges from lower to upper", above))


def _may_be_size(names: list[Any], others: list[Any]) -> bool:
    """Tell whether a row is a word and a number, such as "nodes 5", above nodes that are numbers."""
    if len(names) != 2 or not str(names[0]).rstrip(":=").isalpha() or not str(names[1]).isdigit():
        return False
    return all(str(name).isdigit() for name in others[len(others) // 2 :]) and names[0] not in others


def _ends(rows: list[Row]) -> list[Any]:
    return [name for row in rows for name in (row.fields if row.arrows else row.fields[:2])]


def plain(doc: Document, rows: list[Row], columns: Columns = HEADLESS) -> Listing:
    """Make each row an edge, a chain or a lone node."""
    (lower, upper, others), listing, alone = columns, Listing(), []
    named = (names := dict[Any, Any]()).setdefault  # one object for each name makes the graph quick to build
    for row, data in zip(rows, _attributes(doc, rows, others)):
        ends = row.fields if row.arrows else row.fields[lower : lower + 1] + row.fields[upper : upper + 1]
        if "" in ends or '"' in row.line.text:
            ends = [end for end in ends if str(end).strip()]
        if len(ends) == 1:
            alone.append((row, named(ends[0], ends[0])))
        for u, v in pairwise(ends):
            listing.edges.append((named(u, u), named(v, v), data))
    listing.nodes, listing.declared = {name: {} for name in names}, {name for _, name in alone}
    lone_names.check(doc, listing, rows, alone, columns[:2])
    return listing


def _attributes(doc: Document, rows: list[Row], columns: tuple[tuple[str, int], ...]) -> list[Data]:
    """Give each row its fields in these columns, as numbers where they are any.

    A field that is empty, or no sure number, stays text. So it is refused if it is ever used as a number.
    """
    found = [row.data or {} for row in rows]
    for heading, i in columns:
        texts = [str(row.fields[i]) if len(row.fields) > i and not row.arrows else "" for row in rows]
        counts = heading.lower() in AMOUNTS
        if counts and not any(texts):
            continue
        values = _values(texts, rows, counts)
        if any(value is not None for value in values.values()):
            _check_lengths(doc, rows, heading, i)
        elif not (counts or doc.plane or doc.network):
            doc.skip_part(f"the column {brief(heading)}")
            continue
        for name in {heading, heading.lower()} if counts else {heading}:
            for data, text in zip(found, texts):
                data.setdefault(name, text if (value := values.get(text)) is None else value)
    return found


def _values(texts: list[str], rows: list[Row], counts: bool) -> dict[str, Number | None]:
    """Give the number for each text. A doubtful comma is an error only in a column that surely ``counts``."""
    try:
        return numbers.column(texts, [row.line for row in rows])
    except FormatError:
        if counts:
            raise
    return {text: None if numbers.are_grouped([text]) else numbers.number(text) for text in texts}


def _check_lengths(doc: Document, rows: list[Row], heading: str, column: int) -> None:
    """Doubt a row that stops before a column of numbers, and ends in a number which may belong there."""
    if doc.options.format:
        return
    for row in rows:
        is_short = 1 < len(row.fields) == column and not row.arrows and heading not in (row.data or ())
        if is_short and (is_number(row.fields[-1]) or isinstance(row.fields[-1], int)):
            edge = f"an edge without its {heading}", pick("format", doc.account.format)
            raise doubt(row.line.quoted, edge, ("a row that has lost a field", "put that back"))
