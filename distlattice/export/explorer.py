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
from . import labels, posets
from .colours import CRIMSON, GREY, INK, LILAC, TEAL
from .diagrams.layout import by_barycentres, lay_out
from .names import names, printable
from .pictures.marks import ARROW
from .pictures.scene import text_size
from .style import FONT, Style
from .views import view_of

SMALL = 300  # nodes that Graphviz lays out in a moment
RADIUS = 8
SCRIPTS = ("lattice.js", "zoom.js", "views.js", "main.js")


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
    engine, style = engine_of(lattice), Style.taken_from({"palette": palette, "rotate": rotate})
    system, order, view = engine.system, irreducible_order(lattice, max_nodes=max_nodes), view_of(engine)
    noun, shown, sites = view.noun, view.explored(engine, style, bonds, max_cells), names(lattice.sites)
    irreducibles = [(engine.position[site], k) for site, k in order]
    texts = [sites[v] if system.largest == 1 else f"flip {k} at {sites[v]}" for v, k in irreducibles]
    data = {
        "noun": noun,
        "low": system.low,
        "high": system.high,
        "constraints": np.stack(system.constraints(), 1),
        "commas": system.largest > 9,
        "sites": sites,
        "colours": {"ink": INK, "grey": GREY, "flip": CRIMSON, "in": TEAL, "under": LILAC},
        "arrow": ARROW,
        "tiling": shown,
        "order": _diagram(posets.build(order, max_nodes), None if shown else texts),
        "irreducibles": irreducibles,
        "hasse": None,
    }
    if not engine.exceeds(SMALL):
        poset = posets.build(lattice, SMALL)
        drawn = _diagram(poset, None if shown else labels.of_nodes(lattice, poset, "auto"))
        data["hasse"] = drawn | {"words": np.concatenate(list(lattice.words()))}
    count = engine.quick_count()
    facts = [] if count is None else [f"{big(count)} {view.nouns}"]
    if engine.conditions:
        facts.append(escape(printable(f"each {engine.conditions.spelled(engine.parts)}")))
        facts += ["sites that flip together share one arrow"] * engine.frame.joins()
    folder = resources.files(__package__) / "page"
    return Template((folder / "page.html").read_text("utf-8")).substitute(
        title=escape(printable(str(title or f"A lattice of {view.nouns}"))),
        noun=noun,
        heading=noun.capitalize(),
        most=f"{SMALL} {view.nouns}",
        facts=" · ".join([*facts, f"{system.size:,} sites", f"{lattice.height:,} irreducibles"]),
        style=(folder / "style.css").read_text("utf-8"),
        script="\n".join((folder / name).read_text("utf-8") for name in SCRIPTS),
        data=json.dumps(data, separators=(",", ":"), default=_listed).replace("<", "\\u003c"),
    )


def _listed(array: Array) -> Any:
    return (array.round(3) if array.dtype.kind == "f" else array.astype(int)).tolist()


def _diagram(poset: posets.Poset, texts: list[str] | None) -> dict[str, Any]:
    """Lay out a diagram for the page. A node is a box with its text if there is room, and else a disc."""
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
