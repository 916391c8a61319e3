"""Pictures, graph files and the explorer page."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["plot", "read_graph", "to_pydot", "write"]
_HOMES = {
    "plot": ".writing",
    "read_graph": "..formats.graph_reading",
    "to_pydot": ".dot",
    "write": ".writing",
}

if TYPE_CHECKING:
    from ..formats.graph_reading import read_graph
    from .dot import to_pydot
    from .writing import plot, write
else:

    def __getattr__(name: str) -> object:
        """Import a function on first use, so that the command's help can read ``style`` without numpy."""
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
