"""A user's seed."""

import os

from .errors import whole


def checked_seed(seed: int | None) -> int:
    """Without one, it comes from the operating system."""
    return int.from_bytes(os.urandom(16)) if seed is None else whole(seed, "the seed", 0)
