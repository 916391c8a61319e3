"""``Parts``: what the elements of a kind of lattice are made of, and so what can have a weight."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, brief
from ...support.jit import Array


class Parts(ABC):
    """All that an element may have: the places for a tile, a graph's edges, or an order's nodes."""

    count: int
    kind: str  # these three are for messages
    listed_in: str
    how_to_forbid: str

    @abstractmethod
    def ends(self) -> tuple[Array, Array, Array]:
        """Give the arrays u, v and c, where the word w has each part ``c + w[u] - w[v]`` times.

        That must be 0 or 1. The position after the last letter stands for a letter that is always 0.
        """

    @abstractmethod
    def names(self) -> Sequence[Any]:
        """List the parts as users know them."""

    @abstractmethod
    def find(self, names: Any) -> Array:
        """Find the place of each of a user's parts, or raise an error that names one which is none."""

    def name(self, place: int) -> Any:
        return self.names()[place]

    def attribute(self, name: str, silent: int) -> Sequence[Any] | None:
        """Give each part's attribute of this name, or else ``silent``. Give None if parts have none."""
        return None

    def present(self, word: Array) -> Array:
        """Give 1 for the parts of a word, or of each word of a batch, and 0 for the other parts.

        The mean word gives their probabilities.
        """
        (u, v, c), zero = self.ends(), np.zeros((*word.shape[:-1], 1), np.int32)
        letters = np.concatenate([word, zero], -1)
        return np.asarray(letters[..., u] - letters[..., v] + c)


class Named(Parts):
    """Parts that a dict finds by their names. ``position`` has the place of each, in order."""

    kind, listed_in, how_to_forbid, owner = "part", "the lattice", "", "the lattice"

    def __init__(self, position: dict[Any, int]) -> None:
        self.position, self.count = position, len(position)

    def names(self) -> list[Any]:
        return list(self.position)

    def find(self, names: Any) -> Array:
        if isinstance(names, str | bytes) or not isinstance(names, Iterable):
            raise DistLatticeError(f"expected a collection of {self.kind}s, not {brief(names)}")
        names = list(names)
        for name in names:
            if not isinstance(name, Hashable) or name not in self.position:
                raise DistLatticeError(f"{brief(name)} is not a {self.kind} of {self.owner}")
        return np.array([self.position[name] for name in names], np.intp)
