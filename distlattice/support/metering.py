"""Run a function as plain Python for a limited number of lines, and undo its work if it needs more.

No argument tells in general how long a loop will run, so the lines are counted while it runs.
"""

import sys
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

CALL = 20  # lines that take as long as the start of a metered call
ENTRY = 3  # lines that a kernel usually takes for each entry of its arrays


class Attempt(NamedTuple):
    lines: int
    finished: bool
    result: Any = None


class _Exhausted(BaseException):
    pass


def attempt(function: Callable[..., Any], args: tuple[Any, ...], allowed: int) -> Attempt:
    """Call ``function``. If it needs more than ``allowed`` lines, stop it and restore its arrays.

    A call whose arrays are too large for that is not begun. Under a debugger or a coverage tool, whose
    tracing must go on, the lines are guessed from the arrays.
    """
    arrays = list(_arrays(args))
    if (likely := CALL + ENTRY * sum(array.size for array in arrays)) > allowed:
        return Attempt(0, False)
    if sys.gettrace() is not None:
        return Attempt(likely, True, function(*args))
    lines, copies = CALL, [(array, array.copy()) for array in arrays if array.flags.writeable]

    def enter(frame: FrameType, *_: object) -> Any:
        """Only the function's own file counts: a finalizer that runs meanwhile would swallow the stop."""
        return count if frame.f_globals is function.__globals__ else None

    def count(frame: FrameType, event: str, _: object) -> Any:
        nonlocal lines
        lines += 1
        if lines > allowed:
            raise _Exhausted
        return count

    try:
        sys.settrace(enter)
        result = function(*args)
    except _Exhausted:
        for array, copy in copies:
            array[...] = copy
        return Attempt(lines, False)
    finally:
        sys.settrace(None)
    return Attempt(lines, True, result)


def _arrays(values: tuple[Any, ...]) -> Iterator[NDArray[Any]]:
    for value in values:
        if isinstance(value, np.ndarray):
            yield value
        elif isinstance(value, tuple):
            yield from _arrays(value)
