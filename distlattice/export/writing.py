"""``write`` and ``plot``: from an object and a format to the code that makes it."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from ..core.distribution import Distribution
from ..core.lattice import DistributiveLattice
from ..support import files
from ..support.errors import DistLatticeError, FormatError, brief, setting
from ..support.nesting import handling_names
from . import sheets
from .figures import prepared, styled
from .options import check_known, taken_by, with_limits
from .pictures.backends import svg, tikz
from .views import drawn_by
from .views.view import Card

PICTURES = (".svg", ".png", ".pdf", ".tex", ".tikz")


def write(obj: Any, path: files.PathLike, /, **options: Any) -> None:
    """Write a picture or a file, whole or not at all.

    Parameters
    ----------
    obj : element, Region, DistributiveLattice, Distribution, networkx graph, or an iterable of these
        What to write. An element is a tiling, a matching, a stable matching or a solution of constraints. A
        lattice or a DAG is drawn as its Hasse diagram, an undirected graph as ``MatchingLattice`` embeds it,
        and a distribution as a map of its probabilities, with a panel for each kind of tile or, on a large
        graph, for each direction of edge. A list, an iterator or a mapping of these is drawn as a sheet.
    path : path
        Its extension gives the format. Anything can be a picture: .svg, .png, .pdf, .tikz, or .tex for TikZ
        in a document of its own. A region can be .vax or .json, and an element .txt or .json. A
        lattice or a DAG can be .dot, .gv, .graphml, .json, .edges, .edgelist or .csv, and a lattice .html,
        the explorer. A distribution can be .csv or .npy.
    **options : optional
        Those of the following that the object and the format take.

    Other Parameters
    ----------------
    title : str
        Plain text above a picture, a DOT graph or the explorer.
    palette : str or list of colours
        "calm", which is the default, "bright", the name of a matplotlib colour map, or your own colours as
        matplotlib spells them. It colours the tiles, the dimers or a map. In a Hasse diagram without these,
        it serves ``color_edges``.
    monochrome : bool
        Whether the picture is in black, white and grey, for print.
    size : length, or a pair of lengths
        The width of the picture, or a width and a height that it must fit. A length is a number of points,
        or a text such as "8cm", "80mm" or "3in".
    line_width : length
        The width of the thinnest line in the finished picture. The others keep their ratio to it.
    font_size : length
        The size of labels and captions in the finished picture. A title is a third larger.
    dpi : float
        The pixels for an inch of a PNG. By default 144, and less for a huge picture.
    rotate : float or "upright"
        The degrees by which tilings, plane graphs and their maps turn anticlockwise. "upright" turns lozenges
        so that they stand as stacked cubes, and leaves all else as it is.
    math : bool
        Whether text between dollar signs is mathematics, in the title and in your own labels and captions.
        TikZ takes any LaTeX, and PDF and PNG what matplotlib can set.
    heights, sites, flips : bool
        What to show on the picture of a tiling or, heights aside, of a matching. For a distribution of
        tilings, ``heights`` gives the mean heights. So it does for one of matchings, in a table or an array.
    paths : bool
        Whether a tiling shows its non-intersecting paths, which run from left to right before any rotation.
    bonds : bool
        Whether matched edges are double bonds or dimers. By default bonds, if the graph comes from a
        molecule, or its faces are up to 400 hexagons and no node has more than 3 edges.
    sextets : iterable of rings
        The six-rings of a matching that get Clar's circle, as ``chemistry.clar_structure`` gives them.
    labels : bool
        Whether the nodes of a plane graph show their names.
    nodes : {"tilings", "matchings", "sets", "maximal", "words", "dots"}
        How a Hasse diagram shows an element. "sets" lists all its members, and "maximal" the maximal ones of
        an ideal. By default a picture chooses by the size, and DOT has words.
    node_labels : Mapping or callable
        Your own text for some or all nodes of a Hasse diagram. A key is a node or an element, or its word as
        text.
    edge_labels : bool
        Whether each edge of a Hasse diagram names its site, which for ideals is the member that it adds.
    layout : {"ranks", "additive", "sideways"}
        In the additive layout each irreducible has a vector, and an element lies at the sum of those under
        it. With "ranks" each rank is a centred row, in an order with few crossings. That is the default,
        unless it would make a DAG very wide. Then the ranks lie sideways, as columns, with arrows from
        lower to upper.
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
    columns : int
        The number of pictures in a row of a sheet.
    captions : list, callable, or {"words", "numbers", "partitions", "none"}
        The text under each picture of a sheet. By default a mapping's keys, or else words if they are short.
        A word here has its sites in the default order.
    max_nodes, max_cells, max_memory : int or str
        The limits of a picture, of a graph file, and of a distribution's work.

    Raises
    ------
    FormatError
        If the extension is unknown for this object.
    DistLatticeError
        If the format has no such option.
    PermissionError
        If the file is read-only.
    """
    files.check_writable(path)
    data = render(obj, os.path.splitext(path)[1], **options)
    with files.writing(path) as file:
        file.write(data)


@handling_names()
def plot(obj: Any, ax: Any = None, *, units: str = "points", **options: Any) -> Any:
    """Draw the picture of ``write`` with matplotlib. What you add to the axes lies on top of it.

    Parameters
    ----------
    obj : element, Region, DistributiveLattice, Distribution, networkx graph, or an iterable of these
        What to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default in a new figure.
    units : {"points", "cells"}
        The coordinates of the axes, in which y goes down. "points" count from the picture's top left corner.
        "cells" serves one region, tiling, map of heights or alternating sign matrix, and gives an edge the
        length 1. The vertex (row, col) is then at x = col, y = row on the square grid, and at x = col / 2,
        y = row * sqrt(3) / 2 on the triangular grid. ``rotate`` turns the picture about the centre of the box
        around the region. With ``transform=ax.transCells``, the point (col, row) is at its vertex always.
    **options : optional
        As for ``write``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes with the picture.
    """
    from .pictures.backends import mpl

    if not isinstance(units, str) or units not in ("points", "cells"):
        raise DistLatticeError(f"units is 'points' or 'cells', not {brief(units)}")
    drawn, style = styled(obj, True, options)
    if units == "cells" and len(drawn.anchors) != 1:
        raise DistLatticeError(
            "units='cells' serves the picture of one region, tiling, map of heights or alternating sign "
            "matrix, and this is another picture"
        )
    if ax is None:
        from matplotlib import pyplot

        inch = 72 if style.size else max(72, drawn.width / 12, drawn.height / 12)
        ax = pyplot.figure(figsize=(drawn.width / inch, drawn.height / inch), dpi=style.dpi).add_axes(
            (0, 0, 1, 1)
        )
    (mpl.draw_in_cells if units == "cells" else mpl.draw)(drawn, ax)
    return ax


@handling_names()
def render(obj: Any, extension: str, /, **options: Any) -> bytes:
    """Make the contents of the file that ``write`` writes."""
    if (extension := extension.lower()) not in PICTURES:
        data = _writer(obj, extension, options)()
        if isinstance(data, bytes):
            return data
        return str(data).encode(errors="backslashreplace")  # UTF-8 cannot hold a lone surrogate
    _check_format(extension, options)
    drawn, style = styled(obj, extension == ".png", options)
    if extension in (".png", ".pdf"):
        from .pictures.backends import png

        if extension == ".png" and png.suits(drawn, style.dpi):
            return png.render(drawn, style.dpi)
        from .pictures.backends import mpl

        return mpl.render(drawn, extension[1:], style.dpi)
    if extension == ".svg":
        return svg.render(drawn, "pt" if style.size else "").encode()
    return (tikz.document if extension == ".tex" else tikz.picture)(drawn).encode()


def check_output(things: Any, extension: str, /, **options: Any) -> None:
    """Raise the error that ``render`` would for these elements, without drawing them."""
    if (extension := extension.lower()) in PICTURES:
        _check_format(extension, options)
        prepared(things, extension == ".png", options)
    else:
        _writer(things, extension, options)


def _check_format(extension: str, options: dict[str, Any]) -> None:
    if options.get("math") and extension == ".svg":
        raise DistLatticeError(
            f"{setting('math')} is for TikZ, PDF and PNG: an SVG file cannot set mathematics"
        )
    if options.get("dpi") is not None and extension != ".png":
        raise DistLatticeError(
            f"{setting('dpi')} is for PNG: the shapes of a {extension} file have no resolution"
        )


def _writer(obj: Any, extension: str, options: dict[str, Any]) -> Callable[[], object]:
    """Check the extension and the options of a file that is no picture, and give the call that makes it."""
    if extension not in (formats := _formats(obj)):
        known = ", ".join([*PICTURES, *formats])
        kind = "sheet" if sheets.suits(obj) else type(obj).__name__
        kind = "element" if isinstance(obj, Card) else kind
        article = "an" if kind[0] in "AIe" else "a"
        raise FormatError(f"the extension {brief(extension)} is unknown for {article} {kind}: use {known}")
    check_known(options, taken_by(formats[extension]), f"a {extension} file")
    return partial(formats[extension], **with_limits(options))


def _formats(obj: Any) -> dict[str, Callable[..., object]]:
    """Give the writer for each extension that the object has, besides those of pictures."""
    if (view := drawn_by(obj)) and (own := view.files(obj)):
        return own
    from . import averages, dot, explorer, graph_files

    if sheets.suits(obj):
        return {}
    if isinstance(obj, Distribution):
        return {".csv": partial(averages.table, obj), ".npy": partial(averages.array, obj)}
    formats: dict[str, Callable[..., object]] = dict.fromkeys((".dot", ".gv"), partial(dot.text, obj))
    formats |= {extension: partial(graph_files.text, obj, extension) for extension in graph_files.EXTENSIONS}
    return formats | ({".html": partial(explorer.page, obj)} if isinstance(obj, DistributiveLattice) else {})
