"""Progress bars: on a terminal only, for work that lasts, and only inside ``shown()``."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
_wanted = ContextVar("progress", default=False)


@contextmanager
def shown(wanted: bool = True) -> Iterator[None]:
    """Within an outer ``shown()``, bars stay on."""
    token = _wanted.set(wanted or _wanted.get())
    try:
        yield
    finally:
        _wanted.reset(token)


def track(
    items: Iterable[T], label: str, total: int | None = None, weight: Callable[[T], int] = lambda _: 1
) -> Iterator[T]:
    """The same items, moving a bar by the ``weight`` of each."""
    if not (_wanted.get() and sys.stderr and sys.stderr.isatty()):
        yield from items
        return
    from tqdm import tqdm

    total = total if total and total < 2**63 else None  # tqdm computes in floats
    with tqdm(desc=label, total=total, delay=0.5, leave=False, unit="", unit_scale=True) as bar:
        for item in items:
            yield item
            bar.update(weight(item))
