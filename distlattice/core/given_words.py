"""A user's batch of words, checked: its shape, its type, and that each row is a word of the lattice."""

from typing import Any

import numpy as np

from ..support.errors import DistLatticeError, InfeasibleError, brief
from ..support.jit import Array, kernel
from .engine import Engine
from .system import System

CHECKED = 2**18  # letters that are checked together, within the processor's cache


def as_batch(engine: Engine[Any], words: Any) -> Array:
    """Turn a user's words into an array of the letters' own type, with one in each row.

    Their constraints are left to ``check_words``.
    """
    try:
        batch = np.asarray(words)
    except ValueError:
        batch = np.empty(())
    system = engine.system
    if batch.shape == (0,):
        batch = batch.reshape(0, system.size)
    if batch.ndim != 2 or batch.shape[1] != system.size:
        wanted = f"rows of {system.size:,} integers, one word a row"
        raise DistLatticeError(f"expected {wanted}, not {brief(words)}")
    if batch.size and batch.dtype.kind not in "iu":
        raise DistLatticeError(f"expected rows of integers, not of {batch.dtype}: use astype(int)")
    if batch.size and batch.dtype != system.dtype and (batch.min() < 0 or batch.max() > system.largest):
        outside = (batch < 0) | (batch > system.largest)
        _refuse_row(engine, batch, int(outside.argmax()) // system.size)
    return batch.astype(system.dtype, copy=False)


def bounds_hold(system: System, batch: Array) -> bool:
    """Say whether all letters of a batch lie from ``low`` to ``high``. It is fastest in columns."""
    if not len(batch):
        return True
    return bool((batch.min(0) >= system.low).all() and (batch.max(0) <= system.high).all())


def check_words(engine: Engine[Any], batch: Array) -> None:
    """Raise an error that names the first row of a batch that is no word of the lattice, if there is one."""
    system = engine.system
    rows = max(CHECKED // (system.size + 1), 64)
    for first in range(0, len(batch), rows):
        columns = np.ascontiguousarray(batch[first : first + rows].T)
        strays = np.zeros(columns.shape[1], np.bool_)
        _mark_strays(columns, strays, system.low, system.high, *system.caps)
        if strays.any():
            _refuse_row(engine, batch, first + int(strays.argmax()))


def _refuse_row(engine: Engine[Any], batch: Array, row: int) -> None:
    """Raise the error that ``from_word`` gives for a row that is no word, with the number of the row."""
    try:
        engine.checked(batch[row].tolist())
    except InfeasibleError as error:
        raise InfeasibleError(f"row {row:,} of the words: {error}. Letters run along L.sites.") from None


@kernel(lambda columns, strays, low, high, start, end, weight: len(strays) * len(end))
def _mark_strays(
    columns: Array, strays: Array, low: Array, high: Array, start: Array, end: Array, weight: Array
) -> None:
    """Mark the words that break a bound or a constraint. ``columns`` has a row for each site."""
    for u in range(len(columns)):
        own, least, most = columns[u], low[u], high[u]
        for i in range(len(strays)):
            strays[i] |= (own[i] < least) | (own[i] > most)
        for arc in range(start[u], start[u + 1]):
            other, c = columns[end[arc]], weight[arc]
            for i in range(len(strays)):
                strays[i] |= np.int32(other[i]) > np.int32(own[i] + c)  # numba would take 64 bits
