"""A lozenge tiling as a stepped surface in space.

The picture of a tiling looks at the surface along (1, 1, 1). Up to constants, the point (x, y, z) shows at
the vertex with row = y - z and col = 2x - y - z, and its height is x + y + z.
"""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..grid.domain import Domain
from ..planar.element import word_of
from ..support.errors import DistLatticeError, brief
from ..support.jit import Array
from ..support.limits import MAX_MEMORY, Size
from .engine import TilingEngine
from .region import domain_of
from .tiling import Tiling

if TYPE_CHECKING:
    from ..core.distribution import Distribution


def to_surface(
    tilings: "Tiling | Distribution[Tiling]", *, max_memory: Size = MAX_MEMORY, progress: bool = False
) -> tuple[Array, Array]:
    """Find the stepped surface of a lozenge tiling, or the mean one, in the coordinates of its cubes.

    Parameters
    ----------
    tilings : Tiling or Distribution
        A tiling by lozenges, or a distribution of such tilings.
    max_memory : int or str
        The most bytes that the work for a distribution may take.
    progress : bool
        Whether long work shows a bar on a terminal.

    Returns
    -------
    points : ndarray
        A row (x, y, z) for each vertex, in the order of ``Tiling.heights``: integers for a tiling, and their
        means for a distribution. A flip up adds (1, 1, 1) to a point. Each coordinate starts at 0, so the
        surface of ``hexagon(a, b, c)`` lies in the box [0, a] x [0, b] x [0, c], where it covers the stacks
        of ``to_plane_partition``.
    triangles : ndarray
        For each cell, the rows of ``points`` at its three corners, as matplotlib's ``plot_trisurf`` takes
        them.

    Raises
    ------
    DistLatticeError
        If the tiles are no lozenges, or an unbalanced hole makes the heights many-valued.
    LimitError
        If the work needs more than ``max_memory``.

    Examples
    --------
    >>> import distlattice as dl
    >>> L = dl.TilingLattice(dl.hexagon(1, 1, 1))
    >>> [to_surface(x)[0][3].tolist() for x in (L.bottom, L.top, L.distribution())]  # the middle vertex
    [[0, 0, 0], [1, 1, 1], [0.5, 0.5, 0.5]]
    """
    from ..core.distribution import engine_under

    domain = _lozenges(tilings)
    heights = domain.heights
    if isinstance(tilings, Tiling):
        rises = (heights.of(word_of(tilings)) - heights.lowest) // 3
    else:
        mean_word = partial(tilings.mean_word, max_memory=max_memory, progress=progress)
        rises = (engine_under(tilings).heights(mean_word) - heights.lowest) / 3
    triangles = heights.vertex[heights.rise != 0].reshape(-1, 3)  # a triangle's fourth side has no length
    return _bottom(domain) + rises[:, None], triangles


def _bottom(domain: Domain) -> Array:
    """Return the points of the minimal tiling."""
    vertices = domain.heights.points.astype(np.int64)
    row, col = (vertices - vertices[:1]).T
    x = (domain.heights.lowest + col) // 3  # all vertices of a connected part leave one remainder
    points = np.stack([x, x + (row - col) // 2, x - (row + col) // 2], 1)
    return np.asarray(points - points.min(0, initial=0))


def _lozenges(tilings: Any) -> Domain:
    """Return the domain of a tiling or of a distribution, or raise an error if it has no lozenges."""
    from ..core.distribution import Distribution, engine_under

    if isinstance(tilings, Tiling):
        domain = domain_of(tilings.region)
    elif isinstance(tilings, Distribution) and isinstance(engine_under(tilings).origin, TilingEngine):
        domain = engine_under(tilings).origin.domain
    else:
        raise DistLatticeError(f"expected a Tiling or a Distribution of tilings, not {brief(tilings)}")
    if domain.board.grid == "square":
        raise DistLatticeError("only lozenges form a surface of cubes: for dominoes, plot the heights")
    return domain
