"""Progress bars: on a terminal only, for work that lasts, and only inside ``show_progress()``.

Most loops are short, and to import tqdm or make a bar would take longer than they do. So a loop only notes
its steps in a ``Task``, and a thread gives tqdm the task that has lasted.
"""

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from .bar import Bar

T = TypeVar("T")
DELAY, PERIOD = 0.5, 0.2  # seconds before a task shows, and between two updates


@dataclass(eq=False)
class Task:
    label: str
    total: int | None = None
    done: int = 0
    began: float = field(default_factory=time.time)  # by tqdm's clock
    bar: "Bar | None" = None


class Watcher:
    """The running tasks. Its thread updates their one bar, since tqdm's clock stands still during a step."""

    def __init__(self) -> None:
        self.tasks: list[Task] = []
        self.lock = threading.RLock()
        self.closed = threading.Event()

    def run(self) -> None:
        while not self.closed.wait(PERIOD):
            with self.lock:
                lasting = [task for task in self.tasks if time.time() > task.began + DELAY]
                if lasting and not self.closed.is_set():
                    self.update(*_chosen(lasting))

    def update(self, task: Task, label: str) -> None:
        """Bring the bar of this task up to date. It takes the place of any other."""
        from .bar import Bar

        if task.bar is None:
            self.close_bar()
            task.bar = Bar.since(task.began, task.total, DELAY)
        task.bar.show(label, task.done)

    def close_bar(self) -> None:
        for task in self.tasks:
            if task.bar is not None:
                task.bar.close()
                task.bar = None

    @contextmanager
    def showing(self, task: Task) -> Iterator[None]:
        self.tasks.append(task)
        try:
            yield
        finally:
            with self.lock:
                if task.bar is not None:
                    self.close_bar()
                self.tasks.remove(task)


_watcher = ContextVar[Watcher | None]("progress", default=None)


def _chosen(tasks: list[Task]) -> tuple[Task, str]:
    """Return the task to show and its label. It is the innermost that has made a step, or else the innermost.

    If it runs inside a task with another label, its label begins with the outermost such one.
    """
    inner = next((task for task in reversed(tasks) if task.done), tasks[-1])
    outer = next((task for task in tasks[: tasks.index(inner)] if task.label != inner.label), None)
    if outer is None:
        return inner, inner.label
    share = f" {outer.done / outer.total:.0%}" if outer.total else ""
    return inner, f"{outer.label}{share}; {inner.label}"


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
    if not wanted or _watcher.get() or not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    watcher = Watcher()
    token = _watcher.set(watcher)
    threading.Thread(target=watcher.run, daemon=True).start()
    try:
        yield
    finally:
        watcher.closed.set()
        with watcher.lock:
            watcher.close_bar()  # an error may have left a loop without closing its task
            _watcher.reset(token)


@contextmanager
def cleared() -> Iterator[None]:
    """Erase the progress line and keep it off within this block, so that a message can be printed."""
    watcher = _watcher.get()
    if watcher is None:
        yield
        return
    with watcher.lock:
        bar = next((task.bar for task in watcher.tasks if task.bar is not None), None)
        with nullcontext() if bar is None else bar.external_write_mode(sys.stderr):
            yield


def waiting(label: str) -> AbstractContextManager[None]:
    """Show a label and a running clock within this block, for work that cannot count its steps."""
    watcher = _watcher.get()
    return watcher.showing(Task(label)) if watcher else nullcontext()


def track(
    items: Iterable[T], label: str, total: int | None = None, weight: Callable[[T], int] = lambda _: 1
) -> Iterator[T]:
    """Yield the items, and advance a progress bar by the ``weight`` of each."""
    watcher = _watcher.get()
    if watcher is None:
        yield from items
        return
    task = Task(label, total if total and total < 2**63 else None)  # tqdm takes floats
    with watcher.showing(task):
        for item in items:
            yield item
            task.done += weight(item)
