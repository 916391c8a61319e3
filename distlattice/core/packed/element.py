"""``Packed``: the base class of elements that hold nothing but their packed word and what it belongs to."""

from abc import ABCMeta, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, Protocol, Self, TypeVar

from ...support.hook import notebook_svg
from .steps import Steps


class Encoded(Protocol):
    @property
    def steps(self) -> Steps: ...


class Packed(metaclass=ABCMeta):  # ABC would be one more base class to visit whenever an element is freed
    """An element whose order, meet and join go letter by letter."""

    __slots__ = ("_bytes", "_home")
    _bytes: bytes
    _home: Any

    @property
    @abstractmethod
    def _encoding(self) -> Encoded: ...

    @abstractmethod
    def _beside(self, other: Self) -> bytes | None:
        """Give the packed word of the other operand, or None if that is no element of this kind."""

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


P = TypeVar("P", bound=Packed)
_new = object.__new__


def of_word(kind: type[P], home: Any, word: bytes) -> P:
    """Make an element from a packed word, which is not checked."""
    x = _new(kind)
    x._home = home
    x._bytes = word
    return x


def of_words(kind: type[P], home: Any, words: Iterable[bytes]) -> Iterator[P]:
    """Yield an element for each of these packed words, which are not checked."""
    for word in words:
        x = _new(kind)
        x._home = home
        x._bytes = word
        yield x
