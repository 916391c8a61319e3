"""From an object and its options to the finished scene: which picture it is, and then its style."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import tee
from typing import Any

from ..core.distribution import Distribution, engine_under
from ..core.lattice import DistributiveLattice
from ..matching.engine import MatchingEngine
from ..matching.matching import plane_of
from ..support.errors import DistLatticeError
from ..support.limits import MAX_CELLS, MAX_DRAWN, MAX_LAID_OUT, check_count
from ..support.progress import track
from ..tiling import Region, Tiling
from .options import check_known, taken_by, with_limits
from .pictures import maps, sheets, sketches, tilings
from .pictures.scene import Scene
from .style import OPTIONS, Style

LARGE = MAX_DRAWN // 16  # the cells that a diagram, a map or a tiling in pixels counts as, on a sheet


def styled(obj: Any, pixels: bool, options: dict[str, Any]) -> tuple[Scene, Style]:
    """With ``pixels``, the scene is for a screen or a PNG."""
    options = with_limits(options)
    style, title = Style.taken_from(options, pixels), options.pop("title", None)
    picture = _Sheet(obj, style, options).picture if sheets.suits(obj) else _single(obj, style, options)

    def titled(style: Style) -> Scene:
        drawn = picture(style)
        size = style.font * 4 / 3 if style.font_size else max(15, min(drawn.width, drawn.height) / 40)
        return drawn.captioned(style.text(title), size, above=True) if title else drawn

    drawn = _sized(titled, style)
    drawn = drawn.with_lines(style.line_width) if style.line_width else drawn
    return drawn.in_grey() if style.monochrome else drawn, style


def check_picture(obj: Any, pixels: bool, options: dict[str, Any]) -> None:
    """Raise what ``styled`` would for any element like this one, or for a list of such."""
    options = with_limits(options)
    style, _ = Style.taken_from(options, pixels), options.pop("title", None)
    x = _Sheet(obj, style, options).things[0] if sheets.suits(obj) else obj
    if x is obj:
        _single(x, style, options)
    limit = options.get(
        "max_cells", MAX_CELLS if _picture(x, style, options) is tilings.in_pixels else MAX_DRAWN
    )
    if isinstance(x, Tiling):
        tilings.check(x, options.get("heights", False), limit)
    else:
        sketches.check_size(plane_of(x), limit)


def _picture(obj: Any, style: Style, options: dict[str, Any]) -> Callable[..., Scene]:
    if isinstance(obj, Distribution):
        return maps.of_edges if isinstance(engine_under(obj), MatchingEngine) else maps.picture
    if isinstance(obj, Region | Tiling):
        return tilings.in_pixels if style.pixels and tilings.suits_pixels(obj, options) else tilings.picture
    from .pictures import graphs, hasse

    return graphs.picture if graphs.suits(obj) else hasse.picture


def _single(obj: Any, style: Style, options: dict[str, Any]) -> Callable[[Style], Scene]:
    picture = _picture(obj, style, options)
    check_known(options, [*taken_by(picture)[2:], "title", *OPTIONS], "this picture")
    return partial(_drawn, picture, obj, options)


def _drawn(picture: Callable[..., Scene], obj: Any, options: dict[str, Any], style: Style) -> Scene:
    given = dict(options)
    if isinstance(options.get("path"), Iterator):  # it may be needed again
        options["path"], given["path"] = tee(options["path"])
    return picture(obj, style, **given)


def _sized(picture: Callable[[Style], Scene], style: Style) -> Scene:
    """Text takes room, so find the font that has the user's size once the picture is scaled."""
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


class _Sheet:
    """Each thing gets those of the options that its own picture takes."""

    def __init__(self, obj: Any, style: Style, options: dict[str, Any]) -> None:
        from .pictures import graphs

        limit = options.get("max_cells", MAX_DRAWN)
        self.things, self.keys = sheets.listed(obj, options.get("max_nodes", MAX_LAID_OUT), limit)
        self.pictures = [_picture(thing, style, options) for thing in self.things]
        self.takes = {picture: taken_by(picture)[2:] for picture in dict.fromkeys(self.pictures)}
        known = [
            "columns",
            "captions",
            "max_nodes",
            *(name for names in self.takes.values() for name in names),
        ]
        check_known(options, [*dict.fromkeys(known), "title", *OPTIONS], "this sheet")
        self.small = [picture in (tilings.picture, graphs.picture) for picture in self.pictures]
        cells = sum(
            (sheets.cells_of(x) or LARGE) if small else LARGE for x, small in zip(self.things, self.small)
        )
        check_count(cells, limit, "max_cells", f"the sheet counts as {cells:,} cells")
        self.columns = sheets.columns_for(len(self.things), options.get("columns"))
        self.captions = sheets.captions_for(self.things, self.keys, options.get("captions", "auto"), style)
        self.options = [
            {name: value for name, value in options.items() if name in self.takes[picture]}
            for picture in self.pictures
        ]
        lattices = [isinstance(thing, DistributiveLattice) for thing in self.things]
        for lattice, own in zip(lattices, self.options) if any(lattices) else ():  # beside its order, say
            for name in ("tilings",) if lattice else ("irreducibles", "interval", "path"):
                own.pop(name, None)

    def picture(self, style: Style) -> Scene:
        """Diagrams and maps keep their size. Tilings take the height of those, or share the width."""
        panels = {
            i: _drawn(picture, self.things[i], self.options[i], style)
            for i, picture in enumerate(self.pictures)
            if not self.small[i] and picture is not tilings.in_pixels
        }
        room = max((panel.height for panel in panels.values()), default=max(sheets.WIDTH / self.columns, 90))
        style = replace(style, room=0.9 * room)
        for i in track([i for i in range(len(self.things)) if i not in panels], "drawing", len(self.things)):
            key = self.keys[i] if self.keys else None
            marked = {"defining": key[0]} if self.small[i] and type(key) is tuple and len(key) == 2 else {}
            panels[i] = self.pictures[i](self.things[i], replace(style, **marked), **self.options[i])
        return sheets.grid([panels[i] for i in range(len(panels))], self.columns, self.captions, style.font)
