"""From the rows of a list of edges, plain or CSV, to a graph: its header, and the columns of the ends."""

import re
from itertools import compress, pairwise
from typing import Any, NamedTuple

from ...support.errors import FormatError, brief, setting
from .. import numbers
from ..document import Document, pick
from ..numbers import is_index, is_number
from ..tables import splitting
from ..tables.formulas import is_mark
from ..tables.splitting import Row
from .listing import Data, Listing

HEADERS = (("lower", "upper"), ("source", "target"), ("from", "to"))
EXTENSIONS = (".edges", ".edgelist")
_DEFAULT_HEADERS = ["0", "1"], ["V1", "V2"]  # of pandas and of R
_WEIGHT = re.compile("(?i)(edge.?)?weights?|w|wt|values?|cost|length|v3|2")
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
    if (header := next(filter(set(keys).issuperset, HEADERS), None)) is None:
        return None
    ends = lower, upper = keys.index(header[0]), keys.index(header[1])
    others = (i for i, key in enumerate(keys) if key and i not in ends and not is_mark(key))
    return Columns(lower, upper, tuple((str(names[i]).strip(), i) for i in others))


def under_header(doc: Document, header: Row, rows: list[Row], columns: Columns | None = None) -> Listing:
    """Read the rows under a header, which by default names the ``columns`` itself."""
    lower, upper, others = columns or header_columns(header.fields) or HEADLESS
    doc.skip([header.line])
    kept = tuple((name, i) for name, i in others if doc.plane or name == "weight")
    doc.account.parts += [f"the column {brief(name)}" for name, i in others if (name, i) not in kept]
    return plain(doc, splitting.under_header(doc, header, rows, (lower, upper)), Columns(lower, upper, kept))


def headless(doc: Document, rows: list[Row]) -> Listing:
    """Read rows with no known header: two ends, perhaps after an index, and perhaps before a weight."""
    cornered = rows and list(map(bool, rows[0].fields)) == [False, True, True]
    if cornered and all(str(row.fields[0]).isdigit() for row in rows[1:]):
        doc.skip_part("the index column")
        return under_header(doc, rows[0], rows[1:], Columns(1, 2, ()))
    if rows and _is_header(rows[0], rows[1:]):
        return under_header(doc, rows[0], rows[1:])
    splitting.check_comments(doc, header_columns, HEADLESS[:2])
    weighted = [row for row in rows if len(row.fields) > 2 and any(row.fields[2:]) and not row.arrows]
    for row in weighted:
        if any(row.fields[3:]) or not is_number(row.fields[2]):
            raise row.line.error(
                f"expected one node or two, and perhaps a weight, not {brief(row.fields)}. Quote a name "
                f"that has blanks, or name the columns in a header such as lower,upper. For a node and all "
                f"that lie over it, {pick('format', 'adjlist')}; {setting('skip_lines')} skips a title"
            )
    if weighted:
        doc.lenient = False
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
    if doc.options.format or not all(str(name).isdigit() for row in rows for name in row.fields if name):
        return
    weighted = "an edge and its weight", pick("format", doc.account.format)
    first = next(row for row in rows if any(row.fields[2:])).line.quoted
    starts, even = [row.fields[0] for row in rows], len({len(row.fields) for row in rows}) == 1
    if even and doc.extension in EXTENSIONS:
        return
    if even and len(rows) > 1 and doc.account.format == "csv" and is_index(starts):
        doc.doubt(first, weighted, ("an index and an edge", "put the header ,lower,upper above it"))
    if len(set(starts)) == len(starts):
        doc.doubt(first, weighted, ("a node and two that lie over it", pick("format", "adjlist")))


def check_first_row(doc: Document, first: Row, others: list[Any]) -> None:
    """Doubt a first row whose names are not among the ``others``, and do not look like them."""
    names = [name for name in first.fields[:2] if name != ""]
    if first.arrows or doc.skip_lines is not None or not set(names).isdisjoint(others):
        return
    alike = all(shape != "words" and shape in map(_shape, others) for shape in map(_shape, names))
    default = names in _DEFAULT_HEADERS and " " not in first.line.text
    if default or not alike or all(_HEADING.fullmatch(str(name)) for name in names):
        data = "an edge" if len(names) == 2 else "a node", pick("skip_lines", first.line.number - 1)
        title = "a header or a title above edges from lower to upper", pick("skip_lines", first.line.number)
        numeric = all(str(name).isdigit() for name in names)
        doc.doubt(first.line.quoted, data, title, keep=doc.account.format == "edges" or numeric)


def _ends(rows: list[Row]) -> list[Any]:
    return [name for row in rows for name in (row.fields if row.arrows else row.fields[:2])]


def _shape(name: Any) -> str:
    """Give the family of a name: a and b share one, as do n1 and n27. "words" stands for no family."""
    shape = re.sub(r"-?[0-9]+(\.[0-9]+)?", "0", str(name))
    return shape if "0" in shape else "words" if len(shape) > 1 else "A" if shape.isupper() else "a"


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
    if not _check_last_row(doc, rows, listing) and alone and doc.options.names != "exact":
        _check_lone_names(doc, rows, alone, listing, columns)
    return listing


def _attributes(doc: Document, rows: list[Row], columns: tuple[tuple[str, int], ...]) -> list[Data]:
    """Give each row its fields in these columns, as numbers where they are any. An empty weight is none."""
    found = [row.data or {} for row in rows]
    for heading, i in columns:
        texts = [str(row.fields[i]) if len(row.fields) > i and not row.arrows else "" for row in rows]
        try:
            values = numbers.column(texts, [row.line.number for row in rows])
        except FormatError as error:
            values = {}
            doc.warnings.append(f"{error}. The column {brief(heading)} is left as text.")
        for data, text in zip(found, texts) if heading != "weight" else compress(zip(found, texts), texts):
            data.setdefault(heading, text if (value := values.get(text)) is None else value)
        bare = (row.line for row, data in zip(rows, found) if heading not in data and any(row.fields[1:]))
        if any(texts) and (line := next(bare, None)):
            lost = "lost or taken for an end", "put that back"
            doc.caution(f"the weight in {line.quoted}", ("1", "write that"), lost)
    return found


def _check_lone_names(
    doc: Document, rows: list[Row], alone: list[tuple[Row, Any]], listing: Listing, columns: Columns
) -> None:
    """Warn of each row with only one name that may be an edge which has lost an end.

    Such a row has an empty field, or names a node that is in some edge. A table with a row for every node is
    not doubted.
    """
    starts = ({row.fields[i] for row in rows if i < len(row.fields)} for i in columns[:2])
    if not doc.plane and any(column.issuperset(listing.nodes) for column in starts):
        return
    joined = {end for edge in listing.edges for end in edge[:2]}
    if 2 * len(joined & listing.declared) > len(joined):
        return listing.check_declared(doc)
    for (row, name), above in zip(alone, rows):
        # Above the edges, a program may have written a node in quotes, or the number of nodes.
        listed = row is above and ('"' in row.line.text or name == str(len(joined)))
        if (name in joined and not listed) or len(row.fields) > max(columns[:2]) or row.line.text[-1] in ",;":
            lost = "an edge that has lost an end", "put that back"
            return doc.caution(row.line.quoted, ("a node by itself", pick("names", "exact")), lost)


def _check_last_row(doc: Document, rows: list[Row], listing: Listing) -> bool:
    """Doubt a total, a note or an end mark, which would count as a node in no edge. Tell if there is one."""
    if len(rows) < 2 or doc.options.names or doc.plane or len(names := set(rows[-1].fields[:2]) - {""}) != 1:
        return False
    last, uses = rows[-1], {name for edge in listing.edges if edge[0] != edge[1] for name in edge[:2]}
    if not uses or (name := names.pop()) not in listing.nodes or name in uses:
        return False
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
    return odd
