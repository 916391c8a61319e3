"""``Symmetry``: a rotation or a reflection of a region, which moves its tilings."""

from functools import singledispatch
from typing import Any, TypeVar, cast

from ..grid.motions import Motion
from ..support.errors import DistLatticeError, brief

T = TypeVar("T")


class Symmetry:
    """A rotation or a reflection that takes a region and its walls to themselves.

    ``region.symmetries()`` makes these. ``s(tiling)`` is the moved tiling.

    Examples
    --------
    >>> import distlattice as dl
    >>> L = dl.TilingLattice(dl.rectangle(2, 2))
    >>> turn = L.region.symmetries()[1]
    >>> turn, turn(L.bottom) == L.top
    (<Symmetry: rotation by 90 degrees>, True)
    """

    def __init__(self, _region: Any, _motion: Motion) -> None:
        self._region, self._motion = _region, _motion

    @property
    def name(self) -> str:
        """The motion in words. Angles run anticlockwise from the horizontal."""
        return self._motion.name

    @property
    def reverses_order(self) -> bool:
        """Whether it turns the lattice upside down, so that flips up become flips down."""
        return self._motion.reverses

    def __call__(self, tiling: T) -> T:
        return cast(T, moved(tiling, self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Symmetry):
            return NotImplemented
        return self.name == other.name and bool(self._region == other._region)

    def __hash__(self) -> int:
        return hash((self.name, self._region))

    def __repr__(self) -> str:
        return f"<Symmetry: {self.name}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"region": self._region, "name": self.name}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(next(s for s in state["region"].symmetries() if s.name == state["name"])))


@singledispatch
def moved(tiling: object, symmetry: Symmetry) -> Any:
    """Return the tiling that a symmetry makes of this one.

    This default refuses what is no tiling. ``Tiling`` registers its own case, since a region must not import
    it.
    """
    raise DistLatticeError(f"a symmetry moves a Tiling, not {brief(tiling)}")


def motion_of(symmetry: object, region: Any) -> Motion:
    """Return the arrays behind a user's symmetry, or raise an error if it is no symmetry of this region."""
    if not isinstance(symmetry, Symmetry):
        hint = ": put a * before several" if isinstance(symmetry, list | tuple) else ""
        raise DistLatticeError(f"expected one of region.symmetries(), not {brief(symmetry)}{hint}")
    if symmetry._region != region:
        raise DistLatticeError(
            f"the {symmetry.name} is a symmetry of another region, {symmetry._region}, whose cells or walls "
            "are not this region's: take it from this region's symmetries()"
        )
    return symmetry._motion
