"""``ConstraintEngine``: between the words of some constraints and their ``Solution`` objects."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..core.engine import Found
from ..core.members import Member, MemberEngine
from ..core.plain import solutions
from ..core.system import LARGEST
from ..core.tightening import Problem, tightened
from ..core.weighting.parts import Listed
from ..support.errors import DistLatticeError, InfeasibleError, big, brief, some, witnessed
from ..support.jit import Array
from ..support.lengths import not_too_long
from ..support.reals import integer
from ..support.spelling import digits
from .problems import arguments_of


class Solution(Member, Mapping[Any, int]):
    """An element of a ``ConstraintLattice``: an immutable, hashable mapping from variables to integers.

    ``x <= y`` compares two solutions at every variable. ``x & y`` is their minimum, and ``x | y`` their
    maximum.
    """

    __slots__ = ()

    def __getitem__(self, variable: Any) -> int:
        least, letter = self._home.readings[variable]
        return least + int.from_bytes(self._bytes[letter], sys.byteorder)  # type: ignore[no-any-return]

    def __iter__(self) -> Iterator[Any]:
        yield from self._home.problem.variables

    def __len__(self) -> int:
        return len(self._home.problem.variables)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Solution) and other._home is self._home:
            return self._bytes == other._bytes
        return dict(self._items()) == dict(other.items()) if isinstance(other, Mapping) else NotImplemented

    __hash__ = Member.__hash__

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {{{some(self, 12, lambda v: f'{brief(v)}: {digits(self[v])}')}}}>"

    def __str__(self) -> str:
        return "{" + ", ".join(f"{variable!r}: {digits(value)}" for variable, value in self._items()) + "}"

    def _values(self) -> Array:
        return self._home.values_of(self._bytes)  # type: ignore[no-any-return]

    def _items(self) -> Iterator[tuple[Any, int]]:
        return zip(self._home.problem.variables, self._values().tolist())

    def _contents(self) -> frozenset[tuple[Any, int]]:
        return frozenset(self._items())


class Variables(Listed):
    kind, listed_in, owner, binary = "variable", "L.variables", "the lattice", False
    how_to_forbid = "To hold a variable at 0, use L.where({variable: 0}) (--having)."

    def wanted(self, names: Any) -> tuple[Array, Array]:
        if not hasattr(names, "items"):
            raise DistLatticeError(f"expected a mapping from variables to their values, not {brief(names)}")
        items = list(names.items())
        values = [x if type(x) is int else integer(x, f"the value of {brief(v)}", [v]) for v, x in items]
        return self.find(v for v, _ in items), np.array(values, object)


class ConstraintEngine(MemberEngine[Solution]):
    kind: type[Solution] = Solution
    takes_order = True

    def __init__(self, problem: Problem, maker: type, order: tuple[Any, ...] | None = None) -> None:
        self.problem = problem
        self.order = order
        self.tight = tightened(problem, None if order is None else _places(problem.variables, order))
        super().__init__(self.tight.system, maker)
        self.zero = bytes(self.system.dtype.itemsize)  # the letter of the variables that never change

    @cached_property
    def sites(self) -> tuple[Any, ...]:
        return tuple(map(self.problem.variables.__getitem__, self.tight.leaders.tolist()))

    @cached_property
    def parts(self) -> Variables:
        parts = Variables(self.problem.variables, self.tight.ends())
        parts.is_ordered = self.order == tuple(self.problem.variables)
        return parts

    @cached_property
    def unit_slack(self) -> bool:  # type: ignore[override]
        return self.tight.system.has_unit_slack()

    @cached_property
    def readings(self) -> dict[Any, tuple[int, slice]]:
        """For each variable, its least value and where a packed word has its letter, which may be nowhere."""
        width, starts = len(self.zero), (len(self.zero) * self.tight.site).tolist()
        letters = (slice(start, start + width) for start in starts)
        return dict(zip(self.problem.variables, zip(self.tight.least.tolist(), letters)))

    def arguments(self) -> tuple[Any, ...]:
        return *arguments_of(self.problem), self.order

    def grid(self) -> Array | None:
        return points_of(self.sites)

    def values_of(self, word: bytes) -> Array:
        """Give the value of each variable in a packed word."""
        letters = np.frombuffer(word + self.zero, self.steps.dtype)
        return np.asarray(self.tight.least + letters.take(self.tight.site))

    def members(self, x: Solution) -> Iterable[Any]:
        return zip(self.problem.variables, self.values_of(self.pack(x)).tolist())

    def spell(self, x: Any) -> bytes:
        if not hasattr(x, "items"):
            raise InfeasibleError(f"a solution is a mapping from the variables to integers, not {brief(x)}")
        try:
            places, given = self.parts.wanted(x)
        except DistLatticeError as error:
            raise witnessed(InfeasibleError(f"this is no solution: {error}"), error.witness) from None
        if lacking := [v for v in self.problem.variables if v not in x]:
            raise witnessed(
                InfeasibleError(f"this is no solution: it has no value for {some(lacking)}"), lacking
            )
        if len(places) > self.parts.count:
            raise InfeasibleError("this is no solution: it names a variable twice")
        return self.of_values(given[np.argsort(places)])

    def of_values(self, values: Array) -> bytes:
        """Pack a value for each variable, or raise an error that names a constraint which they break."""
        (variables, u, v, c), padded = self.problem, np.append(values, 0)
        if (broken := padded[v] - padded[u] > c).any():
            arc = int(broken.argmax())
            names = [variables[i] for i in (u[arc], v[arc]) if i < len(variables)]
            raise witnessed(
                InfeasibleError(f"this is no solution: it breaks {self.problem.spelled(arc)}"), names
            )
        return self.steps.packed(self.tight.word(values))

    def extreme(self, values: Any, extend: Callable[[Any, Any], Array]) -> Solution:
        """Find the solution with some values that ``System.least`` or ``System.greatest`` gives."""
        places, wanted = self.parts.wanted(values)
        low, high = (self.values_of(end)[places] for end in (self.steps.bottom, self.steps.top))
        if (outside := (wanted < low) | (wanted > high)).any():
            at = int(outside.argmax())
            name, ends = self.parts.name(places[at]), f"from {big(int(low[at]))} to {big(int(high[at]))}"
            problem = f"x[{brief(name)}] is {ends}, not {big(wanted[at])}"
            raise witnessed(InfeasibleError(f"no element has these values: {problem}"), [name])
        site, letters = self.tight.site[places], (wanted - self.tight.least[places]).astype(np.int32)
        free = site < self.system.size
        word = extend(site[free], letters[free])
        if (missed := np.append(word, 0)[site] != letters).any():
            at = int(missed.argmax())
            name = self.parts.name(places[at])
            problem = f"x[{brief(name)}] = {big(wanted[at])} conflicts with the others"
            raise witnessed(InfeasibleError(f"no element has these values: {problem}"), [name])
        return self.element(word)

    def search(self) -> Iterator[Found]:
        for values in self.defined(*self.limits()):
            yield zip(self.problem.variables, values), values

    def defined(self, low: list[int] | None, high: list[int] | None) -> Iterator[list[int]]:
        """List the values of each solution within these limits, from the definition alone."""
        return solutions(len(self.problem.variables), *self.problem[1:], low, high)


def points_of(variables: Sequence[Any]) -> Array | None:
    """Give the row and the column of each variable, or None unless all are pairs of moderate integers."""
    if all(type(variable) is tuple and len(variable) == 2 for variable in variables):
        numbers = [number for variable in variables for number in variable]
        if set(map(type, numbers)) == {int} and max(map(abs, numbers)) <= LARGEST:
            return np.array(numbers).reshape(-1, 2)
    return None


def listed(variables: Sequence[Any], order: Iterable[Any]) -> tuple[Any, ...]:
    """Check a user's order of some variables, and return it as a tuple."""
    order = not_too_long(order, len(variables), "variables in the order")
    return tuple(variables[place] for place in _places(variables, order).tolist())


def _places(variables: Iterable[Any], order: Iterable[Any]) -> Array:
    """Find the place of each variable of a user's order, which may list none twice."""
    parts = Variables(variables, (np.empty(0), np.empty(0), np.empty(0)))
    places = parts.find(order)
    if len(twice := np.flatnonzero(np.bincount(places) > 1)):
        raise DistLatticeError(f"the order lists {brief(parts.name(twice[0]))} twice")
    return places
