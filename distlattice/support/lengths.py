"""Refusing a user's iterable by its length, before its items are converted, and even if it is endless."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from .errors import DistLatticeError, InfeasibleError

SHORT = 1024  # items, which take no time to look at
ENDLESS = 2**22  # items of an iterator whose length has no other bound

Check = Callable[[int, bool], None]  # raises for too great a length, which is exact or else a lower bound


def not_too_long(items: Any, most: int, noun: str, error: type[DistLatticeError] = DistLatticeError) -> Any:
    """Return a user's items, as a list if they have no length, or refuse them if there are far too many.

    A small surplus over ``most`` is left to the caller, who may allow repeats, or name the item at fault. So
    is what is not iterable. The ``noun`` is a plural.
    """
    far = 2 * most + SHORT
    length = _length(items)
    more = ""
    if length is None:
        try:
            rest = iter(items)
        except TypeError:
            return items
        items = list(islice(rest, far))
        length = len(items)
        more = " or more"
    if length >= far:
        raise error(f"there are {length:,}{more} {noun}, and at most {most:,} can be right")
    return items


def not_endless(items: Any, noun: str) -> Any:
    """Return a user's items, with an iterator as a list, or refuse one that seems endless."""
    if not isinstance(items, Iterator):
        return items
    found = list(islice(items, ENDLESS))
    if len(found) == ENDLESS:
        raise DistLatticeError(f"the iterator has given {ENDLESS:,} {noun}, and may be endless: give a list")
    return found


def listed(items: Iterable[Any], check: Check) -> list[Any]:
    """List a user's items. Unless they are few, ``check`` gets their number as soon as that is known."""
    length = _length(items)
    if length is not None and length >= SHORT:
        check(length, True)
    rest = iter(items)
    found = list[Any]()
    while len(block := list(islice(rest, SHORT))) == SHORT:
        found += block
        check(len(found), False)
    return found + block


def rows_of_pattern(rows: Any, size: int) -> list[list[Any]]:
    """List the rows of a pattern whose top row has this size, unless they are far too many or too long."""
    rows = not_too_long(rows, size, "rows in the pattern", InfeasibleError)
    return [list(not_too_long(row, size, "entries in a row", InfeasibleError)) for row in rows]


def _length(items: Any) -> int | None:
    try:
        return len(items)
    except (TypeError, OverflowError):  # a range can be longer than a length may be
        return None
