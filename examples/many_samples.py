"""How large is a random pile of cubes in a box? Many samples, on any executor, give the same for a seed.

python examples/many_samples.py 30 0.95 2000                   # on this machine's cores
python examples/many_samples.py 30 0.95 2000 --dask            # on a local Dask cluster
python examples/many_samples.py 30 0.95 2000 --dask ADDRESS    # on the cluster of that scheduler
"""

import argparse
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import distlattice as dl

TASK = 100  # samples in one task. The result depends on this, and not on the number of workers.


def volumes(distribution, n, seed):
    return distribution.sample_words(n, seed, method="shuffling", threads=1).sum(axis=1)


def all_volumes(distribution, n, seed, executor):
    sizes = [min(TASK, n - done) for done in range(0, n, TASK)]
    seeds = np.random.SeedSequence(seed).generate_state(len(sizes), np.uint64).tolist()
    tasks = [executor.submit(volumes, distribution, size, one) for size, one in zip(sizes, seeds)]
    return np.concatenate([task.result() for task in tasks])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("side", type=int)
    parser.add_argument("q", type=float)
    parser.add_argument("samples", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--dask", nargs="?", const="", metavar="ADDRESS")
    args = parser.parse_args()
    piles = dl.TilingLattice(dl.hexagon(args.side, args.side, args.side)).distribution(q=args.q)
    if args.dask is None:
        with ProcessPoolExecutor() as pool:
            found = all_volumes(piles, args.samples, args.seed, pool)
    else:
        from distributed import Client

        with Client(args.dask) if args.dask else Client(dashboard_address=None) as client:
            found = all_volumes(piles, args.samples, args.seed, client.get_executor())
    print(f"mean volume of the samples: {found.mean():.3f} +- {found.std() / len(found) ** 0.5:.3f}")
    print(f"expected volume:            {piles.mean_word().sum():.3f}")
