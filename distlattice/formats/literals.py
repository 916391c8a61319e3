"""Nested lists as Python, numpy, Sage, Macaulay2, MATLAB and Mathematica print them. Nothing is evaluated."""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ..support.errors import FormatError, brief
from ..support.limits import MAX_NESTING
from .lines import Line
from .numbers import number
from .text import parse_json, position

_CALL = (
    r"(?:(?:np|numpy|nx)\.)?(?:array|[mM]atrix|[pP]oset|(?:Di)?Graph|(?:Out)?Edge(?:Data)?View|frozenset"
    r"|[sS]et|logical|u?int[0-9]+|float[0-9]+|str_)\b[ ]?(?=[({[])"
)
_PROMPT = r"(?:sage:|>>>?|In ?\[\d+\]:=?|i\d+ :)"
_START = re.compile(rf"\s*(?:{_PROMPT}|Out\[\d+\][:=])?\s*(?:\w+\s*:?=\s*)?(?=(?:{_CALL})?[({{[](?!,))")
_ASIDE = re.compile(rf"\s*(?:[#%]|//|--|{_PROMPT}|\w+\s*=\s*$)")  # a comment, a prompt, or MATLAB's variable
_TOKEN = re.compile(
    rf"""[ \t\xa0]+|[#%].*|^\s*(?:o\d+ : .*|-{{4,}}|\.{{3,4}}:)|{_CALL}"""
    r"""|(?:,\s*)?\b(?:dtype|cover_relations)=[\w.'<]+"""
    r"""|("(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'|->|=>|(?:(?!->)[\w.+-])+|\S|\n)""",
    re.MULTILINE,
)
_BACKSLASH = re.compile(r"""\\([\n\\'"abfnrtvxNuU0-3]|[4-7](?![0-7]{2}))?""")  # with its escape, if any
_CLOSING = {"[": "]", "(": ")", "{": "}", "": ""}
_CONSTANTS = {"True": True, "true": True, "False": False, "false": False, "None": None, "null": None}


class Braces(tuple[Any, ...]):
    """A list of Macaulay2 or Mathematica, or a set of Python or Sage."""


def find(text: str) -> tuple[int, list[Line]] | None:
    """Give the index at which brackets open, and the lines above them that are no comments or prompts."""
    found, above = None, list[Line]()
    for line in islice(re.finditer(r"(?m)^.*[^\s,;].*", text[: 2**16]), 64):
        if start := _START.match(line[0]):
            found = line.start() + start.end(), above.copy()
            if not re.match(rf"\s*{_PROMPT}", line[0]):  # what was typed counts only if nothing was printed
                break
        elif not _ASIDE.match(line[0]):
            above.append(Line(text.count("\n", 0, line.start()) + 1, line[0]))
    return found


def may_be_data(line: Line) -> bool:
    """Tell whether a line above the brackets may be data: it is neither a sentence nor a single word."""
    return not re.match(r"\s*(?:[^\W\d_a-z]\w*[ :](?!.*[<>])|[^\W\d]\w{2,}[,;\t]*$|[=-]+\s*$)", line.text)


def parse(text: str, start: int) -> Any:
    """Read the value that begins at ``start``. Several values, such as a Sage matrix's rows, give a list."""
    with suppress(FormatError):
        return parse_json(text[start:])
    tokens = (found for found in _TOKEN.finditer(text, start) if found[1])
    values = _group(text, tokens, "", start, 0)
    if loose := [value for value in values if not isinstance(value, list | tuple | dict)]:
        raise FormatError(f"{brief(loose[0])} stands outside the brackets")
    return values[0] if len(values) == 1 else values


def _group(text: str, tokens: Iterator[re.Match[str]], opening: str, start: int, depth: int) -> Any:
    if depth > MAX_NESTING:
        raise FormatError(f"{position(text, start)}: the brackets are nested more than {MAX_NESTING} deep")
    items: list[Any] = []
    marks: dict[int, str] = {}  # what stands before the item of each index
    for found in tokens:
        if (token := found[1]) == _CLOSING[opening]:
            return _built(items, marks, opening, lambda: position(text, start))
        if token in _CLOSING:
            items.append(_group(text, tokens, token, found.start(), depth + 1))
        elif token in (",", ";", "\n", ":", "=>", "->"):
            marks[len(items)] = marks.get(len(items), "") + token
        elif (value := _scalar(token)) is not ...:
            items.append(value)
        else:
            cause = "shows that the printout was cut short" if token == "..." else "is not expected here"
            raise FormatError(f"{position(text, found.start())}: {brief(token)} {cause}")
    if opening:
        raise FormatError(f"{position(text, start)}: this {opening} is never closed")
    if mark := re.search("[-=]>|:", "".join(marks.get(at, "") for at in range(1, len(items)))):
        raise FormatError(f"{mark[0]} stands outside the brackets; put braces around all, or quote the names")
    return items


def _built(items: list[Any], marks: dict[int, str], opening: str, place: Any) -> Any:
    joined = {at: mark.strip() for at, mark in marks.items() if re.search("[:>]", mark)}
    if joined:
        if list(joined) != list(range(1, len(items), 2)) or len(items) % 2:
            raise FormatError(f"{place()}: these brackets mix pairs, such as a: b, with single values")
        pairs = list(zip(items[::2], items[1::2]))
        if ":" not in joined.values():  # in Mathematica and Macaulay2, braces are lists
            pairs = [
                (frozen(key), frozen(value) if isinstance(value, tuple) else value) for key, value in pairs
            ]
        if "->" in joined.values():
            return pairs
        if len(mapping := {frozen(key, frozenset): value for key, value in pairs}) < len(pairs):
            raise FormatError(f"{place()}: a key comes twice")
        return mapping
    if opening == "(":
        return items[0] if len(items) == 1 and "," not in marks.get(1, "") else tuple(items)
    if opening == "{":
        return Braces(items)
    ends = [at for at, mark in marks.items() if 0 < at < len(items) and (";" in mark or "," not in mark)]
    matlab = any(";" in mark for mark in marks.values())
    if (ends or matlab) and not any(isinstance(item, list | tuple | dict) for item in items):
        wrapped = not matlab and len(items) != ends[0] * (len(ends) + 1)  # as numpy breaks a long row
        return items if wrapped else [items[i:j] for i, j in zip([0, *ends], [*ends, len(items)])]
    return items


def _scalar(token: str) -> Any:
    """Give the string, number or constant that a token spells, or ``...`` if it spells none."""
    if token[0] in "\"'":
        with suppress(ValueError, SyntaxError):
            return python_literal(token)
    if (value := number(token)) is not None:
        return value if token.lstrip("+-").isdigit() else float(token)
    return _CONSTANTS.get(token, token) if re.match(r"\w", token) else ...


def python_literal(text: str) -> Any:
    """Read one of Python's literals. A backslash that begins no escape stands for itself, with no warning."""
    return ast.literal_eval(_BACKSLASH.sub(lambda found: found[0] if found[1] else r"\\", text))


def frozen(value: Any, braces: type = tuple) -> Any:
    """Turn a value into a node's name. A list becomes a tuple, and ``Braces`` the type ``braces``."""
    if value is None or isinstance(value, dict) or value != value:
        raise FormatError(f"a node is a number, a text or a tuple, not {brief(value)}")
    if not isinstance(value, list | tuple):
        return value
    return (braces if isinstance(value, Braces) else tuple)(frozen(part, braces) for part in value)
