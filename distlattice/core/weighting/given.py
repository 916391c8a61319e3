"""From a user's weights or costs, in any of their forms, to an array with an item for each part."""

from collections.abc import Iterable, Set, Sized
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, brief
from ...support.jit import Array
from .parts import NEVER, Parts


def along(parts: Parts, given: Any, noun: str, silent: int) -> Array:
    """Turn a mapping, a function, an attribute's name or a sequence into an array along the parts.

    A part that is not named gets ``silent``. Errors call an item by the ``noun``. The items are not checked.
    """
    if hasattr(given, "items") and isinstance(given, Sized) and not hasattr(given, "keys"):
        given = np.fromiter(given, object)  # type: ignore[call-overload]  # Sage's vectors are arrays
    if hasattr(given, "items"):  # a pandas Series too: its labels count, and not its order
        return _from_items(parts, given, noun, silent)
    if isinstance(given, str) and (stored := parts.attribute(given, silent)) is not None:
        given = stored
    elif callable(given):
        given = map(given, parts.names())
    if isinstance(given, str | bytes | Set) or not isinstance(given, Iterable):
        raise DistLatticeError(f"the {noun}s are a mapping, a function or an array, not {brief(given)}")
    if np.ma.is_masked(given):
        raise DistLatticeError(f"the array of {noun}s has masked entries")
    values = np.array(given) if isinstance(given, np.ndarray) else np.fromiter(given, object)
    if values.shape != (parts.count,):
        size = f"{len(values):,} entries" if values.ndim == 1 else f"the shape {values.shape}"
        wanted = f"one for each of the {parts.count:,} in {parts.listed_in}"
        raise DistLatticeError(f"the array of {noun}s has {size}, and needs {wanted}")
    return values


def _from_items(parts: Parts, given: Any, noun: str, silent: int) -> Array:
    """Turn a mapping into an array. A part that is not listed gets ``silent``, or a defaultdict's default."""
    items, values, named = list(given.items()), np.full(parts.count, silent, object), set()
    if default := getattr(given, "default_factory", None):
        values = np.fromiter((default() for _ in values), object)
    for place, (key, value) in zip(parts.find([key for key, _ in items]).tolist(), items):
        if place == NEVER:
            continue
        if place in named and value != values[place]:
            both = f"{brief(values[place])} and {brief(value)}"
            raise DistLatticeError(f"the {parts.kind} {brief(key)} has two {noun}s, {both}")
        values[place] = value
        named.add(place)
    return values
