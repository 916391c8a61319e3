"""The scene of a sheet: many pictures in a grid, each with a caption."""

from collections.abc import Callable, Iterable, Mapping, Sized
from itertools import islice
from math import ceil, isqrt
from typing import Any

import numpy as np

from ...core.lattice import DistributiveLattice
from ...matching.matching import Matching, plane_of
from ...planar.element import Dimers, spelled
from ...support.errors import DistLatticeError, brief, whole
from ...support.limits import MAX_CELLS, check_count
from ...tiling import Region, Tiling, to_plane_partition
from ...tiling.region import domain_of
from ..names import name
from ..style import Style
from .scene import Labels, Scene, text_size

WIDTH, GAP = 760, 10  # points
CAPTIONS = ("auto", "words", "numbers", "partitions", "none")
Captions = str | Iterable[Any] | Callable[[Any], Any]


def suits(obj: Any) -> bool:
    if not isinstance(obj, Iterable) or isinstance(obj, str | bytes | Region | DistributiveLattice):
        return False
    import networkx as nx

    return not isinstance(obj, nx.Graph)


def cells_of(x: Any) -> int | None:
    """The cells of a region or a tiling, or the nodes of a matching."""
    if isinstance(x, Region | Tiling):
        return int(domain_of(x if isinstance(x, Region) else x.region).board.size)
    return len(plane_of(x).nodes) if isinstance(x, Matching) else None


def listed(obj: Iterable[Any], max_nodes: int, max_cells: int) -> tuple[list[Any], list[Any] | None]:
    """The things to draw, and their keys if they come from a mapping. They may be made as they are read."""
    if isinstance(obj, Sized):
        check_count(len(obj), max_nodes, "max_nodes", f"the sheet has {len(obj):,} pictures")
    things, cells = [], 0
    for thing in obj.values() if isinstance(obj, Mapping) else obj:
        things.append(thing)
        cells += cells_of(thing) or 0
        check_count(len(things), max_nodes, "max_nodes", f"the sheet has over {max_nodes:,} pictures")
        check_count(cells, max(max_cells, MAX_CELLS), "max_cells", f"the sheet has {cells:,} cells or more")
    if not things:
        raise DistLatticeError("there is nothing to put on the sheet")
    return things, list(obj) if isinstance(obj, Mapping) else None


def columns_for(count: int, columns: int | None) -> int:
    """By default a few pictures make one row, and more a full grid that is a little wider than tall."""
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
    words = [spelled(x) if isinstance(x, Dimers) and choice != "none" else "" for x in things]
    return words if choice == "words" or max(map(len, words)) <= 24 else [""] * len(things)


def grid(panels: list[Scene], columns: int, captions: list[str], font: float, gap: float = GAP) -> Scene:
    """Each column is as wide as it needs, and each row as tall."""
    rows = ceil(len(panels) / columns)
    room = np.zeros((rows * columns, 3))
    for i, (panel, caption) in enumerate(zip(panels, captions)):
        width, height = text_size(caption, font) if caption else (0, 0)
        room[i] = max(panel.width, width) + gap, panel.height, height + gap
    widths = room[:, 0].reshape(rows, columns).max(0, initial=0)
    heights, below = room[:, 1:].reshape(rows, columns, 2).max(1).T
    x, top = np.cumsum(widths) - widths / 2 + gap / 2, np.cumsum(heights + below) - heights - below + gap
    scene = Scene(widths.sum() + gap, (heights + below).sum() + gap)
    for i, (panel, caption) in enumerate(zip(panels, captions)):
        row, column = divmod(i, columns)
        scene.place(panel, x[column], top[row] + heights[row] / 2)
        if caption:
            y = top[row] + heights[row] + text_size(caption, font)[1] / 2
            scene.add(Labels("caption", np.array([(x[column], y)]), [caption], font))
    return scene
