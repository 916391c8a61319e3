"""The nodes of the decision diagram. A node is the interval of endings that a prefix leaves.

A node has a row (least, -greatest) for each later letter. With the upper ends negated, one maximum tightens
both ends. The functions here take arrays of nodes, and fix one letter at a time.
"""

from typing import Any, Protocol

import numpy as np

from ...support.jit import Array
from ..system import System


class Rules(Protocol):
    """Says how a fixed letter bounds the others. It is a ``System``, or a ``Quotient`` over its outline."""

    def effects(self, k: int) -> tuple[Array, Array]: ...

    def span(self, k: int) -> tuple[int, int] | None: ...

    def near(self, positions: Array, /) -> "Rules": ...


def start(system: System, columns: Array | slice = slice(None)) -> Array:
    """Return an array with the one node of the empty prefix, on the letters at ``columns``."""
    ends = np.stack([system.low[columns], -system.high[columns]], 1)
    return ends.astype(np.min_scalar_type(-system.largest - 1))[None]


def choices(ends: Array, span: tuple[int, int] | None) -> tuple[Array, Array]:
    """Return the least value of one letter in each node, and the number of its values.

    ``ends`` has each node's row for that letter, and ``span`` has any further bounds on the letter.
    """
    least, most = ends[:, 0].astype(np.int64), -ends[:, 1].astype(np.int64)
    if span:
        least, most = np.maximum(least, span[0]), np.minimum(most, span[1])
    return least, most - least + 1


def bounds(rules: Rules, k: int, least: Array, most: Array, columns: slice, kind: np.dtype[Any]) -> Array:
    """Return the bounds that the letter at k puts on the letters at ``columns``, in the form of nodes.

    There is one node for each range of the letter at k, from ``least`` to ``most``.
    """
    one, other = rules.effects(k)
    left = np.maximum(one[columns] + least[:, None, None], other[columns] - most[:, None, None])
    return np.asarray(np.maximum(left, np.iinfo(kind).min).astype(kind))


def tightened(nodes: Array, parent: Array, bounds: Array, which: Array) -> Array:
    """Return the nodes at ``parent``, each tightened by the ``bounds`` at ``which``.

    It uses ``take``, which copies whole rows. Indexing would go through them byte by byte.
    """
    children = nodes.take(parent, 0)
    return np.asarray(np.maximum(children, bounds.take(which, 0), out=children))


def neighbours(size: int, u: Array, v: Array) -> tuple[Array, Array]:
    """Return the first and the last neighbour of each letter in the constraints. A letter is its own too."""
    early, late = np.minimum(u, v), np.maximum(u, v)
    first, last = np.arange(size, dtype=late.dtype), np.arange(size, dtype=late.dtype)
    np.minimum.at(first, late, early)
    np.maximum.at(last, early, late)
    return first, last
