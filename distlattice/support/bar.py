"""tqdm's bar, set up to be drawn by a thread beside the work. ``progress`` decides when there is one."""

import threading
from collections.abc import Callable
from shutil import get_terminal_size
from typing import Any, Self

from tqdm import tqdm
from tqdm.utils import ObjectWrapper

CLOCK = "{desc} [{elapsed}]"
SHARE = "{desc}: {percentage:3.0f}%|{bar}| [{elapsed}<{remaining}]"
FIGURES = 32  # columns for a bar with its share and its times


class Bar(tqdm):  # type: ignore[type-arg]
    monitor_interval = 0  # it needs no second thread

    @classmethod
    def since(cls, began: float, total: int | None, delay: float) -> Self:
        """Make the bar of work that began at an earlier time. Once closed, it leaves an empty line."""
        size = get_terminal_size()  # tqdm's own measure hides the bar if the terminal reports no size
        bar = cls(
            total=total,
            delay=delay,
            leave=False,
            ascii=None,  # by the terminal's encoding. tqdm cannot draw with the usual TQDM_ASCII=1.
            mininterval=0,
            miniters=0,
            smoothing=0,
            ncols=size.columns - 1,
            nrows=size.lines,
            unit="",
            unit_scale=True,
        )
        bar.start_t = began
        return bar

    def show(self, label: str, done: int) -> None:
        """Draw a clock until a step is done, and then the share of the total or else the count."""
        self.ncols = get_terminal_size().columns - 1
        share = SHARE if len(label) + FIGURES <= self.ncols else SHARE.replace("|{bar}|", "")
        self.bar_format = CLOCK if not done else share if self.total else None
        self.set_description_str(label, refresh=False)
        self.update(min(done, self.total or done) - self.n)

    def refresh(self, nolock: bool = True, lock_args: Any = None) -> None:
        """Draw without tqdm's lock, which an error would leave held. The caller has a lock of its own."""
        super().refresh(nolock=True)

    @staticmethod
    def status_printer(file: Any) -> Callable[[str], None]:
        """Hide that the file is standard error, or tqdm would flush standard output, which may be in use."""
        return tqdm.status_printer(ObjectWrapper(file))


Bar.set_lock(threading.RLock())  # tqdm's own lock would fix the start method of the user's multiprocessing
