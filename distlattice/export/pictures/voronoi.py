"""The area that a plane graph covers, in pixels, and its division into the Voronoi cells of some points."""

import numpy as np

from ...support.jit import Array
from ..colours import INK
from . import rasters
from .scene import Raster, Scene, Shapes
from .sketches import Sketch

STEP = 3  # pixels along a border, within which its corners are merged
MARGIN = 1.05  # edges. That reaches the middle of a regular hexagon.


class Area:
    """The pixels within a graph's border and outside its holes, at ``zoom`` pixels an edge.

    A hole is a face with at least twice the sides that nine bounded faces in ten have at most. Some
    edge may have a hole or the outside on both sides, as in a diluted lattice. Then the area also takes in
    the ``MARGIN`` around each node, so that no dimer is left out, and it has no lines for borders.
    """

    def __init__(self, sketch: Sketch, zoom: float) -> None:
        from PIL import Image, ImageDraw

        self.size, self.zoom = sketch.size, zoom
        plane = sketch.plane
        sides = plane.rotation.lengths[plane.bounded]
        holes = plane.bounded[sides >= 2 * np.quantile(sides, 0.9)] if len(sides) else plane.bounded
        faces = [*plane.outer.tolist(), *holes.tolist()]
        self.borders = [_thinned(sketch.points[plane.rotation.around(face)], STEP / zoom) for face in faces]
        image = Image.new("1", rasters.shape_of(self.size, zoom))
        pen = ImageDraw.Draw(image)
        boxes = np.array([np.ptp(border, axis=0).prod() for border in self.borders])
        for i in np.argsort(-boxes, kind="stable").tolist():  # a piece may lie in the hole of another
            corners = (zoom * self.borders[i]).ravel().tolist()
            pen.polygon(corners, fill=int(i < len(plane.outer)), outline=1)
        self.inside = np.asarray(image)
        if np.isin(plane.rotation.face, faces).reshape(-1, 2).all(1).any():
            self.inside = self.inside | _near(sketch.points, zoom, self.inside.shape)
            self.borders = []

    def scene(self, raster: Raster, line: float) -> Scene:
        """Draw the pixels, and the borders over them with a line of this width."""
        scene = Scene(*self.size)
        scene.add(raster)
        if self.borders:
            lines = np.concatenate([np.stack([border[:-1], border[1:]], 1) for border in self.borders])
            scene.add(Shapes("boundary", lines[np.diff(lines, axis=1).any((1, 2))], None, INK, line))
        return scene


class Voronoi:
    """Gives each pixel of an area to the nearest of some points, as a region gives it to a cell.

    Points in one pixel share a cell, which has the number of one of them: their ``leader``. With ``reach``, a
    pixel that lies further from its point than that point's reach gets the number ``len(points)``.
    """

    def __init__(self, area: Area, points: Array, reach: Array | None = None) -> None:
        from scipy.ndimage import distance_transform_edt

        self.size, self.zoom = area.size, area.zoom
        height, width = area.inside.shape
        y, x = _pixels(points, area.zoom, area.inside.shape)
        seeds = np.full((height, width), -1, np.int32)
        np.maximum.at(seeds, (y, x), np.arange(len(points), dtype=np.int32))
        self.leader = seeds[y, x]
        rows, cols = distance_transform_edt(seeds < 0, return_distances=False, return_indices=True)
        cells = seeds[rows, cols]
        if reach is not None:
            distance = np.hypot(rows - np.arange(height)[:, None], cols - np.arange(width))
            cells[distance > reach[cells] * area.zoom + 2] = len(points)
        cells[~area.inside] = -1
        self.cells = np.pad(cells, (0, 1), constant_values=-1)

    def cells_at(self, x: Array, y: Array) -> Array:
        """Find the cell under each point of a row ``x`` and a column ``y``, or -1."""
        rows, cols = ((self.zoom * places.ravel()).astype(np.intp) for places in (y, x))
        return np.asarray(self.cells.take(rows, 0).take(cols, 1))

    def means(self, values: Array) -> Array:
        """Give each point the mean of the values in its cell."""
        sums, counts = np.bincount(self.leader, values), np.bincount(self.leader)
        return np.asarray(sums[self.leader] / counts[self.leader])


def _pixels(points: Array, zoom: float, shape: tuple[int, ...]) -> tuple[Array, Array]:
    """Return the row and the column of each point."""
    x, y = np.minimum(points * zoom + 1e-6, (shape[1] - 1, shape[0] - 1)).astype(np.intp).T
    return y, x


def _near(points: Array, zoom: float, shape: tuple[int, ...]) -> Array:
    """Mark the pixels within the ``MARGIN`` of some point."""
    from scipy.ndimage import distance_transform_edt

    is_empty = np.ones(shape, np.bool_)
    is_empty[_pixels(points, zoom, shape)] = False
    return np.asarray(distance_transform_edt(is_empty) <= MARGIN * zoom + 1)


def _thinned(corners: Array, step: float) -> Array:
    """Close a polygon, and keep the first of its corners in each ``step`` of its length."""
    walked = np.hypot(*np.diff(corners, axis=0, prepend=corners[:1]).T).cumsum()
    kept = np.unique(walked // step, return_index=True)[1]
    return np.asarray(corners[np.append(kept, 0)])
