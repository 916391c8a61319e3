"""From a user's constraints and bounds, checked, to a ``Problem``, and back."""

import math
import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from contextlib import suppress
from typing import Any

import numpy as np

from ..core.tightening import Problem
from ..support.arrays import integer_table, numbered
from ..support.edge_views import is_undirected_view
from ..support.errors import DistLatticeError, brief, witnessed
from ..support.jit import Array
from ..support.nesting import check_depth, handling_names
from ..support.reals import NotReal, integer, integers, real

Triple = tuple[Any, Any, int]
ZERO = -1  # the place of the number 0, until the variables are counted
UNDIRECTED = "the graph is undirected, but an edge from u to v means x[v] - x[u] <= weight: make it a DiGraph"


@handling_names()
def problem_of(constraints: Any, bounds: Any) -> Problem:
    """Check the arguments of ``ConstraintLattice``, and number the variables."""
    if bounds is not None and not hasattr(bounds, "items"):
        raise DistLatticeError(
            f"bounds maps variables to values or to pairs (low, high), not {brief(bounds)}"
        )
    networkx = sys.modules.get("networkx")  # if it is not loaded, the user has no graph
    nodes: Iterable[Any] = ()
    if networkx and isinstance(constraints, networkx.Graph):
        nodes, constraints = constraints.nodes, _edges(constraints)
    if networkx and is_undirected_view(constraints):
        raise DistLatticeError(UNDIRECTED)
    if isinstance(constraints, str | bytes | Mapping) or not isinstance(constraints, Iterable):
        raise DistLatticeError(
            f"the constraints are triples (u, v, c) or a DiGraph, not {brief(constraints)}"
        )
    place = {node: i for i, node in enumerate(nodes)}
    arcs: list[Triple] = []
    for name, bound in () if bounds is None else bounds.items():
        at, (low, high) = place.setdefault(name, len(place)), _sides(name, bound)
        if low is not None:
            arcs.append((at, ZERO, -low))
        if high is not None:
            arcs.append((ZERO, at, high))
    table = integer_table(constraints, 3)
    rules = _of_triples(constraints, place) if table is None else _of_table(table, place)
    check_depth(place)
    u, v, c = map(np.concatenate, zip(_columns(arcs), rules))
    return Problem(tuple(place), u % (len(place) + 1), v % (len(place) + 1), c)


def _of_triples(constraints: Iterable[Any], place: dict[Any, int]) -> tuple[Array, Array, Array]:
    """Turn any triples into arrays. Each new variable gets its ``place``."""
    arcs = []
    for u, v, c in map(_triple, constraints):
        ends = place.setdefault(u, len(place)), place.setdefault(v, len(place))
        if c is not None:
            arcs.append((*ends, c))
    return _columns(arcs)


def _of_table(table: Array, place: dict[Any, int]) -> tuple[Array, Array, Array]:
    """Do as ``_of_triples`` does for an array of integers, without a step in Python for each row."""
    names, ends = numbered(table[:, :2])
    places = np.array([place.setdefault(name, len(place)) for name in names.tolist()], np.intp)
    return places[ends[:, 0]], places[ends[:, 1]], integers(table[:, 2])


def _columns(arcs: list[Triple]) -> tuple[Array, Array, Array]:
    u, v = (np.array([arc[side] for arc in arcs], np.intp) for side in (0, 1))
    return u, v, integers([c for _, _, c in arcs])


def renumbered(problem: Problem, variables: Iterable[Any]) -> Problem:
    """Return the same problem, with all its variables in another order."""
    place = {name: i for i, name in enumerate(problem.variables)}
    old = [place[name] for name in variables]
    new = np.argsort([*old, len(old)])
    return Problem(tuple(problem.variables[i] for i in old), new[problem.u], new[problem.v], problem.c)


def arguments_of(problem: Problem) -> tuple[list[Triple], dict[Any, tuple[int | None, int | None]]]:
    """Give the triples and the bounds from which ``problem_of`` makes this problem."""
    names, zero, triples = problem.variables, len(problem.variables), []
    low, high = dict[int, int](), dict[int, int]()
    for u, v, c in zip(problem.u.tolist(), problem.v.tolist(), problem.c.tolist()):
        if u == zero:
            high[v] = c
        elif v == zero:
            low[u] = -c
        else:
            triples.append((names[u], names[v], c))
    return triples, {name: (low.get(i), high.get(i)) for i, name in enumerate(names)}


def _edges(graph: Any) -> Iterator[Triple]:
    if not graph.is_directed():
        raise DistLatticeError(UNDIRECTED)
    for u, v, c in graph.edges(data="weight"):
        if c is None:
            raise witnessed(DistLatticeError(f"the edge {brief((u, v))} has no attribute 'weight'"), (u, v))
        yield u, v, c


def _triple(given: Any) -> tuple[Any, Any, int | None]:
    """Check one constraint. An infinite constant, which constrains nothing, comes back as None."""
    try:
        u, v, c = () if type(given) is not tuple and isinstance(given, str | bytes | Set) else given
        hash((u, v))
    except (TypeError, ValueError):
        raise DistLatticeError(
            f"a constraint is a triple (u, v, c) with hashable u and v, not {brief(given)}"
        ) from None
    if type(given) is np.ndarray:
        u, v, c = given.tolist()
    if type(c) is int:
        return u, v, c
    if _equals(c, math.inf):
        return u, v, None
    return u, v, integer(c, f"the constant of {brief((u, v, c))}", (u, v))


def _equals(value: Any, infinity: float) -> bool:
    """Say whether a user's number, of any library, is this infinity."""
    with suppress(NotReal):
        return real(value) == infinity
    return False


def _sides(name: Hashable, bound: Any) -> tuple[int | None, int | None]:
    """Read one variable's bound, which is a value or a pair. None and infinities leave a side open."""
    is_pair = isinstance(bound, tuple | list) or (isinstance(bound, np.ndarray) and bound.ndim == 1)
    if isinstance(bound, range) or len(sides := tuple(bound) if is_pair else (bound, bound)) != 2:
        problem = f"the bound of {brief(name)} is a value or a pair (low, high), not {brief(bound)}"
        raise witnessed(DistLatticeError(problem), [name])

    def read(side: Any, endless: float) -> int | None:
        if side is None or type(side) is int:
            return side
        return None if _equals(side, endless) else integer(side, f"a bound of {brief(name)}", [name])

    return read(sides[0], -math.inf), read(sides[1], math.inf)
