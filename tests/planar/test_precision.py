"""A graph's probabilities beside FLINT's ``ctx.prec``, which all threads share."""

import math
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import ctx

import distlattice as dl
from distlattice.planar.kasteleyn import inverse
from tests.helpers.children import output

ORDER = 8
DIAMOND = dl.MatchingLattice(dl.aztec_diamond(ORDER).to_networkx())
TIP = (0, ORDER - 1), (0, ORDER)


@pytest.fixture(autouse=True)
def restored():
    bits, interval = ctx.prec, sys.getswitchinterval()
    yield
    ctx.prec = bits
    sys.setswitchinterval(interval)


def check_the_diamond(q=1):
    """Elkies, Kuperberg, Larsen and Propp's product. One tiling in 2**n lacks the top domino."""
    D = DIAMOND.distribution(q=q)
    log = sum((ORDER - k) * math.log1p(q ** (2 * k + 1)) for k in range(ORDER))
    assert D.log_partition_function(max_memory="8M") == pytest.approx(log, rel=1e-14)
    chances = DIAMOND.distribution().probabilities(max_memory="8M")
    assert chances[DIAMOND.edges.index(TIP)] == pytest.approx(1 - 2**-ORDER, rel=1e-14)
    assert DIAMOND.distribution().probability([TIP]) == pytest.approx(1 - 2**-ORDER, rel=1e-14)


def test_the_users_precision_changes_no_result_and_is_put_back():
    ctx.prec = 2
    check_the_diamond(0.3)
    assert ctx.prec == 2
    with pytest.raises(dl.LimitError):
        DIAMOND.distribution().probabilities(max_memory=1000)
    assert ctx.prec == 2


def test_threads_take_turns_with_the_precision():
    sys.setswitchinterval(1e-5)
    ctx.prec = 2
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(check_the_diamond, (0.3, 1.7, 1, 2, 1e-9, 5)))
    assert ctx.prec == 2


def test_a_thread_that_lowers_the_precision_meanwhile_causes_an_error_that_says_so(monkeypatch):
    eliminated = inverse._eliminated

    def disturbed(*args):
        with ThreadPoolExecutor(1) as pool:
            pool.submit(setattr, ctx, "prec", 20).result()
        return eliminated(*args)

    monkeypatch.setattr(inverse, "_eliminated", disturbed)
    with pytest.raises(dl.DistLatticeError, match=r"another thread changed flint\.ctx\.prec"):
        check_the_diamond(0.3)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_finds_probabilities_though_another_thread_had_the_lock_at_the_fork():
    program = """if True:
        import os, signal, distlattice as dl
        from distlattice.support import balls
        L = dl.MatchingLattice(dl.aztec_diamond(8).to_networkx())
        balls._precision_lock.acquire()
        if not os.fork():
            signal.alarm(20)
            print(round(L.distribution().probabilities().sum()), flush=True)
            os._exit(0)
        os.wait()
    """
    assert output(program, PYTHONWARNINGS="ignore") == "72\n"  # the dominoes of a tiling
