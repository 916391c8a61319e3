"""Holds the batches in columns against those in rows."""

import operator

import numpy as np


def same_batches(in_rows, in_columns):
    for rows, columns in zip(in_rows, in_columns, strict=True):
        assert rows.flags.c_contiguous and columns.flags.f_contiguous and columns.flags.writeable
        assert rows.dtype == columns.dtype and np.array_equal(rows, columns)


def check_layouts(L, rng):
    """Check the words of a lattice from any start, of its shards and of ``map_reduce``."""
    count = L.count()
    sizes = [None, count // 50 + 1, rng.randint(count // 50 + 1, count), count, 10**15]
    size, start = rng.choice(sizes), rng.choice([None, L.at(rng.randrange(count))])
    same_batches(L.words(size, start), L.words(size, start, columns=True))
    shard = rng.choice(L.shards(rng.randint(1, 4)))
    same_batches(shard.words(size), shard.words(size, columns=True))
    same_batches(
        L.map_reduce(lambda words: [words], operator.add, shards=2, batch_size=size),
        L.map_reduce(lambda words: [words], operator.add, shards=2, batch_size=size, columns=True),
    )
