"""Refusing names that are nested so deeply that Python cannot print, compare or pickle them."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

from .errors import DistLatticeError
from .limits import MAX_NAME_DEPTH

TOO_DEEP = "a name is nested too deeply for Python to print or to compare it: number such nodes instead"
NESTS = tuple, frozenset
FLAT = 2  # levels that are gone through as they are, since names such as ((0, 1), (0, 2)) are common


def check_depth(names: Collection[Any]) -> None:
    """Raise an error if tuples or frozensets lie more than ``MAX_NAME_DEPTH`` deep in one of the names."""
    nests: Collection[Any] = [names]
    for depth in range(MAX_NAME_DEPTH + 1):
        kinds = set(map(type, chain.from_iterable(nests)))
        nesting = {kind for kind in kinds if issubclass(kind, NESTS)}
        if not nesting:
            return
        members = chain.from_iterable(nests)
        nests = list(members) if nesting == kinds else [one for one in members if type(one) in nesting]
        if depth >= FLAT:  # shared parts would double at each level
            nests = dict(zip(map(id, nests), nests)).values()
    raise DistLatticeError(TOO_DEEP)


@contextmanager
def handling_names() -> Iterator[None]:
    """Turn the ``RecursionError`` of comparing or printing an unchecked name into the error for its depth."""
    try:
        yield
    except RecursionError as error:
        raise DistLatticeError(TOO_DEEP) from error
