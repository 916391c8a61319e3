"""Progress bars: on a terminal only, for work that lasts, and only inside ``show_progress()``."""

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

T = TypeVar("T")
DELAY, PERIOD = 0.5, 0.2  # seconds before a task shows, and between two paintings


@dataclass(eq=False)
class Task:
    label: str
    total: int | None = None
    done: int = 0
    began: float = field(default_factory=time.monotonic)


class Line:
    """The terminal's last line. A thread paints it, so that its clock runs during one long step too."""

    def __init__(self) -> None:
        self.tasks: list[Task] = []
        self.painted: list[Task] = []
        self.lock, self.closed, self.width = threading.RLock(), threading.Event(), 0

    def run(self) -> None:
        while not self.closed.wait(PERIOD):
            with self.lock:
                lasting = [task for task in self.tasks if time.monotonic() > task.began + DELAY]
                if lasting and not self.closed.is_set():
                    self.paint(lasting, _text(lasting))

    def paint(self, tasks: list[Task], text: str) -> None:
        print(f"\r{text:<{self.width}}\r", end="", file=sys.stderr, flush=True)
        self.painted, self.width = tasks, len(text)

    @contextmanager
    def showing(self, task: Task) -> Iterator[None]:
        self.tasks.append(task)
        try:
            yield
        finally:
            with self.lock:
                self.tasks.remove(task)
                if task in self.painted:
                    self.paint([], "")


_line = ContextVar[Line | None]("progress", default=None)


def _text(tasks: list[Task]) -> str:
    """Return the line to show: a bar for the innermost task that has made a step, or else a clock.

    If that task runs inside a task with another label, the line begins with the outermost such label.
    """
    from shutil import get_terminal_size

    from tqdm import tqdm

    counted = next((task for task in reversed(tasks) if task.done), None)
    *around, inner = tasks[: tasks.index(counted or tasks[-1]) + 1]
    outer = [task for task in around if task.label != inner.label][:1]
    words = [task.label + (f" {task.done / task.total:.0%}" if task.total else "") for task in outer]
    label, elapsed = "; ".join([*words, inner.label]), time.monotonic() - inner.began
    width = get_terminal_size().columns - 1
    if not counted:
        return f"{label} [{tqdm.format_interval(elapsed)}]"[:width]
    form = "{desc}: {percentage:3.0f}%|{bar}| [{elapsed}<{remaining}]" if counted.total else None
    done, plain = min(counted.done, counted.total or counted.done), sys.stderr.encoding.lower() != "utf-8"
    return tqdm.format_meter(
        done, counted.total or 0, elapsed, width, label, plain, "", True, bar_format=form
    )


def show_progress() -> AbstractContextManager[None]:
    """Show the progress of all long work in a ``with`` block, if standard error is a terminal.

    Returns
    -------
    context manager
        Within it, every call behaves as those do that are given ``progress=True``.

    Examples
    --------
    >>> import distlattice as dl
    >>> with dl.show_progress():
    ...     dl.count_tilings(dl.rectangle(8, 8))
    12988816
    """
    return shown()


@contextmanager
def shown(wanted: bool = True) -> Iterator[None]:
    """Show progress within this block, if it is ``wanted`` and standard error is a terminal.

    Inside an outer block that shows progress, the bars stay on even if they are not ``wanted`` here.
    """
    if not wanted or _line.get() or not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    token = _line.set(line := Line())
    threading.Thread(target=line.run, daemon=True).start()
    try:
        yield
    finally:
        line.closed.set()
        with cleared():  # an error may have left a loop without closing its task
            _line.reset(token)


@contextmanager
def cleared() -> Iterator[None]:
    """Erase the progress line and keep it off within this block, so that a message can be printed."""
    line = _line.get()
    with line.lock if line else nullcontext():
        if line and line.painted:
            line.paint([], "")
        yield


def waiting(label: str) -> AbstractContextManager[None]:
    """Show a label and a running clock within this block, for work that cannot count its steps."""
    line = _line.get()
    return line.showing(Task(label)) if line else nullcontext()


def track(
    items: Iterable[T], label: str, total: int | None = None, weight: Callable[[T], int] = lambda _: 1
) -> Iterator[T]:
    """Yield the items, and advance a progress bar by the ``weight`` of each."""
    if not (line := _line.get()):
        yield from items
        return
    with line.showing(task := Task(label, total if total and total < 2**63 else None)):  # tqdm takes floats
        for item in items:
            yield item
            task.done += weight(item)
