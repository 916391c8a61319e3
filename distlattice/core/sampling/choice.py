"""The method that ``"auto"`` takes without ``seed=``: each states its cost, and the cheapest that fits wins.

A cost can be dear to find: a tree must be planned, a coupling tried and a diagram built. So a method makes
*bids*, rising guesses at its seconds, and only the lowest bidder is asked to look closer. A method wins when
it is lowest and has no more to add. One that does not fit bids infinity.

The bids never depend on the clock, on what is kept or on a sample's coins. So ``rng=`` repeats, and no
sample is biased, as it would be by a switch after its own coupling had proved slow.
"""

import heapq
import math
from collections.abc import Iterator

from ...support import timings
from ...support.errors import LimitError
from ...support.progress import waiting
from ..diagram import layers as diagram
from ..tree.tables import TRIES, least_cost
from .coupling import FEW, bath_sweeps, likely_sweeps
from .lanes import LANES
from .methods import Methods

CONSTRAINTS = 4  # with more constraints than this for each site, they set the time of a sweep
SCANNED = 4  # with more values than this for each site, the search among them sets the time of a walk
BLINK = 0.011  # a diagram of at most so many seconds bids 0: it is exact in integers, and fastest in a loop
SHARE = 4  # an attempt at a diagram that is likely to fail takes at most 1 / SHARE of the winner's time
SMALL = 100  # a uniform coupling of at most so many free letters bids without a trial, unless there is a hub
# A coupling of more seconds than these does not replace a shuffle that passes the memory limit. The bound is
# lower under weights, which may trap a coupling.
HOPELESS, HOPELESS_WEIGHTED = 3600, 60

Bids = Iterator[float]


def rounded(n: int) -> int:
    """Round a number of samples down to three binary digits, so that few choices are ever made and kept."""
    shift = max(n.bit_length() - 3, 0)
    return max(n >> shift << shift, 1)


def fastest(methods: Methods, n: int, calls: int = 1) -> str:
    """Name the method that is predicted to give n samples soonest, in each of so many calls."""
    bidders = {"diagram": _diagram, "shuffling": _shuffling, "tree": _tree, "coupling": _coupling}
    heap = [(0.0, turn, name, bids(methods, n, calls)) for turn, (name, bids) in enumerate(bidders.items())]
    with waiting("choosing a method"):
        while heap[0][0] < math.inf:
            _, turn, name, bids = heap[0]
            if name == "coupling" and min(bid for bid, *_ in heap[1:]) == math.inf:
                break  # it has no rival left
            if (bid := next(bids, None)) is None:
                return name
            heapq.heapreplace(heap, (bid, turn, name, bids))
    return "shuffling" if _hopeless(methods) else "coupling"  # a refused shuffle names the memory it needs


def _hopeless(methods: Methods) -> bool:
    """Say whether a whole region's coupling is so slow that it is better to ask for a shuffle's memory."""
    seconds = 2 * timings.COUPLING_UPDATE * methods.free * likely_sweeps(methods.system)
    return methods.engine.shuffles and seconds > (HOPELESS if methods.weights.uniform else HOPELESS_WEIGHTED)


def _too_wide(methods: Methods) -> bool:
    """Say whether this is a whole region so wide that no diagram or tree can rival a shuffle."""
    wide = methods.engine.shuffles and methods.sweep[1] > 2 * diagram.NARROW
    return wide and (methods.shuffler is not None or _hopeless(methods))


def _walking(methods: Methods, n: int, calls: int, rate: float) -> float:
    """Predict the seconds of the samples in a diagram or a tree, once it is built."""
    steps = methods.free if methods.engine.unit_slack else max(methods.free, methods.system.height / SCANNED)
    return calls * steps * min(n * timings.WALK_ALONE, timings.WALK_BATCH + n * rate)


def _diagram(methods: Methods, n: int, calls: int) -> Bids:
    """Bid for the diagram: guess from its width, and then try to build it within ever more time."""
    letters, edge = methods.free, diagram.RATES.edge
    rate = timings.LOTTERY_IN_BATCH if methods.weights.uniform else timings.WALK_IN_BATCH
    walking, seconds = _walking(methods, n, calls, rate), diagram.least_seconds(letters)
    yield seconds + walking if seconds > BLINK else 0
    if _too_wide(methods):
        yield math.inf
    if (width := methods.sweep[1]) <= diagram.NARROW:
        seconds += letters * edge * 2**width
        yield 2 * seconds + walking if seconds > BLINK else 0
    elif diagram.is_hub(methods.system).any():  # a dense order can be wide and yet have few nodes
        yield 2 * seconds + walking
    else:
        seconds += letters * edge * 2**diagram.NARROW
        yield 2 * SHARE * seconds + walking
    while True:
        seconds *= 2
        try:
            methods.built = methods.by_diagram(methods.budget.capped(seconds=seconds))
        except LimitError as error:
            seconds *= 2
            yield 2 * SHARE * seconds + walking if error.option == "max_seconds" else math.inf
        else:
            return


def _shuffling(methods: Methods, n: int, calls: int) -> Bids:
    """Bid for shuffling: guess the diamond's order, which is large for a long region, and then fit it."""
    if not methods.engine.shuffles:
        yield math.inf
    order = methods.free / (2 * methods.system.largest + 1)
    laying = calls * (timings.SAMPLER_START + n * methods.free * timings.SHUFFLING_LETTER)
    yield timings.FITTING_START + timings.FITTING_BLOCK * order**2 + laying
    yield methods.shuffler.seconds(calls * n) + laying if methods.shuffler else math.inf


def _tree(methods: Methods, n: int, calls: int) -> Bids:
    """Bid for a tree: guess from the number of letters, and then plan it."""
    least, walking = least_cost(methods.free).seconds, _walking(methods, n, calls, timings.WALK_IN_BATCH)
    yield least + walking
    if _too_wide(methods):
        yield math.inf
    if methods.sweep[1] > diagram.NARROW:  # then the plan may take all its tries
        yield least * TRIES / 2 + walking
    yield methods.tree.seconds + walking if methods.tree else math.inf


def _sweep_seconds(methods: Methods, n: int) -> float:
    """Predict the seconds of one sweep of a coupling, for n samples together."""
    size, biased = max(methods.free, 1), n * timings.COUPLING_COIN * (not methods.weights.uniform)
    work = max(size, len(methods.system.rules.u) / CONSTRAINTS)
    if planes := methods.planes:
        return n * timings.COUPLING_PLANE_SWEEP + planes.coins * (n * timings.COUPLING_PLANE_BIT + biased)
    if not methods.engine.unit_slack:
        return n * work * timings.COUPLING_BATH_UPDATE
    updates = -(-n // LANES) * timings.COUPLING_LANE_UPDATE if n > FEW else n * timings.COUPLING_UPDATE
    return work * updates + size * biased


def _coupling(methods: Methods, n: int, calls: int) -> Bids:
    """Bid for coupling: by a formula, and then by a trial, since holes or weights can make it far slower."""
    size, flips, sweep = max(methods.free, 1), methods.engine.unit_slack, _sweep_seconds(methods, n)

    def bid(meeting: int) -> float:
        """Predict the seconds if the ends meet in so many sweeps. A sample's tries take four times that."""
        epochs = 2 * (1 + (4 * meeting // size).bit_length())
        return calls * (timings.SAMPLER_START + n * epochs * timings.COUPLING_EPOCH + 4 * meeting * sweep)

    likely = (likely_sweeps if flips else bath_sweeps)(methods.system)
    if not methods.weights.uniform:  # a drift may bring the ends together in linear time
        likely = min(likely, 20 * math.isqrt(likely))
    yield bid(likely)
    if _hopeless(methods):
        yield math.inf
    is_small = (
        flips and size <= SMALL and methods.weights.uniform and not diagram.is_hub(methods.system).any()
    )
    if is_small and not methods.max_sweeps:
        return
    least = int(2 * timings.COUPLING_EPOCH / _sweep_seconds(methods, 1))
    for done in methods.trial.steps(max(likely, least), methods.sweep_limit):
        if not methods.trial.met:
            yield bid(done)
    expected = methods.coupling.expected
    yield math.inf if expected is None else bid(expected - 1)
