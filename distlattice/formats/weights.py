"""Weights from a file: an .npy array, or a table as a spreadsheet saves it."""

import csv
import re
from collections.abc import Mapping
from fractions import Fraction
from io import BytesIO, StringIO
from typing import Any

import numpy as np

from ..support.errors import FormatError, brief
from ..support.jit import Array
from .text import decode

Row = tuple[int, list[str]]  # with the number of its line
_TILE_HEADER = re.compile(r"(([^,]*row|[riy])[^,]*,([^,]*col|[cjx])[^,]*,){2}[^,]+")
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


def read(data: bytes, nodes: Mapping[str, Any] | None, encoding: str | None = None) -> Array | dict[Any, Any]:
    """An array, or a mapping from tiles or else from ``nodes``, which has each node under its name."""
    if data.startswith(b"\x93NUMPY"):
        return _array(data)
    width, form = (5, "row,col,row,col,weight") if nodes is None else (2, "node,weight")
    rows = _body(_rows(decode(data, encoding), width), width, nodes)
    if not rows:
        raise FormatError(f"there are no weights: a line is {form}")
    for line, row in rows:
        if len(row) != width:
            raise FormatError(f"line {line}: expected {form}, not {brief(row)}")
    weights: dict[Any, Any] = {}
    for (line, row), text in zip(rows, _with_points(rows)):
        try:
            key, value = _tile(row) if nodes is None else _node(row[0], nodes), parse_number(text)
        except FormatError as error:
            raise FormatError(f"line {line}: {error}") from None
        if weights.setdefault(key, value) != value:
            raise FormatError(f"line {line}: {brief(key)} has had the weight {weights[key]} already")
    return weights


def _array(data: bytes) -> Array:
    try:
        return np.asarray(np.load(BytesIO(data), allow_pickle=False))
    except Exception as error:  # numpy's parser of the header raises many kinds
        raise FormatError(f"this is no .npy array of numbers: {error}") from None


def _rows(text: str, width: int) -> list[Row]:
    """By the delimiter that gives the most rows of this width. Empty rows and outer columns are left out."""

    def split(delimiter: str, text: str) -> list[Row]:
        reader = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [field.strip() for field in row]) for row in reader]
        except csv.Error as error:
            raise FormatError(f"line {reader.line_num}: bad CSV: {error}") from None
        rows = [(line, row) for line, row in rows if any(row)]
        start = min((next(i for i, field in enumerate(row) if field) for _, row in rows), default=0)
        for _, row in rows:
            while not row[-1]:
                row.pop()
        return [(line, row[start:]) for line, row in rows]

    text = re.sub(r"\Asep=.(?=\n)", "", text)
    sample = text[: text.find("\n", 2**14) + 1 or None]
    widths = {one: [len(row) for _, row in split(one, sample)] for one in ";\t, "}
    return split(max(widths, key=lambda one: (widths[one].count(width), sum(widths[one]))), text)


def _body(rows: list[Row], width: int, nodes: Mapping[str, Any] | None) -> list[Row]:
    """Without comments, and without the header and any titles above it. No title may look like a weight."""
    known = nodes or {}
    rows = [(line, row) for line, row in rows if not row[0].startswith("#") or row[0] in known]
    for at, (line, row) in enumerate(rows[:20]):
        if len(row) != width:
            continue
        names = ",".join(row).lower()
        if names != "node,weight" and (row[0] in known or any(map(_DECIMAL.match, row))):
            break
        if nodes is None and not _TILE_HEADER.fullmatch(names):
            raise FormatError(f"line {line}: the columns must be row,col,row,col,weight, not {brief(row)}")
        return rows[at + 1 :]
    return rows


def _with_points(rows: list[Row]) -> list[str]:
    """The last column, with any decimal commas as points."""
    texts = [row[-1] for _, row in rows]
    commas = [(line, text) for (line, _), text in zip(rows, texts) if "," in text]
    if commas and (any("." in text for text in texts) or all(_GROUPED.fullmatch(text) for _, text in commas)):
        line, text = commas[0]
        fix = "write a point for decimals, and nothing between thousands"
        raise FormatError(f"line {line}: the comma in {brief(text)} may part thousands or decimals: {fix}")
    return [text.replace(",", ".") for text in texts]


def _tile(row: list[str]) -> tuple[tuple[int, int], tuple[int, int]]:
    for field in row[:4]:
        if not re.fullmatch(r"[+\u2212-]?[0-9]{1,18}([.,]0{1,2})?", field):
            raise FormatError(f"a row or a column is an integer, not {brief(field)}")
    r, c, s, d = (int(re.split("[.,]", field)[0].replace("\u2212", "-")) for field in row[:4])
    return min((r, c), (s, d)), max((r, c), (s, d))


def _node(name: str, nodes: Mapping[str, Any]) -> Any:
    if name not in nodes:
        raise FormatError(f"{brief(name)} is not a node of the order")
    return nodes[name]
