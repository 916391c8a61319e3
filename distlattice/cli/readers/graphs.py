"""From ``--graph`` and its flags to a plane graph and its matchings."""

import os
from collections.abc import Iterator
from typing import Any

from ...export.names import by_name
from ...formats.graph_reading import picked
from ...formats.plane.boundary_edges import benzenoid
from ...formats.plane_reading import plane_graphs_in
from ...matching.from_networkx import embed
from ...matching.lattice import MatchingLattice
from ...matching.plane import PlaneGraph
from ...support.errors import DistLatticeError, FormatError, NotTileableError, brief
from .. import outputs
from ..inputs import Reader
from ..options import budget, graph_reading, numbered, reading, source

BENZENOID = "benzenoid:"


class Graphs(Reader):
    noun, picks, attributes = "matchings", True, True

    def read(self) -> PlaneGraph:
        with reading(self.name):
            return self._embedded(picked(self._graphs(), self.args.pick, source(self.name)), self.args.pick)

    def each(self) -> Iterator[PlaneGraph]:
        for number, graph in enumerate(self._graphs(), 1):
            yield self._embedded(graph, number if number > 1 else None)

    def stored(self) -> tuple[Any, Any]:
        if outputs.is_bare(self.args) and not outputs.is_picture(self.args):
            raise DistLatticeError("a graph alone is drawn as a picture: add -o FILE.svg")
        return self.read(), None

    def whole(self, source: PlaneGraph) -> MatchingLattice:
        return MatchingLattice(source)

    def count(self, source: PlaneGraph) -> int:
        return source.count(budget(self.args))

    def facts(self, source: PlaneGraph) -> dict[str, Any]:
        return {"nodes": len(source.nodes), "edges": len(source.attributes), "faces": len(source.bounded)}

    def witness(self, source: PlaneGraph, error: NotTileableError) -> list[Any]:
        return [node for node in source.nodes if node in error.witness]

    def _graphs(self) -> Iterator[Any]:
        name, options = self.name, graph_reading(self.args)
        if name.lower().startswith(BENZENOID):
            return iter([benzenoid(name[len(BENZENOID) :], max_nodes=options.max_nodes)])
        if name != "-" and not os.path.lexists(name):
            raise FormatError(
                f"--graph: {brief(name)} is neither a file nor a code such as {BENZENOID}333333"
            )
        return plane_graphs_in(source(name), options, self.args.account)

    def _embedded(self, graph: Any, number: int | None) -> PlaneGraph:
        nodes = by_name(graph) if self.args.outer else {}
        outer = self.args.outer and [nodes.get(name, name) for name in self.args.outer]
        with numbered(number):
            return embed(graph, False if self.args.ignore_pos else None, outer)
