"""Which lines of a text are the drawing, and which are titles, comments or vax's line of sizes."""

import re

from ...support.errors import setting
from .alphabet import CELLS, GAPS, NUMBER, Line

SKIP = f"{setting('skip_lines')} says how many lines stand above the drawing"
MISSING = ("NA", "N/A", "NAN", "NULL")  # as R, numpy and spreadsheets write a missing value
SIZES = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s*")


def body(text: str, cells: str, skip_lines: int | None) -> list[Line]:
    """The drawing's lines, from the first to the last that is not blank."""
    whole = [Line(number, line) for number, line in enumerate(text.split("\n"), 1)][skip_lines or 0 :]
    lines = whole if "%" in cells else [Line(number, line.partition("%")[0]) for number, line in whole]
    if skip_lines is None:
        lines = _trimmed(lines)
        drawing = _without_titles(lines, cells)
        _check_titles([line for line in lines if drawing and line < drawing[0]], drawing, cells)
        lines = _without_sizes(drawing)
    lines = _trimmed(lines)
    for line in lines:
        if not line.text.strip() and (at := whole[line.number - whole[0].number].text.find("%")) >= 0:
            raise line.error(
                at, "this comment may or may not stand for an empty row; move it above the drawing"
            )
    return lines


def _trimmed(lines: list[Line]) -> list[Line]:
    filled = [i for i, line in enumerate(lines) if line.text.strip()]
    return lines[filled[0] : filled[-1] + 1] if filled else []


def _without_titles(lines: list[Line], cells: str) -> list[Line]:
    while lines and lines[-1].text.startswith("#") and _is_title(lines[-1].text, cells):
        lines = _trimmed(lines[:-1])
    hashed = next((i for i, line in enumerate(lines) if line.text.lstrip()[:1] not in "#"), len(lines))
    comments, rest = lines[:hashed], lines[hashed:]
    if rest and "#" not in cells and not any("#" in line.text for line in rest):  # so `#` draws nothing here
        titled = any(_is_title(line.text, cells) for line in comments) or SIZES.fullmatch(rest[0].text)
        lines = rest if titled else lines
    first = 0
    while first < len(lines) and (not lines[first].text.strip() or _is_title(lines[first].text, cells)):
        first += 1
    if 0 < first < len(lines) and re.fullmatch(r"\s*=+\s*", lines[first].text):  # an underlined title
        first += 1
    if first == len(lines) > 0:
        raise lines[-1].error(
            0, f"this reads as a title, and no drawing follows; {setting('cells')} names the cells"
        )
    return _trimmed(lines[first:])


def _check_titles(titles: list[Line], drawing: list[Line], cells: str) -> None:
    """A title that begins as the drawing's rows do may be a row with a note on it."""
    if not titles:
        return
    used = set().union(*(line.text for line in drawing[len(drawing) > 1 :]))  # the first may be the sizes
    mark = f"[{re.escape(''.join(used & set(CELLS + GAPS + cells)) or 'X')}]"
    rowlike = re.compile(rf'\s*(?![0-9]+ ?X ?[0-9])({mark}{{2}}|({mark}[\s,;"]+){{3}})')
    for line in titles:
        if rowlike.match(line.text):
            raise line.error(0, f"this may be a title, or a row with text on it; {SKIP}")
    if drawing[0] == (titles[-1].number + 1, "#") and titles[-1].text.startswith("#"):
        raise drawing[0].error(0, f"this may be a cell or an empty comment; {SKIP}")


def _is_title(text: str, cells: str) -> bool:
    """Words, and not a row with a slip in it."""
    if re.fullmatch(r"[0-9.,;E+\-\s\"]*", text):
        return False
    known, delimited = CELLS + GAPS + cells, re.search(r"\S *[,;\t]", text)
    fields = [field.strip(' "') for field in re.split(r"[,;\t]" if delimited else r"\s", text)]
    numbers = sum(bool(NUMBER.fullmatch(field)) or field in MISSING for field in fields)
    drawn = numbers + sum(len(field) == 1 and field in known and field not in "01" for field in fields)
    filled = sum(map(bool, fields))
    if (drawn and 2 * drawn >= filled) if delimited else (numbers > filled / 2 or drawn >= 0.75 * filled):
        return False
    marks = [c for field in fields if not NUMBER.fullmatch(field) for c in field if c != " "]
    foreign = [c for c in marks if c.isalnum() and c not in known]
    wordy = len(set(foreign)) > 1 or (not cells and len(set(marks)) > 1 and 2 * len(foreign) >= len(marks))
    return wordy and any(c.isalpha() for c in marks)


def _without_sizes(lines: list[Line]) -> list[Line]:
    if not lines or not (sizes := SIZES.fullmatch(lines[0].text)):
        return lines
    rest, (rows, cols) = _trimmed(lines[1:]), map(int, sizes.groups())
    if set(sizes[1] + sizes[2]) <= set("01") and (
        not rest or any(set(line.text) & set("01") for line in rest)
    ):
        if rows == len(rest) > 1:
            raise lines[0].error(0, f"this may be a row of cells or the drawing's size; {SKIP}")
        return lines
    if len(rest) > rows:
        raise lines[0].error(
            0, f"this gives {rows} rows and {cols} columns, but {len(rest)} rows follow; {SKIP}"
        )
    return rest
