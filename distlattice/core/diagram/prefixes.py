"""A prefix as the interval of endings that it leaves: a node of the decision diagram.

A node has a row (least, -greatest) for each later letter. With the upper ends negated, one maximum tightens
both ends. Nodes come in arrays, and fix one letter at a time.
"""

from typing import Any, Protocol

import numpy as np

from ...support.jit import Array
from ..system import System


class Rules(Protocol):
    """A ``System``, or a ``Quotient`` over its outline."""

    def effects(self, k: int) -> tuple[Array, Array]: ...

    def span(self, k: int) -> tuple[int, int] | None: ...

    def near(self, positions: Array, /) -> "Rules": ...


def start(system: System, columns: Array | slice = slice(None)) -> Array:
    """The one node of the empty prefix."""
    ends = np.stack([system.low[columns], -system.high[columns]], 1)
    return ends.astype(np.min_scalar_type(-system.largest - 1))[None]


def choices(ends: Array, span: tuple[int, int] | None) -> tuple[Array, Array]:
    """From the two ends that each node has at a letter: its least value, and the number of its values."""
    least, most = ends[:, 0].astype(np.int64), -ends[:, 1].astype(np.int64)
    if span:
        least, most = np.maximum(least, span[0]), np.minimum(most, span[1])
    return least, most - least + 1


def bounds(rules: Rules, k: int, least: Array, most: Array, columns: slice, kind: np.dtype[Any]) -> Array:
    """For each pair of ends of the letter at k, what it leaves of these letters."""
    one, other = rules.effects(k)
    left = np.maximum(one[columns] + least[:, None, None], other[columns] - most[:, None, None])
    return np.asarray(np.maximum(left, np.iinfo(kind).min).astype(kind))


def tightened(nodes: Array, parent: Array, bounds: Array, which: Array) -> Array:
    """``take`` copies whole rows, where indexing would go through them byte by byte."""
    children = nodes.take(parent, 0)
    return np.asarray(np.maximum(children, bounds.take(which, 0), out=children))


def neighbours(size: int, u: Array, v: Array) -> tuple[Array, Array]:
    """For each letter, the first and the last among itself and those that it has a constraint with."""
    early, late = np.minimum(u, v), np.maximum(u, v)
    first, last = np.arange(size, dtype=late.dtype), np.arange(size, dtype=late.dtype)
    np.minimum.at(first, late, early)
    np.maximum.at(last, early, late)
    return first, last
