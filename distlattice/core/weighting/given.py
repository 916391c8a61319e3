"""From a user's weights or costs, in any of their forms, to an array with an item for each part."""

from collections.abc import Iterable, Sequence, Set, Sized
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, brief, some, witnessed
from ...support.jit import Array
from ...support.lengths import not_too_long
from .parts import MISSING, NEVER, Parts, are_scrambled, in_turn


def along(parts: Parts, given: Any, noun: str, silent: int) -> Array:
    """Turn a mapping, a function, an attribute's name or a sequence into an array along the parts.

    A part that is not named gets ``silent``. Errors call an item by the ``noun``. The items are not checked.
    """
    if hasattr(given, "items") and isinstance(given, Sized) and not hasattr(given, "keys"):
        given = np.fromiter(given, object)  # type: ignore[call-overload]  # Sage's vectors are arrays
    if hasattr(given, "items"):  # a pandas Series too: its labels count, and not its order
        return _from_items(parts, given, noun, silent)
    if isinstance(given, str) and (stored := parts.attribute(given)) is not None:
        return _from_attribute(parts, stored, given, silent)
    if callable(given):
        return np.fromiter(map(given, parts.names()), object)
    if isinstance(given, str | bytes | Set) or not isinstance(given, Iterable):
        raise DistLatticeError(f"the {noun}s are a mapping, a function or an array, not {brief(given)}")
    values = checked_array(parts, given, noun)
    if is_ambiguous(parts):
        raise _two_readings(parts, noun)
    return values


def is_ambiguous(parts: Parts) -> bool:
    """Say whether an array may run along the parts, or just as well along the numbers that name them."""
    return not parts.is_ordered and are_scrambled(parts.names())


def _two_readings(parts: Parts, noun: str) -> DistLatticeError:
    first = int(in_turn(parts.names())[0])
    start = "1, " * first
    numbers = f"range({start}{first + parts.count})"
    mapping = "dict(enumerate(array, 1))" if first else "dict(enumerate(array))"
    if isinstance(parts.name(0), str):
        numbers = f"map(str, {numbers})"
        mapping = f"dict(zip({numbers}, array))"
    return DistLatticeError(
        f"the {parts.kind}s are the numbers {first} to {first + parts.count - 1:,}, but L.parts has them in "
        f"the order {some(parts.names())}, so an array of {noun}s can be read in two ways. If its entry i "
        f"belongs to the {parts.kind} i{' + 1' * first}, give the mapping {mapping}, or "
        f"{parts.how_to_order.format(numbers=numbers)}. If it runs along L.parts, give "
        "dict(zip(L.parts, array))."
    )


def checked_array(parts: Parts, given: Iterable[Any], noun: str) -> Array:
    """Copy a sequence into an array, or raise an error unless it has one item for each part."""
    if np.ma.is_masked(given):
        raise DistLatticeError(f"the array of {noun}s has masked entries")
    if not isinstance(given, np.ndarray):
        given = not_too_long(given, parts.count, f"{noun}s")
    values = np.array(given) if isinstance(given, np.ndarray) else np.fromiter(given, object)
    if values.shape != (parts.count,):
        size = f"{len(values):,} entries" if values.ndim == 1 else f"the shape {values.shape}"
        wanted = f"one for each of the {parts.count:,} in {parts.listed_in}"
        raise DistLatticeError(f"the array of {noun}s has {size}, and needs {wanted}")
    return values


def _from_attribute(parts: Parts, stored: Sequence[Any], name: str, silent: int) -> Array:
    """Fill in a missing attribute with 1, as networkx does. Refuse that unless ``silent`` is 1 too."""
    lacking = [place for place, value in enumerate(stored) if value is MISSING]
    if lacking and silent != 1:
        first = parts.name(lacking[0])
        problem = (
            f"the attribute {brief(name)} is missing on {len(lacking):,} of the {parts.count:,} "
            f"{parts.kind}s, such as {brief(first)}, where it may mean {silent} or 1: set it on each, "
            "or give a mapping"
        )
        raise witnessed(DistLatticeError(problem), [first])
    values = np.fromiter(stored, object)
    values[lacking] = 1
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
