"""Pictures, graph files and the explorer page."""

from importlib import import_module
from typing import TYPE_CHECKING

from .writing import plot, write

__all__ = ["plot", "read_graph", "to_pydot", "write"]
_HOMES = {"read_graph": "..formats.graph_reading", "to_pydot": ".dot"}

if TYPE_CHECKING:
    from ..formats.graph_reading import read_graph
    from .dot import to_pydot
else:

    def __getattr__(name: str) -> object:
        """Import a function of graphs on first use, so that a tiling's picture does not wait for networkx."""
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
