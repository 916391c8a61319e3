"""Reading plantri's planar_code, a graph at a time, so that a pipe may go on for ever."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from ...support.errors import FormatError
from ..document import Document

if TYPE_CHECKING:
    import networkx as nx

MARK = b">>planar_code"


def recognises(doc: Document) -> bool:
    return doc.start.startswith(MARK)


def read_whole(doc: Document) -> Iterator["nx.PlanarEmbedding"]:
    return read(iter(doc.binary))


def read(data: Iterator[int]) -> Iterator["nx.PlanarEmbedding"]:
    """``data`` gives the bytes. The nodes are numbered from 1, as in the file."""
    header = bytes(islice(data, len(MARK) + 2))
    header += bytes(islice(data, 3 * (header[-2:-1] == b" ")))
    if not (found := re.fullmatch(MARK + rb"(?: (le|be))?<<", header)):
        raise FormatError(f"planar_code begins with >>planar_code<<, not with {header!r}")
    pairs = zip(data, data)
    wide = (a << 8 | b for a, b in pairs) if found[1] == b"be" else (b << 8 | a for a, b in pairs)
    for number, size in enumerate(data, 1):
        try:
            yield _embedding(_rings(size, data) if size else _rings(next(wide, -1), wide))
        except FormatError as error:
            raise FormatError(f"graph {number:,}: {error}") from None


def _rings(size: int, entries: Iterator[int]) -> dict[int, list[int]]:
    """Each vertex's neighbours, clockwise."""
    if size <= 0:
        raise FormatError("it has no vertices" if size == 0 else "the file is cut off in its size")
    rings: dict[int, list[int]] = {}
    for vertex in range(1, size + 1):
        ring: dict[int, None] = {}
        while (other := next(entries, None)) != 0:
            if other is None:
                raise FormatError(f"the file is cut off at vertex {vertex:,} of {size:,}")
            if other > size:
                raise FormatError(f"vertex {vertex} has the neighbour {other}, but there are {size} vertices")
            if other == vertex:
                raise FormatError(f"there is a loop at vertex {vertex}")
            if other in ring:
                raise FormatError(f"there are parallel edges between the vertices {vertex} and {other}")
            ring[other] = None
        rings[vertex] = list(ring)
    return rings


def _embedding(rings: dict[int, list[int]]) -> "nx.PlanarEmbedding":
    import networkx as nx

    embedding = nx.PlanarEmbedding()
    embedding.add_nodes_from(rings)
    embedding.set_data(rings)
    for vertex, other in (edge for edge in embedding.edges if not embedding.has_edge(*edge[::-1])):
        raise FormatError(f"vertex {vertex} has the neighbour {other}, but {other} does not have {vertex}")
    return embedding
