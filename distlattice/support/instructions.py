"""Two steps that kernels may call, for which ``compiler`` has the processor's own instructions."""

from typing import Any

from numpy.typing import NDArray


def copy_bytes(target: NDArray[Any], to: int, source: NDArray[Any], start: int, size: int) -> None:
    """Copy bytes between places that do not overlap.

    Compiled, this is C's ``memcpy``, which for a small constant size is one load and one store.
    """
    target[to : to + size] = source[start : start + size]


def lowest_bit(word: Any) -> int:
    """Return the place of the lowest 1 in a word. Compiled, this is one instruction."""
    return (int(word) & -int(word)).bit_length() - 1
