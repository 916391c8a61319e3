"""What goes on a sheet, which is many pictures in a grid: its things, its columns and its captions."""

from collections.abc import Callable, Iterable, Mapping, Sized
from itertools import islice
from math import isqrt
from typing import Any

from ..core.lattice import DistributiveLattice
from ..support.errors import DistLatticeError, brief, whole
from ..support.limits import MAX_CELLS, check_count
from ..tiling import to_plane_partition
from .names import name
from .style import Style
from .views import drawn_by

CAPTIONS = ("auto", "words", "numbers", "partitions", "none")
SHORT_CAPTION = 24  # characters, up to which words are captions by default
Captions = str | Iterable[Any] | Callable[[Any], Any]


def suits(obj: Any) -> bool:
    """Say whether an object is a collection of things to draw, and no single thing."""
    if not isinstance(obj, Iterable) or isinstance(obj, str | bytes | DistributiveLattice) or drawn_by(obj):
        return False
    import networkx as nx

    return not isinstance(obj, nx.Graph)


def listed(obj: Iterable[Any], max_nodes: int, max_cells: int) -> tuple[list[Any], list[Any] | None]:
    """List the things to draw, with their keys if they come from a mapping. Stop at a limit."""
    if isinstance(obj, Sized):
        check_count(len(obj), max_nodes, "max_nodes", f"the sheet has {len(obj):,} pictures")
    things, cells = [], 0
    for thing in obj.values() if isinstance(obj, Mapping) else obj:
        things.append(thing)
        cells += (view.cells(thing) or 0) if (view := drawn_by(thing)) else 0
        check_count(len(things), max_nodes, "max_nodes", f"the sheet has over {max_nodes:,} pictures")
        check_count(cells, max(max_cells, MAX_CELLS), "max_cells", f"the sheet has {cells:,} cells or more")
    if not things:
        raise DistLatticeError("there is nothing to put on the sheet")
    return things, list(obj) if isinstance(obj, Mapping) else None


def columns_for(count: int, columns: int | None) -> int:
    """Choose the number of columns. A few pictures make one row, and more a grid a little wider than tall."""
    if columns is not None:
        return min(whole(columns, "columns", 1), count)
    least = isqrt(count - 1) + 1
    return count if count <= 5 else min(range(least, least + 3), key=lambda n: -count % n)


def captions_for(things: list[Any], keys: list[Any] | None, captions: Captions, style: Style) -> list[str]:
    if isinstance(captions, str):
        if captions not in CAPTIONS:
            raise DistLatticeError(
                f"captions is a list, a function, or one of {', '.join(CAPTIONS)}; not {brief(captions)}"
            )
        return list(map(style.text, _named_captions(things, keys, captions)))
    if not callable(captions) and not isinstance(captions, Iterable):
        raise DistLatticeError(f"captions is a list, a function or a name, not {brief(captions)}")
    texts = list(map(captions, things) if callable(captions) else islice(captions, len(things) + 1))
    if len(texts) != len(things):
        few = "few" if len(texts) < len(things) else "many"
        raise DistLatticeError(f"there are too {few} captions for {len(things):,} pictures")
    return ["" if text is None else style.text(text) for text in texts]


def _named_captions(things: list[Any], keys: list[Any] | None, choice: str) -> list[str]:
    if choice == "numbers":
        return [str(i + 1) for i in range(len(things))]
    if choice == "partitions":
        return ["\n".join(" ".join(map(str, row)) for row in to_plane_partition(x)) for x in things]
    if choice == "auto" and keys is not None:
        return list(map(name, keys))
    words = [view.caption(x) if (view := drawn_by(x)) and choice != "none" else "" for x in things]
    return words if choice == "words" or max(map(len, words)) <= SHORT_CAPTION else [""] * len(things)
