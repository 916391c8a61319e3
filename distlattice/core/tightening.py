"""From any difference constraints to a ``System`` with the same solutions.

Read ``x[v] - x[u] <= c`` as an arc of length c from u to v, and a bound as an arc to or from a variable that
is always 0. The distances from that variable are the greatest solution, and those to it give the least one. A
cycle of negative length shows that there is no solution. After the shift by the least solution no length is
negative, and the variables on a cycle of length 0 can only move together, so they become one site.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import Arcs, int32
from ..support.errors import DistLatticeError, InfeasibleError, LimitError, big, brief, some, witnessed
from ..support.jit import Array, kernel, stretches, subroutine
from ..support.progress import track
from ..support.searches import strong_components
from .system import LARGEST, System

STRETCH = 2**23  # arcs that the search follows before it returns to Python
SHOWN = 8  # constraints of a cycle that an error spells out
GOING, DONE = -2, -1  # what the search returns, unless that is a node on a negative cycle


class Problem(NamedTuple):
    """The constraints ``x[v] - x[u] <= c`` on some variables, which u and v give by their places.

    The place after the last variable stands for the number 0. The array c may hold Python's integers.
    """

    variables: Sequence[Any]
    u: Array
    v: Array
    c: Array

    def spelled(self, arc: int) -> str:
        """Write one constraint with the user's names."""
        u, v, c = self.u[arc], self.v[arc], int(self.c[arc])
        if u == len(self.variables):
            return f"x[{brief(self.variables[v])}] <= {big(c)}"
        if v == len(self.variables):
            return f"x[{brief(self.variables[u])}] >= {big(-c)}"
        return f"x[{brief(self.variables[v])}] - x[{brief(self.variables[u])}] <= {big(c)}"


class Tight(NamedTuple):
    """The solutions of a problem as words: the variable i has the value ``least[i] + w[site[i]]``."""

    system: System
    site: Array  # for a variable that has only one value, the position after the last letter
    least: Array
    leaders: Array  # for each site, the variable that names it

    def ends(self) -> tuple[Array, Array, Array]:
        """Give the variables' values in the form of ``Parts.ends``."""
        return self.site, np.full(len(self.site), self.system.size), self.least

    def values(self, words: Array) -> Array:
        """Give the values of the variables in a word, in a mean word, or in each word of a batch."""
        padded = np.concatenate([words, np.zeros((*words.shape[:-1], 1), words.dtype)], -1)
        return np.asarray(self.least + padded.take(self.site, -1))

    def joins(self) -> bool:
        """Say whether some site stands for several variables."""
        return bool(np.count_nonzero(self.site < self.system.size) > self.system.size)

    def word(self, values: Array) -> Array:
        """Give the word of a solution, which is not checked."""
        return np.asarray((values - self.least).take(self.leaders))


Refusal = Callable[[Problem, list[int]], Exception]  # makes the error for the arcs along a negative cycle


def tightened(problem: Problem, order: Array | None = None, refusal: Refusal | None = None) -> Tight:
    """Bring a problem into the form of a system, or raise an error that shows why there is no lattice.

    ``order`` has the places of some variables, among them one of each site. The sites come in that order, and
    by default in the order of their first variables. By default the ``refusal`` spells out the constraints.
    """
    low, high = _extremes(problem, refusal or _no_solution)
    if (wide := high - low > LARGEST).any():
        at = int(wide.argmax())
        name, values = problem.variables[at], int(high[at] - low[at]) + 1
        limit = f"the limit is {LARGEST + 1:,}, and is fixed"
        raise witnessed(
            LimitError(f"the variable {brief(name)} has {big(values)} values; {limit}", LARGEST + 1), [name]
        )
    return _merged(problem, low, high, order)


def between_ends(low: Array, high: Array, u: Array, v: Array, c: Array) -> Tight:
    """Do as ``tightened`` does, for constraints whose least and greatest solution are known."""
    free = np.flatnonzero(low < high)
    place = np.full(len(low), -1, np.int32)
    place[free] = np.arange(len(free))
    kept = (place.take(u) >= 0) & (place.take(v) >= 0)
    problem = Problem(range(len(free)), place[u[kept]], place[v[kept]], c[kept])
    part = _merged(problem, np.append(low[free], 0), np.append(high[free], 0), None)
    site = np.full(len(low), part.system.size)
    site[free] = part.site
    return Tight(part.system, site, low.astype(np.int64), free[part.leaders])


def _merged(problem: Problem, low: Array, high: Array, order: Array | None) -> Tight:
    """Shift the variables by the least solution, and make one site of those that move together."""
    size = len(problem.variables)
    span = int32(high - low)
    slack = problem.c + low[problem.u] - low[problem.v]
    binding = slack < span[problem.v]  # the bounds imply all others, and so all those with a fixed variable
    u, v, c = problem.u[binding], problem.v[binding], int32(slack[binding])
    first = strong_components(size, u[c == 0], v[c == 0])
    leaders = _leaders(problem.variables, first, span[:-1] > 0, np.arange(size) if order is None else order)
    position = np.full(size, len(leaders))
    position[first[leaders]] = np.arange(len(leaders))
    site = position[first]
    rules = _strongest(len(leaders), site[u], site[v], c)
    return Tight(System.build(0 * span[leaders], span[leaders], *rules), site, low[:-1], leaders)


def tied(
    system: System, ties: tuple[Array, Array, Array], low: Array, high: Array, refusal: Refusal | None = None
) -> Tight:
    """Find the words from ``low`` to ``high`` with ``w[v] - w[u] == d``, where ``ties`` is (u, v, d).

    The variables of the result are the old letters. In the problem that the ``refusal`` sees, the ties come
    first, and then their reverses.
    """
    u, v, apart = ties
    each, zero = np.arange(system.size), np.full(system.size, system.size)
    bounds = (zero, each, high), (each, zero, -low)
    arcs = map(np.concatenate, zip((u, v, apart), (v, u, -apart), *bounds, system.constraints()))
    return tightened(Problem(range(system.size), *arcs), refusal=refusal)


def _leaders(variables: Sequence[Any], first: Array, free: Array, order: Array) -> Array:
    """Keep the earliest variable of each site in ``order``. ``first`` labels those that move together."""
    order = order[free[order]]
    leaders = order[np.sort(np.unique(first[order], return_index=True)[1])]
    unnamed = np.zeros(len(first), np.bool_)
    unnamed[first[free]] = True
    unnamed[first[leaders]] = False
    if len(lacking := np.flatnonzero(unnamed)):
        raise DistLatticeError(
            f"the order must list every site, and lacks {some([variables[i] for i in lacking.tolist()])}"
        )
    return np.asarray(leaders)


def _strongest(size: int, u: Array, v: Array, c: Array) -> tuple[Array, Array, Array]:
    """Keep one constraint from each site to each other site: that with the least constant."""
    pair = u * size + v
    turn = np.lexsort([c, pair])
    kept = turn[(np.diff(pair[turn], prepend=-1) > 0) & (u != v)[turn]]
    return u[kept], v[kept], c[kept]


def _extremes(problem: Problem, refusal: Refusal) -> tuple[Array, Array]:
    """Find the least and the greatest solution, each followed by the number 0."""
    (variables, u, v, c), zero = problem, len(problem.variables)
    beyond = (zero + 1) * max(int(c.max(initial=0)), -int(c.min(initial=0))) + 1  # the length of any path
    problem = problem._replace(c=c.astype(np.int64 if 4 * beyond < 2**63 else object))
    high, minus_low = (_distances(problem, *ends, beyond, refusal) for ends in ((u, v), (v, u)))
    for side, distances in ("upper", high), ("lower", minus_low):
        if len(loose := np.flatnonzero(distances == beyond)):
            _refuse_any_cycle(problem, beyond)
            names = [variables[i] for i in loose.tolist()]
            raise witnessed(
                DistLatticeError(
                    f"there is no {side} bound on {some(names)}, so the solutions are infinitely many: give "
                    f"one, as in bounds={{{brief(names[0])}: (low, high)}}"
                ),
                names,
            )
    return -minus_low, high


def _refuse_any_cycle(problem: Problem, beyond: int) -> None:
    """Look for a negative cycle that no bound leads to, with the upper bound 0 in place of all bounds."""
    (variables, u, v, c), zero = problem, len(problem.variables)
    inner, each = (u < zero) & (v < zero), np.arange(zero)
    u, v, c = np.append(u[inner], 0 * each + zero), np.append(v[inner], each), np.append(c[inner], 0 * each)
    _distances(Problem(variables, u, v, c), u, v, beyond, _no_solution)


class Tree(NamedTuple):
    """The shortest paths that are known so far, and the nodes whose arcs are yet to be followed."""

    distance: Array
    parent: Array  # the arc into each node
    depth: Array  # -1 for a node that is not in the tree
    after: Array  # the tree as a ring, in which each node is followed by its descendants
    before: Array
    queue: Array
    queued: Array


def _distances(problem: Problem, source: Array, end: Array, beyond: int, refusal: Refusal) -> Array:
    """Find the distance from the number 0 to each variable, or ``beyond`` if no path leads there.

    The arcs are the problem's, as they are or all reversed. A negative cycle raises the ``refusal``.
    """
    zero, size, kind = len(problem.variables), len(problem.variables) + 1, problem.c.dtype
    arcs, (parent, depth) = Arcs.build(size, source, end, np.arange(len(end))), np.full((2, size), -1)
    after, before, queue = np.full((3, size), zero)
    tree = Tree(np.full(size, beyond, kind), parent, depth, after, before, queue, np.zeros(size, np.bool_))
    tree.distance[zero] = tree.depth[zero] = 0
    search = _search.__wrapped__ if kind.hasobject else _search  # type: ignore[attr-defined]
    first, waiting, lengths = 0, 1, problem.c[arcs.weight]
    for stretch in track(stretches(STRETCH), "tightening"):
        node, first, waiting = search(stretch, arcs, lengths, tree, first, waiting)
        if node != GOING:
            break
    if node == DONE:
        return tree.distance
    cycle = [parent[node]]
    while source[cycle[-1]] != node:
        cycle.append(parent[source[cycle[-1]]])
    raise refusal(problem, cycle[::-1] if source is problem.u else cycle)


def _no_solution(problem: Problem, cycle: list[int]) -> DistLatticeError:
    """Make the error for a negative cycle of arcs. It begins at its upper bound, or at its first variable."""
    zero, sources = len(problem.variables), problem.u[cycle].tolist()
    start = sources.index(zero if zero in sources else min(sources))
    cycle, sources = cycle[start:] + cycle[:start], sources[start:] + sources[:start]
    shown = ", ".join(map(problem.spelled, cycle[:SHOWN]))
    shown += f" and {len(cycle) - SHOWN:,} more" if len(cycle) > SHOWN else ""
    error = InfeasibleError(f"there is no solution, since these cannot all hold: {shown}")
    return witnessed(error, (problem.variables[i] for i in sources if i != zero))


@kernel(lambda stretch, *_: 2 * stretch, lean=True)
def _search(
    stretch: int, arcs: Arcs, lengths: Array, tree: Tree, first: int, waiting: int
) -> tuple[int, int, int]:
    """Shorten paths as Bellman and Ford do. Return the outcome, and the start and the length of the queue.

    A node that comes nearer takes its descendants out of the tree, since they will come nearer too (Tarjan's
    rule). That spares their arcs, and finds a negative cycle as soon as it closes.
    """
    (distance, parent, depth, after, before, queue, queued), work = tree, 0
    while waiting and work < stretch:
        x = queue[first]
        queued[x], first, waiting = False, (first + 1) % len(queue), waiting - 1
        if depth[x] < 0:
            continue
        for arc in range(arcs.start[x], arcs.start[x + 1]):
            y, work = arcs.end[arc], work + 1
            if distance[x] + lengths[arc] < distance[y]:
                distance[y], parent[y] = distance[x] + lengths[arc], arcs.weight[arc]
                if depth[y] >= 0 and _cut_off(tree, y, x):
                    return int(y), first, waiting
                depth[y], after[y], before[y] = depth[x] + 1, after[x], x
                before[after[x]] = y
                after[x] = y
                if not queued[y]:
                    queue[(first + waiting) % len(queue)], queued[y] = y, True
                    waiting += 1
    return GOING if waiting else DONE, first, waiting


@subroutine
def _cut_off(tree: Tree, top: int, sought: int) -> bool:
    """Take a node and its descendants out of the tree, and say whether ``sought`` was among them."""
    node, level = np.int64(top), tree.depth[top]
    while node != sought:
        tree.depth[node], node = -1, tree.after[node]
        if tree.depth[node] <= level:
            tree.after[tree.before[top]], tree.before[node] = node, tree.before[top]
            return False
    return True
