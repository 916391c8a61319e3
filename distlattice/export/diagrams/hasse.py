"""The scene of a Hasse diagram, whose nodes are tilings, matchings, texts or dots."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...core.lattice import DistributiveLattice
from ...support.errors import DistLatticeError, brief
from ...support.jit import Array
from ...support.limits import MAX_DRAWN, MAX_LAID_OUT, check_count
from .. import labels, posets
from ..colours import EDGES, GREY, INK, MARKS, PAPER
from ..pictures.scene import Drawing, Labels, Scene, Shapes, Slot, boxed, boxes, text_size
from ..posets import Poset
from ..style import Style
from . import faces
from .faces import DOT, FEW
from .layout import Layout, lay_out
from .sideways import arrowheads, is_too_wide, sideways


def picture(
    obj: Any,
    *,
    nodes: str = "auto",
    tilings: Mapping[Any, Any] | None = None,
    node_labels: labels.OwnLabels | None = None,
    edge_labels: bool = False,
    layout: str = "auto",
    irreducibles: str | None = None,
    interval: Any = None,
    path: Iterable[Any] | None = None,
    color_edges: bool = False,
    bonds: bool | None = None,
    max_nodes: int = MAX_LAID_OUT,
    max_cells: int = MAX_DRAWN,
    max_memory: int | None = None,
) -> Drawing:
    """Prepare the diagram of a lattice or a DAG. ``write`` describes the options."""
    labels.check_choice(nodes, (*labels.TEXTS, *faces.PICTURED))
    if layout not in ("auto", "ranks", "additive", "sideways"):
        raise DistLatticeError(f"layout is 'ranks', 'additive' or 'sideways', not {brief(layout)}")
    poset = posets.build(obj, max_nodes, irreducibles, interval, path, max_memory)
    own, added = labels.own(poset, node_labels), labels.of_edges(poset) if edge_labels else []
    element, cells = faces.shown(poset, tilings)
    nodes = faces.chosen(poset, own, cells, max_cells) if nodes == "auto" else nodes
    if nodes in faces.PICTURED and cells:
        check_count(
            cells, max_cells, "max_cells", f"the picture has {cells:,} cells", "Or choose words or dots."
        )
    texts = labels.of_nodes(obj, poset, nodes)
    sites = _defining(poset, irreducibles == "meet", keyed=tilings is not None)

    def draw(style: Style, _: Slot) -> Scene:
        """One of the user's own labels replaces a text, or stands with a picture or a dot."""
        if color_edges and style.monochrome:
            raise DistLatticeError(
                "a monochrome picture cannot colour its edges: use edge_labels= (--edge-labels)"
            )
        mine = {i: style.text(label) for i, label in own.items()}
        if nodes in faces.PICTURED:
            small = faces.thumbnails(map(element, poset.nodes), sites, style, bonds, max_cells)
            drawn = [
                faces.over(face, mine[i], style.font) if i in mine else face for i, face in enumerate(small)
            ]
        elif nodes == "dots":
            drawn = [faces.dot(mine.get(i), style.font) for i in range(len(texts))]
        else:
            drawn = [boxed(mine.get(i, text), style) for i, text in enumerate(texts)]
        palette = EDGES if cells else style.colours("edges")  # a palette goes to the tiles first
        colours = poset.site_colours(obj, palette) if color_edges else {}
        turned = not isinstance(obj, DistributiveLattice) and is_too_wide(poset, _sizes(drawn))
        chosen = layout if layout != "auto" else "sideways" if turned else "ranks"
        return _arranged(poset, drawn, added, colours, style, chosen, max_nodes)

    return draw


def _arranged(
    poset: Poset,
    drawn: list[Scene],
    added: list[str],
    colours: dict[Any, str],
    style: Style,
    layout: str,
    limit: int,
) -> Scene:
    """Lay out the ``drawn`` nodes, and join them by edges that have the ``added`` texts."""
    sizes = _sizes(drawn)
    tags = np.array([text_size(text, 0.85 * style.font) for text in added]).reshape(-1, 2)
    across, rise = tags.max(0, initial=0)
    gaps = (
        max(10, 1.8 * across - sizes[:, 0].min(initial=np.inf)),
        max(20, 0.3 * sizes[:, 1].max(initial=0), 5 * rise),
    )
    # Edges run to the centre of a dot, and of any node where they must stay parallel.
    dots = any(item.role == "dot" for face in drawn[:1] for item in face.items)
    if layout == "sideways":
        laid, courses = sideways(poset, sizes, (2.5 * rise, 2.8 * across), limit, DOT if dots else None)
    else:
        laid = lay_out(poset, sizes, gaps, limit, layout)
        reach = sizes[:, 1] / 2 * (layout == "ranks" and not dots)
        courses = [laid.course(edge, reach) for edge in poset.edges]
    body = Scene(laid.width, laid.height)
    _shade(body, poset, laid, sizes, courses)
    _join(body, poset, courses, colours, style)
    if layout == "sideways":
        body.add(Shapes("arrow", arrowheads(courses), INK))
    if added:
        _tag(
            body,
            [course[1:-1] for course in courses] if layout == "sideways" else courses,
            added,
            tags,
            0.85 * style.font,
        )
    for face, (x, y) in zip(drawn, laid.centres):
        body.place(face, x, y)
    for mark, grown in ("irreducible", 0), ("path", 5 * ("irreducible" in poset.marked)):
        chosen = sorted(poset.marked.get(mark, ()))
        frames = boxes(laid.centres[chosen], sizes[chosen] + grown)
        body.add(Shapes(mark, frames[:, [0, 1, 2, 3, 0]], None, _mark(mark, style), 2.6))
    scene = Scene(body.width + 28 + across, body.height + 28)
    scene.place(body, scene.width / 2, scene.height / 2)
    return scene


def _sizes(drawn: list[Scene]) -> Array:
    return np.array([(face.width, face.height) for face in drawn], float).reshape(-1, 2)


def _defining(poset: Poset, meet: bool, keyed: bool) -> dict[int, Any]:
    """Find the site of each irreducible: in its key ``(site, k)``, or on its only edge down or up."""
    marked = poset.marked.get("irreducible", ())
    sites = {
        i: node[0] for i, node in enumerate(poset.nodes) if keyed and type(node) is tuple and len(node) == 2
    }
    return {
        edge[not meet]: site for edge, site in zip(poset.edges, poset.sites) if edge[not meet] in marked
    } | sites


def _mark(mark: str, style: Style) -> str:
    return INK if style.monochrome and mark == "path" else MARKS[mark]


def _tag(scene: Scene, courses: list[Array], texts: list[str], sizes: Array, font: float) -> None:
    """Write each text at that place along its edge where it covers the least of the texts before it."""
    places = np.empty((len(texts), 2))
    for i, course in enumerate(courses):
        along = np.array([0.5, 0.36, 0.64, 0.22, 0.78]) * (len(course) - 1)
        tries = np.stack([np.interp(along, np.arange(len(course)), side) for side in course.T], 1)
        overlaps = ((sizes[:i] + sizes[i]) / 2 - abs(tries[:, None] - places[:i])).clip(0).prod(2)
        places[i] = tries[overlaps.sum(1).argmin()]
    scene.add(Shapes("tag", boxes(places, sizes), PAPER), Labels("edge-label", places, texts, font))


def _shade(scene: Scene, poset: Poset, layout: Layout, sizes: Array, courses: list[Array]) -> None:
    inside = poset.marked.get("interval", set())
    chosen, colour = sorted(inside), MARKS["interval"]
    scene.add(Shapes("interval", boxes(layout.centres[chosen], sizes[chosen]), colour, colour, 9))
    for edge, course in zip(poset.edges, courses):
        if inside.issuperset(edge):
            scene.add(Shapes("interval-edge", course[None], None, colour, 9))


def _join(scene: Scene, poset: Poset, courses: list[Array], colours: dict[Any, str], style: Style) -> None:
    groups: dict[tuple[bool, str, int], list[Array]] = {}
    plain = INK if style.monochrome else GREY
    for edge, site, course in zip(poset.edges, poset.sites, courses):
        stepped = edge in poset.steps
        colour = _mark("path", style) if stepped else colours.get(site, plain) if colours else plain
        groups.setdefault((stepped, colour, len(course)), []).append(course)
    thin = 1.6 if colours else 1.1 if len(poset.nodes) <= FEW and not style.monochrome else 0.7
    for (stepped, colour, _), courses in sorted(groups.items()):
        scene.add(
            Shapes("step" if stepped else "edge", np.array(courses), None, colour, 3 if stepped else thin)
        )
