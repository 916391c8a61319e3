"""A tree decomposition of a system, and the size of its tables, before any table is made.

Eliminate the letters one at a time, and join the neighbours of each: they and it are its bag. Always take the
letter that needs the fewest new edges (minimum fill). A bag's table has a row for each way to fill the bag
that some word has, which is often far fewer than all ways.
"""

import heapq
import math
import random
from typing import NamedTuple

import numpy as np

from ...support.jit import Array, kernel
from ...support.progress import track
from ..system import System

WIDEST = 80  # the most letters in a bag
FEW = 256  # a table of at most so many rows is not estimated. A larger one is, from a sample of so many.
ABSURD = 2**44  # once a table has more rows than this, no later table is estimated
LOOSE = 2**30  # a constraint that says nothing

Elimination = list[tuple[int, list[int]]]  # each letter in turn, with its neighbours at that time


class Bag(NamedTuple):
    """The letter at ``position``, with its neighbours when it was eliminated.

    They are all eliminated later.
    """

    position: int
    others: list[int]  # in the order of their elimination, so the first has the parent bag
    capped_by: dict[int, int]  # w[position] <= w[u] + c, also by way of the letters that went before
    lifted_by: dict[int, int]  # w[position] >= w[v] - c, likewise


def minimum_fill(system: System, seed: int = 0, balanced: bool = False) -> Elimination | None:
    """Return an order of elimination by minimum fill, or None if a bag would pass ``WIDEST``.

    A ``seed`` above 0 gives another try, which goes by the fill per neighbour, with some noise.

    A ``balanced`` order goes in rounds, and takes no two neighbours in one round. So it halves a path again
    and again. Its bags are larger, but few of them have much below them.
    """
    around, noise = _neighbours(system), random.Random(seed).random
    fill = [math.comb(len(near), 2) - sum(len(near & around[u]) for u in near) // 2 for near in around]
    bias = [1 + noise() / 8 for _ in around]

    rounds = [0] * system.size

    def entry(v: int) -> tuple[int, float, int, int]:
        degree = len(around[v])
        return rounds[v], fill[v] * bias[v] / (degree + 1) if seed else fill[v], degree, v

    heap, turn = sorted(map(entry, range(system.size))), dict[int, int]()
    for _ in track(range(system.size), "decomposing", system.size):
        while True:
            _, _, degree, v = least = heapq.heappop(heap)
            if v not in turn and least == entry(v):
                break
        if degree >= WIDEST:
            return None
        turn[v] = len(turn)
        if balanced:
            for u in around[v]:
                rounds[u] = rounds[v] + 1
        for u in _eliminate(v, around, fill):
            heapq.heappush(heap, entry(u))
    return [(v, sorted(around[v], key=turn.__getitem__)) for v in turn]


def in_turn(system: System) -> Elimination | None:
    """Return the elimination of the letters in their own order, or None if a bag would pass ``WIDEST``.

    That order sweeps a grid or a box better than minimum fill does.
    """
    around, order = _neighbours(system), []
    for v, near in enumerate(around):
        order.append((v, later := sorted(u for u in near if u > v)))
        if len(later) >= WIDEST:
            return None
        if later:
            around[later[0]].update(later)
    return order


def _neighbours(system: System) -> list[set[int]]:
    around: list[set[int]] = [set() for _ in range(system.size)]
    for u, v in zip(*(side.tolist() for side in system.constraints()[:2])):
        around[u].add(v)
        around[v].add(u)
    return around


def _eliminate(v: int, around: list[set[int]], fill: list[int]) -> set[int]:
    """Join the neighbours of v and take it out. Say whose fill or degree has changed."""
    near, changed = around[v], set(around[v])
    if fill[v]:
        for a in near:
            for b in near - around[a] - {a}:
                common = around[a] & around[b]
                for u in common:
                    fill[u] -= 1
                changed |= common
                for one, other in (a, b), (b, a):
                    fill[one] += len(around[one]) - len(common)
                    around[one].add(other)
    for a in near:
        fill[a] -= len(around[a]) - len(near)
        around[a].remove(v)
    return changed - {v}


def bags_of(system: System, order: Elimination) -> list[Bag]:
    """Return the bags of an order of elimination, roots first.

    When a letter is eliminated, each two constraints through it leave their sum as a new constraint. So, from
    a root down, a letter that obeys its own bag never leads to a dead end.
    """
    low, high = system.low.tolist(), system.high.tolist()
    into: list[dict[int, int]] = [{} for _ in low]
    out_of: list[dict[int, int]] = [{} for _ in low]

    def add(u: int, v: int, c: int) -> None:
        if u != v and c < into[v].get(u, high[v] - low[u]):
            into[v][u] = out_of[u][v] = c

    for constraint in zip(*(part.tolist() for part in system.constraints())):
        add(*constraint)
    for x, _ in order:
        for v in out_of[x]:
            del into[v][x]
        for u, first in into[x].items():
            del out_of[u][x]
            for v, second in out_of[x].items():
                add(u, v, first + second)
    return [Bag(x, others, into[x], out_of[x]) for x, others in reversed(order)]


def table_sizes(system: System, bags: list[Bag], rough: Array | None = None) -> Array:
    """Return the number of rows of each bag: a bound for the small tables, and an estimate for the others.

    The estimate may be off by a factor of 3. A second call, with the first result as ``rough``, brings the
    largest within about a tenth. Once a table passes ``ABSURD``, the later ones count as one row each.
    """
    if rough is None:
        choices = (system.high - system.low + 1.0).tolist()
        sizes = [math.prod(map(choices.__getitem__, bag.others), start=choices[bag.position]) for bag in bags]
        samples = {i: FEW for i, size in enumerate(sizes) if size > FEW}
    else:
        sizes = rough.tolist()
        largest = heapq.nlargest(24, range(len(bags)), sizes.__getitem__)
        samples = {i: int(min(sizes[i] / 32, 2**13)) for i in largest if sizes[i] > 64 * FEW}
    wanted = {bags[i].position for i in samples}
    for bag in reversed(bags):
        if bag.position in wanted and bag.others:
            wanted.add(bag.others[0])
    closed: dict[int, tuple[dict[int, int], Array]] = {}
    for i, bag in enumerate(bags):
        if bag.position in wanted:
            place, slack = closed[bag.position] = _closure(bag, closed)
            if i in samples:
                rows, letters = np.empty((2, len(place) + 2, samples[i]), np.int32), list(place)
                sizes[i] = _estimate(rows, system.low[letters], system.high[letters], slack)
        if sizes[i] > ABSURD:
            return np.array(sizes[: i + 1] + [1.0] * (len(bags) - i - 1))
    return np.array(sizes)


def _closure(bag: Bag, closed: dict[int, tuple[dict[int, int], Array]]) -> tuple[dict[int, int], Array]:
    """Return the place of each letter in the bag, and the tightest bounds ``w[j] - w[i] <= slack[i, j]``.

    They follow from those of the parent bag, which ``closed`` must hold.
    """
    place = {v: k for k, v in enumerate([*reversed(bag.others), bag.position])}
    slack = np.full((len(place), len(place)), LOOSE, np.int32)
    if bag.others:
        above, known = closed[bag.others[0]]
        kept = [above[v] for v in reversed(bag.others)]
        slack[:-1, :-1] = known.take(kept, 0).take(kept, 1)
    slack[-1, -1] = 0
    for u, c in bag.capped_by.items():
        np.minimum(slack[:-1, -1], slack[:-1, place[u]] + c, out=slack[:-1, -1])
    for v, c in bag.lifted_by.items():
        np.minimum(slack[-1, :-1], slack[place[v], :-1] + c, out=slack[-1, :-1])
    return place, slack


@kernel(lambda rows, low, *_: rows.size * len(low) // 4, lean=True)
def _estimate(rows: Array, low: Array, high: Array, slack: Array) -> float:
    """Estimate the number of ways to fill a bag, with ``rows`` as working memory.

    Fill in one letter after another in all ways. When the rows are too many, keep an even sample and scale
    up.
    """
    kept, scale = 1, 1.0
    for k in range(len(low)):
        old, new = rows[k % 2], rows[1 - k % 2]
        least, most, ways = old[-2], old[-1], 0
        least[:kept], most[:kept] = low[k], high[k]
        for j in range(k):
            if slack[k, j] < high[j] - low[k] or slack[j, k] < high[k] - low[j]:
                for i in range(kept):
                    least[i] = max(least[i], old[j, i] - slack[k, j])
                    most[i] = min(most[i], old[j, i] + slack[j, k])
        for i in range(kept):
            ways += int(most[i] - least[i]) + 1
        kept, parent, passed = min(ways, rows.shape[2]), 0, 0
        scale *= ways / kept
        for i in range(kept):
            way = int((i + (0.618034 * (i + 1) + 0.414214 * k) % 1) * ways / kept)  # no period, and no seed
            while way - passed > most[parent] - least[parent]:
                passed += int(most[parent] - least[parent]) + 1
                parent += 1
            new[-1, i], new[k, i] = parent, least[parent] + (way - passed)
        for j in range(k):
            for i in range(kept):
                new[j, i] = old[j, new[-1, i]]
    return scale * kept
