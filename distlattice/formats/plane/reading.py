"""From a file of plane graphs to its format, and on to that format's reader."""

import os
from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from itertools import chain, islice
from typing import BinaryIO

import networkx as nx

from ...support.errors import DistLatticeError, FormatError, brief, whole
from ...support.limits import MAX_BYTES, MAX_NODES
from ..graphs import reading as graphs
from ..source import Source, blaming, name_of, read_bytes
from ..text import decode
from . import boundary_edges, general, planar_code

FORMATS = ("bec", "planar_code", *graphs.READERS)
EXTENSIONS = {".bec": "bec", ".plc": "planar_code", ".pc": "planar_code"} | graphs.EXTENSIONS


def read_plane_graphs(
    path: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
    max_nodes: int = MAX_NODES,
) -> Iterator["nx.Graph"]:
    """Read the graphs of a file of boundary-edges codes or of planar_code, or the one of a graph file.

    Parameters
    ----------
    path : path or binary stream
        The file to read.
    format : {"bec", "planar_code", "dot", "graphml", "json", "edges", "csv"}, optional
        By default the extension says, or else the content.
    encoding : str, optional
        By default UTF-8, UTF-16 or a Western code page.
    max_bytes : int
        The most bytes that a text may have. planar_code is read as it comes, at any length.
    max_nodes : int
        The most atoms that the molecule of a code may have.

    Returns
    -------
    iterator of networkx.Graph
        Graphs that ``MatchingLattice`` takes as they are. Coordinates become the nodes' attribute ``pos``,
        and planar_code gives a ``networkx.PlanarEmbedding``.

    Raises
    ------
    FormatError
        If the file cannot be read. A fault in a later graph is raised when that graph is reached.
    """
    if format is not None and format not in FORMATS:
        raise DistLatticeError(f"the format {brief(format)} is none of {', '.join(FORMATS)}")
    if not isinstance(path, str | os.PathLike) and not hasattr(path, "read"):
        raise DistLatticeError(f"expected a path or a binary stream, not {brief(path)}")
    found = _graphs(
        path, format, encoding, whole(max_bytes, "max_bytes", 0), whole(max_nodes, "max_nodes", 0)
    )
    return chain(list(islice(found, 1)), found)


def _graphs(
    path: Source, format: str | None, encoding: str | None, max_bytes: int, max_nodes: int
) -> Iterator["nx.Graph"]:
    named = format or EXTENSIONS.get(os.path.splitext(name_of(path))[1].lower())
    with (
        blaming(path),
        open(path, "rb") if isinstance(path, str | os.PathLike) else nullcontext(path) as file,
    ):
        if not (head := file.read(len(planar_code.MARK))):
            raise FormatError("the file is empty")
        if named == "planar_code" or (head == planar_code.MARK and not format):
            yield from planar_code.read(chain(head, _bytes(file)))
            return
        if not (text := decode(read_bytes(file, max_bytes, head), encoding)).strip():
            raise FormatError("the file is empty")
        if named == "bec" or (named in (None, "csv") and not format and boundary_edges.recognises(text)):
            yield from boundary_edges.read(text, max_nodes, guessed=named != "bec")
        else:
            named = named or graphs.recognise(text)
            graph = general.undirected(graphs.READERS[named](text, multi=True))
            yield general.without_strays(graph) if named in ("edges", "csv") else graph


def _bytes(file: BinaryIO) -> Iterator[int]:
    """Each as soon as a pipe has it."""
    return chain.from_iterable(iter(partial(getattr(file, "read1", file.read), 2**16), b""))
