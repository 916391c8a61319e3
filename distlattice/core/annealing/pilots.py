"""``Pilots``: trial runs that find the anchor and the schedule of an annealing.

Pilot runs have fixed coins, and the estimate uses none of their works. So a plan can be poor, and cost time,
but it cannot bias the estimate.
"""

import math
from collections.abc import Iterator
from threading import Event
from typing import NamedTuple

import numpy as np

from ...support.errors import LimitError, over_limit
from ...support.jit import Array
from ...support.progress import waiting
from ...support.threads import in_order
from ...support.work import Budget, Cost
from ..sampling.methods import Methods
from ..weighting.protocols import Draw
from .anchor import Anchor
from .bennett import Ratio, acceptance_ratio
from .costs import AnnealingCosts
from .metropolis import CHAINS
from .schedule import Run, Schedule

GOOD = 0.5  # the overlap of a schedule that is long enough
FAIR = 0.15  # the overlap of one that can serve, if no longer one is better
GROWTH = 2, 8  # the least and the most by which the next pilot run is longer
STALLS = 3  # pilot runs in a row that may fail to halve the gap between the directions
COIN_FRICTION = 0.5  # at least, for each site that is free to toss a fair coin
SAMPLE_SHARE = 0.2  # of a batch's time, at most, that its exact samples should take
SPARE = 1.1  # times the sweeps that a pilot run asks for, since it may have been lucky


class Plan(NamedTuple):
    anchor: Anchor
    schedule: Schedule
    batches: int  # that are likely to be enough


class Pilots:
    """Makes a ``Plan``. If it gives way to a rival method, a later attempt goes on where it was."""

    def __init__(self, methods: Methods, costs: AnnealingCosts, threads: int) -> None:
        self.methods = methods
        self.costs = costs
        self.threads = threads
        self.steps = self.planning()
        self.found: Plan | None = None

    def plan(self, allowed: Budget) -> Plan:
        with waiting("planning the estimate"):
            for cost in self.steps:
                allowed.check(cost)
        assert self.found, "the steps end with a plan or with an error"
        return self.found

    def planning(self) -> Iterator[Cost]:
        """Find the plan. Before each step, yield the cost of the estimate as far as it is known."""
        yield from self.trying_the_coupling()
        costs, coupling = self.costs, self.methods.coupling
        first_sweeps = max(coupling.expected / 8, CHAINS)  # of a pilot run. No later run is shorter.
        yield costs.cost((1 + costs.fewest) * costs.batch(first_sweeps))
        words = np.empty((CHAINS, coupling.whole.size), coupling.whole.dtype)
        coupling.sample(words, Draw(0, self.threads))
        costs.spent += costs.samples()
        samples = words.take(coupling.free, 1)
        anchor = Anchor(coupling.system, coupling.logs, samples)
        yield from self.tuning(anchor, Schedule.even(anchor, samples, first_sweeps), samples)

    def trying_the_coupling(self) -> Iterator[Cost]:
        """Make the trial that comes before exact samples. Its words also show how much there is to anneal."""
        costs, coupling, trial = self.costs, self.methods.coupling, self.methods.trial
        yield costs.cost(costs.all_batches(0, 0))
        fairness = np.exp(-abs(coupling.logs))
        for done in trial.steps(max(coupling.likely // 8, 16), self.methods.sweep_limit):
            up, down = coupling.system.flips(coupling.one.lower(trial.state)[None])
            coins = float(fairness[(up | down)[:, 0]].sum())
            yield costs.cost(costs.all_batches(COIN_FRICTION * coins, done // 2))
        if not trial.met:
            size = f"an honest estimate needs exact samples, but {self.methods.trial_failure()}"
            raise over_limit(size, self.methods.sweep_limit, "max_sweeps", self.methods.coupling_traps())

    def tuning(self, anchor: Anchor, schedule: Schedule, samples: Array) -> Iterator[Cost]:
        """Lengthen and reshape the schedule, until the directions overlap well or get no closer."""
        costs = self.costs
        closest = last_price = math.inf
        stalls = 0
        while True:
            forward, backward = self.both_ways(anchor, schedule, samples)
            ratio = acceptance_ratio(forward.works, backward.works)
            frictions = schedule.frictions(forward, backward)
            gap = float(np.median(backward.works) - np.median(forward.works))  # about a work's variance
            price = ratio.variance * costs.batch(schedule.length)
            stalls += 1
            if gap < closest / 2:
                closest = gap
                stalls = 0
            is_in_vain = price >= last_price or stalls > STALLS
            if ratio.overlap >= GOOD or (ratio.overlap >= FAIR and is_in_vain):
                break
            if stalls > STALLS:
                raise no_overlap(schedule)
            last_price = price
            schedule = schedule.reshaped(frictions, schedule.length * np.clip(gap / 2, *GROWTH))
            by_friction = costs.all_batches(np.sqrt(frictions).sum() ** 2)
            yield costs.cost(max(by_friction, costs.fewest * costs.batch(schedule.length / 2)))
        self.found = self.settled(anchor, schedule, frictions, ratio)
        yield costs.cost(self.found.batches * costs.batch(self.found.schedule.length))

    def both_ways(self, anchor: Anchor, schedule: Schedule, samples: Array) -> list[Run]:
        """Make a pilot run forward, and one backward from the samples."""
        stop = Event()

        def run(is_forward: bool) -> Run:
            seed = np.random.SeedSequence([schedule.length, is_forward])
            return schedule.run(anchor, None if is_forward else samples, seed, stop)

        self.costs.spent += 2 * schedule.length * self.costs.sweep
        return list(in_order(run, [True, False], self.threads, stop, "pilot runs"))

    def settled(self, anchor: Anchor, schedule: Schedule, frictions: Array, ratio: Ratio) -> Plan:
        """Fix the sweeps and the batches. Longer runs have less variance, and so need fewer exact samples."""
        costs = self.costs
        stretch = 1.0
        if ratio.overlap >= GOOD:
            worthy = costs.samples() / SAMPLE_SHARE
            stretch = max(1, worthy / (2 * schedule.length * costs.sweep))
        batches = costs.batches_for(ratio.variance / stretch)
        stretch = max(1, SPARE * ratio.variance / costs.variance_for(batches))
        return Plan(anchor, schedule.reshaped(frictions, stretch * schedule.length), batches)


def no_overlap(schedule: Schedule) -> LimitError:
    """The refusal of an estimate whose two directions have too few works in common."""
    return LimitError(
        "no honest estimate can be had: the runs towards exact samples do not overlap with the runs from "
        f"them, even in {schedule.length:,} sweeps. The weight may lie in parts of the lattice that flips "
        "hardly connect, and which where() could take one at a time.",
        schedule.length,
    )
