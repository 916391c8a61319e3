"""``write`` and ``plot``: from an object and a format to the code that makes it."""

import inspect
import os
from collections.abc import Callable
from functools import partial
from typing import Any

from ..core.distribution import Distribution, engine_under
from ..core.lattice import DistributiveLattice
from ..matching.engine import MatchingEngine
from ..matching.matching import Matching, plane_of
from ..support import files
from ..support.errors import DistLatticeError, FormatError, brief
from ..support.limits import MAX_CELLS, MAX_DRAWN, amount
from ..tiling import Region, Tiling
from . import averages, explorer, graph_files
from .dot import to_pydot
from .names import printable
from .pictures import graphs, hasse, maps, sketches, svg, tikz, tilings
from .pictures.scene import Scene

PICTURES = (".svg", ".png", ".pdf", ".tex", ".tikz")


def write(obj: Any, path: files.PathLike, /, **options: Any) -> None:
    """Write a picture or a file, whole or not at all.

    Parameters
    ----------
    obj : Region, Tiling, Matching, DistributiveLattice, Distribution or networkx graph
        What to write. A lattice or a DAG is drawn as its Hasse diagram, an undirected graph as
        ``MatchingLattice`` embeds it, and a distribution as a map of its probabilities.
    path : path
        Its extension gives the format. Anything can be a picture: .svg, .png, .pdf, .tikz, or .tex for TikZ
        in a document of its own. A region can be .vax or .json, and a tiling or a matching .json or .txt. A
        lattice or a DAG can be .dot, .gv, .graphml, .json, .edges, .edgelist or .csv, and a lattice .html,
        the explorer. A distribution can be .csv or .npy.
    **options : optional
        Those of the following that the object and the format take.

    Other Parameters
    ----------------
    title : str
        Plain text above a picture, a DOT graph or the explorer.
    heights, sites, flips : bool
        What to show on the picture of a tiling or, heights aside, of a matching. For a distribution of
        tilings, ``heights`` gives the mean heights.
    bonds : bool
        Whether matched edges are double bonds or dimers. By default bonds, for up to 400 hexagons.
    labels : bool
        Whether the nodes of a plane graph show their names.
    nodes : {"tilings", "matchings", "sets", "words", "dots"}
        How a Hasse diagram shows an element. By default it depends on the size.
    tilings : Mapping
        For a DAG, the tiling or matching to show at each node, such as ``L.join_irreducibles()``.
    irreducibles : {"join", "meet"}
        The family to mark in a Hasse diagram.
    interval : DistributiveLattice, or a pair of elements
        The interval to shade.
    path : iterable of elements
        The elements to mark with the edges between them, such as ``L.geodesic(x, y)``.
    color_edges : bool
        Whether each site has a colour. Ten colours repeat.
    max_nodes, max_cells, max_memory : int or str
        The limits of a picture, of a graph file, and of a distribution's work.

    Raises
    ------
    FormatError
        If the extension is unknown for this object.
    DistLatticeError
        If the format has no such option.
    """
    data = render(obj, os.path.splitext(path)[1], **options)
    with files.replacing(path) as file:
        file.write(data)


def plot(obj: Any, ax: Any = None, **options: Any) -> Any:
    """Draw the picture of ``write`` with matplotlib.

    Parameters
    ----------
    obj : Region, Tiling, Matching, DistributiveLattice, Distribution or networkx graph
        What to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default in a new figure.
    **options : optional
        As for ``write``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes with the picture.
    """
    from .pictures import mpl

    drawn = scene(obj, True, **options)
    if ax is None:
        from matplotlib import pyplot

        inch = max(72, drawn.width / 12, drawn.height / 12)
        ax = pyplot.figure(figsize=(drawn.width / inch, drawn.height / inch)).add_axes((0, 0, 1, 1))
    mpl.draw(drawn, ax)
    return ax


def scene(obj: Any, pixels: bool = False, /, title: str | None = None, **options: Any) -> Scene:
    """With ``pixels``, the scene is for a screen or a PNG."""
    drawn: Scene = _checked(partial(_picture(obj, pixels, options), obj), options, "this picture")()
    size = max(15, min(drawn.width, drawn.height) / 40)
    return drawn.captioned(printable(str(title)), size, above=True) if title else drawn


def _picture(obj: Any, pixels: bool, options: dict[str, Any]) -> Callable[..., Scene]:
    if isinstance(obj, Distribution):
        return maps.of_edges if isinstance(engine_under(obj), MatchingEngine) else maps.picture
    if isinstance(obj, Region | Tiling):
        return tilings.in_pixels if pixels and tilings.suits_pixels(obj, options) else tilings.picture
    return graphs.picture if graphs.suits(obj) else hasse.picture


def render(obj: Any, extension: str, /, **options: Any) -> bytes:
    if (extension := extension.lower()) not in PICTURES:
        data = _writer(obj, extension, options)()
        return data if isinstance(data, bytes) else str(data).encode()
    drawn = scene(obj, extension == ".png", **options)
    if extension in (".png", ".pdf"):
        from .pictures import mpl

        return mpl.render(drawn, extension[1:])
    return {".svg": svg.render, ".tex": tikz.document, ".tikz": tikz.picture}[extension](drawn).encode()


def check_output(x: Tiling | Matching, extension: str, /, title: str | None = None, **options: Any) -> None:
    """Raise what ``render`` would for any element of this one's lattice, without drawing."""
    if (extension := extension.lower()) not in PICTURES:
        _writer(x, extension, options | ({} if title is None else {"title": title}))
        return
    picture = _picture(x, extension == ".png", options)
    _checked(partial(picture, x), options, "this picture")
    limit = options.get("max_cells", MAX_CELLS if picture is tilings.in_pixels else MAX_DRAWN)
    if isinstance(x, Tiling):
        tilings.check(x, options.get("heights", False), limit)
    else:
        sketches.check_size(plane_of(x), limit)


def _writer(obj: Any, extension: str, options: dict[str, Any]) -> Callable[[], object]:
    if extension not in (formats := _formats(obj)):
        known = ", ".join([*PICTURES, *formats])
        raise FormatError(
            f"the extension {brief(extension)} is unknown for a {type(obj).__name__}: use {known}"
        )
    return _checked(formats[extension], options, f"a {extension} file")


def _checked(function: Callable[..., Any], options: dict[str, Any], what: str) -> Callable[[], Any]:
    known = inspect.signature(function).parameters
    for option in options.keys() - known.keys():
        raise DistLatticeError(f"{what} has no option {brief(option)}; it takes {', '.join(known) or 'none'}")
    limits = {
        name: amount(value, name)
        for name, value in options.items()
        if name.startswith("max_") and value is not None
    }
    return partial(function, **options | limits)


def _formats(obj: Any) -> dict[str, Callable[..., object]]:
    """All but pictures."""
    if isinstance(obj, Distribution):
        return {".csv": partial(averages.table, obj), ".npy": partial(averages.array, obj)}
    if isinstance(obj, Region):
        return {".vax": obj.to_vax, ".json": obj.to_json}
    if isinstance(obj, Tiling):
        return {".json": obj.to_json, ".txt": lambda: f"{obj}\n"}
    if isinstance(obj, Matching):
        return {
            extension: partial(graph_files.of_matching, obj, extension) for extension in (".json", ".txt")
        }
    formats: dict[str, Callable[..., object]] = {
        extension: partial(to_pydot, obj) if format == "dot" else partial(graph_files.text, obj, format)
        for extension, format in graph_files.EXTENSIONS.items()
    }
    return formats | ({".html": partial(explorer.page, obj)} if isinstance(obj, DistributiveLattice) else {})
