"""Reading a boundary word: the steps of a walk around a region of squares."""

import re
from itertools import accumulate

import numpy as np

from ...grid.board import Board
from ...grid.cells import check_cells
from ...grid.domain import Domain
from ...support.arrays import ranges
from ...support.errors import FormatError, brief, setting
from ...support.jit import Array
from ..document import Document
from .alphabet import last_line

ALPHABETS = ("RULD", "ENWS", "→↑←↓")
MOVES = ((0, 1), (-1, 0), (0, -1), (1, 0))  # of the row and the column
_NAMES = re.compile(r"(?i)\b(right|up|left|down|east|north|west|south)\b")
_LETTER = f"[{''.join(ALPHABETS)}]"
_STRAY = re.compile(rf"(?ia)(?!{_LETTER})[^0-9\s,;^\"']")


def _is_steps(text: str) -> bool:
    word = _NAMES.sub("R", text)
    foreign = _STRAY.search(word) or re.search(r"\d\W+\d", word)
    return not foreign and bool(re.search(f"(?i){_LETTER}", word))


def recognises(doc: Document) -> bool:
    return not doc.options.of_drawing and _is_steps(last_line(doc))


def read(doc: Document) -> Domain:
    if doc.options.grid == "triangular":
        raise FormatError(f"a boundary word goes round squares; leave out {setting('grid')}")
    lines, first = doc.content(), 0
    while doc.skip_lines is None and first < len(lines) - 1 and _is_title(lines[first].text):
        first += 1
    doc.skip(lines[:first])
    return domain("\n".join(line.text for line in lines[first:]), doc.options.max_cells)


def _is_title(text: str) -> bool:
    """Tell whether a line is a title: more than one character that is no step, or the number of steps."""
    return len(_STRAY.findall(_NAMES.sub("R", text))) > 1 or text.strip().isdigit()


def domain(word: str, max_cells: int) -> Domain:
    """Give the region inside a boundary word's walk, which may go either way round."""
    moves, lengths = _runs(word)
    down, right = ([MOVES[move][axis] * n for move, n in zip(moves, lengths)] for axis in (0, 1))
    if sum(down) or sum(right):
        off = [(sum(right), "right", "left"), (sum(down), "down", "up")]
        place = " and ".join(f"{abs(n):,} {ahead if n > 0 else back}" for n, ahead, back in off if n)
        raise FormatError(f"the boundary word does not close: it ends {place} from its start")
    area = sum(col * step for col, step in zip(accumulate(right), down))
    check_cells(abs(area), max_cells)
    cells = None if sum(lengths) > 4 * abs(area) else _inside(np.repeat(np.take(MOVES, moves, 0), lengths, 0))
    if cells is None:
        raise FormatError("the walk of the boundary word crosses itself, or takes an edge twice")
    return Domain(Board(cells - cells.min(0), "square"))


def _runs(word: str) -> tuple[list[int], list[int]]:
    """Give the direction and the length of each run of steps.

    A number belongs to the step after it if the word begins with one and ends without, and else to the step
    before it.
    """
    word = _NAMES.sub(lambda name: name[0][0], word)
    if stray := _STRAY.search(word):
        raise FormatError(f"{stray[0]!r} is no step of a boundary word, which has R, U, L and D")
    leading = re.match(r"\W*[0-9]", word, re.ASCII) and not re.search(r"[0-9]\W*$", word, re.ASCII)
    number, letter = "(?P<length>[0-9]{1,18})?", f"(?P<letter>{_LETTER})"
    run = re.compile(rf"{number}[ ,]*+{letter}" if leading else rf"{letter}[ ,^]*+{number}", re.IGNORECASE)
    if loose := re.search("[0-9]+", run.sub(" ", word)):
        raise FormatError(f"the number {brief(loose[0])} belongs to no step of the boundary word")
    runs = [(found["letter"].upper(), int(found["length"] or 1)) for found in run.finditer(word)]
    letters = {letter for letter, _ in runs}
    if not (alphabet := next(filter(lambda one: letters <= set(one), ALPHABETS), None)):
        raise FormatError(f"the boundary word mixes {', '.join(sorted(letters))}; use R, U, L and D")
    if not any(length for _, length in runs):
        raise FormatError("the boundary word has no step")
    return [alphabet.index(letter) for letter, _ in runs], [length for _, length in runs]


def _inside(steps: Array) -> Array | None:
    """Give the cells inside a walk, or None if the walk crosses itself or takes an edge twice.

    Along each row the walk's edges must go in and out by turns, all rows alike.
    """
    middles = 2 * steps.cumsum(0) - steps  # of the edges, doubled
    order = np.lexsort(middles.T[::-1])
    middles, ways = middles[order], steps[order, 0]
    rows, cols = (middles[ways != 0] // 2).T
    if not np.diff(middles, axis=0).any(1).all() or not np.diff(ways[ways != 0]).all():
        return None
    run, col = ranges(cols[::2], cols[1::2] - cols[::2])
    return np.stack([rows[::2][run], col], 1)
