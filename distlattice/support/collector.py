"""A pause for Python's cycle collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected(many: int = 2**19) -> Iterator[None]:
    """Turn the cycle collector off within a block.

    While a large graph is built, the collector would walk it again and again, and find nothing to free. If
    the block makes more than ``many`` objects, they join the oldest generation, so that the next collection
    does not walk them either.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            if gc.get_count()[0] > many and not gc.get_freeze_count():
                gc.freeze()  # with `unfreeze`, it ages the objects without a walk that Ctrl-C cannot stop
                gc.unfreeze()
            gc.enable()
