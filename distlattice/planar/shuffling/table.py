"""``Table``: the chances of all orders, where they are few enough to store."""

from typing import Any, NamedTuple

import numpy as np

from ...support.jit import Array, kernel, linear, subroutine
from .coins import set_thresholds


class Table(NamedTuple):
    """The chances of the blocks, row by row. Each order has only its first ``period`` rows, which repeat."""

    chances: Array
    thresholds: Array  # the first 16 bits of each, and 64 numbers more. Only coins need them.
    starts: Array  # of each order
    period: int

    @classmethod
    def empty(cls, n: int, period: int) -> "Table":
        """Make room for the chances of the orders up to n."""
        before = np.arange(-1, n + 1).clip(0)
        starts = np.cumsum(before * np.minimum(before, period))
        return cls(np.empty(starts[-1]), np.empty(0, np.uint16), starts, period)

    def of_order(self, k: int) -> Array:
        return self.chances[self.starts[k] : self.starts[k + 1]].reshape(-1, k)

    def for_coins(self) -> "Table":
        """Add the thresholds to a table that has been filled."""
        thresholds = np.zeros(len(self.chances) + 64, np.uint16)
        _set_all_thresholds(self.chances, thresholds)
        return self._replace(thresholds=thresholds)


NO_TABLE = Table.empty(0, 1)


@subroutine
def row_start(table: Table, k: int, i: int) -> Any:
    """Return where row i of order k begins among the chances."""
    return table.starts[k] + (i if i < table.period else i % table.period) * k  # a division takes long


@kernel(linear, lean=True)
def _set_all_thresholds(chances: Array, thresholds: Array) -> None:
    set_thresholds(chances, len(chances), thresholds)
