"""A lattice to measure, with all the arguments that the calls need."""

import json
import math
import shlex
from functools import cached_property
from pathlib import Path
from random import Random
from typing import Any

import networkx as nx
import numpy as np
from inputs import KINDS, SINK, SOURCE, Family, Lattice, cheapest

import distlattice as dl

WHOLE, INTERVAL, CONDITIONS, SHORT = "whole", "interval", "conditions", "short interval"
SHORT_HEIGHT = 6  # so a short interval has at most 64 elements


class Subject:
    """One input in one view. Its attributes are the names in the texts of the calls.

    Nothing is ever asked of ``L`` here, so that each row finds it fresh. A cached property is plain data,
    which comes from another lattice, ``scratch``. Any other property is made in the row's own process.
    """

    ends = SOURCE, SINK

    def __init__(self, family: Family, view: str, size: int, seed: int, out: Path) -> None:
        self.kind = family.kind
        self.view = view
        self.out = out
        self.side = math.isqrt(size) + 1
        self.seed = f"{seed} {family.group} {size}"
        self.source = family.input(size, seed)
        self.whole = KINDS[self.kind](self.source)
        self.scratch = self.remake()
        self.L = self.remake()

    def rng(self, purpose: str) -> Random:
        """Make a generator for one argument, which thus does not depend on which rows are run."""
        return Random(f"{self.seed} {purpose}")

    def remake(self) -> Lattice:
        """Make the lattice from its input."""
        lattice = KINDS[self.kind](self.source)
        if self.view == WHOLE:
            return lattice
        if self.view == CONDITIONS:
            return lattice.where(*self.restriction)
        return lattice.interval(*map(lattice.from_word, self.bounds))

    @cached_property
    def bounds(self) -> list[tuple[int, ...]]:
        """The words of the interval's ends."""
        rng = self.rng("interval")
        one = cheapest(self.whole, rng)
        other = cheapest(self.whole, rng)
        lower = self.whole.meet(one, other)
        upper = self.whole.join(one, other)
        if self.view == SHORT:
            upper = lower
            for _ in range(SHORT_HEIGHT):
                upper = rng.choice(list(self.whole.upper_covers(upper).values()) or [upper])
        return [self.whole.word(lower), self.whole.word(upper)]

    @cached_property
    def restriction(self) -> tuple[Any, Any]:
        return conditions(self.whole, self.rng("restriction"))

    # The arguments of any lattice

    @cached_property
    def words(self) -> np.ndarray:
        """A batch of 100 words, in which those of ``x`` and ``y`` take turns."""
        rng = self.rng("elements")
        return np.array([self.scratch.word(cheapest(self.scratch, rng)) for _ in range(2)] * 50)

    @cached_property
    def word(self) -> list[int]:
        return self.words[0].tolist()

    @cached_property
    def other_word(self) -> list[int]:
        return self.words[1].tolist()

    @property
    def x(self) -> Any:
        return self.L.from_word(self.word)

    @property
    def y(self) -> Any:
        return self.L.from_word(self.other_word)

    @property
    def D(self) -> Any:
        return self.L.distribution(self.weights)

    @property
    def copy(self) -> Lattice:
        return self.remake()

    @cached_property
    def weights(self) -> np.ndarray:
        rng = self.rng("weights")
        return np.array([rng.uniform(0.8, 1.25) for _ in self.scratch.parts])

    @cached_property
    def costs(self) -> np.ndarray:
        rng = self.rng("costs")
        return np.array([rng.randint(-1000, 1000) for _ in self.scratch.parts])

    @cached_property
    def sites(self) -> list[Any]:
        return list(self.scratch.sites)

    @cached_property
    def site(self) -> Any:
        if not self.sites:
            raise dl.DistLatticeError("the conditions have left no site")
        return self.rng("site").choice(self.sites)

    @cached_property
    def part(self) -> Any:
        return self.rng("part").choice(self.scratch.parts)

    @cached_property
    def having(self) -> Any:
        return conditions(self.scratch, self.rng("conditions"))[0]

    @cached_property
    def lacking(self) -> Any:
        return conditions(self.scratch, self.rng("conditions"))[1]

    @cached_property
    def members(self) -> list[Any]:
        """The tiles, edges or pairs of ``x``."""
        return sorted(parts_of(self.scratch.from_word(self.word)))

    @cached_property
    def hasse(self) -> nx.DiGraph:
        return nx.DiGraph(self.scratch.cover_edges().tolist())

    # The arguments of one kind

    @cached_property
    def cells(self) -> list[tuple[int, int]]:
        return sorted(self.whole.region.cells)

    @cached_property
    def mask(self) -> np.ndarray:
        rows, columns = np.transpose(self.cells)
        mask = np.zeros((rows.max() + 1, columns.max() + 1), bool)
        mask[rows, columns] = True
        return mask

    @cached_property
    def heights(self) -> dict[Any, int]:
        heights = self.scratch.from_word(self.word).heights
        return dict(self.rng("heights").sample(sorted(heights.items()), 3))

    @property
    def symmetry(self) -> Any:
        return self.L.region.symmetries()[1]

    @cached_property
    def graph(self) -> nx.Graph:
        return dl.benzenoid(self.source) if self.kind == "benzenoid" else self.source

    @cached_property
    def flow(self) -> np.ndarray:
        """The edges of one matching, since an irregular graph has no default flow."""
        return self.scratch.edge_masks(self.words[1:2])[0].astype(float)

    @cached_property
    def bare_graph(self) -> nx.Graph:
        """The graph without its positions."""
        return nx.Graph(list(self.graph.edges))

    @cached_property
    def molecule(self) -> Any:
        from rdkit import Chem

        molecule = Chem.RWMol()
        for _ in self.graph:
            molecule.AddAtom(Chem.Atom("C"))
        doubled = self.whole.bottom.edges
        for edge in self.graph.edges:
            molecule.AddBond(*edge, Chem.BondType.DOUBLE if edge in doubled else Chem.BondType.SINGLE)
        molecule.UpdatePropertyCache()
        return molecule.GetMol()

    @property
    def kekule(self) -> dl.Matching:
        return dl.MatchingLattice(dl.chemistry.graph(self.molecule)).top

    @property
    def axes(self) -> Any:
        from matplotlib.figure import Figure

        return Figure().subplots()

    # Files, and the arguments of commands

    def written(self, obj: Any, name: str) -> Path:
        dl.export.write(obj, self.out / name)
        return self.out / name

    @cached_property
    def tiling_file(self) -> Path:
        return self.written(self.scratch.from_word(self.word), "tiling.json")

    @cached_property
    def dot_file(self) -> Path:
        return self.written(self.source, "order.dot")

    @cached_property
    def hasse_file(self) -> Path:
        return self.written(self.hasse, "hasse.csv")

    @cached_property
    def file(self) -> Path:
        """The input as a JSON file."""
        if self.kind == "tiling":
            return self.written(self.whole.region, "input.json")
        if self.kind == "market":
            content = dict(zip(["proposers", "receivers", "capacities"], self.source))
        else:
            content = nx.node_link_data(self.graph)
        path = self.out / "input.json"
        path.write_text(json.dumps(content))
        return path

    @cached_property
    def input(self) -> str:
        """The arguments that give this lattice to a command."""
        return shlex.join(self.input_arguments() + self.view_arguments())

    def input_arguments(self) -> list[str]:
        match self.kind:
            case "tiling":
                return [str(self.file)]
            case "matrices":
                return [f"asm:{self.source}"]
            case "patterns":
                return [f"gt:{spelled(self.source)}"]
            case "order":
                return [f"--poset={self.file}"]
            case "market":
                return [f"--preferences={self.file}"]
            case "network":
                return [f"--network={self.file}", f"--source={SOURCE}", f"--sink={SINK}"]
        return [f"--graph={self.file}"]

    def view_arguments(self) -> list[str]:
        if self.view == WHOLE:
            return []
        if self.view != CONDITIONS:
            return [f"--{end}={spelled(word)}" for end, word in zip(["lower", "upper"], self.bounds)]
        having, lacking = self.restriction
        if isinstance(having, dict):
            prefix = "sum:" if self.kind == "matrices" else ""
            return [f"--having={prefix}{spelled(name)}={value}" for name, value in having.items()]
        wanted = [f"--having={spelled(part)}" for part in having]
        return wanted + [f"--lacking={spelled(part)}" for part in lacking]


def parts_of(element: Any) -> frozenset[Any]:
    """Return an element's tiles, edges, pairs or nodes."""
    for name in ("tiles", "edges", "pairs"):
        if hasattr(element, name):
            return getattr(element, name)
    return element


def conditions(lattice: Lattice, rng: Random) -> tuple[Any, Any]:
    """Choose a few parts that a random element has, and a few that it lacks."""
    element = cheapest(lattice, rng)
    parts = list(lattice.parts)
    rng.shuffle(parts)
    few = 1 if len(lattice.sites) < 50 else 2
    if isinstance(lattice, dl.ConstraintLattice):
        return {variable: element[variable] for variable in parts[: 2 * few - 1]}, ()
    present = parts_of(element)
    having = [part for part in parts if part in present]
    lacking = [part for part in parts if part not in present]
    return having[:few], lacking[:few]


def spelled(value: Any) -> str:
    """Write a word or a part as the command line takes it."""
    return ",".join(map(spelled, value)) if isinstance(value, tuple | list) else str(value)
