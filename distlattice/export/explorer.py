"""The explorer: one offline page, which holds a lattice's constraints and never its list of elements."""

import json
from html import escape
from importlib import resources
from string import Template
from typing import Any

import numpy as np

from ..birkhoff import irreducible_order
from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..matching.engine import MatchingEngine
from ..planar.engine import DimerEngine
from ..support.errors import DistLatticeError, LimitError, big
from ..support.jit import Array
from ..support.limits import MAX_EXPLORED
from ..tiling.engine import TilingEngine
from . import labels, posets
from .colours import CRIMSON, GREY, INK, LILAC, PAPER, TEAL
from .names import names, printable
from .pictures import graphs
from .pictures.layout import by_barycentres, lay_out
from .pictures.marks import ARROW, DOUBLE_ARROW
from .pictures.outlines import Outlines
from .pictures.scene import text_size
from .pictures.sketches import Sketch
from .style import FONT, Style

SMALL = 300  # nodes that Graphviz lays out in a moment
RADIUS = 8
SCRIPTS = ("lattice.js", "zoom.js", "views.js", "main.js")
DOMINOES = [
    f"{way}, first cell {colour}" for way in ("in a row", "in a column") for colour in ("white", "black")
]


def page(
    lattice: DistributiveLattice[Any],
    *,
    title: str | None = None,
    bonds: bool | None = None,
    palette: Any = None,
    rotate: float | str | None = None,
    max_nodes: int = MAX_EXPLORED,
    max_cells: int = MAX_EXPLORED,
) -> str:
    engine, style = engine_of(lattice), Style.taken_from({"palette": palette, "rotate": rotate}, False)
    system, order = engine.system, irreducible_order(lattice, max_nodes=max_nodes)
    noun, shown, sites = "ideal", None, names(lattice.sites)
    if isinstance(engine, TilingEngine):
        noun, shown = "tiling", _tiling(engine, Outlines(engine.region, max_cells, style))
    elif isinstance(engine, MatchingEngine):
        noun, shown = "matching", _matching(engine, Sketch(engine.plane, max_cells, style, bonds))
    irreducibles = [(engine.position[site], k) for site, k in order]
    data = {
        "noun": noun,
        "low": system.low,
        "high": system.high,
        "constraints": np.stack(system.constraints(), 1),
        "commas": system.largest > 9,
        "sites": sites,
        "colours": {"ink": INK, "grey": GREY, "flip": CRIMSON, "in": TEAL, "under": LILAC},
        "arrows": (ARROW, DOUBLE_ARROW),
        "tiling": shown,
        "order": _diagram(
            posets.build(order, max_nodes), None if shown else [sites[v] for v, _ in irreducibles]
        ),
        "irreducibles": irreducibles,
        "hasse": None,
    }
    if not engine.exceeds(SMALL):
        poset = posets.build(lattice, SMALL)
        drawn = _diagram(poset, None if shown else labels.of_nodes(lattice, poset, "auto"))
        data["hasse"] = drawn | {"words": np.concatenate(list(lattice.words()))}
    count = engine.quick_count()
    facts = [] if count is None else [f"{big(count)} {noun}s"]
    folder = resources.files(__package__) / "page"
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        title=escape(printable(str(title or f"A lattice of {noun}s"))),
        noun=noun,
        heading=noun.capitalize(),
        most=SMALL,
        facts=" · ".join([*facts, f"{system.size:,} sites", f"{lattice.height:,} irreducibles"]),
        style=(folder / "style.css").read_text("utf-8"),
        script="\n".join((folder / name).read_text("utf-8") for name in SCRIPTS),
        data=json.dumps(data, separators=(",", ":"), default=_listed).replace("<", "\\u003c"),
    )


def _listed(array: Array) -> Any:
    return (array.round(3) if array.dtype.kind == "f" else array.astype(int)).tolist()


def _tiling(engine: TilingEngine, outlines: Outlines) -> dict[str, Any]:
    (corners, kind), (holes, on_loop) = outlines.tiles(slice(None)), outlines.flips()
    legend = DOMINOES if outlines.board.period == 4 else ["lozenge of this direction"] * 3
    return _dimers(engine, outlines) | {
        "legend": [(k, legend[k], corners[np.argmax(kind == k)]) for k in np.unique(kind).tolist()],
        "heights": _heights(engine, outlines),
        "holes": {
            int(engine.place[v]): (on_loop[v], outlines.loops(np.arange(len(holes)) == v)[0])
            for v in np.flatnonzero(holes & (engine.encoding.system.high > 0))
        },
        "corners": corners,
        "kind": kind,
        "styles": [{"fill": colour, "stroke-width": 0.04} for colour in outlines.colours],
        "under": [],
        "over": [
            (outlines.boundary(), 0.09, INK),
            (outlines.walls(), 0.24, INK),
            (outlines.walls(), 0.07, PAPER),
        ],
    }


def _heights(engine: TilingEngine, outlines: Outlines) -> dict[str, Any] | None:
    """A vertex has its lowest height, and a step more for each flip of its site. Some holes spoil that."""
    heights, step = engine.domain.heights, outlines.board.period
    try:
        bottom, top = heights.ends
    except DistLatticeError:
        return None
    if (top - bottom != step * np.append(engine.encoding.system.high, 0)[heights.site]).any():
        return None
    return {
        "points": outlines.plane(heights.points),
        "lowest": bottom,
        "site": engine.place[heights.site],
        "step": step,
    }


def _matching(engine: MatchingEngine, sketch: Sketch) -> dict[str, Any]:
    thin, thick = graphs.widths(sketch)
    strokes, (kinds, first) = (
        sketch.strokes(engine.encoding.minimal),
        np.unique(sketch.kinds, return_index=True),
    )
    name = "double bond" if sketch.bonds else "matched edge" + " of this direction" * (len(kinds) > 1)
    return _dimers(engine, sketch) | {
        "legend": [(k, name, strokes[edge]) for k, edge in zip(kinds.tolist(), first)],
        "heights": None,
        "holes": {},
        "corners": strokes,
        "kind": sketch.kinds,
        "styles": [{"stroke": colour, "stroke-width": thick} for colour in sketch.colours],
        "under": [(sketch.lines, thin, INK if sketch.bonds else GREY)],
        "over": [],
    }


def _dimers(engine: DimerEngine[Any], drawn: Outlines | Sketch) -> dict[str, Any]:
    ends = np.stack(engine.ends(), 1)
    ends[:, :2][ends[:, :2] == engine.system.size] = -1  # the page's number for the outside
    return {"size": drawn.size, "pairs": ends, "points": engine.from_encoding(drawn.sites().T).T}


def _diagram(poset: posets.Poset, texts: list[str] | None) -> dict[str, Any]:
    """A node is a disc or, with ``texts``, a box. A large diagram has no room for those."""
    sizes = np.full((len(poset.nodes), 2), 2.0 * RADIUS + 2)
    if texts:
        sizes = np.array([text_size(text, FONT) for text in texts]) + np.array([12, 8])
    try:
        layout = lay_out(poset, sizes, (14, 22), SMALL) if len(poset.nodes) <= SMALL else None
    except LimitError:
        layout = None
    width, height, points, bends = layout or by_barycentres(poset)
    return {
        "size": (width, height),
        "points": points,
        "edges": [(lower, upper, bends.get((lower, upper), ())) for lower, upper in poset.edges],
        "radius": RADIUS if layout else min(RADIUS, max(1.6, 360 / max(map(len, poset.rows())))),
        "boxes": list(zip(texts, sizes)) if layout and texts else None,
    }
