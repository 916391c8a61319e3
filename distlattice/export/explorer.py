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
from ..support.errors import LimitError, big
from ..support.jit import Array
from ..support.limits import MAX_EXPLORED
from ..tiling.engine import TilingEngine
from . import posets
from .names import names, printable
from .pictures.layout import by_barycentres, lay_out
from .pictures.outlines import Outlines

SMALL = 300  # nodes that Graphviz lays out in a moment


def page(
    lattice: DistributiveLattice[Any],
    *,
    title: str | None = None,
    max_nodes: int = MAX_EXPLORED,
    max_cells: int = MAX_EXPLORED,
) -> str:
    engine = engine_of(lattice)
    system, order = engine.system, irreducible_order(lattice, max_nodes=max_nodes)
    data = {
        "low": system.low,
        "high": system.high,
        "constraints": np.stack(system.constraints(), 1),
        "commas": system.largest > 9,
        "sites": names(lattice.sites),
        "tiling": _tiling(engine, max_cells) if isinstance(engine, TilingEngine) else None,
        "order": _diagram(posets.build(order, max_nodes)),
        "irreducibles": [(engine.position[site], k) for site, k in order],
        "hasse": None,
    }
    if not engine.exceeds(SMALL):
        data["hasse"] = _diagram(posets.build(lattice, SMALL)) | {
            "words": np.concatenate(list(lattice.words()))
        }
    count, noun = engine.quick_count(), "tilings" if data["tiling"] else "ideals"
    facts = [] if count is None else [f"{big(count)} {noun}"]
    folder = resources.files(__package__) / "page"
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        title=escape(printable(str(title or f"A lattice of {noun}"))),
        facts=" · ".join([*facts, f"{system.size:,} sites", f"{lattice.height:,} irreducibles"]),
        style=(folder / "style.css").read_text("utf-8"),
        script="\n".join(
            (folder / name).read_text("utf-8") for name in ("lattice.js", "views.js", "main.js")
        ),
        data=json.dumps(data, separators=(",", ":"), default=_listed).replace("<", "\\u003c"),
    )


def _listed(array: Array) -> Any:
    return (array.round(3) if array.dtype.kind == "f" else array.astype(int)).tolist()


def _tiling(engine: TilingEngine, max_cells: int) -> dict[str, Any]:
    outlines, (u, v, c) = Outlines(engine.region, max_cells), engine.ends()
    corners, kind = outlines.tiles(slice(None))
    u[u == engine.system.size] = v[v == engine.system.size] = -1  # the page's number for the outside
    return {
        "size": outlines.size,
        "corners": corners,
        "kind": kind,
        "colours": outlines.colours,
        "pairs": np.stack([u, v, c], 1),
        "boundary": outlines.boundary(),
        "walls": outlines.walls(),
        "points": engine.from_encoding(outlines.sites().T).T,
    }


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
