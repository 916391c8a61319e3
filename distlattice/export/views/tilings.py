"""The view of tilings, and of their regions."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from ...core.distribution import Distribution, engine_under
from ...core.engine import Engine
from ...planar.element import mask_of, word_of
from ...support.errors import DistLatticeError
from ...support.jit import Array
from ...support.limits import MAX_CELLS, MAX_DRAWN, MAX_MEMORY
from ...tiling import Region, Tiling
from ...tiling.engine import TilingEngine
from ...tiling.region import domain_of
from ..pictures import maps, tilings
from ..pictures.marks import add_defining, growth
from ..pictures.outlines import Outlines, check_size
from ..pictures.paths import add_paths
from ..pictures.scene import PAD, Drawing, Scene, Slot, framed, padded
from ..style import Style
from .dimers import DimerView
from .view import Files, Thumbnail

FEW_CELLS = 40_000  # a PNG of more is drawn in pixels, since shapes would be slow
DOMINOES = [
    f"{way}, first cell {colour}" for way in ("in a row", "in a column") for colour in ("white", "black")
]


class TilingView(DimerView, shows=(TilingEngine, Tiling, Region)):
    noun, nouns, headings, pictured = "tiling", "tilings", "row,col,row,col", (Tiling,)

    def picture(
        self,
        obj: Region | Tiling,
        *,
        heights: bool = False,
        sites: bool = False,
        flips: bool = False,
        paths: bool = False,
        max_cells: int = MAX_DRAWN,
    ) -> Drawing:
        check_size(domain_of(region := _region(obj)).board, max_cells)
        if obj is region and (heights or flips or paths):
            raise DistLatticeError(
                "heights, flips and paths belong to a tiling, such as TilingLattice(region).bottom"
            )
        values = domain_of(region).heights.of(word_of(obj)) if isinstance(obj, Tiling) and heights else None

        def draw(style: Style, slot: Slot) -> Scene:
            outlines = Outlines(region, max_cells, style)
            unit = slot.unit(max(outlines.size), 24 if heights or sites or flips else 0 if slot.room else 2)
            if isinstance(obj, Region):
                scene, caption = tilings.bare(outlines, sites)
                return framed(scene, unit, caption, style.font)
            scene = tilings.tiled(outlines, obj, unit)
            if paths:
                add_paths(scene, outlines, mask_of(obj), unit)
            if flips:
                tilings.add_flips(scene, outlines, obj, aside=heights or sites)
            tilings.add_rings(scene, outlines, obj, values, sites, growth(style, unit))
            add_defining(scene, outlines.place_of(None if heights or sites else slot.defining), unit)
            return framed(scene, unit)

        return draw

    def in_pixels(
        self, obj: Region | Tiling, screen: bool, options: dict[str, Any]
    ) -> Callable[..., Drawing] | None:
        marked = any(options.get(mark) for mark in ("heights", "sites", "flips", "paths"))
        large = isinstance(obj, Tiling) and self.cells(obj) > FEW_CELLS
        return _painted if screen and large and not marked else None

    def cells(self, obj: Region | Tiling) -> int:
        return int(domain_of(_region(obj)).board.size)

    def files(self, obj: Region | Tiling) -> Files:
        if isinstance(obj, Region):
            return {".vax": obj.to_vax, ".json": obj.to_json}
        return {".json": obj.to_json, **super().files(obj)}

    def thumbnails(self, style: Style, bonds: bool | None, max_cells: int) -> Thumbnail:
        outlines_of = cache(partial(Outlines, max_cells=max_cells, style=style))

        def draw(tiling: Tiling, site: Any) -> Scene:
            outlines = outlines_of(tiling.region)
            unit = float(np.clip(52 / max(outlines.size.prod(), 1) ** 0.5, 6, 16))
            add_defining(drawn := tilings.tiled(outlines, tiling, unit), outlines.place_of(site), unit)
            return padded(drawn, unit, 1.6 * PAD)

        return draw

    def map(
        self,
        obj: Distribution[Any],
        *,
        heights: bool = False,
        max_cells: int = MAX_CELLS,
        max_memory: int = MAX_MEMORY,
    ) -> Drawing:
        engine = engine_under(obj)
        check_size((domain := engine.origin.domain).board, max_cells)
        if heights:
            means = engine.heights(partial(obj.mean_word, max_memory=max_memory))
            draw, values = maps.of_heights, domain.heights.of_cells(means)
        else:
            draw, values = maps.of_tiles, obj.probabilities(max_memory=max_memory)
        return lambda style, slot: draw(Outlines(engine.origin.region, max_cells, style), style, slot, values)

    def named(self, engine: Engine[Any]) -> list[Any]:
        return []

    def height_columns(self, engine: Engine[Any]) -> tuple[str, list[str], Array]:
        return "row,col", [], engine.origin.domain.heights.points

    def columns(self, engine: Engine[Any]) -> tuple[str, Array]:
        return self.headings, engine.origin.domain.board.tiles(slice(None)).reshape(-1, 4)

    def explored(self, engine: Engine[Any], style: Style, bonds: bool | None, max_cells: int) -> Any:
        outlines, site = Outlines(engine.origin.region, max_cells, style), _sites(engine)[0]
        (corners, kind), (holes, on_loop) = outlines.tiles(slice(None)), outlines.flips()
        legend = DOMINOES if outlines.board.period == 4 else ["lozenge of this direction"] * 3
        return self.flip_data(engine, outlines.size, outlines.sites()) | {
            "legend": [(k, legend[k], corners[np.argmax(kind == k)]) for k in np.unique(kind).tolist()],
            "heights": _heights(engine, outlines),
            "holes": {
                int(site[v]): (on_loop[v], outlines.loops(np.arange(len(holes)) == v)[0])
                for v in np.flatnonzero(holes & np.isin(site[:-1], engine.system.free))
            },
            "corners": corners,
            "kind": kind,
            "styles": [{"fill": colour, "stroke-width": 0.04} for colour in outlines.colours],
            "over": tilings.borders(outlines, 0.09),
        }


def _region(obj: Region | Tiling) -> Region:
    return obj if isinstance(obj, Region) else obj.region


def _painted(
    obj: Tiling,
    *,
    heights: bool = False,
    sites: bool = False,
    flips: bool = False,
    paths: bool = False,
    max_cells: int = MAX_CELLS,
) -> Drawing:
    """Prepare a large tiling in pixels. It takes the options of a picture, but shows no marks."""
    check_size(domain_of(obj.region).board, max_cells)
    return lambda style, slot: tilings.in_pixels(Outlines(obj.region, max_cells, style), obj, slot)


def _sites(engine: Engine[Any]) -> tuple[Array, Array]:
    """For each site of the region and then the outside, give its place in a word, and its letter's shift."""
    frame, place = engine.frame, engine.origin.place
    return np.append(frame.site, engine.system.size)[place], np.append(frame.least, 0)[place]


def _heights(engine: Engine[Any], outlines: Outlines) -> dict[str, Any] | None:
    """Tell the explorer the heights: each vertex's lowest, and the step that a flip of its site adds.

    Give None if a hole spoils that rule.
    """
    heights, step, (site, shift) = engine.origin.domain.heights, outlines.board.period, _sites(engine)
    try:
        bottom, top = heights.ends
    except DistLatticeError:
        return None
    if (top - bottom != step * np.append(engine.origin.encoding.system.high, 0)[heights.site]).any():
        return None
    return {
        "points": outlines.plane(heights.points),
        "lowest": bottom + step * shift[heights.site],
        "site": site[heights.site],
        "step": step,
    }
