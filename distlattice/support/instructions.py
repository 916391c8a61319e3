"""Steps that kernels may call, for which ``compiler`` has the processor's own instructions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def bits_below(one: NDArray[np.uint16], other: NDArray[np.uint16], start: int) -> Any:
    """Compare 64 numbers from ``start`` on, and return a word with a 1 for each that is less in ``one``.

    Compiled, this is a comparison of vectors.
    """
    is_less = one[start : start + 64] < other[start : start + 64]
    return np.packbits(is_less, bitorder="little").view("<u8")[0]


def copy_bytes(target: NDArray[Any], to: int, source: NDArray[Any], start: int, size: int) -> None:
    """Copy bytes between places that do not overlap.

    Compiled, this is C's ``memcpy``, which for a small constant size is one load and one store.
    """
    target[to : to + size] = source[start : start + size]


def lowest_bit(word: Any) -> int:
    """Return the place of the lowest 1 in a word. Compiled, this is one instruction."""
    return (int(word) & -int(word)).bit_length() - 1
