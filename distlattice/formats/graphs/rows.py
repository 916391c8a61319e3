"""From the rows of a list of edges, plain or CSV, to a graph: its header, and the columns of the ends."""

import re
from collections import Counter
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from ...support.errors import FormatError, brief, setting
from ..document import Document, Line, pick
from ..formulas import is_mark
from ..sheets import is_index, is_number
from ..weights import parse_number
from .listing import Data, Listing

HEADERS = (("lower", "upper"), ("source", "target"), ("from", "to"))
EXTENSIONS = (".edges", ".edgelist")
MOST_TITLES = 20
_DEFAULT_HEADERS = ["0", "1"], ["V1", "V2"]  # of pandas and of R
_WEIGHT = re.compile("(?i)(edge.?)?weights?|w|wt|values?|cost|length|v3|2")
_HEADING = re.compile(
    r"(?i)(parent|child|src|dst|dest|start|end|head|tail|pred|succ|before|after|left|right|node|vertex|task"
    r"|name|id|depends?|prereq|predecessor|successor|prerequisite)s?[\W_]*[12ab]?|[uvijxy]|[vx][12]"
)


class Row(NamedTuple):
    """With ``arrows``, each name lies under the next. ``data`` is what networkx wrote after the names."""

    line: Line
    fields: list[Any]
    arrows: bool = False
    data: Data | None = None


class Columns(NamedTuple):
    lower: int = 0
    upper: int = 1
    others: tuple[tuple[str, int], ...] = ()


def header_columns(names: list[Any]) -> Columns | None:
    """Where a header has the two ends, and the other headings."""
    keys = [str(name).strip().lower() for name in names]
    for header in filter(set(keys).issuperset, HEADERS):
        ends = lower, upper = keys.index(header[0]), keys.index(header[1])
        others = ((str(name).strip(), i) for i, name in enumerate(names) if keys[i] and i not in ends)
        return Columns(lower, upper, tuple(others))
    return None


def under_header(doc: Document, header: Row, columns: Columns, rows: list[Row]) -> Listing:
    doc.skip([header.line])
    declared = {row.fields[0] for row in rows if len(row.fields) == 1}
    if not declared.issuperset(header.fields):  # files that were joined repeat it
        doc.skip(row.line for row in rows if row.fields == header.fields)
        rows = [row for row in rows if row.fields != header.fields]
    if _has_row_names(doc, header, rows):
        rows = _without_index(doc, rows)
    kept = [(name, i) for name, i in columns.others if (doc.plane and not is_mark(name)) or name == "weight"]
    return _listing(doc, rows, columns._replace(others=tuple(kept)))


def _without_index(doc: Document, rows: list[Row]) -> list[Row]:
    doc.skip_part("the index column")
    return [row._replace(fields=row.fields[1:]) for row in rows]


def _has_row_names(doc: Document, header: Row, rows: list[Row]) -> bool:
    """R writes no heading above the names of its rows, and nor does pandas when it prints a table."""
    wider = all(len(row.fields) == len(header.fields) + 1 and row.fields[-1] != "" for row in rows)
    if not rows or not wider or not is_index([row.fields[0] for row in rows]):
        return False
    printed = header.line.text[0].isspace() or rows[0].line.text.startswith('"')
    if printed or not any(is_number(row.fields[1]) for row in rows):
        return True
    doc.doubt(
        f"{rows[0].line.quoted} has more fields than the header, so its first",
        ("a node", "add a heading for the last column"),
        ("the row's number", "add one for the first"),
        keep=True,
    )
    return False


def headless(doc: Document, rows: list[Row]) -> Listing:
    """Two columns, perhaps after an index, and perhaps before a weight."""
    cornered = rows and list(map(bool, rows[0].fields)) == [False, True, True]
    if cornered and all(str(row.fields[0]).isdigit() for row in rows[1:]):
        doc.skip_part("the index column")
        return under_header(doc, rows[0], Columns(1, 2), rows[1:])
    if rows and rows[0].fields in _DEFAULT_HEADERS and _has_row_names(doc, rows[0], rows[1:]):
        doc.skip([rows[0].line])
        return plain(doc, _without_index(doc, rows[1:]))
    if rows and len(rows[0].fields) == 3 and _is_weight_heading(rows[0], rows[1:]):
        return under_header(doc, rows[0], Columns(others=(("weight", 2),)), rows[1:])
    for row in rows:
        if not row.arrows and (any(row.fields[3:]) or not all(map(is_number, filter(None, row.fields[2:])))):
            raise row.line.error(
                f"expected one node or two, and perhaps a weight, not {brief(row.fields)}. Quote a name "
                f"that has blanks, or name the columns in a header such as lower,upper. For a node and all "
                f"that lie over it, {pick('format', 'adjlist')}; {setting('skip_lines')} skips a title"
            )
    if any(any(row.fields[2:]) and not row.arrows for row in rows):
        doc.lenient = False
        _check_third_column(doc, rows)
    if len(rows) > 1 and doc.skip_lines is None:
        _check_first_row(doc, rows)
    return plain(doc, rows)


def _is_weight_heading(first: Row, rest: list[Row]) -> bool:
    named = bool(_WEIGHT.fullmatch(str(first.fields[2]))) and not any(map(is_number, first.fields))
    return named and not first.arrows and _stands_apart(first, rest)


def _check_third_column(doc: Document, rows: list[Row]) -> None:
    """Three whole numbers are also a node with two neighbours, or an index and an edge."""
    if doc.options.format or not all(str(name).isdigit() for row in rows for name in row.fields if name):
        return
    weighted = "an edge and its weight", pick("format", doc.account.format)
    first = next(row for row in rows if any(row.fields[2:]))
    starts, even = [row.fields[0] for row in rows], len({len(row.fields) for row in rows}) == 1
    if even and doc.extension in EXTENSIONS:
        return
    if even and len(rows) > 1 and doc.account.format == "csv" and is_index(starts):
        doc.doubt(
            first.line.quoted, weighted, ("an index and an edge", "put the header ,lower,upper above it")
        )
    if len(set(starts)) == len(starts):
        doc.doubt(first.line.quoted, weighted, ("a node and two that lie over it", pick("format", "adjlist")))


def _check_first_row(doc: Document, rows: list[Row]) -> None:
    first, names = rows[0], [name for name in rows[0].fields[:2] if name != ""]
    if first.arrows or not _stands_apart(first, rows[1:]):
        return
    shapes = {_shape(name) for row in rows[1:] for name in row.fields[:2]}
    alike = all(_shape(name) in shapes - {"words"} for name in names)
    default = names in _DEFAULT_HEADERS and " " not in first.line.text
    if default or not alike or all(_HEADING.fullmatch(str(name)) for name in names):
        data = "an edge" if len(names) == 2 else "a node", pick("skip_lines", first.line.number - 1)
        title = (
            "a header or a title, above edges that have the lower node first",
            pick("skip_lines", first.line.number),
        )
        numeric = all(str(name).isdigit() for name in names)
        doc.doubt(first.line.quoted, data, title, keep=doc.account.format == "edges" or numeric)


def _stands_apart(row: Row, others: list[Row]) -> bool:
    names = set(row.fields[:2]) - {""}
    return all(names.isdisjoint(other.fields if other.arrows else other.fields[:2]) for other in others)


def _shape(name: Any) -> str:
    """Names of one family, such as a and b or n1 and n27, have one shape. Words belong to no family."""
    shape = re.sub(r"-?[0-9]+(\.[0-9]+)?", "0", str(name))
    return shape if "0" in shape else "words" if len(shape) > 1 else "A" if shape.isupper() else "a"


def plain(doc: Document, rows: list[Row]) -> Listing:
    return _listing(doc, rows, Columns(others=(("weight", 2),)))


def _listing(doc: Document, rows: list[Row], columns: Columns) -> Listing:
    listing = Listing()
    for _, fields, arrows, data in rows:
        names = fields if arrows else [fields[i] for i in (columns.lower, columns.upper) if i < len(fields)]
        names = [name for name in names if str(name).strip()]
        if not arrows:
            others = {key: fields[i] if i < len(fields) else "" for key, i in columns.others}
            data = _with_weight(others) | (data or {})
        if len(names) == 1:
            listing.add_node(names[0])
        for lower, upper in pairwise(names):
            listing.add_edge(lower, upper, data)
    _check_last_row(doc, rows, listing)
    return listing


def _with_weight(data: Data) -> Data:
    """An edge without a weight has none, and not an empty one."""
    with suppress(FormatError):
        data["weight"] = parse_number(text.replace(",", ".")) if (text := data.get("weight", "")) else ""
    return {key: value for key, value in data.items() if (key, value) != ("weight", "")}


def _check_last_row(doc: Document, rows: list[Row], listing: Listing) -> None:
    """A total, a note or an end mark would count as a node in no edge."""
    if len(rows) < 2 or doc.options.names or doc.plane:
        return
    last, uses = rows[-1], Counter(name for edge in listing.edges if edge[0] != edge[1] for name in edge[:2])
    names = {name for name in last.fields[:2] if name != ""}
    if len(names) != 1 or not uses or (name := names.pop()) not in listing.nodes or name in uses:
        return
    if last.fields[:2] == [name, name]:
        loops = sum(lower == upper for lower, upper, _ in listing.edges)
        most = 2 if rows[0].fields[:1] == rows[0].fields[1:] else 1  # a size line such as 4 4 is a loop too
        odd = name in ("0", "-1") and loops <= most < len(listing.nodes)
    else:
        alone = sum(node not in uses for node in listing.nodes) == 1 and len(listing.declared) == 1
        marked = re.match(r"(?i)(totals?|sum|end|eof|-1|note|source)\b", str(name))
        odd = alone and bool(marked or (last.line.number > rows[-2].line.number + 1 and " " in str(name)))
    if odd:
        node, note = ("a node in no edge", pick("names", "exact")), ("a note or an end mark", "remove it")
        doc.doubt(last.line.quoted, node, note, keep=last.fields[:2] != [name, name])
