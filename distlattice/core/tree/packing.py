"""The rows of a bag, packed with a bit field for each letter. A mask then takes a letter out of all rows."""

from typing import Any, NamedTuple

import numpy as np

from ...support.arrays import distinct_rows
from ...support.errors import LimitError
from ...support.jit import Array, kernel
from .decomposition import Bag

MOST_ROWS = 2**31
Field = tuple[int, int]  # a column, and a shift in it


class Rows(NamedTuple):
    data: Array
    fields: dict[int, Field]  # by the letter's position


class Packing:
    """The bit fields for bags of at most so many ``letters``, none of which passes ``largest``."""

    def __init__(self, largest: int, letters: int) -> None:
        bits = max(largest, 1).bit_length()
        self.mask, self.dtype = (1 << bits) - 1, np.min_scalar_type(largest)
        self.fields = [(i // (63 // bits), i % (63 // bits) * bits) for i in range(letters)]
        self.words = self.fields[-1][0] + 1

    def start(self) -> Rows:
        """Return the table of no letters, which has one empty row."""
        return Rows(np.zeros((1, self.words), np.int64), {})

    def extended(self, nodes: Rows, bag: Bag, low: int, high: int) -> tuple[Array, Array, Rows]:
        """Extend each row of ``nodes`` by each value that the bag's own letter can take.

        Return where the new rows of each node start, the letter's value in each new row, and the new rows.
        """
        taken = set(nodes.fields.values())
        field = next(field for field in self.fields if field not in taken)
        rules = [(*nodes.fields[v], -c) for v, c in bag.lifted_by.items()]
        rules += [(*nodes.fields[u], c) for u, c in bag.capped_by.items()]
        table = np.array(rules, np.int64).reshape(-1, 3)
        first, letter, data = _extend(nodes.data, table, len(bag.lifted_by), low, high, self.mask, *field)
        if first[-1] < 0:
            problem = "a table of the tree decomposition passes 2^31 rows, which is a fixed limit"
            raise LimitError(problem, MOST_ROWS)
        return first, letter.astype(self.dtype), Rows(data, nodes.fields | {bag.position: field})

    def restricted(self, rows: Rows, positions: list[int]) -> tuple[Rows, Array]:
        """Return the distinct rows on the letters at ``positions``, and which of them each old row is."""
        fields, masks = {v: rows.fields[v] for v in positions}, [0] * self.words
        for column, shift in fields.values():
            masks[column] |= self.mask << shift
        data = rows.data & np.array(masks)
        first, kind = distinct_rows(data)
        return Rows(data.take(first, 0), fields), kind.copy()  # the copy frees the table that it came with


def _steps_of_extend(nodes: Array, rules: Array, lifts: int, low: int, high: int, *_: Any) -> int:
    """Estimate the steps of ``_extend``, which takes every rule and every value for each node."""
    return len(nodes) * (len(rules) + 2 * (high - low + 1))


@kernel(_steps_of_extend)
def _extend(
    nodes: Array, rules: Array, lifts: int, low: int, high: int, mask: int, column: int, shift: int
) -> tuple[Array, Array, Array]:
    """Extend each node by each value that the rules allow, in the field at ``column`` and ``shift``.

    A rule is a field and a number to add to it. The first ``lifts`` rules are lower bounds, and the others
    are upper bounds. The result is that of ``Packing.extended``, unless the rows are too many: then its first
    array ends in -1.
    """
    first, leasts = np.zeros(len(nodes) + 1, np.int32), np.empty(len(nodes), np.int32)
    for i in range(len(nodes)):
        least, most = low, high
        for k in range(len(rules)):
            bound = (nodes[i, rules[k, 0]] >> rules[k, 1] & mask) + rules[k, 2]
            least, most = (max(least, bound), most) if k < lifts else (least, min(most, bound))
        if np.int64(first[i]) + most - least + 1 >= MOST_ROWS:
            first[-1] = -1
            return first, leasts, nodes
        first[i + 1], leasts[i] = first[i] + most - least + 1, least
    letter, rows = np.empty(first[-1], np.int32), np.empty((first[-1], nodes.shape[1]), np.int64)
    for i in range(len(nodes)):
        for edge in range(first[i], first[i + 1]):
            letter[edge] = leasts[i] + edge - first[i]
            for j in range(nodes.shape[1]):
                rows[edge, j] = nodes[i, j]
            rows[edge, column] |= np.int64(letter[edge]) << shift
    return first, letter, rows
