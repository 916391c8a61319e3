"""``Parts``: what the elements of a kind of lattice are made of, and so what can have a weight."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, brief
from ...support.jit import Array

NEVER = -1
NOT_A_MASK = "not a mask of booleans: give set(itertools.compress(L.parts, mask))"
MISSING = object()  # in place of an attribute that a part lacks


class Parts(ABC):
    """All that an element may have: the places for a tile, edges, nodes, stable pairs or variables."""

    count: int
    binary = True  # whether each is there 0 times or once. A variable is there as often as its value says.
    is_ordered = True  # False if the order of the parts is only that in which they happened to appear
    kind: str  # this and the other texts are for messages
    listed_in: str
    how_to_forbid = "To forbid it, use L.where(lacking=[...]) (--lacking)."
    how_to_order = "make the lattice with order={numbers}"

    @abstractmethod
    def ends(self) -> tuple[Array, Array, Array]:
        """Give the arrays u, v and c, where the word w has each part ``c + w[u] - w[v]`` times.

        The position after the last letter stands for a letter that is always 0.
        """

    @abstractmethod
    def names(self) -> Sequence[Any]:
        """List the parts as users know them."""

    @abstractmethod
    def find(self, names: Any) -> Array:
        """Find the place of each of a user's parts, or raise an error that names one which is none.

        A name that is sound, but that is not listed since no element has it, gets the place ``NEVER``.
        """

    def wanted(self, names: Any) -> tuple[Array, Array]:
        """Find the places of the parts whose probability a user asks for, and how often each is wanted."""
        places = np.unique(self.find(names))
        return places, np.ones(len(places), np.int32)

    def find_one(self, name: Any) -> int:
        """Find the place of a single part, as ``find`` does for a collection."""
        try:
            return int(self.find([name])[0])
        except DistLatticeError:
            example = f", such as {brief(self.name(0))}" if self.count else ", which is empty"
            raise DistLatticeError(
                f"expected one {self.kind} of L.parts{example}, not {brief(name)}"
            ) from None

    def name(self, place: int) -> Any:
        return self.names()[place]

    def attribute(self, name: str) -> Sequence[Any] | None:
        """Give each part's attribute of this name, or ``MISSING``. Give None if parts have no attributes."""
        return None

    def present(self, word: Array) -> Array:
        """Say how often a word, or each word of a batch, has each part.

        The mean word gives the means, which for binary parts are their probabilities.
        """
        (u, v, c), columns = self.ends(), np.zeros((word.shape[-1] + 1, *word.shape[:-1]), word.dtype)
        columns[:-1] = word.T
        times = np.subtract(columns[u], columns[v], dtype=np.result_type(word, c, np.int32)).T
        times += c
        return np.asarray(times)


def in_turn(names: Sequence[Any]) -> tuple[Any, ...]:
    """List as many numbers as there are names, from 0 if that is a name and else from 1.

    They are text if the names are, as those of a file.
    """
    first = 0 if 0 in names or "0" in names else 1
    numbers = range(first, first + len(names))
    return tuple(map(str, numbers) if names and isinstance(names[0], str) else numbers)


def are_scrambled(names: Sequence[Any]) -> bool:
    """Say whether some distinct names are the numbers from 0 or from 1, in another order than their own."""
    numbers = in_turn(names)
    return tuple(names) != numbers and set(names) == set(numbers)


def is_mask(given: Any, names: Iterable[Any]) -> bool:
    """Say whether a collection is a row of booleans, which would pass for the names 0 and 1."""
    if not isinstance(given, np.ndarray | list | tuple) or not np.iterable(given) or not len(given):
        return False
    booleans = bool, np.bool_
    return all(type(item) in booleans for item in given) and not any(type(name) in booleans for name in names)


class Named(Parts):
    """Parts that a dict finds by their names."""

    kind, listed_in, owner = "part", "the lattice", "the lattice"

    def __init__(self, names: Iterable[Any]) -> None:
        self.listed = tuple(names)
        self.count = len(self.listed)

    @cached_property
    def position(self) -> dict[Any, int]:
        return dict(zip(self.listed, range(self.count)))

    def names(self) -> Sequence[Any]:
        return self.listed

    def find(self, names: Any) -> Array:
        if isinstance(names, str | bytes) or not isinstance(names, Iterable):
            raise DistLatticeError(f"expected a collection of {self.kind}s, not {brief(names)}")
        if is_mask(names, self.position):
            raise DistLatticeError(f"expected a collection of {self.kind}s, {NOT_A_MASK}")
        return np.array(list(map(self.place, names)), np.intp)

    def place(self, name: Any) -> int:
        try:
            return self.position[name]
        except (KeyError, TypeError):
            raise DistLatticeError(f"{brief(name)} is not a {self.kind} of {self.owner}") from None


class Listed(Named):
    """Named parts whose ``ends`` are known from the start."""

    def __init__(self, names: Iterable[Any], ends: tuple[Array, Array, Array]) -> None:
        super().__init__(names)
        self.stored = ends

    def ends(self) -> tuple[Array, Array, Array]:
        return self.stored
