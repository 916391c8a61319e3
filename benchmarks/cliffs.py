"""Both sides of the rows on irregular inputs, each beside a sibling call or a few plain lines.

It uses public names alone, so that version 0.3.0 can run it too.
"""

import math
import random
import runpy
import sys
import tempfile
from pathlib import Path

import numpy as np

import distlattice as dl

sys.path.append(str(ROOT := Path(__file__).parents[1]))  # the helpers of the tests import each other
GRAPHS, NAMED = (runpy.run_path(str(ROOT / "tests/helpers" / name)) for name in ("graphs.py", "named.py"))
STAIRS = range(38, 0, -2)
IRREGULAR = {
    "a grid graph of 32,400 nodes that lacks a tenth of its edges": ("diluted", 180, 180, 0.1, 1),
    "200x200 with 400 holes of 2x2 at random": ("pierced", 200, 400, 1),
}


def stairs(kind, *calls):
    """Some calls on the patterns of one top row, or on their trapezoid. Each has a new lattice."""

    def make():
        if kind == "patterns":
            return dl.gelfand_tsetlin_patterns(STAIRS)
        return dl.TilingLattice(dl.trapezoid(STAIRS))

    known = {
        "probabilities": lambda: len(make().distribution().probabilities()) > 0,
        "log_partition_function": lambda: round(make().distribution().log_partition_function(), 8),
        "rank_sizes": lambda: make().rank_sizes(),
        "sample_words": lambda: len(make().sample_words(100)),
    }
    return lambda: [known[call]() for call in calls]


def sorted_count(variables, most):
    return lambda: NAMED["rising"](variables, most).count()


def sorted_cumsum(variables, most):
    def work():
        counts = np.ones(most + 1, object)
        for _ in range(variables):
            counts = counts.cumsum()
        return counts[-1]

    return work


def events(count, horizon):
    """The count and a sample, under the default limits. The answer is whether log Z agrees with the count."""
    log = NAMED["events"](count, horizon, 1).distribution().log_partition_function()

    def work():
        L = NAMED["events"](count, horizon, 1)
        return L.sample() in L and math.isclose(math.log(L.count()), log)

    return work


def convoy(nodes):
    return NAMED["lattice"](f"convoy:{nodes},1")


def on_convoy(nodes, call):
    """A call on a copy of the lattice that has answered none. The answer is True if the result is right."""
    whole = convoy(nodes)
    fifth, count = whole.from_word(next(whole.words(6))[5]), whole.count()
    known = {
        "count": lambda L: L.count() == count,
        "at": lambda L: L.at(5) == fifth,
        "index": lambda L: L.index(fifth) == 5,
    }
    return lambda: known[call](whole.interval(whole.bottom, whole.top))


def covers(name):
    L = NAMED["lattice"](name)
    return lambda: len(L.cover_edges()) > 0


def irregular_count(name):
    family, *sizes = IRREGULAR[name]
    made = GRAPHS[family](*sizes)
    if isinstance(made, dl.Region):
        return lambda: dl.TilingLattice(made - []).count() % (2**61 - 1)
    return lambda: dl.MatchingLattice(made).count() % (2**61 - 1)


def market_picture(residents, hospitals):
    rng = random.Random(1)
    sides = [f"r{i}" for i in range(residents)], [f"h{j}" for j in range(hospitals)]
    lists = ({name: rng.sample(other, len(other)) for name in own} for own, other in (sides, sides[::-1]))
    matching = dl.StableMatchingLattice(*lists, dict.fromkeys(sides[1], residents // hospitals)).bottom

    def work():
        with tempfile.TemporaryDirectory() as folder:
            dl.export.write(matching, path := Path(folder, "a.png"))
            return path.stat().st_size > 0

    return work
