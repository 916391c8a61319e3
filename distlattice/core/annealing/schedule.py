"""``Schedule``: the tension of each sweep of an annealing, and the runs along it.

A *forward* run starts at a sample of the anchor, and the tension falls to 0. A *backward* run starts at an
exact sample of the whole, and takes the same steps in the opposite order. The *work* of either is the sum,
over all changes of the tension, of that change times the distance from the anchor.
"""

import math
from collections.abc import Iterator
from threading import Event
from typing import NamedTuple

import numpy as np

from ...support.jit import Array
from ...support.progress import track
from .anchor import Anchor
from .metropolis import CHAINS, Tether, sweep

RUNG = math.sqrt(2)  # the ratio of one rung's tension to that of the next lower one
EVEN = 0.1  # the share of the sweeps that all stages get alike, since a pilot run may have missed a need
STEPS = 2**22  # sites and constraints in the sweeps of one call of the kernel
SWEEPS = 2**10  # of one such call, whose distances stay in the processor's cache


class Run(NamedTuple):
    """The result of ``CHAINS`` runs in one direction."""

    stages: Array  # the work of each chain, in a row for each stage
    works: Array  # of each chain in all


class Schedule(NamedTuple):
    """The tension changes evenly from one of the ``rungs`` to the next, in that *stage's* ``sweeps``."""

    rungs: Array  # from 0 up
    sweeps: Array

    @classmethod
    def even(cls, anchor: Anchor, samples: Array, sweeps: float) -> "Schedule":
        """Lay out rungs from a tension that the samples hardly feel, to one that holds the anchor fast."""
        lowest = 1 / (1 + 2 * anchor.distances(samples).std())
        highest = float(abs(anchor.logs).max()) + math.log(CHAINS * anchor.system.size)
        stages = 1 + math.ceil(math.log(highest / lowest, RUNG))
        rungs = np.append(0, np.geomspace(lowest, highest, stages))
        return cls(rungs, np.ones(stages, np.int64)).reshaped(np.ones(stages), sweeps)

    @property
    def length(self) -> int:
        return int(self.sweeps.sum())

    def frictions(self, forward: Run, backward: Run) -> Array:
        """Measure each stage's *friction*: the variance of its work, times its sweeps.

        Once the chains keep up with the tension, that no longer depends on the sweeps. Until then it is
        better too low than too high, since a limit may refuse the work by it.
        """
        return np.asarray(self.sweeps * np.minimum(forward.stages.var(1), backward.stages.var(1)))

    def reshaped(self, frictions: Array, sweeps: float) -> "Schedule":
        """Share out about so many sweeps, so that the whole work has the least variance."""
        roots = np.sqrt(frictions) if frictions.any() else np.ones(len(frictions))
        shares = (1 - EVEN) * roots / roots.sum() + EVEN / len(roots)
        return self._replace(sweeps=np.ceil(sweeps * shares).astype(np.int64))

    def stretches(self, longest: int, is_forward: bool) -> Iterator[tuple[int, Array]]:
        """Yield stretches of sweeps in a run's order: each one's stage, and its tensions from low to high.

        The tensions begin with that before the stretch's lowest sweep.
        """
        way = -1 if is_forward else 1
        for stage in range(len(self.sweeps))[::way]:
            sweeps = int(self.sweeps[stage])
            for first in range(0, sweeps, longest)[::way]:
                steps = np.arange(first, min(first + longest, sweeps) + 1)
                tensions = np.interp(steps, [0, sweeps], self.rungs[stage : stage + 2])
                yield stage, tensions.astype(np.float32)

    def run(self, anchor: Anchor, samples: Array | None, seed: np.random.SeedSequence, stop: Event) -> Run:
        """Anneal backward from ``CHAINS`` samples, or without them forward. Return early on ``stop``."""
        is_forward = samples is None
        stream = np.random.PCG64(seed)
        starts = anchor.samples(CHAINS, stream) if samples is None else samples
        state = np.ascontiguousarray(starts.T, np.int32)
        distances = anchor.distances(starts)
        tether = Tether.of(anchor)
        stages = np.zeros((len(self.sweeps), CHAINS))
        longest = min(STEPS // tether.steps + 1, SWEEPS)
        stretches = self.stretches(longest, is_forward)
        for stage, tensions in track(stretches, "annealing", self.length, lambda item: len(item[1]) - 1):
            if stop.is_set():
                break
            order = slice(None, None, -1 if is_forward else 1)
            gaps = np.diff(tensions.astype(np.float64))[order]
            changes = sweep(tether, state, tensions[1:][order], is_forward, np.uint64(stream.random_raw()))
            after = distances + changes.cumsum(0)
            on_lower_side = after if is_forward else after - changes
            stages[stage] += (gaps[:, None] * on_lower_side).sum(0)
            distances = after[-1]
        has_missed = (distances > 0) & (not is_forward)
        return Run(stages, np.where(has_missed, np.inf, stages.sum(0)))
