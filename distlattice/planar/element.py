"""``Dimers``: what tilings and matchings share. Each is a word, with the graph that gives it a meaning."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Self, TypeVar

import numpy as np

from ..support import spelling
from ..support.hook import notebook_svg
from ..support.jit import Array
from .encoding import Encoding


class Dimers(ABC):
    """Equality, the order, meets and joins, all letter by letter."""

    __slots__ = ("_bytes", "_home")
    _bytes: bytes  # the word, with the sites in the encoding's order
    _home: Any  # a region or a plane graph

    @property
    @abstractmethod
    def _encoding(self) -> Encoding: ...

    @abstractmethod
    def _foreign(self, home: Any) -> Exception:
        """The error for a use with another region or graph."""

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

    def _repr_svg_(self) -> str | None:
        return notebook_svg(self)

    @property
    def _word(self) -> Array:
        return np.frombuffer(self._bytes, self._encoding.dtype)

    @property
    def _mask(self) -> Array:
        return np.asarray(self._encoding.masks(self._word[None])[0])

    @property
    def _spelled(self) -> str:
        word = spelling.spell(self._word[:41].tolist(), self._encoding.system.largest)
        return (word if len(word) <= 40 else word[:37] + "...") or "no sites"

    def _hold(self, home: Any, word: Array) -> None:
        self._home = home
        self._bytes = word.astype(self._encoding.dtype).tobytes()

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
    """The packed word in the encoding's order, or an error if x is not of this region or graph."""
    if x._home is not home and x._home != home:
        raise x._foreign(home)
    return x._bytes


def word_of(x: Dimers) -> Array:
    """The word in the encoding's order."""
    return x._word


def spelled(x: Dimers) -> str:
    return spelling.spell(x._word.tolist(), x._encoding.system.largest)


def mask_of(x: Dimers) -> Array:
    """Which edges of the graph, or pairs of the region, x has."""
    return x._mask


def of_word(kind: type[D], home: Any, word: bytes) -> D:
    """The element of a valid packed word, in the encoding's order."""
    x = _new(kind)
    x._home = home
    x._bytes = word
    return x


def of_words(kind: type[D], home: Any, encoding: Encoding, words: Array) -> Iterator[D]:
    """The elements of a batch of valid words, in the encoding's order."""
    for data in encoding.steps.packed_rows(words):
        x = _new(kind)
        x._home = home
        x._bytes = data
        yield x
