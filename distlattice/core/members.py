"""``Member`` and ``MemberEngine``: elements that are a packed word, and that ask their engine for all else.

A kind that takes them gets equality, hashing, the operators of the order, and pickles.
"""

from abc import abstractmethod
from collections.abc import Hashable, Iterable
from functools import cached_property
from operator import methodcaller
from typing import Any, Self, TypeVar

from ..support.jit import Array
from .engine import Engine
from .packed.element import Packed, of_word, of_words
from .system import System


class Member(Packed):
    """An element whose home is the engine of its whole lattice.

    Elements of two lattices are equal if their contents are. The operators take an element of another lattice
    if this one has it too.
    """

    __slots__ = ()

    @abstractmethod
    def _contents(self) -> Hashable:
        """Give what the element is, apart from any lattice."""

    @property
    def _encoding(self) -> "MemberEngine[Self]":
        return self._home  # type: ignore[no-any-return]

    def _beside(self, other: Self) -> bytes | None:
        if type(other) is not type(self):
            return None
        return other._bytes if other._home is self._home else self._encoding.pack(other)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        same_home = other._home is self._home
        return self._bytes == other._bytes if same_home else self._contents() == other._contents()

    def __hash__(self) -> int:
        return hash(self._contents())

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("from_word", tuple(self._home.steps.spelled(self._bytes))), (self._home.recipe,)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


M = TypeVar("M", bound=Member)


class MemberEngine(Engine[M]):
    """An engine whose elements have the class ``kind``. The class ``maker`` takes its ``arguments``."""

    kind: type[M]

    def __init__(self, system: System, maker: type) -> None:
        super().__init__(system)
        self.home, self.maker = self, maker  # an interval is a copy, and so keeps this home

    @abstractmethod
    def arguments(self) -> tuple[Any, ...]:
        """Give what the constructor needs to make the whole lattice again, with the same words."""

    @abstractmethod
    def spell(self, x: Any) -> bytes:
        """Find the packed word of anything but an element that this lattice has made, as ``pack`` does."""

    @cached_property
    def recipe(self) -> "Recipe":
        return Recipe(self)

    def unpack(self, word: bytes) -> M:
        return of_word(self.kind, self.home, word)

    def elements(self, words: Array) -> Iterable[M]:
        return of_words(self.kind, self.home, self.steps.packed_rows(words))

    def pack(self, x: Any) -> bytes:
        word = x._bytes if type(x) is self.kind and x._home is self.home else self.home.spell(x)
        return word if self.is_whole else self.inside(word)


class Recipe:
    """Stands in a pickle for the lattice of some elements. It opens as that lattice, once for all of them."""

    def __init__(self, engine: MemberEngine[Any]) -> None:
        self.engine = engine

    def __reduce__(self) -> tuple[Any, ...]:
        return self.engine.maker, self.engine.arguments()


def home_of(x: Member) -> Any:
    """Give the engine of the whole lattice of an element."""
    return x._home
