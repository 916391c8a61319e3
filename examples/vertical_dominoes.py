"""How many tilings of a rectangle have each number of vertical dominoes? This looks at every tiling.

python examples/vertical_dominoes.py 8 8                    # on this machine's cores
python examples/vertical_dominoes.py 8 8 --dask             # on a local Dask cluster
python examples/vertical_dominoes.py 8 10 --dask ADDRESS    # on the cluster of that scheduler
"""

import argparse
import operator
from functools import partial

import numpy as np

import distlattice as dl


def histogram(lattice, vertical, words):
    most = len(lattice.region.cells) // 2
    counts = lattice.tile_masks(words)[:, vertical].sum(axis=1, dtype=np.min_scalar_type(most))
    return np.bincount(counts, minlength=most + 1)


def tally(rows, cols, executor=None):
    lattice = dl.TilingLattice(dl.rectangle(rows, cols))
    vertical = np.array([one[1] == other[1] for one, other in lattice.region.pairs])
    count = partial(histogram, lattice, vertical)
    return lattice.map_reduce(count, operator.add, executor, progress=True, columns=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("rows", type=int)
    parser.add_argument("cols", type=int)
    parser.add_argument("--dask", nargs="?", const="", metavar="ADDRESS")
    args = parser.parse_args()
    if args.dask is None:
        totals = tally(args.rows, args.cols)
    else:
        from distributed import Client

        with Client(args.dask) if args.dask else Client(dashboard_address=None) as client:
            totals = tally(args.rows, args.cols, client.get_executor())
    for dominoes in np.flatnonzero(totals):
        print(dominoes, totals[dominoes])
