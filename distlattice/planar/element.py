"""``Dimers``: the base class of tilings and matchings. Each holds a word, and its region or plane graph."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Self, TypeVar

import numpy as np

from ..support import spelling
from ..support.hook import notebook_svg
from ..support.jit import Array
from .encoding import Encoding


class Dimers(ABC):
    """A perfect matching, held as a packed word. Equality, order, meet and join go letter by letter."""

    __slots__ = ("_bytes", "_home")
    _bytes: bytes  # the word, with the sites in the encoding's order
    _home: Any  # a region or a plane graph
    _home_key: str  # its name in a pickle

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

    def __le__(self, other: Self) -> bool:
        if (word := self._beside(other)) is None:
            return NotImplemented
        return self._encoding.steps.is_under(self._bytes, word)

    def __lt__(self, other: Self) -> bool:
        if (word := self._beside(other)) is None:
            return NotImplemented
        return self._bytes != word and self._encoding.steps.is_under(self._bytes, word)

    def __and__(self, other: Self) -> Self:
        if (word := self._beside(other)) is None:
            return NotImplemented
        return of_word(type(self), self._home, self._encoding.steps.meet(self._bytes, word))

    def __or__(self, other: Self) -> Self:
        if (word := self._beside(other)) is None:
            return NotImplemented
        return of_word(type(self), self._home, self._encoding.steps.join(self._bytes, word))

    def __getstate__(self) -> dict[str, Any]:
        return {self._home_key: self._home, "word": word_of(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._home = state[self._home_key]
        self._bytes = state["word"].astype(self._encoding.dtype).tobytes()

    def _repr_svg_(self) -> str | None:
        return notebook_svg(self)

    @property
    def _spelled(self) -> str:
        word = spelling.spell(word_of(self)[:41].tolist(), self._encoding.system.largest)
        return (word if len(word) <= 40 else word[:37] + "...") or "no sites"

    def _beside(self, other: Self) -> bytes | None:
        """Give the packed word of the other operand, or None if that is no element of this kind."""
        if type(other) is type(self) and other._home is self._home:
            return other._bytes
        if isinstance(other, Dimers) and isinstance(other._encoding, type(self._encoding)):
            return packed_word_of(other, self._home)
        return None


D = TypeVar("D", bound=Dimers)
_new = object.__new__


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
    return np.asarray(x._encoding.masks(word_of(x)[None])[0])


def of_word(kind: type[D], home: Any, word: bytes) -> D:
    """Make an element from a packed word in the encoding's order. The word is not checked."""
    x = _new(kind)
    x._home = home
    x._bytes = word
    return x


def of_words(kind: type[D], home: Any, encoding: Encoding, words: Array) -> Iterator[D]:
    """Yield an element for each word of a batch in the encoding's order. The words are not checked."""
    for data in encoding.steps.packed_rows(words):
        x = _new(kind)
        x._home = home
        x._bytes = data
        yield x
