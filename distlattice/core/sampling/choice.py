"""``SamplerChoice``: the predicted seconds of each sampler, from which ``fastest`` chooses for ``"auto"``."""

import math

from ...support import timings
from ...support.errors import LimitError
from ...support.fastest import Method, fastest
from ...support.progress import waiting
from ...support.work import Budget
from ..diagram import layers as diagram
from ..system import System
from ..tree import tables
from ..tree.decomposition import WIDEST
from .coupling import FEW, bath_sweeps, likely_sweeps
from .lanes import LANES
from .methods import Methods

CONSTRAINTS = 4  # with more constraints than this for each site, they set the time of a sweep or a plan
SCANNED = 4  # with more values than this for each site, the search among them sets the time of a walk
# A diagram of at most so many seconds counts as free, since it is exact in integers and fastest in a loop.
BLINK = 0.011
# Where shuffling lacks the memory, a coupling takes its place only within so many seconds, or so many times
# those of shuffling. Else it is better to say what memory is needed, since a coupling may never end.
SHORT_COUPLING, SLOWER_COUPLING = 4, 10
LATER_MEETING = 8  # times the likely sweeps, after which such a coupling counts as trapped
SHORT_PLAN = 0.5  # seconds that tables may then take to find that they do not fit either


class SamplerChoice:
    """The samplers as rivals, for n samples in each of so many calls.

    Each ``try_`` method looks closer at the cost of one sampler, checks it, and returns the sampler's name.
    """

    def __init__(self, methods: Methods, n: int, calls: int = 1) -> None:
        self.methods, self.n, self.calls = methods, n, calls
        self.system, self.free, self.uniform = methods.system, methods.free, methods.weights.uniform
        self.is_region = methods.shuffles and methods.engine.unit_slack  # or a plane graph
        self.refused: float | None = None  # the seconds of shuffling, if it lacks the memory

    def fastest(self) -> str:
        """Name the sampler that is predicted to be fastest."""
        rivals = []
        if self.methods.shuffles:
            rivals.append(Method(self.fitting() + self.laying(), self.try_shuffling))
        rivals.append(Method(self.coupling(self.likely_meeting()), self.try_coupling))
        rivals.append(Method(self.tree(), self.try_tree))
        rivals.append(Method(self.diagram(), self.try_diagram, diagram.RISK))
        with waiting("choosing a method"):
            return fastest(rivals, self.methods.budget)

    # Coupling from the past.

    def likely_meeting(self) -> int:
        """Estimate the coalescence time, in sweeps. Under weights, a drift may make it linear."""
        sweeps = likely_sweeps(self.system) if self.methods.engine.unit_slack else bath_sweeps(self.system)
        if not self.is_region:  # a region's range says as much, and is known at once
            sweeps = max(sweeps, self.methods.chain_sweeps)
        return sweeps if self.uniform else min(sweeps, 20 * math.isqrt(sweeps))

    def sweep(self, n: int) -> float:
        """Predict the seconds of one sweep, for n samples together."""
        size = max(self.free, 1)
        work = max(size, len(self.system.rules.u) / CONSTRAINTS)
        coin = 0 if self.uniform else n * timings.COUPLING_COIN
        if planes := self.methods.planes:
            return n * timings.COUPLING_PLANE_SWEEP + planes.coins * (n * timings.COUPLING_PLANE_BIT + coin)
        if not self.methods.engine.unit_slack:
            return n * work * timings.COUPLING_BATH_UPDATE
        update = -(-n // LANES) * timings.COUPLING_LANE_UPDATE if n > FEW else n * timings.COUPLING_UPDATE
        return work * update + size * coin

    def coupling(self, meeting: int) -> float:
        """Predict the seconds if the ends meet in so many sweeps. A sample's tries take four times that."""
        sweeps = 4 * meeting
        epochs = 2 * (1 + (sweeps // max(self.free, 1)).bit_length())
        seeding = self.n * epochs * timings.COUPLING_EPOCH
        return self.calls * (timings.SAMPLER_START + seeding + sweeps * self.sweep(self.n))

    def try_coupling(self, allowed: Budget) -> str:
        """Go on with the trial, since holes or weights can make a coupling far slower than its formula."""
        self.check_coupling(likely_sweeps(self.system))
        trial = self.methods.trial
        step = max(self.likely_meeting(), int(2 * timings.COUPLING_EPOCH / self.sweep(1)))
        for done in trial.steps(step, self.methods.sweep_limit):
            if not trial.met:
                allowed.expect(self.coupling(done))
                self.check_coupling(done)
        meeting = self.methods.tried_coupling().expected - 1
        allowed.expect(self.coupling(meeting // 2))  # the trial is over, and its result saves half the tries
        return "coupling"

    def check_coupling(self, meeting: int) -> None:
        """Give up on a coupling that would long delay the refusal of a shuffle."""
        if self.refused and self.coupling(meeting) > SHORT_COUPLING:
            is_slow = self.coupling(meeting) > SLOWER_COUPLING * self.refused
            if is_slow or meeting > LATER_MEETING * likely_sweeps(self.system):
                raise LimitError("a coupling would be far slower than shuffling", SLOWER_COUPLING)

    # Shuffling.

    def fitting(self) -> float:
        """Predict the seconds to fit into a diamond and to descend it, at least. A long strip needs most."""
        length = self.free / (2 * self.system.largest + 1)
        descent = timings.SHUFFLING_RATIO * (length / 2) ** 3 / 3
        return timings.FITTING_START + timings.FITTING_BLOCK * length**2 + descent

    def laying(self) -> float:
        """Predict the seconds to read the words off the shuffled tilings."""
        return self.calls * (timings.SAMPLER_START + self.n * self.free * timings.SHUFFLING_LETTER)

    def try_shuffling(self, allowed: Budget) -> str:
        cost = self.methods.shuffler(allowed).cost_of_samples(self.calls * self.n)
        seconds = cost.seconds + self.laying()
        if cost.memory > allowed.memory:
            self.refused = seconds
        allowed.check(cost._replace(seconds=seconds))
        return "shuffling"

    # Walks down a tree or a diagram.

    def walks(self, system: System, rate: float) -> float:
        """Predict the seconds of the samples, once the tables are built. ``rate`` is that of a batch."""
        free = int((system.low < system.high).sum())
        steps = free if self.methods.engine.unit_slack else max(free, system.height / SCANNED)
        return self.calls * steps * min(self.n * timings.WALK_ALONE, timings.WALK_BATCH + self.n * rate)

    def forest(self, letters: int, values: int) -> float:
        """Predict the seconds to sum and to sample a forest."""
        if not letters:
            return 0
        bisections = self.n * letters * math.log2(values / letters)
        drawing = self.calls * (timings.SAMPLER_START + bisections * timings.FOREST_DRAW)
        return values * timings.FOREST_VALUE + drawing

    def tree(self) -> float:
        """Give the first estimate for the tree."""
        seconds = tables.least_cost(self.free).seconds + self.walks(self.system, timings.WALK_IN_BATCH)
        if not self.may_be_forest():
            return seconds
        finding = timings.FOREST_START + self.free * timings.FOREST_LETTER
        return min(seconds, finding + self.forest(self.free, self.free + self.system.height))

    def may_be_forest(self) -> bool:
        """Say at a glance whether the whole system is worth a search for a forest."""
        if self.is_region:
            return self.system.height == self.free
        return self.system.largest > 1 or len(self.system.rules.u) < self.system.size

    def check_tables(self, allowed: Budget) -> None:
        """Give up on tables that would long delay the refusal of a shuffle, and are unlikely to fit."""
        if not self.refused or tables.likely_seconds(self.free, WIDEST) <= SHORT_PLAN:
            return
        if not tables.may_fit(self.system, lambda: self.methods.width, allowed.memory):
            raise LimitError("the graph is too wide for tables", allowed.memory)

    def try_tree(self, allowed: Budget) -> str:
        self.check_tables(allowed)
        forest, rest = self.methods.forest, self.methods.rest
        seconds = self.forest(forest.size, int(forest.values.sum())) + self.walks(rest, timings.WALK_IN_BATCH)
        allowed.expect(seconds + tables.least_cost(self.free - forest.size).seconds)
        if rest.height:
            planned, width = self.methods.planned, self.methods.width
            if len(planned.rules.u) > CONSTRAINTS * planned.size:  # the plan drops those that others imply
                allowed.expect(seconds + len(planned.rules.u) * timings.TREE_CONSTRAINT)
                planned = self.methods.reduced
                width = diagram.narrowest(planned)[1]
            size = max(planned.size, len(planned.rules.u) // CONSTRAINTS)
            allowed.expect(seconds + tables.likely_seconds(size, width))
            allowed.expect(seconds + self.methods.tree.seconds)
        return "tree"

    def diagram(self) -> float:
        """Give the first estimate for the diagram, with its walks."""
        least = diagram.least_seconds(self.free)
        if least <= BLINK and diagram.likely_seconds(self.free, self.methods.width) <= BLINK:
            return 0
        rate = timings.LOTTERY_IN_BATCH if self.uniform else timings.WALK_IN_BATCH
        return diagram.RISK * least + self.walks(self.system, rate)

    def try_diagram(self, allowed: Budget) -> str:
        self.check_tables(allowed)
        allowed = allowed._replace(patience=max(allowed.patience, 2 * BLINK))
        if not diagram.is_hub(self.system).any():  # a dense order can be wide and yet have few nodes
            allowed.expect(diagram.likely_seconds(self.free, self.methods.width))
        self.methods.built = self.methods.by_diagram(allowed)
        return "diagram"
