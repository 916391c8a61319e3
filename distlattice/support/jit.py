"""Kernels: loops over arrays that numba compiles, unless the job is small.

Importing numba takes longer than a small region's whole lattice. So each kernel states how much work a call
has, and a call runs as ordinary Python if that is likely to be quicker.

Compiled code ignores Ctrl-C: keep each call well under a second.
"""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial, update_wrapper
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from .collector import uncollected
from .stopping import aside

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])
Work = Callable[..., float]  # from a kernel's arguments to its steps, besides one for each entry of an array

STEP = 1e-6  # seconds for one step of a loop in Python
SHARED = 0.045  # seconds that all kernels may spend in Python, which is a third of the import of numba
OWN = 0.003  # seconds that each kernel may always spend so, since it may have to be compiled
STARTING = 2**14  # objects, at least, that numba makes as it starts, and never frees

_subroutines: list[Callable[..., Any]] = []


class Kernel:
    """A function that runs in Python while its calls are small, and then compiled, without the GIL."""

    spent_by_all = 0.0

    def __init__(self, function: Callable[..., Any], work: Work, **options: bool) -> None:
        update_wrapper(self, function)
        self.function, self.work, self.options = function, work, options
        self.compiled: Callable[..., Any] | None = None
        self.spent = 0.0  # seconds in Python

    def __call__(self, *args: Any) -> Any:
        if self.stays_in_python(args):
            return self.interpret(args)
        self.compiled = self.compiled or aside(partial(self.compile, args))
        try:
            return self.compiled(*args)
        except SystemError as error:
            raise _unwrapped(error) from None

    def stays_in_python(self, args: tuple[Any, ...]) -> bool:
        """Say whether this call fits in the time that is left for running in Python."""
        if self.compiled:
            return False
        shared = 0 if "numba" in sys.modules else SHARED - Kernel.spent_by_all
        return self.seconds(args) <= max(shared, OWN - self.spent)

    def seconds(self, args: tuple[Any, ...]) -> float:
        """Estimate how long this call would take in Python."""
        return STEP * (_entries(args) + self.work(*args))

    def interpret(self, args: tuple[Any, ...]) -> Any:
        start = time.thread_time()
        result = self.function(*args)
        seconds = time.thread_time() - start
        self.spent += seconds
        Kernel.spent_by_all += seconds
        return result

    @uncollected(STARTING)
    def compile(self, args: tuple[Any, ...]) -> Callable[..., Any]:
        from .compiler import compiled

        return compiled(self.function, args, _subroutines, **self.options)


def kernel(work: Work, *, lean: bool = False, fixed: bool = False, fused: bool = False) -> Callable[[F], F]:
    """Mark a function as a kernel, whose calls take about as many steps as ``work`` says, or fewer.

    A ``lean`` kernel allocates no array. It is compiled without reference counts, which would cost time at
    each use of a tuple of arrays. A ``fixed`` one must get the same types and layouts in every call, since
    numba's check of them is skipped. A ``fused`` one may multiply and add floats in one instruction, so its
    results must not depend on the rounding of a product.
    """

    def mark(function: F) -> F:
        return cast(F, Kernel(function, work, lean=lean, fixed=fixed, fused=fused))

    return mark


def linear(*_: Any) -> int:
    """Give no further steps, as the ``work`` of a kernel that takes a few for each entry of its arrays."""
    return 0


def stretches(longest: int) -> Iterator[int]:
    """Yield the steps for each call of a kernel whose work shows only as it goes on.

    They double up to ``longest``, so that a short job is over before any call is large.
    """
    steps = min(2**10, longest)
    while True:
        yield steps
        steps = min(2 * steps, longest)


def subroutine(function: F) -> F:
    """Let kernels call ``function``. A kernel's module must import the subroutines of other files by name."""
    vars(function)["is_subroutine"] = True  # for `kernel_cache`
    _subroutines.append(function)
    return function


def _entries(value: Any) -> int:
    if isinstance(value, tuple):
        return sum(map(_entries, value))
    return value.size if isinstance(value, np.ndarray) else 0


def _unwrapped(error: BaseException) -> BaseException:
    """Return the error that numba has wrapped in a ``SystemError``.

    numba wraps what a signal's handler raises while a kernel is returning an array.
    """
    return _unwrapped(error.__cause__) if isinstance(error, SystemError) and error.__cause__ else error
