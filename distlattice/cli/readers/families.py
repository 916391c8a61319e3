"""From ``asm:N`` and ``gt:TOP,ROW`` to their lattices."""

import re
from typing import Any

from ...constraints.matrices import alternating_sign_matrices
from ...constraints.patterns import gelfand_tsetlin_patterns
from ...support.errors import FormatError, brief
from ...support.limits import MAX_ENTRIES
from ..inputs import Reader
from ..options import READING, refuse, shape_cells


class Family(Reader):
    """A family whose source is the integers after its prefix."""

    form: str  # of those integers
    example: str

    def read(self) -> list[int]:
        refuse(self.args, [*READING, "names"], f"is for a file, and {self.name} is a shape")
        numbers = self.name.replace(" ", "")[len(self.kind.prefix) :]
        if not re.fullmatch(self.form, numbers):
            raise FormatError(f"{brief(self.name)} is no shape: write {self.example}")
        return list(map(int, numbers.split(",")))


class Matrices(Family):
    noun, form, example = "matrices", "[0-9]{1,99}", "the order, as in asm:7"

    def variable(self, text: str) -> str:
        """Take only the marked form of a corner sum, since a bare row and column look like an entry."""
        mark, _, place = text.partition(":")
        if mark.strip().lower() != "sum":
            raise FormatError(
                f"--having: {brief(text)} reads as an entry, but only a corner sum can be fixed, since the "
                "matrices with a given entry need form no lattice. Write sum:row,col=VALUE for the sum of "
                "the entries in the rows before `row` and the columns from `col` on, counted from 0."
            )
        return place

    def whole(self, source: list[int]) -> Any:
        return alternating_sign_matrices(source[0], max_cells=shape_cells(self.args, MAX_ENTRIES))


class Patterns(Family):
    noun, form, example = "patterns", "-?[0-9]{1,99}(?:,-?[0-9]{1,99})*+", "the top row, as in gt:5,3,1,0"

    def whole(self, source: list[int]) -> Any:
        return gelfand_tsetlin_patterns(source, max_cells=shape_cells(self.args, MAX_ENTRIES))
