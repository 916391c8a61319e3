"""The migration of pickles of format 3, in which a float counts as the binary fraction that it holds.

Their words belong to the cuts that are minimum under that reading, so they open with just those cuts.
"""

from contextlib import suppress
from fractions import Fraction
from math import inf
from typing import Any, Self

from ..support.reals import real
from .engine import CutEngine
from .network import Network
from .rounding import RoundingError, are_same


class MayBeStored:
    """Notes whether a constructor gets its four arguments by position, as it does from a pickle.

    A pickle shows its format only afterwards, so until then the rounding of floats must not be refused.
    """

    _may_be_stored: bool

    def __new__(cls, *arguments: Any, **options: Any) -> Self:
        lattice = super().__new__(cls)
        lattice._may_be_stored = len(arguments) == 4
        return lattice


def migrated(network: Network) -> CutEngine:
    """Return the engine that has the cuts of a stored network with floats."""
    fractions = [number if number == inf else Fraction(real(number)) for number in network.capacities.stated]
    binary = CutEngine(Network(*network.arguments(fractions)))
    with suppress(RoundingError):
        engine = CutEngine(network)
        if are_same(engine.tight, binary.tight):
            return engine
    return binary
