"""Weights from a file: an .npy array, or a table as a spreadsheet saves it."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import Any
from unicodedata import normalize

import numpy as np

from ...core.weighting.given import checked_array, is_ambiguous
from ...core.weighting.parts import NEVER, Parts
from ...support.errors import FormatError, brief, some
from ...support.jit import Array
from ...support.progress import track
from ...support.reals import WHOLE
from .. import arrays, numbers, titles
from ..document import Document
from ..lines import Line
from ..source import through_library
from . import formulas, splitting
from .splitting import Row

TILES, EDGES, NODES = "row,col,row,col,weight", "source,target,weight", "node,weight"
Check = Callable[[Array], None]
Find = Callable[[Any], Array]  # from the parts that the rows name to their places
_BLOCK = re.compile(r"(?s).{1,262144}[^\n]*+\n*+")  # whole lines, which numpy reads in one step
_POINTED = re.compile(r"[0-9]*+\.[0-9]*")
_DERIVED = {"log", "ln", "inverse", "error", "err", "std", "sd", "sigma"}  # log_weight is no weight
_HEADINGS = {
    "row": {"row", "r", "i", "y"},
    "col": {"col", "column", "c", "j", "x"},
    "node": {"node", "name"},
    "source": {"source", "from", "u"},
    "target": {"target", "to", "v"},
    "weight": {"weight", "weights", "w", "value"},
}


def read(doc: Document, form: str, nodes: Mapping[str, Any], parts: Parts, check_tiles: Check) -> Array:
    """Give a weight for each of the parts.

    ``form`` names the columns, and ``nodes`` has each node's name. ``check_tiles`` sees a table's tiles
    before they are looked up.
    """
    if arrays.is_npy(doc):
        return _of_array(doc, form, parts)
    names = form.split(",")
    columns_of = partial(_columns, form=names)
    delimiter = splitting.best_delimiter(doc, ";\t, ", columns_of, len(names))
    rows = _uncommented(doc, splitting.rows(doc.all_lines(), delimiter), nodes)
    head = list(islice(rows, 2 * titles.MOST))
    header, body = _header_and_body(doc, head, names, nodes)
    if not body:
        raise FormatError(f"there are no weights: a line is {form}")
    rows = chain(body, rows)
    if header is None:
        splitting.check_comments(doc, columns_of, columns_of(names))
        margin = min(next(i for i, field in enumerate(row.fields) if field) for row in body)
        rows = (row if any(row.fields[:margin]) else Row(row.line, row.fields[margin:]) for row in rows)

    def find(keys: Any) -> Array:
        if form == TILES:
            keys = np.reshape(keys, (-1, 2, 2))
            check_tiles(keys)
        return parts.find(keys)

    header = header or names
    quick = _of_plain_tiles(doc, delimiter, header, body[0], parts, find) if form == TILES else None
    return _of_rows(doc, rows, header, form, nodes, parts, find) if quick is None else quick


def _of_array(doc: Document, form: str, parts: Parts) -> Array:
    values = checked_array(parts, arrays.npy(doc.binary), "weight")
    if is_ambiguous(parts):
        order = some(parts.names(), 6, str)
        raise FormatError(
            f"the {parts.kind}s are numbered from 0, but come in the order {order}, so an array can be read "
            f"in two ways: give a table with the columns {form}"
        )
    return values


def _header_and_body(
    doc: Document, head: list[Row], names: list[str], nodes: Mapping[str, Any]
) -> tuple[list[str] | None, list[Row]]:
    """Find the header if there is one, and give the rows under it and under the titles."""

    def is_row(fields: list[str]) -> bool:
        known = [field for field in fields[:-1] if field in nodes or numbers.is_number(field)]
        return len(known) >= len(names) - 1 and numbers.is_number(fields[-1])

    def is_header(fields: list[str]) -> bool:
        return bool(_columns(fields, names)) and not is_row(fields)

    def may_be_row(line: Line) -> bool:
        """A line of the table's width may be a header that we do not know, with the columns in any order."""
        fields = next(list(filter(None, row.fields)) for row in head if row.line == line)
        is_wide = len(fields) >= len(names) and not (" ".join(fields) == line.text and doc.is_set_off(line))
        return is_wide or fields[0] in nodes or splitting.is_numeric(fields)

    if (at := splitting.header_place(doc, head, is_header, is_row)) is not None:
        return head[at].fields, head[at + 1 :]
    body = head[len(head) - len(doc.without_titles([row.line for row in head], may_be_row)) :]
    if body and not any(field in nodes or re.match(r"\W?[0-9]", field) for field in body[0].fields):
        raise body[0].line.error(f"a header names the columns {','.join(names)}, not {brief(body[0].fields)}")
    return None, body


def _uncommented(doc: Document, rows: Iterator[Row], nodes: Mapping[str, Any]) -> Iterator[Row]:
    """Leave out the comments, the blanks around each field, and the empty fields at the end of a row."""
    for row in rows:
        fields = list(map(str.strip, row.fields))
        while not fields[-1]:
            fields.pop()
        if fields[0].startswith("#") and fields[0] not in nodes:
            doc.skip([row.line])
        else:
            yield Row(row.line, fields)


def _columns(header: list[str], form: list[str]) -> list[int]:
    """Give the place in a header of each column of ``form``, or []. Of row1 and row2, row1 is first."""
    words = [re.findall(r"[a-z]+", heading.lower()) for heading in header]
    words = [[] if _DERIVED.intersection(own) else own for own in words]
    by_name = sorted(range(len(header)), key=lambda i: header[i].lower())
    found = {name: [i for i in by_name if _HEADINGS.get(name, {name}) & {*words[i]}] for name in form}
    if any(len(places) != form.count(name) for name, places in found.items()):
        return []
    columns = [found[name].pop(0) for name in form]
    return columns if len(set(columns)) == len(form) else []


def _of_rows(
    doc: Document,
    rows: Iterator[Row],
    header: list[str],
    form: str,
    nodes: Mapping[str, Any],
    parts: Parts,
    find: Find,
) -> Array:
    """Read any table, row by row, or name the line that is wrong."""
    columns, guarded = _columns(header, form.split(",")), any(map(formulas.is_mark, header))
    keys, texts, lines, weights = [], [], [], dict[int, Any]()
    for line, fields, *_ in track(rows, "weights", doc.text.count("\n")):
        if not max(columns) < len(fields) <= len(header):
            raise line.error(f"expected {','.join(header)}, not {brief(fields)}")
        *ends, text = [formulas.restored(fields[i]).strip() if guarded else fields[i] for i in columns]
        keys.append(_cells(line, ends) if form == TILES else _nodes(line, ends, nodes, form))
        texts.append(text)
        lines.append(line)
    places = find(keys).tolist()
    values = numbers.column(texts, lines)
    for line, place, text in zip(lines, places, texts):
        if values[text] is None:
            raise line.error(numbers.not_a_number(text))
        if place != NEVER and (old := weights.setdefault(place, values[text])) != values[text]:
            raise line.error(f"{brief(parts.name(place))} has had the weight {old} already")
    return np.fromiter((weights.get(place, 1) for place in range(parts.count)), object)


def _of_plain_tiles(
    doc: Document, mark: str, header: list[str], first: Row, parts: Parts, find: Find
) -> Array | None:
    """Read a table of nothing but integers and decimals with numpy. Give None if anything is amiss."""
    *ends, last = _columns(header, TILES.split(","))
    body = doc.text.split("\n", first.line.number - 1)[-1]
    if mark == ";" and "." in body and numbers.are_grouped(found[0] for found in _POINTED.finditer(body)):
        return None
    load = partial(np.loadtxt, delimiter=mark.strip(" ") or None, comments=None, ndmin=2)
    with suppress(FormatError), through_library("table"), np.errstate(invalid="ignore"):
        blocks = track((found[0] for found in _BLOCK.finditer(body)), "weights", len(body), len)
        table = np.concatenate([load(block.split("\n")) for block in blocks if not block.isspace()])
        cells, values = table[:, ends].astype(np.int64), table[:, last]
        if table.shape[1] > len(header) or (cells != table[:, ends]).any():
            return None
        if not isinstance(numbers.number(first.fields[last]), float) and (values == values.round()).all():
            if any(sign in body for sign in ".eE") or values.max() >= WHOLE:
                return None  # only the text shows whether these weights are exact
            values = values.astype(np.int64)
        weights = np.ones(parts.count, values.dtype)
        places = find(cells)
        weights[places] = values
        if ((weights[places] == values) & (values > numbers.SMALLEST) & (values < numbers.LARGEST)).all():
            return weights
    return None


def _cells(line: Line, fields: list[str]) -> Any:
    if None in (cells := tuple(map(numbers.integer, fields))):
        raise line.error(f"a row or a column is an integer, not {brief(fields[cells.index(None)])}")
    return cells


def _nodes(line: Line, fields: list[str], nodes: Mapping[str, Any], form: str) -> Any:
    """Find the node, or the two ends, that these names stand for in any of their Unicode forms."""
    found = []
    for name in fields:
        known = [one for one in (name, normalize("NFC", name), normalize("NFD", name)) if one in nodes]
        if not known:
            unknown = {EDGES: "not a node of the graph", NODES: "not a node of the order"}
            other = f"in no {form.removesuffix(',weight')} that `distlattice average` lists"
            raise line.error(f"{brief(name)} is {unknown.get(form, other)}")
        found.append(nodes[known[0]])
    return tuple(found) if fields[1:] else found[0]
