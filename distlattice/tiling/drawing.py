"""Reading a drawing, a 0/1 matrix or a vax file: which characters are cells, and where they stand."""

import re

import numpy as np

from ..grid.board import Board
from ..grid.cells import check_cells, integers
from ..support.errors import DistLatticeError, FormatError, brief, setting, whole
from . import fields, preamble, vax
from .alphabet import CELLS, FOLD, GAPS, VAX, Line

NAME_THEM = f"{setting('cells')} names the cell characters"


def read(
    text: str,
    *,
    only_vax: bool,
    grid: str | None,
    cells: str | None,
    separator: str | None,
    tab_width: int | None,
    skip_lines: int | None,
    max_cells: int,
    max_bytes: int,
) -> Board:
    if cells is not None and not (isinstance(cells, str) and cells and not set(cells) & set(" \t\n")):
        raise DistLatticeError(
            f"cells must be a string of visible characters, such as '#', not {brief(cells)}"
        )
    if separator not in (None, *fields.SEPARATORS, *fields.SEPARATORS.values()):
        raise DistLatticeError(f"the separator {brief(separator)} is none of {', '.join(fields.SEPARATORS)}")
    tab_width = None if tab_width is None else whole(tab_width, "tab_width", 1)
    skip_lines = None if skip_lines is None else whole(skip_lines, "skip_lines", 0)
    stated = vax.STATEMENT.search(text)
    if separator is not None:
        separator = fields.SEPARATORS.get(separator, separator)
    elif stated or only_vax:
        separator = ""
    named = (cells or "").translate(FOLD)
    lines = preamble.body(text.translate(FOLD), named, skip_lines)
    if not separator and not named:
        check_cells(max(sum(line.text.count(c) for line in lines) for c in "X#*"), max_cells, exact=False)
    rows = fields.rows(lines, named, separator, tab_width, max_bytes)
    marks = "\n".join(rows)
    used = _cell_characters(set(marks) - set("\n "), named, VAX if only_vax else CELLS, lines)
    if not used and not stated:
        raise FormatError(f"the text has no cells; {NAME_THEM}")
    check_cells(sum(map(marks.count, used)), max_cells)

    # Cells become vax letters and the rest blanks. Nothing the size of the bounding box is made.
    walled = used <= set(VAX) and (not named or len(used) > 1)
    letters = {ord(c): (c if walled else "X") if c in used else " " for c in set(marks) - {"\n"}}
    data = np.frombuffer(marks.translate(letters).encode("ascii"), np.uint8)
    at, starts = np.flatnonzero(data > ord(" ")), np.append(0, np.flatnonzero(data == ord("\n")) + 1)
    row = np.searchsorted(starts, at, "right") - 1
    points = np.stack([row, at - starts[row]], 1)
    if len(points):
        points -= points.min(0)
    if stated:
        points = integers(points + np.array([int(stated["row"]), int(stated["col"])]), "cell")
    return vax.board(points, data[at], grid or (stated["grid"].lower() if stated else None))


def _cell_characters(present: set[str], named: str, known: str, lines: list[Line]) -> set[str]:
    def error(characters: set[str], problem: str) -> FormatError:
        pattern = re.compile("|".join(map(re.escape, characters)))
        for line in lines:
            if found := pattern.search(line.text):
                return line.error(found.start(), problem.replace("{}", repr(found[0]), 1))
        return lines[0].error(0, problem.replace("{}", repr(min(characters)), 1))

    unknown = present - set(known + GAPS + named)
    if len(unknown) > bool(named):  # beside named cells, one other character can only be the gap
        raise error(unknown, f"{{}} is neither a cell nor a gap; {NAME_THEM}, and {preamble.SKIP}")
    used = present & set(named or known)
    if not named and len(used) > 1 and not used <= set(VAX):
        first = next((c for line in lines for c in line.text if c in used), min(used))
        others = used - set(VAX if first in VAX else first)
        raise error(others, f"both {{}} and {first!r} may stand for cells; {NAME_THEM}")
    return used
