"""From an object and its options to the finished scene: which picture it is, and then its style."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ..core.distribution import Distribution, engine_under
from ..core.lattice import DistributiveLattice
from ..support.errors import DistLatticeError
from ..support.limits import MAX_DRAWN, MAX_LAID_OUT, check_count
from ..support.progress import track
from . import sheets
from .options import check_known, taken_by, with_limits
from .pictures.maps import PANEL
from .pictures.scene import Drawing, Scene, Slot, grid
from .style import OPTIONS, Style
from .views import drawn_by, view_of
from .views.view import View

LARGE = MAX_DRAWN // 16  # the cells that a diagram, a map or an element in pixels counts as, on a sheet
WIDTH = 760  # points, which the pictures in a row of a sheet share


def prepared(obj: Any, pixels: bool, options: dict[str, Any]) -> tuple[Drawing, Style]:
    """Check the options and find what the picture shows. With ``pixels``, it is for a screen or a PNG."""
    style = Style.taken_from(options := with_limits(options))
    if sheets.suits(obj):
        return _sheet(obj, style, pixels, options), style
    picture = _picture(obj, pixels, options)
    check_known(options, [*taken_by(picture)[1:], *OPTIONS], "this picture")
    return picture(obj, **options), style


def styled(obj: Any, pixels: bool, options: dict[str, Any]) -> tuple[Scene, Style]:
    """Make the finished scene, with its title, its size, the width of its lines and its greys."""
    drawing, style = prepared(obj, pixels, options)
    drawn = _sized(partial(_titled, drawing), style)
    drawn = drawn.with_lines(style.line_width) if style.line_width else drawn
    return drawn.in_grey() if style.monochrome else drawn, style


def _picture(obj: Any, pixels: bool, options: dict[str, Any]) -> Callable[..., Drawing]:
    """Choose the function that prepares the picture. What has no view must be a lattice or a DAG."""
    if isinstance(obj, Distribution):
        return view_of(engine_under(obj)).map
    if view := drawn_by(obj):
        return view.in_pixels(obj, pixels, options) or view.picture
    from .diagrams import hasse

    return hasse.picture


def _titled(drawing: Drawing, style: Style) -> Scene:
    drawn = drawing(style, Slot())
    size = style.font * 4 / 3 if style.font_size else max(15, min(drawn.width, drawn.height) / 40)
    return drawn.captioned(style.text(style.title), size, above=True) if style.title else drawn


def _sized(picture: Callable[[Style], Scene], style: Style) -> Scene:
    """Scale a picture to the user's size.

    Text takes room, so if the size of the font is given too, arrange the picture again with other fonts until
    one has that size after the scaling.
    """
    if style.size is None:
        return picture(style)
    font, tried = style.font_size, None
    for _ in range(8):
        drawn = picture(replace(style, font_size=font))
        scale = min(style.size[0] / drawn.width, style.size[1] / drawn.height)
        if font is None or abs(font * scale / style.font - 1) < 0.002:
            return drawn.scaled(scale)
        miss = style.font / scale - font
        step = miss if tried is None else miss * (font - tried[0]) / (tried[1] - miss or 1e-9)  # a secant
        tried, font = (font, miss), font + step
        if not 0 < font < 1e4:
            break
    raise DistLatticeError(
        f"text of {style.font:g} points does not fit: choose a smaller font_size or a larger size"
    )


def _sheet(obj: Any, style: Style, pixels: bool, options: dict[str, Any]) -> Drawing:
    """Prepare each thing of a collection, with those of the options that its own picture takes."""
    limit = options.get("max_cells", MAX_DRAWN)
    things, keys = sheets.listed(obj, options.get("max_nodes", MAX_LAID_OUT), limit)
    pictures, views = [_picture(x, pixels, options) for x in things], list(map(drawn_by, things))
    takes = {picture: taken_by(picture)[1:] for picture in dict.fromkeys(pictures)}
    known = ["columns", "captions", "max_nodes", *(name for names in takes.values() for name in names)]
    check_known(options, [*dict.fromkeys(known), *OPTIONS], "this sheet")
    cells = sum(map(_counted, things, views, pictures))
    check_count(cells, limit, "max_cells", f"the sheet counts as {cells:,} cells")
    columns = sheets.columns_for(len(things), options.get("columns"))
    captions = sheets.captions_for(things, keys, options.get("captions", "auto"), style)
    drawings, lattices = [], [isinstance(x, DistributiveLattice) for x in things]
    for x, picture, lattice in zip(things, pictures, lattices):
        # If a lattice stands beside its order, the lattice gets the marks, and the order the tilings.
        others = {"tilings"} if lattice else {"irreducibles", "interval", "path"} if any(lattices) else set()
        own = {name: options[name] for name in takes[picture] if name in options and name not in others}
        drawings.append(picture(x, **own))
    sites = [key[0] if type(key) is tuple and len(key) == 2 else None for key in keys or [None] * len(things)]
    is_map = [isinstance(x, Distribution) for x in things]

    def draw(style: Style, _: Slot) -> Scene:
        """Diagrams keep their size. The others all get the size of the largest, which fits the room."""
        panels = {i: drawings[i](style, Slot()) for i, view in enumerate(views) if not view and not is_map[i]}
        share = PANEL if any(is_map) else 0.9 * max(WIDTH / columns, 90)
        room = max((0.9 * panel.height for panel in panels.values()), default=share)
        slots = {i: Slot(room, site) for i, site in enumerate(sites) if i not in panels}
        panels |= {i: drawings[i](style, slot) for i, slot in track(slots.items(), "drawing", len(slots))}
        room = min(room, max((slot.taken or 0 for slot in slots.values()), default=0))
        smaller = [i for i, slot in slots.items() if slot.taken and slot.taken < 0.99 * room]
        for i in track(smaller, "drawing", len(smaller)):
            panels[i] = drawings[i](style, Slot(room, sites[i], filled=True))
        return grid([panels[i] for i in range(len(things))], columns, captions, style.font)

    return draw


def _counted(obj: Any, view: View | None, picture: Callable[..., Drawing]) -> int:
    """Give the cells that one picture counts as on a sheet: its own, if it draws each as a shape."""
    return (view and picture == view.picture and view.cells(obj)) or LARGE
