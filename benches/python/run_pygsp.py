"""Sparsifies a graph with PyGSP, and prints the seconds of that call alone.

Usage: run_pygsp.py INPUT OUTPUT SIZE SEED

Both files have one edge a line, as `u v : weight`. SIZE is the number of draws with replacement.
"""

import json
import math
import sys
import time

import numpy as np
from pygsp import reduction
from scipy import sparse, stats
from scipy.sparse import csgraph

# `graph_sparsify` makes this many draws, times n log(n) / epsilon^2.
OVERSAMPLING = 0.16
LEAK = 1e-6


def main(source: str, target: str, size: str, seed: str) -> None:
    # PyGSP calls this function, which no SciPy for Python 3.11 or later has.
    vars(stats)["itemfreq"] = lambda values: np.column_stack(np.unique(values, return_counts=True))

    edges = np.loadtxt(source, usecols=(0, 1, 3))
    ends = edges[:, :2].astype(int)
    count = int(ends.max()) + 1
    half = sparse.csr_matrix((edges[:, 2], (ends[:, 0], ends[:, 1])), shape=(count, count))
    # PyGSP inverts the Laplacian, which is singular, and rounding then ruins its resistances.
    laplacian = sparse.csc_matrix(csgraph.laplacian(half + half.T) + LEAK * sparse.eye(count))
    epsilon = math.sqrt(OVERSAMPLING * count * math.log(count) / int(size))

    start = time.perf_counter()
    result = reduction.graph_sparsify(laplacian, epsilon, seed=int(seed))
    seconds = time.perf_counter() - start

    with open(target, "w") as file:
        kept = zip(*sparse.find(-sparse.triu(result, k=1)), strict=True)
        file.writelines(f"{u} {v} : {weight}\n" for u, v, weight in kept)
    print(json.dumps({"seconds": seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
