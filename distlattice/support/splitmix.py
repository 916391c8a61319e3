"""SplitMix64 (Steele, Lea and Flood, 2014): random numbers that can be read at any place of a stream."""

from typing import Any

import numpy as np

from .jit import subroutine


@subroutine
def random_word(key: Any, place: Any) -> Any:
    """Return the 64 bits at this place of the stream that begins at ``key``.

    The arithmetic wraps round, of which numpy warns if a kernel runs in Python.
    """
    bits = key + np.uint64(place) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)
