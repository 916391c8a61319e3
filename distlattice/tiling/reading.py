"""The last step of reading: from what ``formats`` gives to a ``Region`` or a ``Tiling``."""

from ..formats.regions import reading
from ..formats.regions.options import Options
from ..formats.source import Source, blaming, read_bytes
from ..support.errors import DistLatticeError, brief
from ..support.limits import MAX_BYTES, MAX_CELLS
from .region import Region, region_of
from .tiling import Tiling


def parse_region(
    text: str | bytes,
    *,
    format: str | None = None,
    grid: str | None = None,
    cells: str | None = None,
    separator: str | None = None,
    tab_width: int | None = None,
    skip_lines: int | None = None,
    encoding: str | None = None,
    max_cells: int = MAX_CELLS,
    max_bytes: int = MAX_BYTES,
) -> Region:
    """The region in a vax text, a drawing, a 0/1 matrix, triangle JSON or the package's own JSON.

    A text that can be read two ways raises ``FormatError``, which names the option that settles it:

    - ``format``: "vax", "drawing" (matrices too), "json" or "triangle-json".
    - ``grid``: "square" or "triangular". By default, triangles where A and V alternate throughout.
    - ``cells``: the characters that stand for cells, such as ".". The others are gaps.
    - ``separator``: "none", "space", "comma", "semicolon" or "tab".
    - ``tab_width``: the distance between tab stops in a drawing.
    - ``skip_lines``: how many lines stand above the drawing.
    - ``encoding``: of bytes. By default UTF-8, UTF-16 or a Western code page.

    >>> parse_region("a ring\\n###\\n#.#\\n###")
    <Region: 8 squares>
    """
    if not isinstance(text, str | bytes):
        raise DistLatticeError(f"expected text or bytes, not {brief(text)}; read_region takes a path")
    options = Options(format, grid, cells, separator, tab_width, skip_lines, encoding, max_cells, max_bytes)
    return region_of(reading.read(text, options))


def read_region(
    path: Source,
    *,
    format: str | None = None,
    grid: str | None = None,
    cells: str | None = None,
    separator: str | None = None,
    tab_width: int | None = None,
    skip_lines: int | None = None,
    encoding: str | None = None,
    max_cells: int = MAX_CELLS,
    max_bytes: int = MAX_BYTES,
) -> Region:
    """The region in a file, or in an open binary stream. It takes the options of ``parse_region``."""
    options = Options(format, grid, cells, separator, tab_width, skip_lines, encoding, max_cells, max_bytes)
    with blaming(path):
        return region_of(reading.read(read_bytes(path, max_bytes), options))


def read_tiling(path: Source, *, max_cells: int = MAX_CELLS, max_bytes: int = MAX_BYTES) -> Tiling:
    """The tiling in a JSON file, as ``export.write`` and ``Tiling.to_json`` write it."""
    with blaming(path):
        return _tiling(read_bytes(path, max_bytes), max_cells)


def read_either(path: Source, options: Options) -> Region | Tiling:
    """The file's tiling if it has one, and else its region."""
    with blaming(path):
        data = read_bytes(path, options.max_bytes)
        if reading.has_tiling(data, options):
            return _tiling(data, options.max_cells)
        return region_of(reading.read(data, options))


def _tiling(data: bytes, max_cells: int) -> Tiling:
    domain, tiles = reading.read_tiling(data, max_cells)
    return Tiling(region_of(domain), tiles)
