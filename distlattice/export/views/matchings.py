"""The view of perfect matchings, and of their plane graphs."""

import json
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import networkx as nx
import numpy as np

from ...core.distribution import Distribution, engine_under
from ...core.engine import Engine
from ...matching.engine import MatchingEngine
from ...matching.from_networkx import embed
from ...matching.matching import Matching, plane_of
from ...matching.plane import PlaneGraph
from ...planar.element import mask_of, word_of
from ...support.errors import DistLatticeError, brief
from ...support.jit import Array
from ...support.limits import MAX_DRAWN, MAX_MEMORY
from ..colours import GREY, INK, PAPER
from ..names import names, token
from ..pictures import graphs, maps, phases
from ..pictures.directions import directions
from ..pictures.marks import add_defining, growth
from ..pictures.scene import PAD, Drawing, Scene, Shapes, Slot, boxes, framed, padded
from ..pictures.sketches import Sketch, check_size
from ..style import Style
from .dimers import DimerView
from .view import VIEWS, Files, Thumbnail

FEW_NODES = 5000  # a graph of more is drawn in pixels
MESH = 1000  # nodes, up to which one map of all edges is easier to read than a map for each direction

VIEWS[nx.DiGraph] = None  # it is an nx.Graph too, but is drawn as a Hasse diagram


class MatchingView(DimerView, shows=(MatchingEngine, Matching, PlaneGraph, nx.Graph, nx.PlanarEmbedding)):
    noun, nouns, headings, pictured = "matching", "matchings", "source,target", (Matching,)

    def picture(
        self,
        obj: Any,
        *,
        bonds: bool | None = None,
        labels: bool = False,
        sites: bool = False,
        flips: bool = False,
        sextets: Iterable[Iterable[Any]] | None = None,
        max_cells: int = MAX_DRAWN,
    ) -> Drawing:
        matched = isinstance(obj, Matching)
        plane = plane_of(obj) if matched else obj if isinstance(obj, PlaneGraph) else embed(obj)
        check_size(plane, max_cells)
        if (flips or sextets is not None) and not matched:
            what = "flips" if flips else "sextets"
            raise DistLatticeError(f"{what} belong to a matching, such as MatchingLattice(graph).bottom")
        circles = [] if sextets is None else _edges_of_sextets(obj, sextets)
        bonds = True if bonds is None and circles else bonds

        def draw(style: Style, slot: Slot) -> Scene:
            sketch = Sketch(plane, max_cells, style, bonds)
            unit = graphs.unit_of(sketch, slot, 24 if labels or sites or flips else 4)
            if matched:
                scene, caption = graphs.matched(sketch, mask_of(obj), unit, circles), ""
                add_defining(scene, sketch.place_of(slot.defining), unit)
                graphs.add_marks(scene, sketch, word_of(obj), sites, flips, growth(style, unit))
            else:
                scene, caption = graphs.bare(sketch, sites)
            if labels:
                graphs.add_names(scene, sketch, growth(style, unit))
            return framed(scene, unit, caption, style.font)

        return draw

    def in_pixels(self, obj: Any, screen: bool, options: dict[str, Any]) -> Callable[..., Drawing] | None:
        if not isinstance(obj, Matching) or not _has_bulk(plane_of(obj), FEW_NODES):
            return None
        marked = any(options.get(mark) for mark in ("bonds", "labels", "sites", "flips"))
        molecule = options.get("bonds") is None and plane_of(obj).formula is not None
        return None if marked or molecule or options.get("sextets") is not None else _painted

    def cells(self, obj: Any) -> int | None:
        return len(plane_of(obj).nodes) if isinstance(obj, Matching) else None

    def files(self, obj: Any) -> Files:
        return {end: partial(_edges, obj, end) for end in (".json", ".txt") if isinstance(obj, Matching)}

    def thumbnails(self, style: Style, bonds: bool | None, max_cells: int) -> Thumbnail:
        sketch_of = cache(partial(Sketch, max_cells=max_cells, style=style, bonds=bonds))

        def draw(matching: Matching, site: Any) -> Scene:
            sketch = sketch_of(plane_of(matching))
            drawn, size = Scene(*sketch.size), sketch.size
            unit = float(np.clip(64 / np.prod(size + 1) ** 0.5, min(8, 240 / max(*size, 1)), 15))
            drawn.add(Shapes("ground", boxes(size[None] / 2, size[None]), PAPER))  # it hides edges
            drawn.add(*graphs.matched(sketch, mask_of(matching), unit).items)
            add_defining(drawn, sketch.place_of(site), unit)
            return padded(drawn, unit, 2.4 * PAD)

        return draw

    def map(
        self,
        obj: Distribution[Any],
        *,
        labels: bool = False,
        max_cells: int = MAX_DRAWN,
        max_memory: int = MAX_MEMORY,
    ) -> Drawing:
        plane = engine_under(obj).origin.plane
        check_size(plane, max_cells)
        chances = obj.probabilities(max_memory=max_memory)

        def draw(style: Style, slot: Slot) -> Scene:
            sketch = Sketch(plane, max_cells, style)
            if _has_bulk(plane, MESH) and not labels and not sketch.bonds:
                found = directions(sketch)
                if found.clear:
                    return phases.of_directions(sketch, found, style, slot, chances)
                if len(plane.nodes) > FEW_NODES:
                    return phases.of_edges(sketch, style, slot, chances)
            return maps.beside_bar(graphs.shaded(sketch, style, slot, chances, labels), style)

        return draw

    def named(self, engine: Engine[Any]) -> list[Any]:
        return list(engine.origin.plane.nodes)

    def height_columns(self, engine: Engine[Any]) -> tuple[str, list[str], Array]:
        nodes = engine.origin.plane.nodes
        word = dict(zip(nodes, map(token, names(nodes))))
        faces = [" ".join(map(word.__getitem__, face)) for face in engine.sites]
        return "face", faces, np.arange(len(faces))[:, None]

    def columns(self, engine: Engine[Any]) -> tuple[str, Array]:
        return self.headings, engine.origin.plane.rotation.ends

    def explored(self, engine: Engine[Any], style: Style, bonds: bool | None, max_cells: int) -> Any:
        sketch = Sketch(engine.origin.plane, max_cells, style, bonds)
        thin, thick = graphs.widths(sketch)
        strokes = sketch.strokes(engine.origin.encoding.minimal)
        kinds, first = np.unique(sketch.kinds, return_index=True)
        name = "double bond" if sketch.bonds else "matched edge" + " of this direction" * (len(kinds) > 1)
        return self.flip_data(engine, sketch.size, sketch.sites()) | {
            "legend": [(k, name, strokes[edge]) for k, edge in zip(kinds.tolist(), first)],
            "corners": strokes,
            "kind": sketch.kinds,
            "styles": [{"stroke": colour, "stroke-width": thick} for colour in sketch.colours],
            "under": [(np.vstack([sketch.lines, sketch.fixed]), thin, INK if sketch.bonds else GREY)],
            "entries": [(point, text, None, [], []) for point, text in sketch.texts()],
        }


def _has_bulk(plane: PlaneGraph, few: int) -> bool:
    """Say whether a graph has more than a few nodes, and is no thin strip that its border would hide."""
    return bool(len(plane.nodes) > max(few, 2 * plane.rotation.lengths[plane.outer].sum()))


def _painted(
    obj: Matching,
    *,
    bonds: bool | None = None,
    labels: bool = False,
    sites: bool = False,
    flips: bool = False,
    sextets: None = None,
    max_cells: int = MAX_DRAWN,
) -> Drawing:
    """Prepare a large matching in pixels. It takes the options of a picture, but shows no marks."""
    plane, mask = plane_of(obj), mask_of(obj)
    check_size(plane, max_cells)
    return lambda style, slot: phases.of_matching(Sketch(plane, max_cells, style, False), style, slot, mask)


def _edges_of_sextets(matching: Matching, sextets: Any) -> list[Array]:
    """Check a user's sextets, and give the numbers of the six edges of each. Its nodes may have any order."""
    plane, mask, found, taken = plane_of(matching), mask_of(matching), [], set[Any]()
    if isinstance(sextets, str) or not isinstance(sextets, Iterable):
        raise DistLatticeError(
            f"sextets lists rings, as chemistry.clar_structure gives them, not {brief(sextets)}"
        )
    graph = nx.Graph((u, v, {"number": i}) for i, (u, v) in enumerate(plane.edges))
    for nodes in sextets:
        nodes = list(nodes) if isinstance(nodes, Iterable) else nodes
        ring = graph.subgraph(nodes if isinstance(nodes, list) else ())
        if [degree for _, degree in ring.degree] != [2] * 6 or len(nodes) != 6:
            raise DistLatticeError(f"the sextet {brief(nodes)} is no ring of six nodes")
        found.append(edges := np.array([number for _, _, number in ring.edges(data="number")]))
        if mask[edges].sum() != 3:
            raise DistLatticeError(f"the sextet {brief(nodes)} has not three edges of the matching")
        if not taken.isdisjoint(nodes):
            raise DistLatticeError(f"the sextet {brief(nodes)} shares a node with another")
        taken.update(nodes)
    return found


def _edges(matching: Matching, extension: str) -> str:
    """Write the matched edges as a JSON list of pairs, or else one a line."""
    plane = plane_of(matching)
    nodes: list[Any] = plane.nodes
    if extension != ".json" or not all(type(node) is int for node in nodes):
        nodes = names(nodes)
    edges = [(nodes[u], nodes[v]) for u, v in plane.rotation.ends[mask_of(matching)].tolist()]
    if extension == ".json":
        return json.dumps(edges, ensure_ascii=False) + "\n"
    return "".join(f"{token(u)} {token(v)}\n" for u, v in edges)
