"""The lines of a graph in plain text: names, arrows and networkx's attributes."""

import json
import re
from contextlib import suppress
from functools import partial
from itertools import repeat
from typing import Any

from ...support.errors import FormatError, brief
from ..lines import Line
from ..literals import python_literal
from ..numbers import is_number
from ..source import through_library
from ..tables.splitting import Row
from .listing import Data

_UP, _DOWN = r"-++>|=++>|<=?+(?!-++[^0-9.])|[→≤⋖≺]", r"<-++(?![0-9.])|>=?|[←≥⋗≻]"  # a<-1 is a < -1
_ARROW = f"{_UP}|{_DOWN}"
_TOKEN = re.compile(
    rf'"(?:[^"\\]++|\\.)*+"|#.*|\{{.*|\((?:[^()]++|\([^()]*+\))*+\)|{_ARROW}|(?:(?!{_ARROW})[^\s,;])+'
)
_RELATION = re.compile(rf'[^"#({{]+({_ARROW})[^"#({{]+')
_PLAIN = re.compile(r'(?!.*--)(?=.*\w)[^][(){}<>="]*')  # anything else may be another format's syntax
_R_LABEL = re.compile(r"\[(?:([0-9]+),|,([0-9]+))\]")
_SIMPLE = re.compile(r"(?:[\w \t,\n]++|(?<=\w)[.-](?=\w))*+")  # names and numbers, with no other syntax


def plain_row(line: Line) -> Row | None:
    """Give the line's first row if it is a node, a chain, or an edge that may have a weight."""
    try:
        row = split(clauses(line)[0])
    except FormatError:
        return None
    blanks, others = re.search(r"\w +\w", line.text), re.search(r"[\t,;]", line.text.strip())
    mixed = blanks and others and not re.search(r"[([]", line.text)
    weighted = len(row.fields) == 3 and is_number(row.fields[2]) and not mixed
    return row if row.arrows or len(row.fields) < 3 or weighted else None


def has_arrow(line: Line) -> bool:
    return bool(re.search(_ARROW, line.text))


def joins_tuples(line: Line) -> bool:
    """Tell whether the line is an edge from a node that is a tuple, and so no part of a list in brackets."""
    tupled = re.match(r"\s*\(", line.text) and not line.text.rstrip().endswith(",")
    return bool(tupled and (row := plain_row(line)) and len(row.fields) > 1)


def split_all(lines: list[Line]) -> list[Row]:
    """Give the rows of these lines. Those of a simple list are made in bulk, which is far faster."""
    if _SIMPLE.fullmatch(text := "\n".join(line.text for line in lines)):
        fields = map(str.split, text.replace(",", " ").split("\n"))
        return list(map(partial(tuple.__new__, Row), zip(lines, fields, repeat(False), repeat(None))))
    return [row for line in lines for row in map(split, clauses(line)) if row.fields]


def clauses(line: Line) -> list[Line]:
    """Split a line at its commas or semicolons, if each part is a relation such as a < b."""
    if _SIMPLE.fullmatch(line.text):
        return [line]
    parts = re.split("[,;]", line.text.rstrip(",; "))
    several = len(parts) > 1 and all(map(_RELATION.fullmatch, parts[:99]))
    return [line._replace(text=part) for part in parts] if several else [line]


def split(line: Line) -> Row:
    if _SIMPLE.fullmatch(line.text):
        return Row(line, line.text.replace(",", " ").split())
    text = line.text if '"' in line.text else _R_LABEL.sub(lambda got: got[1] or f"V{got[2]}", line.text)
    tokens, data = [token for token in _TOKEN.findall(text) if token[0] != "#"], None
    if len(tokens) > 1 and tokens[-1][0] == "{":
        data = _data(line, tokens.pop())
    for arrows, step in (_UP, 1), (_DOWN, -1):
        if len(tokens) > 2 and len(tokens) % 2 and all(re.fullmatch(arrows, token) for token in tokens[1::2]):
            return Row(line, [name(line, token) for token in tokens[::2][::step]], True, data)
    if any(re.fullmatch(_ARROW, token) for token in tokens):
        raise line.error(f"{brief(line.text)} is no chain such as a -> b -> c; quote names that have blanks")
    return Row(line, [name(line, token) for token in tokens], False, data)


def name(line: Line, token: str) -> Any:
    if _PLAIN.fullmatch(token):
        return token
    if token[0] == '"':
        with suppress(ValueError):
            return str(json.loads(token))
    if token[0] == "(" and isinstance(value := _literal(token), tuple):
        with suppress(TypeError):
            return {value}.pop()  # raises TypeError unless the tuple is hashable
    raise line.error(f"{brief(token)} is no plain name; quote such names as JSON does")


def _data(line: Line, token: str) -> Data:
    """Read networkx's attributes. What is no literal stays text, so it cannot pass for a missing weight."""
    token = re.sub(r"\b(?:np|numpy)\.\w+\(([^()]*)\)", r"\1", token)
    token = re.sub(r"(?<=: )inf(?=[,}])", "1e999", token)
    if isinstance(data := _literal(token.rstrip()), dict):
        return {str(key): value for key, value in data.items()}
    if not (keys := re.findall(r"""["'](\w+)["']\s*:""", token)) or not re.search(r"\}\s*(#.*)?$", token):
        raise line.error(f"{brief(token)} is neither a plain name nor attributes such as {{'weight': 2}}")
    return dict.fromkeys(keys, token)


def _literal(token: str) -> Any:
    with suppress(FormatError), through_library("literal"):
        return python_literal(token) if len(token) < 10_000 and token.count("-") < 100 else None
    return None
