"""A clean stop: on Ctrl-C, and on the signals by which a scheduler or a closed terminal ends a job."""

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")
ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGXCPU") if hasattr(signal, name)]


def aside(work: Callable[[], T]) -> T:
    """Run ``work`` on another thread and return its result, so that Ctrl-C can interrupt the wait.

    This is for work that cannot be interrupted itself. After Ctrl-C, the work still runs to its end.
    """
    if threading.current_thread() is not threading.main_thread():
        return work()
    try:
        pool = futures.ThreadPoolExecutor(1)
        future = pool.submit(work)
    except RuntimeError:  # the system has no thread to spare, or Python is shutting down
        return work()
    pool.shutdown(wait=False)
    while not future.done():
        futures.wait([future], 0.1)  # on Windows, Ctrl-C cannot interrupt a wait without a timeout
    return future.result()


class _Ended(BaseException):
    pass


@contextmanager
def unwinding() -> Iterator[None]:
    """Let the ``finally`` clauses in this block run before a signal in ``ENDINGS`` ends the process.

    A signal for which the program has its own handler is left alone. Only the main thread can set handlers,
    so on other threads this does nothing.
    """
    received: list[int] = []

    def unwind(number: int, _: object) -> None:
        received.append(number)
        if len(received) == 1:
            raise _Ended

    main = threading.current_thread() is threading.main_thread()
    ours = [number for number in ENDINGS if main and signal.getsignal(number) == signal.SIG_DFL]
    try:
        for number in ours:
            signal.signal(number, unwind)
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
