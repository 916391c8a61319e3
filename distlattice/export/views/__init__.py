"""One view for each kind of lattice. Nothing else in ``export`` asks which kind it has."""

from typing import Any

from ...core.engine import Engine
from . import tilings  # noqa: F401
from .view import VIEWS, View, card


def view_of(engine: Engine[Any]) -> View:
    """Find the view of a kind of lattice. One that has none gets the default."""
    return drawn_by(engine.origin) or View()


def drawn_by(obj: Any) -> View | None:
    """Find the view that shows an object of this class, such as a tiling or a region, if there is one."""
    if not any(kind in VIEWS for kind in type(obj).__mro__):
        from . import cuts, ideals, matchings, matrices, solutions, stable  # noqa: F401 (a tiling need not wait)
    return next((VIEWS[kind] for kind in type(obj).__mro__ if kind in VIEWS), None)


def drawable(engine: Engine[Any], x: Any) -> Any:
    """Give an element as ``write`` can take it: itself if a view shows its class, and else its card."""
    return x if drawn_by(x) else card(engine, x)
