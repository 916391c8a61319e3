"""``Reader``: from the arguments to a lattice, in the same way for every kind of input."""

from abc import ABC, abstractmethod
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pkgutil import resolve_name
from typing import Any

from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..core.weighting.weights import Number
from ..formats.document import Account
from ..support.errors import DistLatticeError, InfeasibleError, NotTileableError
from ..support.jit import Array
from .kinds import Kind, by_prefix, kinds_of, option
from .options import BUDGET, given, refuse


class UnmetError(InfeasibleError):
    """No element meets --having and --lacking. So there is no lattice, but the count is 0."""


class Reader(ABC):
    """The user's input. Its *source* is what the lattice is made from, such as a region or a graph."""

    noun = "elements"  # under which ``info`` gives the count
    picks = False  # whether a file can hold several sources, of which --pick takes one
    symmetric = False  # whether its lattice has ``count_up_to_symmetry``
    attributes = False  # whether --weights can name an attribute of the source

    def __init__(self, kind: Kind, args: Namespace) -> None:
        self.kind, self.args, self.name = kind, args, getattr(args, option(kind.flag))
        self.account = Account()

    # What a kind must give.

    @abstractmethod
    def read(self) -> Any:
        """Read the source that ``name`` stands for."""

    @abstractmethod
    def whole(self, source: Any) -> DistributiveLattice[Any]:
        """Make the lattice of a source."""

    # What a kind may add.

    def each(self) -> Iterator[Any]:
        """Read every source of the file as it comes. One that fails alone gives its error in its place."""
        yield self.read()

    def line(self, source: Any) -> int | None:
        """Give the line on which a source begins, if it is one whose failure does not stop the others."""
        return None

    def stored(self) -> tuple[Any, Any]:
        """Read the source for ``draw``, and the element that its file holds or None."""
        if self.args.bare:
            raise DistLatticeError(f"--region does not go with {self.kind.name}, which has only its elements")
        return self.read(), None

    def count(self, source: Any) -> int:
        return self.whole(source).count(**given(self.args, *BUDGET))

    def diagram(self, **limits: Any) -> Any:
        """Give the graph that ``check`` judges."""
        return self.lattice().hasse_diagram(**limits)

    def facts(self, source: Any) -> dict[str, Any]:
        """Give the facts with which ``info`` begins."""
        return {}

    def site_facts(self, lattice: DistributiveLattice[Any]) -> dict[str, Any]:
        """Give the facts that tell the readers of ``info`` what the letters of a word stand for."""
        return {}

    def witness(self, source: Any, error: NotTileableError) -> list[Any]:
        """List, in a fixed order, what shows that a source has no lattice."""
        return sorted(error.witness)

    def two_periodic(self, lattice: Any, a: Number) -> Array:
        raise DistLatticeError("two-periodic weights are for dominoes, on the square grid")

    def check_tiles(self, lattice: Any, tiles: Array) -> None:
        """Refuse tiles that the user may have given in other coordinates than the source has."""
        return None

    def variable(self, text: str) -> str:
        """Give the name of the variable that the user wrote before the equals sign of --having."""
        return text

    # What every kind gets.

    def lattice(self, source: Any = None) -> DistributiveLattice[Any]:
        """Make the lattice under any conditions, from --lower to --upper. Pass the source if it is read."""
        args, whole = self.args, self.whole(self.read() if source is None else source)
        if given(args, "having", "lacking"):
            from .conditions import sublattice

            try:
                whole = sublattice(args, whole)
            except InfeasibleError as error:
                raise UnmetError(*error.args) from None
        if not given(args, "lower", "upper"):
            return whole
        lower = whole.bottom if args.lower is None else element(whole, args.lower, "--lower")
        upper = whole.top if args.upper is None else element(whole, args.upper, "--upper")
        return whole.interval(lower, upper)


def reader_of(args: Namespace) -> Reader:
    """Find the reader of the one input that the user named, and refuse the flags of the other kinds."""
    kinds = kinds_of(args.command)
    named = [kind for kind in kinds if given(args, option(kind.flag))]
    if not named and isinstance(getattr(args, "estimate", None), str):  # as in `count --estimate 8x8`
        setattr(args, option(kinds[0].flag), args.estimate)
        args.estimate = True
    kind, *more = named or kinds[:1]
    if more:
        raise DistLatticeError(f"give {kind} or {more[0]}, not both")
    for other in (other for other in kinds if other is not kind):
        other.own(args.command, partial(_refuse_flag, args, other))
    kind = by_prefix(kind, getattr(args, option(kind.flag)))
    reader: Reader = resolve_name(kind.reader)(kind, args)
    if args.pick is not None and not reader.picks:
        raise DistLatticeError("--pick goes with --graph, --poset or --network")
    if args.pick == 0:
        raise DistLatticeError("--pick counts from 1")
    return reader


def _refuse_flag(args: Namespace, owner: Kind, flag: str, **_: Any) -> None:
    refuse(args, [option(flag)], f"goes with {owner.flag}")


def sizes_text(nodes: int, edges: int) -> str:
    """Tell the readers of ``info`` how large a graph is."""
    sizes = {"node": nodes, "edge": edges}
    return " and ".join(f"{n:,} {noun}{'s' * (n != 1)}" for noun, n in sizes.items())


def element(of: DistributiveLattice[Any], word: str, flag: str) -> Any:
    """Decode a word that the user gave with this flag."""
    try:
        return of.from_word(word)
    except DistLatticeError as error:
        hint = ". Under conditions, a word is one that `list` prints with the same conditions."
        raise type(error)(f"{flag}: {error}{hint * bool(engine_of(of).conditions)}") from None
