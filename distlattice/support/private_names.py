"""Look up numba's private names safely. They only make kernels faster, so a missing one costs only time."""

import logging
from functools import cache
from importlib import import_module
from operator import attrgetter
from typing import Any

SLOWER = (
    "this version of numba lacks something that speeds up the loops; "
    "the results are the same, but they may take longer"
)


def private(owner: Any, *names: str) -> Any:
    """Give the first of these attributes if all of them exist, and else None.

    ``owner`` is an object, or the name of a module. An attribute's name may have dots.
    """
    try:
        owner = import_module(owner) if isinstance(owner, str) else owner
        found = [attrgetter(name)(owner) for name in names]
    except (ImportError, AttributeError):
        say_once(SLOWER)
        return None
    return found[0]


@cache
def say_once(message: str) -> None:
    """Log a warning for the user, unless the same warning has been logged before."""
    logging.getLogger("distlattice").warning("distlattice: %s", message)
