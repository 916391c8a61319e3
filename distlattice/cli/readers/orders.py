"""From ``--poset``, or the GRAPH of ``check``, to an order and its ideals."""

import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ...birkhoff import IdealLattice
from ...birkhoff.dags import simple
from ...formats import registry
from ...formats.document import Document
from ...formats.graph_reading import graphs_in, picked
from ...formats.graphs.listing import Listing
from ...formats.graphs.names import LINES
from ...support.collector import uncollected
from ...support.errors import DistLatticeError, over_limit
from ..inputs import Reader, sizes_text
from ..options import NARROWING, begun, given, graph_reading, reading, refuse, source

SHOWING_ALL = ("hasse", "poset", "verify", "explore")  # they hold an element for each node, at least
BYTES_A_NODE = 24  # in which a list of edges names a new node, as a rule


class Orders(Reader):
    noun, picks = "ideals", True

    def read(self) -> Any:
        if self.name is None:
            raise DistLatticeError("give a GRAPH: a file such as DOT, GraphML or a list of edges, or -")
        limited = self.args.command in SHOWING_ALL and not given(self.args, *NARROWING)
        limit = graph_reading(self.args).max_nodes
        with reading(self.name):
            if limited and (least := self._first_nodes(BYTES_A_NODE * limit)) > limit:
                raise over_limit(f"the order has {least:,} nodes or more", limit, "max_nodes")
            order = picked(self._graphs(), self.args.pick, source(self.name))
        if limited and len(order) > limit:
            raise over_limit(f"the order has {len(order):,} nodes", limit, "max_nodes")
        return order

    def each(self) -> Iterator[Any]:
        return begun(self.name, self._graphs())

    def whole(self, source: Any) -> IdealLattice:
        return IdealLattice(source)

    def diagram(self, **limits: Any) -> Any:
        refuse(self.args, NARROWING, "goes with --graph, since a GRAPH is checked as it is")
        return self.read()

    def facts(self, source: Any) -> dict[str, Any]:
        edges = source.number_of_edges()
        return {"edges": edges} if self.args.json else {"read": sizes_text(len(source), edges)}

    def site_facts(self, lattice: Any) -> dict[str, Any]:
        return {"nodes": lattice.sites}

    def _graphs(self) -> Iterator[Any]:
        return map(simple, graphs_in(source(self.name), graph_reading(self.args), self.account))

    def _first_nodes(self, size: int) -> int:
        """Count the nodes in the first bytes of a far longer list of edges. Give 0 for any other file."""
        if (
            self.args.names in ("tidy", "caseless")
            or not os.path.isfile(self.name)
            or os.path.getsize(self.name) < 2 * size
        ):
            return 0
        with open(self.name, "rb") as file, suppress(DistLatticeError), uncollected():
            doc = Document(file.read(size).rpartition(b"\n")[0], self.name, graph_reading(self.args))
            if isinstance(found := registry.read(doc, registry.GRAPHS), Listing):
                return len(found.nodes) if doc.account.format in LINES else 0
        return 0
