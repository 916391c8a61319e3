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
from ..support.errors import LimitError, big
from ..support.jit import Array
from ..support.limits import MAX_EXPLORED
from ..tiling.engine import TilingEngine
from . import posets
from .colours import GREY, INK, PAPER
from .names import names, printable
from .pictures import graphs
from .pictures.layout import by_barycentres, lay_out
from .pictures.outlines import Outlines
from .pictures.sketches import Sketch
from .style import Style

SMALL = 300  # nodes that Graphviz lays out in a moment


def page(
    lattice: DistributiveLattice[Any],
    *,
    title: str | None = None,
    bonds: bool | None = None,
    max_nodes: int = MAX_EXPLORED,
    max_cells: int = MAX_EXPLORED,
) -> str:
    engine = engine_of(lattice)
    system, order = engine.system, irreducible_order(lattice, max_nodes=max_nodes)
    noun, shown = "ideal", None
    if isinstance(engine, TilingEngine):
        noun, shown = "tiling", _tiling(engine, Outlines(engine.region, max_cells, Style()))
    elif isinstance(engine, MatchingEngine):
        noun, shown = "matching", _matching(engine, Sketch(engine.plane, max_cells, Style(), bonds))
    data = {
        "noun": noun,
        "low": system.low,
        "high": system.high,
        "constraints": np.stack(system.constraints(), 1),
        "commas": system.largest > 9,
        "sites": names(lattice.sites),
        "tiling": shown,
        "order": _diagram(posets.build(order, max_nodes)),
        "irreducibles": [(engine.position[site], k) for site, k in order],
        "hasse": None,
    }
    if not engine.exceeds(SMALL):
        data["hasse"] = _diagram(posets.build(lattice, SMALL)) | {
            "words": np.concatenate(list(lattice.words()))
        }
    count = engine.quick_count()
    facts = [] if count is None else [f"{big(count)} {noun}s"]
    folder = resources.files(__package__) / "page"
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        title=escape(printable(str(title or f"A lattice of {noun}s"))),
        noun=noun,
        heading=noun.capitalize(),
        facts=" · ".join([*facts, f"{system.size:,} sites", f"{lattice.height:,} irreducibles"]),
        style=(folder / "style.css").read_text("utf-8"),
        script="\n".join(
            (folder / name).read_text("utf-8") for name in ("lattice.js", "views.js", "main.js")
        ),
        data=json.dumps(data, separators=(",", ":"), default=_listed).replace("<", "\\u003c"),
    )


def _listed(array: Array) -> Any:
    return (array.round(3) if array.dtype.kind == "f" else array.astype(int)).tolist()


def _tiling(engine: TilingEngine, outlines: Outlines) -> dict[str, Any]:
    corners, kind = outlines.tiles(slice(None))
    return _dimers(engine, outlines) | {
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


def _matching(engine: MatchingEngine, sketch: Sketch) -> dict[str, Any]:
    thin, thick = graphs.widths(sketch)
    return _dimers(engine, sketch) | {
        "corners": sketch.strokes(engine.encoding.minimal),
        "kind": sketch.kinds,
        "styles": [{"stroke": colour, "stroke-width": thick} for colour in sketch.colours],
        "under": [(sketch.lines, thin, INK if sketch.bonds else GREY)],
        "over": [],
    }


def _dimers(engine: DimerEngine[Any], drawn: Outlines | Sketch) -> dict[str, Any]:
    ends = np.stack(engine.ends(), 1)
    ends[:, :2][ends[:, :2] == engine.system.size] = -1  # the page's number for the outside
    return {"size": drawn.size, "pairs": ends, "points": engine.from_encoding(drawn.sites().T).T}


def _diagram(poset: posets.Poset) -> dict[str, Any]:
    try:
        small = len(poset.nodes) <= SMALL
        layout = lay_out(poset, np.full((len(poset.nodes), 2), 18), (14, 22), SMALL) if small else None
    except LimitError:
        layout = None
    width, height, points, bends = layout or by_barycentres(poset)
    courses = [(lower, upper, bends.get((lower, upper), ())) for lower, upper in poset.edges]
    radius = 8 if layout else min(8, max(1.6, 360 / max(map(len, poset.rows()))))
    return {"size": (width, height), "points": points, "edges": courses, "radius": radius}
