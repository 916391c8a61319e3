"""``Passes``: the tilings, the probabilities and the sum of one diamond, by passes down and up its orders."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...support.jit import Array
from . import moves, octahedron
from .coins import Coins, Scratch, order_starts
from .diamond import Fit
from .octahedron import Faces, Row
from .periodic import Periodic
from .ratios import Weighting
from .schedule import Crew, Task
from .table import NO_TABLE, Table

# Orders in one task, whose rows should fit in the processor's cache: of values, with probabilities, of bits.
DESCENT, ASCENT, BITS = 32, 16, 128
NO_KEYS, NOT_STORED = np.empty(0, np.uint64), np.empty((0, 0), np.uint64)


class Passes:
    """The diamond of one piece under one weighting. Without a ``weighting``, all coins are fair."""

    def __init__(self, fit: Fit, weighting: Weighting | None) -> None:
        self.fit, self.weighting, self.order = fit, weighting, fit.order
        self.orders = range(1, fit.order + 1)
        self.starts = order_starts(fit.order)
        self.kept = NO_TABLE  # the chances, if they have been recorded
        self.log_chance: tuple[float, int] | None = None  # of the extreme tiling, once it is known

    def tilings(self, keys: Array, room: int, crew: Crew) -> Array:
        """Shuffle a tiling for each key, as planes of bits. ``room`` is in bytes, for coins that wait.

        The chances come from the highest order down, and the tilings grow from the lowest order up. So the
        coins are tossed on the way down, and wait for their turn. If they do not fit in the room, each run of
        orders gets a descent of its own.
        """
        n = self.order
        tilings = np.zeros((len(keys), 4, n, (n + 63) // 64), np.uint64)
        coins = Coins(keys, self.starts, NOT_STORED)
        if self.weighting is None or self.kept.chances.size:
            self._shuffle(tilings, coins, self.kept, self.orders, crew)
            return tilings
        for orders in self._runs(room // (8 * len(keys))):
            source = self._source()
            if isinstance(source, Periodic):
                self._shuffle(tilings, coins, source.table().for_coins(), self.orders, crew)
                break
            self._toss_and_shuffle(tilings, keys, source, orders, crew)
            del source  # before the next takes its memory
            if crew.stop.is_set():
                break
        return tilings

    def _toss_and_shuffle(self, tilings: Array, keys: Array, faces: Faces, orders: range, crew: Crew) -> None:
        first, end = self.starts[[orders.start, orders.stop]].tolist()
        coins = Coins(keys, self.starts, np.empty((len(keys), end - first), np.uint64), first)
        self._descend(faces, range(orders.start, self.order + 1), crew, coins=coins)
        self._shuffle(tilings, coins, NO_TABLE, orders, crew)

    def record(self, crew: Crew) -> None:
        """Keep the chances of all orders, so that later tilings need no descent."""
        if self.weighting is None:
            return
        source = self._source()
        if isinstance(source, Periodic):
            self.kept = source.table().for_coins()
            return
        table = Table.empty(self.order, self.order)
        self._descend(source, self.orders, crew, table=table)
        self.kept = table.for_coins()

    def probabilities(self, crew: Crew) -> Array:
        """Return the probability of each of the piece's edges."""
        n = self.order
        matrix = self._planes_of_probabilities(crew).reshape(2, 2, n, n).transpose(2, 0, 3, 1).ravel()
        return np.asarray(matrix[self.fit.slots])

    def _planes_of_probabilities(self, crew: Crew) -> Array:
        n, source = self.order, self._source()
        planes = np.zeros((4, n, n))
        if isinstance(source, Periodic):
            crew.up(partial(_spread, planes, source.table()), n, self.orders, ASCENT)
        else:
            self._descend(source, self.orders, crew, is_final=False)
            crew.up(partial(_ascend, source, planes), n, self.orders, ASCENT)
        return planes

    def log_chance_of_extreme(self, crew: Crew) -> tuple[float, int]:
        """Return two numbers whose sum is log2 of the chance of the tiling with only NW and SE pairs."""
        self.log_chance = self.log_chance or self._log_chance_of_extreme(crew)
        return self.log_chance

    def _log_chance_of_extreme(self, crew: Crew) -> tuple[float, int]:
        source = self._source()
        if isinstance(source, Periodic):
            return source.log_chance_of_extreme()
        fraction, exponent = source.log_of_extreme()
        self._descend(source, self.orders, crew)
        last_fraction, last_exponent = source.log_of_last()
        unwrapped = (exponent - last_exponent + 2**63) % 2**64 - 2**63
        return fraction - last_fraction, unwrapped

    def _source(self) -> Faces | Periodic:
        """Give what the chances come from: one period of them if they repeat, and else the faces' values."""
        if self.weighting is None:
            return Periodic.fair(self.order)
        faces = Faces(self.order)
        self.weighting.write_ratios(self.fit, faces.ratios())
        periodic = Periodic.found_in(faces.ratios())
        if periodic:
            return periodic
        faces.integrate()
        return faces

    def _runs(self, words: int) -> Iterator[range]:
        """Cut the orders into runs whose coins take at most so many words, or into single orders."""
        first = 1
        while first <= self.order:
            end = max(int(self.starts.searchsorted(self.starts[first] + words, "right")) - 1, first + 1)
            yield range(first, end)
            first = end

    def _descend(
        self,
        faces: Faces,
        orders: range,
        crew: Crew,
        is_final: bool = True,
        coins: Coins | None = None,
        table: Table = NO_TABLE,
    ) -> None:
        n = self.order
        tossed = coins or Coins(NO_KEYS, self.starts, NOT_STORED)

        def work(task: Task) -> None:
            row, scratch = Row.for_order(n), Scratch.for_order(n)
            octahedron.descend(task, faces.values, is_final, row, tossed, scratch, table)

        crew.down(work, n, orders, DESCENT)

    def _shuffle(self, tilings: Array, coins: Coins, table: Table, orders: range, crew: Crew) -> None:
        def work(task: Task) -> None:
            moves.shuffle(task, tilings, coins, table, Scratch.for_order(self.order))

        crew.up(work, self.order, orders, BITS)


def _spread(planes: Array, table: Table, task: Task) -> None:
    moves.spread(task, planes, table)


def _ascend(faces: Faces, planes: Array, task: Task) -> None:
    octahedron.ascend(task, faces.values, Row.for_order(faces.order), planes)
