"""Look up numba's private names safely. They only make kernels faster, so a missing one costs only time."""

import logging
from functools import cache
from importlib import import_module
from operator import attrgetter
from typing import Any


def private(owner: Any, *names: str) -> Any:
    """Give the first of these attributes if all of them exist, and else None.

    ``owner`` is an object, or the name of a module. An attribute's name may have dots.
    """
    try:
        owner = import_module(owner) if isinstance(owner, str) else owner
        found = [attrgetter(name)(owner) for name in names]
    except (ImportError, AttributeError):
        _say_slower()
        return None
    return found[0]


@cache
def _say_slower() -> None:
    """Warn the user, only once, that kernels may be slower with this version of numba."""
    logging.getLogger("distlattice").warning(
        "distlattice: this version of numba lacks something that speeds up the loops; "
        "the results are the same, but they may take longer"
    )
