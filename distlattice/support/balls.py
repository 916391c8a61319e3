"""Results in Arb's balls, which know their own error. The precision doubles until that is below rounding."""

import os
import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from flint import arb, ctx, fmpq

from .errors import DistLatticeError
from .jit import Array
from .reals import Number

ERROR = 2.0**-55

_precision_lock = threading.Lock()  # FLINT's precision belongs to the whole process


def _renew_lock() -> None:
    """Give a forked process a lock of its own, since another thread may have held the old one."""
    global _precision_lock
    _precision_lock = threading.Lock()


if hasattr(os, "register_at_fork"):  # Windows has no fork
    os.register_at_fork(after_in_child=_renew_lock)


def rational(value: Number) -> Any:
    """Turn a number into FLINT's exact fraction."""
    return fmpq(*value.as_integer_ratio())


def ball(value: Number) -> Any:
    return arb(rational(value))


def refined(work: Callable[[int], list[Any]], bits: int) -> Array:
    """Run ``work`` at ever higher precision until its balls are small, and return them as floats.

    ``work`` is told the precision, which begins with so many ``bits``.
    """
    while True:
        with _precision_lock, ctx.workprec(bits):
            balls = work(bits)
            was_disturbed = ctx.prec != bits
        if all(ball.is_finite() and ball.rad() < ERROR for ball in balls):
            return np.array(list(map(float, balls)))
        if was_disturbed:
            raise DistLatticeError(
                "another thread changed flint.ctx.prec while some probabilities were being found: let it "
                "wait until they are"
            )
        bits *= 2
