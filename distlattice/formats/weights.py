"""Weights from a file: an .npy array, or a table as a spreadsheet saves it."""

import csv
import re
from collections.abc import Mapping
from fractions import Fraction
from io import StringIO
from typing import Any
from unicodedata import normalize

from ..support.errors import FormatError, brief
from ..support.jit import Array
from . import arrays, formulas
from .text import decode

Row = tuple[int, list[str]]  # with the number of its line
TILES, EDGES, NODES = "row,col,row,col,weight", "source,target,weight", "node,weight"
_HEADINGS = {
    "row": {"row", "r", "i", "y"},
    "col": {"col", "column", "c", "j", "x"},
    "node": {"node", "name"},
    "source": {"source", "from", "u"},
    "target": {"target", "to", "v"},
    "weight": {"weight", "weights", "w", "value"},
}
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e([+-]?[0-9]{1,4}))?", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def parse_number(text: str) -> int | Fraction | float:
    """3 and 1/2 are exact, and 0.5 is a float, unless no float holds it. Its sign is not checked."""
    text = text.strip().replace("\u2212", "-")
    if found := re.fullmatch(r"([+-]?[0-9]{1,4000})(?:\s*/\s*(0*[1-9][0-9]{0,999}))?", text):
        return Fraction(int(found[1]), int(found[2])) if found[2] else int(found[1])
    if len(text) <= 4000 and _DECIMAL.fullmatch(text):
        return value if 1e-300 < abs(value := float(text)) < 1e300 else Fraction(text) or 0
    raise FormatError(f"{brief(text)} is not a finite number such as 3, 1/2 or 0.25")


def read(data: bytes, form: str, nodes: Mapping[str, Any]) -> Array | dict[Any, Any]:
    """An array, or a mapping from what the columns of ``form`` give. ``nodes`` has each under its name."""
    if data.startswith(arrays.NPY):
        return arrays.npy(data)
    if not (rows := _table(decode(data, None), form.split(","), nodes)):
        raise FormatError(f"there are no weights: a line is {form}")
    weights: dict[Any, Any] = {}
    for (line, row), text in zip(rows, _with_points(rows)):
        try:
            key, value = _key(row, form, nodes), parse_number(text)
        except FormatError as error:
            raise FormatError(f"line {line}: {error}") from None
        if weights.setdefault(key, value) != value:
            raise FormatError(f"line {line}: {brief(key)} has had the weight {weights[key]} already")
    return weights


def _table(text: str, form: list[str], nodes: Mapping[str, Any]) -> list[Row]:
    """The columns of ``form``: by their headings, or with no header as they stand."""
    text = re.sub(r"\Asep=.(?=\n)", "", text)
    sample = text[: text.find("\n", 2**14) + 1 or None]
    starts = {delimiter: _rows(sample, delimiter, nodes) for delimiter in ";\t, "}
    for delimiter, rows in starts.items():
        for at, (_, header) in enumerate(rows[:20]):
            if columns := _columns(header, form):
                body = _rows(text, delimiter, nodes)[at + 1 :]
                if any(map(formulas.is_mark, header)):
                    body = [(line, [formulas.restored(field).strip() for field in row]) for line, row in body]
                return [_picked(row, columns, len(header), ",".join(header)) for row in body]
            if len(header) > 1 and _DECIMAL.match(header[-1]):  # no title may look like a weight
                break
    widths = {delimiter: [len(row) for _, row in rows] for delimiter, rows in starts.items()}
    rows = _rows(text, max(widths, key=lambda one: (widths[one].count(len(form)), sum(widths[one]))), nodes)
    margin = min((next(i for i, field in enumerate(row) if field) for _, row in rows), default=0)
    for line, row in rows[:1]:
        if not any(field in nodes or _DECIMAL.match(field) for field in row):
            raise FormatError(f"line {line}: a header names the columns {','.join(form)}, not {brief(row)}")
    columns = list(range(len(form)))
    return [_picked((line, row[margin:]), columns, len(form), ",".join(form)) for line, row in rows]


def _rows(text: str, delimiter: str, nodes: Mapping[str, Any]) -> list[Row]:
    """Without empty rows, comments, and empty fields at the end."""
    reader, rows = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True), []
    try:
        for fields in reader:
            row = [field.strip() for field in fields]
            while row and not row[-1]:
                row.pop()
            if row and (not row[0].startswith("#") or row[0] in nodes):
                rows.append((reader.line_num, row))
    except csv.Error as error:
        raise FormatError(f"line {reader.line_num}: bad CSV: {error}") from None
    return rows


def _columns(header: list[str], form: list[str]) -> list[int] | None:
    """Where the header has each column of ``form``. Of two rows or columns, the names say which is first."""
    words = [re.findall(r"[a-z]+", heading.lower()) for heading in header]
    by_name = sorted(range(len(header)), key=lambda i: header[i].lower())
    found = {name: [i for i in by_name if _HEADINGS[name].intersection(words[i])] for name in form}
    if any(len(places) != form.count(name) for name, places in found.items()):
        return None
    columns = [found[name].pop(0) for name in form]
    return columns if len(set(columns)) == len(form) else None


def _picked(numbered: Row, columns: list[int], width: int, form: str) -> Row:
    line, row = numbered
    if not max(columns) < len(row) <= width:
        raise FormatError(f"line {line}: expected {form}, not {brief(row)}")
    return line, [row[column] for column in columns]


def _with_points(rows: list[Row]) -> list[str]:
    """The last column, with any decimal commas as points."""
    texts = [row[-1] for _, row in rows]
    commas = [(line, text) for (line, _), text in zip(rows, texts) if "," in text]
    if commas and (any("." in text for text in texts) or all(_GROUPED.fullmatch(text) for _, text in commas)):
        line, text = commas[0]
        fix = "write a point for decimals, and nothing between thousands"
        raise FormatError(f"line {line}: the comma in {brief(text)} may part thousands or decimals: {fix}")
    return [text.replace(",", ".") for text in texts]


def _key(row: list[str], form: str, nodes: Mapping[str, Any]) -> Any:
    if form == EDGES:
        return _node(row[0], nodes, "graph"), _node(row[1], nodes, "graph")
    return _tile(row) if form == TILES else _node(row[0], nodes, "order")


def _tile(row: list[str]) -> tuple[tuple[int, int], tuple[int, int]]:
    for field in row[:4]:
        if not re.fullmatch(r"[+\u2212-]?[0-9]{1,18}([.,]0{1,2})?", field):
            raise FormatError(f"a row or a column is an integer, not {brief(field)}")
    r, c, s, d = (int(re.split("[.,]", field)[0].replace("\u2212", "-")) for field in row[:4])
    return min((r, c), (s, d)), max((r, c), (s, d))


def _node(name: str, nodes: Mapping[str, Any], of: str) -> Any:
    for spelled in name, normalize("NFC", name), normalize("NFD", name):
        if spelled in nodes:
            return nodes[spelled]
    raise FormatError(f"{brief(name)} is not a node of the {of}")
