"""A kind of lattice from outside the package, which has no view and no direct search of its own."""

from itertools import accumulate, pairwise

import numpy as np

import distlattice as dl
from distlattice.cli.inputs import Reader
from distlattice.cli.kinds import Kind
from distlattice.core.engine import Engine
from distlattice.core.system import System
from distlattice.core.weighting.parts import Named


class Rises(Named):
    def ends(self):
        return np.arange(self.count) + 1, np.arange(self.count), np.zeros(self.count, int)


class DyckEngine(Engine):
    """A path is a text such as "UUDD". The letter i says how many of its first i steps are up."""

    sites = parts = None  # the constructor sets these abstract properties

    def __init__(self, n):
        i, before = np.arange(2 * n + 1), np.arange(2 * n)
        u, v = np.append(before, before + 1), np.append(before + 1, before)
        super().__init__(System.build((i + 1) // 2, i.clip(0, n), u, v, (u < v).astype(int)))
        self.sites, self.parts = tuple(range(2 * n + 1)), Rises(f"up{k + 1}" for k in range(2 * n))

    def unpack(self, word):
        return "".join("DU"[b - a] for a, b in pairwise(self.steps.spelled(word)))

    def pack(self, x):
        if not isinstance(x, str) or set(x) - set("UD"):
            raise dl.InfeasibleError(f"a path is a text of U and D, not {x!r}")
        return self.checked([0, *accumulate(int(step == "U") for step in x)])


class DyckLattice(dl.DistributiveLattice):
    def __init__(self, n):
        self._engine = DyckEngine(n)

    def _arguments(self):
        return (len(self.sites) // 2,)


class Lengths(Reader):
    def read(self):
        return int(self.name)

    def whole(self, source):
        return DyckLattice(source)


ROW = Kind("--dyck", "N", "the Dyck paths of N steps up", f"{__name__}:Lengths")
