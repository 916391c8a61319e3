"""Reading a list of cells, each as its row and its column."""

import re
from contextlib import suppress

import numpy as np

from ...grid.board import Board
from ...grid.cells import REACH, check_cells, integers
from ...grid.domain import Domain
from ...support.errors import FormatError, brief
from ...support.jit import Array
from .. import arrays, sheets
from ..document import Document, pick
from . import mask, shapes
from .alphabet import last_line

HEADERS = (("row", "col"), ("row", "column"), ("r", "c"), ("i", "j"), ("y", "x"))
_AS_CELLS = "a list of cells", pick("format", "cells")


def is_array(doc: Document) -> bool:
    """Two columns that are no mask. Python prints cells as tuples, and the rows of a mask as lists."""
    if doc.options.of_drawing or not mask.has_array(doc):
        return False
    if arrays.is_npy(doc):
        return arrays.npy_shape(doc.binary)[1:] == (2,) and _is_no_mask(doc, _array(doc), False)
    paired = arrays.is_table(doc.literal) and len(doc.literal[0]) == 2
    return paired and _is_no_mask(doc, _array(doc), type(doc.literal[0]) is tuple)


def _array(doc: Document, sheet: sheets.Sheet | None = None) -> Array:
    def check(height: int, width: int) -> None:
        check_cells(height, doc.options.max_cells)

    return sheet.numbers(check) if sheet else arrays.read(doc, check)


def _is_no_mask(doc: Document, rows: Array, tuples: bool) -> bool:
    if not np.isin(rows, (0, 1)).all() or (tuples and len(np.unique(rows, axis=0)) == len(rows)):
        return True
    if shapes.may_be_cells(rows):
        doc.doubt("the two columns", ("a mask", pick("format", "mask")), _AS_CELLS)
    return False


def recognises(doc: Document) -> bool:
    """A header says so, or two columns have numbers that no mask and no line of sizes has."""
    if doc.options.of_drawing or not re.search(r"[0-9][\s,;\"]*$", last_line(doc)):
        return False
    with suppress(FormatError):
        if sheet := sheets.peek(doc):
            rows = [row.fields for row in sheet.rows]
            if _columns(sheet.header):
                return len(set(map(tuple, rows))) == len(rows) or any(map(_is_beyond_bits, rows))
            if all(len(row) == 2 and all(map(_is_integer, row)) for row in rows):
                sized = sheet.delimiter == " " and (sheets.value(rows[0][0]) or 0) >= len(rows) - 1
                digits = sheet.delimiter != " " or any(re.search("[2-9-]", "".join(row)) for row in rows[1:])
                digits = digits or (not sized and _is_beyond_bits(rows[0], "01"))
                return digits and any(map(_is_beyond_bits, rows[sized:]))
    return False


def _is_integer(field: str) -> bool:
    return sheets.is_number(field) and float(sheets.value(field) or 0).is_integer()


def _is_beyond_bits(fields: list[str], digits: str = "") -> bool:
    return any(sheets.value(field) not in (0, 1) and field.strip(digits) for field in fields)


def _columns(header: list[str] | None) -> list[int] | None:
    keys = [name.lower() for name in header or ()] if len(header or ()) < 4 else []
    return next(([keys.index(name) for name in one] for one in HEADERS if set(one) <= set(keys)), None)


def read(doc: Document) -> Domain:
    sheet = None if mask.has_array(doc) else sheets.read(doc)
    rows = _array(doc, sheet)
    if rows.shape[1] != 2:
        raise FormatError(f"a list of cells has two columns, and this has {rows.shape[1]}; remove the others")
    for line, fields in sheet.rows if sheet else ():
        if len(fields) != 2 or not all(map(_is_integer, fields)):
            raise line.error(f"a cell is two integers, not {brief(line.text)}")
    rows = rows.astype(float)[:, (columns := _columns(sheet and sheet.header)) or [0, 1]]
    for row in rows[~((abs(rows) <= REACH) & (rows == rows.round())).all(1)][:1]:
        raise FormatError(f"a cell is two integers up to 10^15, not ({row[0]:g}, {row[1]:g})")
    board = Board(integers(rows.astype(np.int64), "cell"), doc.options.grid or "square")
    if not (columns or doc.options.format):
        _check_cells_are_meant(doc, rows, board, sheet)
    elif len(rows) > 2 and not doc.options.format and _are_corners(rows, board):
        doc.doubt("these points", _AS_CELLS, ("the corners of a polygon", "write its boundary word"))
    return Domain(board)


def _are_corners(rows: Array, board: Board) -> bool:
    """The list ends where it began, or no two of its points are neighbours."""
    return bool((rows[0] == rows[-1]).all() or (shapes.pieces(board.cells) == np.arange(board.size)).all())


def _check_cells_are_meant(doc: Document, rows: Array, board: Board, sheet: sheets.Sheet | None) -> None:
    """Pairs of numbers are also edges, and the first pair is also a header or a size."""
    if sheet and not sheet.header and doc.skip_lines is None and len(rows) > 1:
        line, heading = sheet.rows[0].line, rows[0].tolist() == [0, 1]
        if len(rows) % 2 and (heading or (rows[0] >= rows[1:].max(0)).all()):
            above = "a header" if heading else "the size of the board", pick("skip_lines", line.number)
            doc.doubt(line.quoted, ("a cell", pick("format", "cells")), above)
    if board.size < len(rows) or shapes.pieces(board.cells).any():
        other = "a graph's edges", "read the file as a graph, with --poset or --graph"
        fault = "some of which come twice" if board.size < len(rows) else "which make no connected region"
        doc.doubt(f"these pairs of numbers, {fault},", _AS_CELLS, other)
