"""The package's errors, and the few helpers that word them."""

import math
import operator
import shlex
import sys
import warnings
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import islice
from typing import Any

UNITS = "KiB", "MiB", "GiB", "TiB"


class DistLatticeError(ValueError):
    """The base of every error that bad input causes.

    If some of the input shows why the answer is no, the attribute ``witness`` has it. Else that is empty.
    """

    witness: Any = ()


class InfeasibleError(DistLatticeError):
    """The lattice has no such element or interval, or some constraints have no solution."""


class FormatError(DistLatticeError):
    """A file, a text or a shape's name cannot be read, or can be read in two ways."""


class NotTileableError(DistLatticeError):
    """The region has no tiling, or the graph no perfect matching.

    Parameters
    ----------
    message : str
        The reason, in words.
    witness : frozenset
        Cells or nodes of one colour that have fewer neighbours than their number. In a graph with odd cycles,
        nodes that fall into pieces of odd size, and have fewer neighbours than pieces. It is kept as an
        attribute.
    """

    def __init__(self, message: str, witness: frozenset[Any] = frozenset()) -> None:
        super().__init__(message)
        self.witness = witness


class NotPlaneBipartiteError(DistLatticeError):
    """The graph is not planar, or its drawing is not plane, or its matchings use an odd cycle.

    Parameters
    ----------
    message : str
        The reason, in words.
    witness : tuple
        The nodes along an odd cycle; the edges of a subdivided K5 or K3,3; or the two edges or nodes that
        meet in the drawing. It is empty for a bad embedding of a planar graph, and is kept as an attribute.
    """

    def __init__(self, message: str, witness: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.witness = witness


class NotDistributiveError(DistLatticeError):
    """The order is not a distributive lattice.

    Parameters
    ----------
    message : str
        The reason, in words.
    witness : tuple
        A pair of nodes with no meet or no join, or a triple ``(x, y, z)`` for which ``x & (y | z)`` differs
        from ``(x & y) | (x & z)``. It is empty for the empty graph, and is kept as an attribute.
    """

    def __init__(self, message: str, witness: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.witness = witness


class LimitError(DistLatticeError):
    """The work would pass a limit.

    Parameters
    ----------
    message : str
        The size of the work, in words.
    limit : int or float
        The limit. It is kept as an attribute.
    option : str
        The keyword argument that raises the limit. It is kept as an attribute.
    """

    def __init__(self, message: str, limit: float = 0, option: str = "") -> None:
        super().__init__(message)
        self.limit = limit
        self.option = option


class FormatWarning(UserWarning):
    """A notice about the input, such as that of a molecule which ``errors="skip"`` has left out."""


for _error in DistLatticeError, *DistLatticeError.__subclasses__():
    _error.__module__ = "distlattice.core.errors"  # the released path, as tracebacks and pickles give it


def over_limit(size: str, limit: float, option: str, hint: str = "") -> LimitError:
    """The error for work of the given ``size``, which is a clause such as "the graph has 9 nodes"."""
    shown = in_seconds(limit) if option == "max_seconds" else big(limit)
    if option in ("max_memory", "max_bytes"):
        shown = in_bytes(limit + 0.99)  # a limit such as "3.2K" has been cut down to whole bytes
    message = f"{size}; the limit is {shown}. Raise it with {setting(option)}."
    return LimitError(f"{message} {hint}".rstrip(), limit, option)


def witnessed(error: DistLatticeError, witness: Iterable[Any]) -> DistLatticeError:
    """Give an error its ``witness``, as a tuple, and return the error."""
    error.witness = tuple(witness)
    return error


@contextmanager
def advising(hint: str) -> Iterator[None]:
    """End the message of any ``LimitError`` from this block with the hint."""
    try:
        yield
    except LimitError as refusal:
        refusal.args = (f"{str(refusal).rstrip('.')}. {hint}",)
        raise


def setting(option: str, value: object = None) -> str:
    """Spell an option for a message, with its value if given, both as a keyword and as a flag."""
    flag = f"--{option.replace('_', '-')}"
    return (
        f"{option}= ({flag})" if value is None else f"{option}={value!r} ({flag} {shlex.quote(str(value))})"
    )


def warn(message: str) -> None:
    """Issue a ``FormatWarning``, attributed to the user's line that called the package."""
    frame, level = sys._getframe(), 1  # noqa: SLF001
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("distlattice.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FormatWarning, level)


def in_bytes(size: float, rounded: Callable[[Any], int] = math.floor) -> str:
    """Write a size, such as "17.1 MiB", in a form that a limit accepts. A need is ``rounded`` up."""
    power = min((rounded(size).bit_length() - 1) // 10, len(UNITS))
    if power < 1:
        return f"{rounded(size):,} bytes"
    tenths = rounded(Fraction(size) * 10 / 1024**power)
    decimal = f".{tenths % 10}" if tenths % 10 and tenths < 10_000 else ""
    whole_units = tenths // 10 if decimal else rounded(Fraction(tenths, 10))
    return f"{big(whole_units)}{decimal} {UNITS[power - 1]}"


def in_seconds(seconds: float) -> str:
    """Write a time in the seconds that a limit takes, and a long one in a larger unit too."""
    number = f"{seconds:.3g}" if seconds < 100 else big(math.ceil(seconds))
    larger = f" ({duration(seconds)})" if seconds > 120 else ""
    return f"{number} second{'s' * (number != '1')}{larger}"


def duration(seconds: float) -> str:
    """Write a time roughly, in the unit that suits it."""
    units = ("year", 365 * 86400), ("day", 86400), ("hour", 3600), ("minute", 60)
    unit, length = next(((unit, length) for unit, length in units if seconds >= 2 * length), ("second", 1))
    number = max(1, round(float(f"{seconds / length:.2g}")))
    return f"{'about ' * (number < 10**24)}{big(number)} {unit}{'s' * (number > 1)}"


def big(number: Any) -> str:
    """Format an integer for a message. It may be too long for ``str`` and too large for a float."""
    if abs(number) < 10**24:
        return f"{number:,}"
    return f"about {'-' * (number < 0)}10^{math.log10(abs(number)):.0f}"


def brief(value: object) -> str:
    """Return the ``repr`` of a user's value for a message, cut to 80 characters."""
    try:
        text = big(value) if type(value) is int and abs(value) >= 10**24 else repr(value)
    except RecursionError:
        text = f"<a deeply nested {type(value).__name__}>"
    except ValueError:  # Python refuses to write an integer of more than 4,300 digits
        text = f"<a {type(value).__name__} with thousands of digits>"
    return text if len(text) <= 80 else text[:77] + "..."


def some(values: Collection[Any], most: int = 6, spell: Callable[[Any], str] = brief) -> str:
    """List the first few of a user's values for a message, and say how many more there are."""
    shown = ", ".join(map(spell, islice(values, most)))
    return shown if len(values) <= most else f"{shown} and {len(values) - most:,} more"


def whole(value: Any, name: str, least: int | None = None) -> int:
    """Return ``value`` as an int that is not below ``least``, or raise an error that calls it ``name``."""
    try:
        number = operator.index(value)
    except TypeError:
        raise DistLatticeError(f"{name} must be an integer, not {brief(value)}") from None
    if least is not None and number < least:
        raise DistLatticeError(f"{name} must be at least {least}, not {big(number)}")
    return number


def switch(value: Any, name: str) -> bool:
    """Return ``value`` if it is True or False, or raise an error that calls it ``name``."""
    if not isinstance(value, Hashable) or value not in (False, True):
        raise DistLatticeError(f"{name} must be True or False, not {brief(value)}")
    return bool(value)
