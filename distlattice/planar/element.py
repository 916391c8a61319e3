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
        return self._bytes == other._bytes and bool(self._home == other._home)

    def __hash__(self) -> int:
        return hash(self._bytes)

    def __le__(self, other: Self) -> bool:
        if not self._is_like(other):
            return NotImplemented
        return bool((self._word <= word_of(other, self._home)).all())

    def __lt__(self, other: Self) -> bool:
        if not self._is_like(other):
            return NotImplemented
        return self <= other and self._bytes != other._bytes

    def __and__(self, other: Self) -> Self:
        return self._combine(other, np.minimum) if self._is_like(other) else NotImplemented

    def __or__(self, other: Self) -> Self:
        return self._combine(other, np.maximum) if self._is_like(other) else NotImplemented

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

    def _is_like(self, other: object) -> bool:
        return isinstance(other, Dimers) and isinstance(other._encoding, type(self._encoding))

    def _combine(self, other: Self, letterwise: np.ufunc) -> Self:
        word = letterwise(self._word, word_of(other, self._home))
        return next(of_words(type(self), self._home, self._encoding, word[None]))


D = TypeVar("D", bound=Dimers)


def word_of(x: Dimers, home: Any = None) -> Array:
    """The word in the encoding's order, or an error if x is not of this region or graph."""
    if home is not None and x._home != home:
        raise x._foreign(home)
    return x._word


def spelled(x: Dimers) -> str:
    return spelling.spell(x._word.tolist(), x._encoding.system.largest)


def mask_of(x: Dimers) -> Array:
    """Which edges of the graph, or pairs of the region, x has."""
    return x._mask


def of_words(kind: type[D], home: Any, encoding: Encoding, words: Array) -> Iterator[D]:
    """The elements of a batch of valid words, in the encoding's order."""
    words, new = np.ascontiguousarray(words, encoding.dtype), object.__new__
    width = words.shape[1] * words.itemsize
    for data in words.view(f"V{width}").ravel().tolist() if width else [b""] * len(words):
        x = new(kind)
        x._home = home
        x._bytes = data
        yield x
