import multiprocessing
import operator
import pickle
import re
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import distlattice as dl
from distlattice.core import map_reduce
from tests.helpers.strategies import lattices

SQUARE = dl.TilingLattice(dl.rectangle(6, 6))
RANK_SUM = 6728 * 35 // 2  # the ranks of a square are symmetric


@given(lattices, st.integers(1, 12))
def test_shards_are_balanced_and_join_up(L, n):
    shards = pickle.loads(pickle.dumps(L.shards(n)))
    pieces = list(map(list, shards))
    assert [x for piece in pieces for x in piece] == list(L)
    assert len(pieces) == n
    assert max(map(len, pieces)) - min(map(len, pieces)) <= 1
    assert [sum(map(len, shard.words(3))) for shard in shards] == list(map(len, pieces))


@given(lattices)
def test_map_reduce_keeps_the_order(L):
    assert L.map_reduce(lambda words: words.tolist(), operator.add, batch_size=7) == [
        list(L.word(x)) for x in L
    ]


@given(lattices, st.integers(1, 5))
def test_the_result_does_not_depend_on_where_tasks_end(L, shards):
    """The brackets show how the batches were combined."""
    results = []
    for moment in 0, 1e-4, 60:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(map_reduce, "MOMENT", moment)
            patch.setattr(map_reduce, "AT_FIRST", 2)
            results.append(
                L.map_reduce(lambda w: w.tobytes().hex() + ";", "({}{})".format, shards=shards, batch_size=2)
            )
    assert results[0] == results[1] == results[2]
    assert re.sub("[();]", "", results[0]) == "".join(words.tobytes().hex() for words in L.words())


def rank_sum(words):
    return int(words.sum())


def test_processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert SQUARE.map_reduce(rank_sum, operator.add, pool) == RANK_SUM


def test_an_error_in_the_function_comes_out_and_stops_the_work():
    with pytest.raises(ZeroDivisionError):
        dl.TilingLattice(dl.rectangle(12, 12)).map_reduce(
            lambda words: 1 // int(words[0].any()), operator.add
        )


def test_dask_matches_even_when_a_worker_is_closed(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    local, busy = SQUARE.map_reduce(lambda words: words.tolist(), operator.add), tmp_path / "busy"
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        assert SQUARE.map_reduce(lambda words: words.tolist(), operator.add, client.get_executor()) == local
        nanny = cluster.workers[0]
        victim = nanny.worker_address

        def stalling(words):
            if distributed.get_worker().address == victim:  # it holds its task until it is closed
                busy.touch()
                time.sleep(60)
            return words.tolist()

        with ThreadPoolExecutor(1) as pool:
            run = pool.submit(SQUARE.map_reduce, stalling, operator.add, client.get_executor())
            while not busy.exists() and not run.done():
                time.sleep(0.05)
            assert not run.done()
            cluster.sync(nanny.close, timeout=1)
            assert run.result(50) == local
        assert victim not in client.nthreads()
