"""A plain search for the solutions of difference constraints, which ``verify`` holds the engine against.

It must use nothing of the engine.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from ..support.jit import Array

Arcs = list[list[tuple[int, int]]]


def solutions(
    size: int, u: Array, v: Array, c: Array, low: Sequence[int] | None, high: Sequence[int] | None
) -> Iterator[list[int]]:
    """List the solutions of ``x[v] - x[u] <= c`` from ``low`` to ``high``, where None is no limit.

    The variable ``size`` is the number 0. There must be solutions, and only finitely many. The search
    tightens the bounds as Bellman and Ford do, and then splits the range of one variable.
    """
    caps: Arcs = [[] for _ in range(size + 1)]
    lifts: Arcs = [[] for _ in range(size + 1)]
    for one, other, constant in zip(u.tolist(), v.tolist(), c.tolist()):
        caps[one].append((other, constant))
        lifts[other].append((one, constant))
    most = [*([math.inf] * size if high is None else high), 0]
    minus_least = [*([math.inf] * size if low is None else (-value for value in low)), 0]
    stack = [(_capped(minus_least, lifts, range(size + 1)), _capped(most, caps, range(size + 1)))]
    while stack:
        minus_least, most = stack.pop()
        at = next((i for i in range(size) if -minus_least[i] < most[i]), None)
        if at is None:
            yield most[:-1]
            continue
        raised, held = minus_least.copy(), most.copy()
        raised[at], held[at] = minus_least[at] - 1, -minus_least[at]
        stack += [(_capped(raised, lifts, [at]), most), (minus_least, _capped(held, caps, [at]))]


def _capped(bounds: list[Any], arcs: Arcs, changed: Sequence[int]) -> list[Any]:
    """Lower the bounds in place, until none passes that of a neighbour by more than their arc allows."""
    queue = [i for i in changed if bounds[i] != math.inf]
    for one in queue:
        for other, constant in arcs[one]:
            if bounds[one] + constant < bounds[other]:
                bounds[other] = bounds[one] + constant
                queue.append(other)
    return bounds
