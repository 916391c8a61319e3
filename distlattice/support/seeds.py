"""A user's ``seed=`` or ``rng=``, as the one integer from which a call draws all its coins."""

import os
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from .errors import DistLatticeError, brief, setting, whole

if TYPE_CHECKING:
    from numpy.random import Generator

Rng: TypeAlias = "int | Generator | None"
DRAWS = 4  # from a generator, which make 128 bits even if each has only 32


def checked_seed(seed: int | None, rng: Rng) -> int:
    """Give the seed itself, or draw one from ``rng``, or else take one from the operating system."""
    if isinstance(seed, np.random.Generator):
        raise DistLatticeError("the seed must be an integer: give a numpy Generator by the keyword rng=")
    if rng is None:
        return int.from_bytes(os.urandom(16)) if seed is None else whole(seed, "the seed", 0)
    if seed is not None:
        raise DistLatticeError(
            f"give {setting('rng')} or {setting('seed')}, and not both: the first takes the fastest method, "
            "and the second gives the same samples in every version"
        )
    if not isinstance(rng, np.random.Generator):
        if isinstance(rng, bool) or not isinstance(rng, int | np.integer):
            raise DistLatticeError(
                "rng must be an integer or a numpy Generator, as np.random.default_rng() gives, "
                f"not {brief(rng)}"
            )
        rng = np.random.default_rng(whole(rng, "rng", 0))
    return int.from_bytes(rng.bit_generator.random_raw(DRAWS).astype("<u8", copy=False).tobytes())
