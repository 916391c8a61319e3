"""``Region``: a finite set of cells on one of the two grids, with walls."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.estimate import COUNT_HINT
from ..core.packed.bands import SetBands
from ..formats.regions import boundary, json_format, vax
from ..grid.board import Board, check_grid
from ..grid.cells import Cell, Tile, as_cells, as_tiles, check_cells, integers
from ..grid.domain import Domain
from ..grid.motions import motions
from ..support.errors import DistLatticeError, NotTileableError, advising, brief
from ..support.hook import notebook_svg
from ..support.jit import Array
from ..support.lengths import not_too_long
from ..support.limits import MAX_CELLS, MAX_MEMORY, MAX_NODES, MAX_SECONDS, Size, amount, check_count
from ..support.work import Budget
from .symmetry import Symmetry

if TYPE_CHECKING:
    import networkx as nx


class Region:
    """The cells to be tiled, by dominoes on the square grid or by lozenges on the triangular grid.

    Regions are immutable and hashable. ``region - cells`` is the region without those cells.

    Parameters
    ----------
    cells : iterable of (int, int), or ndarray
        Each cell as ``(row, col)``. Repeats do no harm.
    grid : {"square", "triangular"}
        The grid on which the cells lie.
    walls : iterable of pairs of cells, or ndarray
        Adjacent cells that may not form a tile.
    max_cells : int
        The most cells that the region may have.

    Raises
    ------
    DistLatticeError
        If a cell is no pair of integers, or a wall does not lie between two cells of the region.
    LimitError
        If there are more than ``max_cells`` cells.

    Examples
    --------
    >>> ring = Region((r, c) for r in range(3) for c in range(3)) - [(1, 1)]
    >>> ring, ring.is_tileable()
    (<Region: 8 squares>, True)
    """

    _domain: Domain

    def __init__(
        self,
        cells: Iterable[Cell] | Array,
        grid: str = "square",
        walls: Iterable[Tile] | Array = (),
        *,
        max_cells: Size = MAX_CELLS,
    ) -> None:
        points = integers(cells, "cell", max_cells)
        walls = not_too_long(walls, 2 * len(points), "walls")
        self._domain = Domain(Board(points, grid, integers(walls, "wall")))

    @classmethod
    def from_mask(cls, array: Any, grid: str = "square", *, max_cells: Size = MAX_CELLS) -> "Region":
        """Make a region from a 2-D array.

        Parameters
        ----------
        array : array_like
            Booleans, or zeros and ones.
        grid : {"square", "triangular"}
            The grid on which the cells lie.
        max_cells : int
            The most cells that the region may have.

        Returns
        -------
        Region
            The cells ``(row, col)`` at which the array is true.

        Raises
        ------
        DistLatticeError
            If the array is not 2-D, or holds other values.
        """
        try:
            mask = np.asarray(array)
        except ValueError:
            raise DistLatticeError("the rows of a mask must have one length") from None
        if mask.ndim != 2 or mask.dtype.kind not in "biuf":
            raise DistLatticeError(f"a mask is a 2-D array of booleans, not {mask.ndim}-D of {mask.dtype}")
        check_cells(int(np.count_nonzero(mask)), max_cells)
        cells = np.argwhere(mask)
        if wrong := as_cells(cells[mask[mask != 0] != 1][:1]):
            raise DistLatticeError(f"a mask holds zeros and ones, but has {mask[wrong[0]]} at {wrong[0]}")
        return region_of(Domain(Board(cells, grid)), cls)

    @classmethod
    def from_boundary(cls, word: str, grid: str | None = None, *, max_cells: Size = MAX_CELLS) -> "Region":
        """Make a region from the steps of a walk around it.

        Parameters
        ----------
        word : str
            Unit steps R, U, L and D, or E, N, W and S, in either case and either way round. Blanks and commas
            may part them, and a number repeats a step, as in "R3 U2 L3 D2". On the triangular grid the steps
            are E, NE, NW, W, SW and SE, or R, UR, UL, L, DL and DR.
        grid : {"square", "triangular"}, optional
            By default the one on which the walk closes. Since NE may be one step or two, that may be both.
        max_cells : int
            The most cells that the region may have.

        Returns
        -------
        Region
            The cells inside the walk. Its top row and its leftmost column are 0, but triangles move one
            column right where their colours need that.

        Raises
        ------
        FormatError
            If the walk does not close, crosses itself or takes an edge twice, or if the grid is in doubt.
        LimitError
            If there are more than ``max_cells`` cells.

        Examples
        --------
        >>> Region.from_boundary("RRRUULLLDD")
        <Region: 6 squares>
        >>> Region.from_boundary("E2 NE2 NW2 W2 SW2 SE2", grid="triangular")
        <Region: 24 triangles>
        """
        if not isinstance(word, str):
            raise DistLatticeError(f"a boundary word is a string such as 'RRULLD', not {brief(word)}")
        check_grid("square" if grid is None else grid)
        return region_of(boundary.domain(word, grid, amount(max_cells, "max_cells")), cls)

    @property
    def grid(self) -> str:
        """The name of the grid, "square" or "triangular"."""
        return self._board.grid

    @property
    def cells(self) -> frozenset[Cell]:
        """The cells, each as ``(row, col)``."""
        return self._cells

    @property
    def walls(self) -> frozenset[Tile]:
        """The sorted pairs of adjacent cells that may not form a tile."""
        return self._walls

    @property
    def pairs(self) -> tuple[Tile, ...]:
        """Every place for a tile, sorted."""
        return self._pairs

    def is_tileable(self) -> bool:
        """Decide whether the region has a tiling.

        Returns
        -------
        bool
            If it is False, ``TilingLattice(region)`` raises an error that gives the reason.
        """
        try:
            return self._board.graph.balanced and bool(self._domain.encoding)
        except NotTileableError:
            return False

    def symmetries(self) -> tuple[Symmetry, ...]:
        """Find the rotations and reflections of the grid that take the region and its walls to themselves.

        Returns
        -------
        tuple of Symmetry
            The identity, the other rotations by rising angle, and then the reflections.

        Examples
        --------
        >>> import distlattice as dl
        >>> [s.name for s in dl.hexagon(2, 3, 3).symmetries()]
        ['identity', 'rotation by 180 degrees', 'reflection in the horizontal axis',
         'reflection in the vertical axis']
        """
        return self._symmetries

    def to_networkx(self, *, max_nodes: Size = MAX_NODES) -> "nx.Graph":
        """Build the graph of cells, whose perfect matchings are the tilings.

        Parameters
        ----------
        max_nodes : int
            The most cells that the region may have.

        Returns
        -------
        networkx.Graph
            Its edges are ``pairs``. Each cell has ``pos``, its centre as (x, y) with y going up, and
            ``bipartite``, which is 1 if it is black and 0 if it is white.

        Raises
        ------
        LimitError
            If there are more than ``max_nodes`` cells.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.rectangle(2, 3).to_networkx().nodes[0, 1]
        {'pos': (1.5, -0.5), 'bipartite': 1}
        """
        import networkx as nx

        board = self._board
        check_count(board.size, max_nodes, "max_nodes", f"the graph of cells has {board.size:,} nodes")
        graph, places = nx.Graph(), self._domain.centres().tolist()
        for cell, (x, y), black in zip(as_cells(board.cells), places, board.black.tolist()):
            graph.add_node(cell, pos=(x, y), bipartite=int(black))
        graph.add_edges_from(self.pairs)
        return graph

    def to_vax(self) -> str:
        """Write the region as a vax drawing.

        Returns
        -------
        str
            Text that ``parse_region`` reads back.
        """
        return vax.write(self._board)

    def to_json(self) -> str:
        """Write the region in the package's own JSON.

        Returns
        -------
        str
            Text that ``parse_region`` reads back.
        """
        return json_format.write(self._domain)

    def __sub__(self, cells: "Iterable[Cell] | Region") -> "Region":
        gone = cells._board.cells if isinstance(cells, Region) else integers(cells, "cell")
        return region_of(Domain(self._board.without(gone), self._domain.turned), type(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Region):
            return NotImplemented
        return self is other or self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        size, walls = self._board.size, np.count_nonzero(self._board.walled)
        cells = f"{size:,} {'square' if self.grid == 'square' else 'triangle'}{'s' * (size != 1)}"
        return f"<Region: {cells}" + (f", {walls:,} wall{'s' * int(walls != 1)}>" if walls else ">")

    def _repr_svg_(self) -> str | None:
        return notebook_svg(self)

    def __getstate__(self) -> dict[str, Any]:
        board = self._board
        return {"cells": board.cells, "grid": board.grid, "walls": board.walls, "turned": self._domain.turned}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._domain = Domain(Board(state["cells"], state["grid"], state["walls"]), state["turned"])

    @property
    def _board(self) -> Board:
        return self._domain.board

    @cached_property
    def _cells(self) -> frozenset[Cell]:
        return frozenset(as_cells(self._board.cells))

    @cached_property
    def _walls(self) -> frozenset[Tile]:
        return frozenset(as_tiles(self._board.walls))

    @cached_property
    def _pairs(self) -> tuple[Tile, ...]:
        return tuple(as_tiles(self._board.tiles(slice(None))))

    @cached_property
    def _bands(self) -> SetBands[Tile]:
        return self._domain.encoding.bands(self._pairs)

    @cached_property
    def _symmetries(self) -> tuple[Symmetry, ...]:
        return tuple(Symmetry(self, motion) for motion in motions(self._board))

    @cached_property
    def _identity(self) -> tuple[str, bytes, bytes]:
        return self.grid, self._board.cells.tobytes(), self._board.walled.tobytes()


def region_of(domain: Domain, kind: type[Region] = Region) -> Region:
    region = object.__new__(kind)
    region._domain = domain
    return region


def domain_of(region: object) -> Domain:
    """Return the arrays behind a user's region, or raise an error if it is no region."""
    if not isinstance(region, Region):
        raise DistLatticeError(f"expected a Region, such as rectangle(4, 6), not {brief(region)}")
    return region._domain


def count_tilings(region: Region, *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS) -> int:
    """Count the tilings of a region exactly, by Kasteleyn's determinant.

    Parameters
    ----------
    region : Region
        The cells to be tiled.
    max_memory : int or str
        The most bytes that the work may take.
    max_seconds : int or float
        The longest that the work may be predicted to take.

    Returns
    -------
    int
        The number of tilings, which is 0 when there is none.

    Raises
    ------
    LimitError
        If the work needs more than ``max_memory`` or ``max_seconds``.

    Examples
    --------
    >>> import distlattice as dl
    >>> dl.count_tilings(dl.aztec_diamond(10)) == 2**55
    True
    """
    with advising(COUNT_HINT):
        return domain_of(region).count(Budget.of(max_memory, max_seconds))
