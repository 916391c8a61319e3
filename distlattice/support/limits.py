"""The default of each limit. The keyword argument of the same name, in lower case, raises it."""

import math
import re
from fractions import Fraction

from .errors import DistLatticeError, brief, over_limit, whole

Size = int | float | str  # as users give a limit
NO_LIMIT = 2**1000  # stands for infinity, and still converts to a float

MAX_CELLS = 16_000_000
MAX_ENTRIES = 4_000_000  # of a matrix or a pattern; the keyword is max_cells
MAX_BYTES = 2**28  # of an input file
MAX_MEMORY = 2**30  # bytes for a decision diagram, a determinant or an array of results
MAX_SECONDS = 4 * 3600  # predicted, for a count, an estimate or a run of Glauber dynamics
MAX_NODES = 250_000  # of a networkx graph
MAX_EXPORTED = 2**32  # bytes for a file of so many nodes; the keyword is max_memory, and max_nodes scales it
MAX_IRREDUCIBLES = 2_000_000  # nodes of an order of irreducibles; the keyword is max_nodes
MAX_VERIFIED = 50_000  # elements that `verify` holds three times over
MAX_LAID_OUT = 1_000  # nodes of a picture
MAX_DRAWN = 250_000  # cells of a picture
MAX_EXPLORED = 30_000  # irreducibles, and cells, of the explorer page
MAX_CHAIN_SWEEPS = 2**23  # expected for a random maximal chain; the keyword is max_sweeps
MAX_STEPS = 2**31  # additions predicted for a count of multichains
MAX_NAME_DEPTH = 1000  # of tuples and frozensets in a name, which is Python's own limit on recursion
MAX_NESTING = 64  # the depth of JSON; no keyword raises it


def amount(value: object, name: str, least: int = 0) -> int:
    """Convert a user's limit, a number or a text such as "512M", to an integer. Errors use ``name``."""
    if type(value) is int and value >= least:
        return value
    number = _number(value, name)
    return whole(math.floor(number) if isinstance(number, Fraction) else number, name, least)


def seconds_of(value: object) -> float:
    """Convert a user's ``max_seconds``, which need not be whole."""
    if type(value) is int and value >= 0:
        return value
    number = _number(value, "max_seconds")
    if not isinstance(number, int | Fraction) or number < 0:
        raise DistLatticeError(f"max_seconds must be a number from 0 up, not {brief(value)}")
    return int(number) if number.denominator == 1 else float(number)


def _number(value: object, name: str) -> object:
    """Turn a limit into an exact number, or return it as it is if it is no number.

    The units K, M, G and T are powers of 1,024, however they are written.
    """
    if isinstance(value, str):
        number = r"([1-9][0-9]{0,2}(?:[,_][0-9]{3}){1,99}|[0-9]{1,999})(\.[0-9]{1,99})?"
        found = re.fullmatch(rf"{number} ?(?:([KMGT])(?:I?B)?|B|BYTES)?", value.strip().upper())
        if not found:
            raise DistLatticeError(f"{name} must be a number such as 4096, 512M or 4G, not {brief(value)}")
        digits = re.sub("[,_]", "", found[1]) + (found[2] or "")
        return Fraction(digits) * 1024 ** " KMGT".index(found[3] or " ")
    if type(value) not in (float, Fraction):
        from .reals import NotReal, OutOfRange, real  # it loads numpy, which the command's help does without

        try:
            value = real(value)
        except OutOfRange as wanted:
            raise DistLatticeError(f"{name} must be {wanted}, not {brief(value)}") from None
        except NotReal:
            return value
    if isinstance(value, float) and not math.isnan(value):
        return NO_LIMIT if value == math.inf else -1 if value == -math.inf else Fraction(value)
    return value


def check_count(count: int, limit: Size, option: str, size: str, hint: str = "") -> None:
    """Refuse more cells or nodes than a user's ``limit``. ``size`` is a clause that gives their number."""
    if count > (most := amount(limit, option)):
        raise over_limit(size, most, option, hint)
