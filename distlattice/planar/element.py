"""``Dimers``: the base class of tilings and matchings. Each holds a word, and its region or plane graph."""

from abc import abstractmethod
from typing import Any, Self

import numpy as np

from ..core.packed.element import Packed
from ..support import spelling
from ..support.jit import Array
from .encoding import Encoding


class Dimers(Packed):
    """A perfect matching. Its word has the sites in the encoding's order."""

    __slots__ = ()
    _home_key: str  # the name in a pickle of its home, which is a region or a plane graph

    @property
    @abstractmethod
    def _encoding(self) -> Encoding: ...

    @abstractmethod
    def _foreign(self, home: Any) -> Exception:
        """Return the error to raise when this element is used with ``home``, another region or graph."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Dimers):
            return NotImplemented
        return self._bytes == other._bytes and (self._home is other._home or bool(self._home == other._home))

    def __hash__(self) -> int:
        return hash(self._bytes)

    def __getstate__(self) -> dict[str, Any]:
        return {self._home_key: self._home, "word": word_of(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._home = state[self._home_key]
        self._bytes = state["word"].astype(self._encoding.dtype).tobytes()

    @property
    def _spelled(self) -> str:
        word = spelling.spell(word_of(self)[:41].tolist(), self._encoding.system.largest)
        return (word if len(word) <= 40 else word[:37] + "...") or "no sites"

    def _beside(self, other: Self) -> bytes | None:
        if type(other) is type(self) and other._home is self._home:
            return other._bytes
        if isinstance(other, Dimers) and isinstance(other._encoding, type(self._encoding)):
            return packed_word_of(other, self._home)
        return None


def packed_word_of(x: Dimers, home: Any) -> bytes:
    """Return the packed word of x, in the encoding's order. Raise if ``home`` is not its region or graph."""
    if x._home is not home and x._home != home:
        raise x._foreign(home)
    return x._bytes


def word_of(x: Dimers) -> Array:
    """Return the word of x as an array, with the sites in the encoding's order."""
    return np.frombuffer(x._bytes, x._encoding.dtype)


def spelled(x: Dimers) -> str:
    return spelling.spell(word_of(x).tolist(), x._encoding.system.largest)


def mask_of(x: Dimers) -> Array:
    """Return a boolean for each edge of the graph, or each pair of the region: whether x has it."""
    masks, _ = x._encoding.masks(word_of(x)[None])
    return np.asarray(masks[0])
