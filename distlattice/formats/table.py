"""The table of formats. A file is in the first one that recognises its content or has its extension."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from ..grid.domain import Domain
from ..support.errors import DistLatticeError, FormatError, brief, setting
from .document import Document
from .graphs import dot, edge_lists, node_link, xml_formats
from .graphs.listing import Listing
from .plane import boundary_edges, planar_code
from .regions import drawing, json_format

if TYPE_CHECKING:
    import networkx as nx

T = TypeVar("T", covariant=True)


class Format(NamedTuple, Generic[T]):
    name: str
    extensions: str
    recognises: Callable[[Document], bool]
    read: Callable[[Document], T]


REGIONS: list[Format[Domain]] = [
    Format("triangle-json", "", json_format.has_triangles, json_format.read_triangles),
    Format("json", "", json_format.recognises, json_format.read),
    Format("vax", "", drawing.is_vax, drawing.read),
    Format("drawing", "", lambda doc: True, drawing.read),
]
GRAPHS: list[Format[Listing]] = [
    Format("dot", ".dot .gv", dot.recognises, dot.read),
    Format("graphml", ".graphml", xml_formats.is_graphml, xml_formats.read_graphml),
    Format("csv", ".csv", edge_lists.is_csv, edge_lists.read_csv),
    Format("json", ".json", node_link.recognises, node_link.read),
    Format("edges", ".edges .edgelist", lambda doc: True, edge_lists.read),
]
PLANE_GRAPHS: list[Format[Iterator["nx.Graph"]]] = [
    Format("planar_code", ".plc .pc", planar_code.recognises, planar_code.read_whole),
    Format("bec", ".bec", boundary_edges.recognises, boundary_edges.read),
]


def check_name(name: object, formats: Sequence[Format[Any]]) -> None:
    names = list(dict.fromkeys(one.name for one in formats))
    if name is not None and name not in names:
        raise DistLatticeError(f"the format {brief(name)} is none of {', '.join(names)}")


def read(doc: Document, formats: Sequence[Format[T]]) -> T:
    found = _choose(doc, formats)
    doc.account.format = found.name
    return found.read(doc)


def _choose(doc: Document, formats: Sequence[Format[T]]) -> Format[T]:
    if formats is not REGIONS and doc.is_empty:
        raise FormatError("the file is empty")
    for one in formats:
        if one.name == doc.options.format:
            return one
    for one in formats:
        if doc.extension in one.extensions.split() or one.recognises(doc):
            return one
    raise FormatError(f"the format is not recognised; {setting('format')} names it")
