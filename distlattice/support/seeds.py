"""From a user's ``seed=``, or its other name ``rng=``, to the one integer that a sampler takes."""

import os
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .errors import DistLatticeError, brief, setting, whole

if TYPE_CHECKING:
    from numpy.random import Generator

Seed: TypeAlias = "int | Generator | None"
DRAWS = 4  # raw numbers that make a sampler's integer. They give 128 bits even if each has only 32.


def entropy(seed: Seed, rng: Seed) -> int:
    """Draw a long integer from the user's seed or Generator, or without one from the operating system."""
    if seed is not None and rng is not None:
        raise DistLatticeError(f"{setting('rng')} is another name for {setting('seed')}: give only one")
    if seed is None and rng is None:
        return int.from_bytes(os.urandom(16))
    generator = _generator(seed, "the seed") if rng is None else _generator(rng, "rng")
    raw = generator.bit_generator.random_raw(DRAWS)
    return int.from_bytes(raw.astype("<u8", copy=False).tobytes())


def _generator(given: Any, name: str) -> "Generator":
    if isinstance(given, np.random.Generator):
        return given
    if isinstance(given, bool) or not hasattr(given, "__index__"):
        wanted = "an integer or a numpy Generator, as np.random.default_rng() gives"
        raise DistLatticeError(f"{name} must be {wanted}, not {brief(given)}")
    return np.random.default_rng(whole(given, name, 0))
