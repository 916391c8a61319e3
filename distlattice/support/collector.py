"""A pause for Python's cycle collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected(many: int = 2**19) -> Iterator[None]:
    """While a large graph is built, the collector walks it again and again, and finds nothing to free.

    More than ``many`` new objects are not even walked once afterwards.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            if gc.get_count()[0] > many and not gc.get_freeze_count():
                gc.freeze()  # these two make the new objects old, without a walk that is deaf to Ctrl-C
                gc.unfreeze()
            gc.enable()
