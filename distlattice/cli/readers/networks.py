"""From ``--network`` to a graph with capacities, its source and its sink, and its minimum cuts."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ...cuts.lattice import MinCutLattice
from ...formats.graph_reading import picked
from ...formats.network_reading import Stated, networks_in
from ...formats.source import blaming
from ...support.errors import DistLatticeError, brief, some
from .. import options
from ..inputs import Reader, sizes_text
from ..node_names import by_composed_name, nodes_called


class Networks(Reader):
    noun, picks = "cuts", True

    def read(self) -> Stated:
        with options.reading(self.name):
            return picked(self._networks(), self.args.pick, options.source(self.name))

    def each(self) -> Iterator[Stated]:
        return options.begun(self.name, self._networks())

    def whole(self, source: Stated) -> MinCutLattice:
        with blaming(options.source(self.name)):
            return MinCutLattice(source.graph, source.source, source.sink)

    def facts(self, source: Stated) -> dict[str, Any]:
        ends = {"source": source.source, "sink": source.sink}
        if self.args.json:
            return {"edges": source.edges, "capacity": source.attribute} | ends
        each = f"its {source.attribute}" if source.attribute else "the capacity 1"
        return {"read": f"{sizes_text(len(source.nodes), source.edges)}, each with {each}"} | ends

    def site_facts(self, lattice: Any) -> dict[str, Any]:
        value = str(lattice.value) if isinstance(lattice.value, Fraction) else lattice.value
        return {"movable": lattice.sites, "value": value, "cut_edges": lattice.edges}

    def _networks(self) -> Iterator[Stated]:
        args, path = self.args, options.source(self.name)
        for stated in networks_in(
            path, options.graph_reading(args), self.account, args.capacity, args.undirected
        ):
            yield stated._replace(source=self._end(stated, "source"), sink=self._end(stated, "sink"))

    def _end(self, stated: Stated, role: str) -> Any:
        """Find the source or the sink: the node that its flag names, or else the one that the file names."""
        text = getattr(self.args, role)
        if text is None:
            own = getattr(stated, role)
            if own is None:
                raise DistLatticeError(f"the file does not name the {role}: give --{role} NODE")
            if own in stated.nodes:
                return own
            text = str(own)
        if found := nodes_called(text, by_composed_name(stated.nodes)):
            return found[0]
        raise DistLatticeError(
            f"the {role} {brief(text)} is not among the nodes: {some(stated.nodes) or 'none'}"
        )
