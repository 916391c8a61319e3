"""A graph's probabilities beside FLINT's ``ctx.prec``, which all threads share."""

import gc
import math
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from operator import truediv

import pytest
from flint import ctx

import distlattice as dl
from distlattice.planar.kasteleyn.precision import Precision

ORDER = 8
DIAMOND = dl.MatchingLattice(dl.aztec_diamond(ORDER).to_networkx())
TIP = (0, ORDER - 1), (0, ORDER)


@pytest.fixture(autouse=True)
def restored():
    bits, interval, thresholds = ctx.prec, sys.getswitchinterval(), gc.get_threshold()
    yield
    ctx.prec = bits
    sys.setswitchinterval(interval)
    gc.set_threshold(*thresholds)


def check_the_diamond(q=1):
    """Elkies, Kuperberg, Larsen and Propp's product. One tiling in 2**n lacks the top domino."""
    D = DIAMOND.distribution(q=q)
    log = sum((ORDER - k) * math.log1p(q ** (2 * k + 1)) for k in range(ORDER))
    assert D.log_partition_function(max_memory="8M") == pytest.approx(log, rel=1e-14)
    chances = DIAMOND.distribution().probabilities(max_memory="8M")
    assert chances[DIAMOND.edges.index(TIP)] == pytest.approx(1 - 2**-ORDER, rel=1e-14)
    assert DIAMOND.distribution().probability([TIP]) == pytest.approx(1 - 2**-ORDER, rel=1e-14)


def test_no_python_code_runs_at_our_precision():
    """Another thread can take over only where Python code runs, and the collector can run some anywhere."""
    seen, tracer = set(), sys.gettrace()

    def look(*_):
        seen.add(ctx.prec)
        return look

    check_the_diamond()
    ctx.prec = 2
    gc.set_threshold(1, 10**9)
    gc.callbacks.append(look)
    sys.settrace(look)
    try:
        check_the_diamond(0.3)
    finally:
        sys.settrace(tracer)
        gc.callbacks.remove(look)
    assert seen == {2} and gc.isenabled()


def test_two_calls_beside_a_thread_that_sets_the_precision():
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(2) as pool:
        calls, bits = [pool.submit(check_the_diamond, q) for q in (0.3, 1.7, 1, 2)], 2
        while not all(call.done() for call in calls):
            ctx.prec = bits = 2 + (bits + 1) % 40
            time.sleep(1e-5)
            assert ctx.prec == bits
    for call in calls:
        call.result()


def test_an_error_leaves_the_precision_and_the_collector_as_they_were():
    ctx.prec = 77
    with pytest.raises(ZeroDivisionError):
        Precision(256).call(truediv, 1, 0)
    assert ctx.prec == 77 and gc.isenabled()
