"""``Parts``: what the elements of a kind of lattice are made of, and so what can have a weight."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...support.jit import Array


class Parts(ABC):
    """All that an element may have: the places for a tile, a graph's edges, or an order's nodes."""

    count: int
    kind: str  # these three are for messages
    listed_in: str
    how_to_forbid: str

    @abstractmethod
    def ends(self) -> tuple[Array, Array, Array]:
        """The arrays u, v and c, where the word w has each part ``c + w[u] - w[v]`` times.

        The position after the last letter stands for a letter that is always 0.
        """

    @abstractmethod
    def names(self) -> Sequence[Any]:
        """The parts as users know them."""

    @abstractmethod
    def find(self, names: Any) -> Array:
        """The place of each of a user's parts, or an error that names one that is none."""

    def name(self, place: int) -> Any:
        return self.names()[place]

    def attribute(self, name: str) -> Sequence[Any] | None:
        """The weights that a string stands for, or None if the parts have no attributes."""
        return None

    def present(self, word: Array) -> Array:
        """1 for the parts of an element and 0 for the others. From the mean word, their probabilities."""
        (u, v, c), letters = self.ends(), np.append(word, np.int32(0))
        return np.asarray(letters[u] - letters[v] + c)
