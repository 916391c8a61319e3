"""The order in which a pass takes the rows of all orders of a diamond.

In the diamond of order n, the order k has the *depth* n - k, and its row i lies on the *front* i + n - k. On
the way down, a row needs only rows of the depth before, on its own front and on the front before. On the way
up it is the reverse. So a pass is cut into rectangles of depths and fronts. The rows of one rectangle stay in
the processor's cache, and threads can work on several rectangles at once.
"""

import threading
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import NamedTuple

from ...support.progress import track
from ...support.threads import wavefront

ROW = 10  # steps of a kernel for a row, however short it is


class Task(NamedTuple):
    """A rectangle of depths and fronts in the diamond of this order. Each range lacks its end."""

    order: int
    first_depth: int
    end_depth: int
    first_front: int
    end_front: int

    @property
    def steps(self) -> int:
        """The steps of a kernel that takes one for each block."""
        depths = range(self.first_depth, min(self.end_depth, self.end_front))
        rows = (self.end_front - max(self.first_front, depth) for depth in depths)
        return sum(count * (ROW + self.order - depth) for count, depth in zip(rows, depths))


class Crew(NamedTuple):
    """The threads for one pass. They give up once ``stop`` is set."""

    threads: int
    stop: threading.Event

    def down(self, work: Callable[[Task], None], n: int, orders: range, thickness: int) -> None:
        """Run the tasks of these orders from the highest down. Each has at most ``thickness`` orders."""
        self._run(work, _bands(n, orders, thickness), "weighing")

    def up(self, work: Callable[[Task], None], n: int, orders: range, thickness: int) -> None:
        """Run the tasks of these orders from the lowest up."""
        bands = _bands(n, orders, thickness)
        self._run(work, [band[::-1] for band in bands[::-1]], "shuffling")

    def _run(self, work: Callable[[Task], None], bands: list[list[Task]], label: str) -> None:
        if len(bands[0]) == 1:  # so short a pass needs neither threads nor a progress bar
            for [task] in bands:
                work(task)
            return

        def unless_empty(task: Task) -> None:
            if task.end_front > task.first_depth:
                work(task)

        def size(band: Sequence[Task]) -> int:
            return (band[0].order - band[0].first_depth) ** 2

        is_large = len(bands[0]) >= 4  # else the threads would mostly wait for each other
        finished = wavefront(unless_empty, bands, self.threads if is_large else 1, self.stop)
        with closing(finished):
            for _ in track(finished, label, sum(map(size, bands)), size):
                pass


def _bands(n: int, orders: range, thickness: int) -> list[list[Task]]:
    """List the tasks, with a band for each run of depths."""
    depths = _cut(n + 1 - orders.stop, n + 1 - orders.start, thickness)
    fronts = _cut(depths[0][0], n, 2 * thickness)
    return [[Task(n, *band, *front) for front in fronts] for band in depths]


def _cut(first: int, end: int, length: int) -> list[tuple[int, int]]:
    return [(start, min(start + length, end)) for start in range(first, end, length)]
