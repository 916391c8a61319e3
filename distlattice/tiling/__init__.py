"""Regions, their files, and the lattice of their tilings."""

from .direct import direct_tilings
from .lattice import TilingLattice
from .plane_partitions import from_plane_partition, to_plane_partition
from .reading import parse_region, read_region, read_tiling
from .region import Region, count_tilings
from .shapes import aztec_diamond, hexagon, rectangle
from .surfaces import to_surface
from .tiling import Tiling
from .trapezoids import from_pattern, to_pattern, trapezoid

__all__ = [
    "Region",
    "Tiling",
    "TilingLattice",
    "aztec_diamond",
    "count_tilings",
    "direct_tilings",
    "from_pattern",
    "from_plane_partition",
    "hexagon",
    "parse_region",
    "read_region",
    "read_tiling",
    "rectangle",
    "to_pattern",
    "to_plane_partition",
    "to_surface",
    "trapezoid",
]
