"""Label propagation and spectral clustering on one stand-in for a hypergraph. Prints their means.

Usage: downstream.py INPUT LABELS whole|linear|projection|uniform SEEDS

Both work on `A = H W K^-1 H^T` and the degrees `D`, as Zhou, Huang and Schölkopf do ("Learning with
Hypergraphs"). A projection stands for `A` without its diagonal, which the input's degrees give back.
"""

import json
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import hyperthin
import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.linalg import LinearOperator, aslinearoperator, cg
from sklearn.cluster import SpectralClustering
from sklearn.metrics.cluster import contingency_matrix

KNOWN, ALPHA, DRAWS = 0.1, 0.9, 5


def stand_in(graph: Any, kind: str, seed: int) -> tuple[Any, float]:
    """The hypergraph or graph to work on, and the seconds that making it took."""
    make: Callable[[], Any] = partial(hyperthin.sparsify, graph, objective="linear", seed=seed)
    if kind == "whole":
        return graph, 0.0
    if kind == "projection":
        make = partial(hyperthin.project, graph, seed=seed)
    if kind == "uniform":
        pins = make().incidence_matrix().nnz
        make = partial(
            hyperthin.sparsify, graph, pins=pins, method="uniform", verify=False, seed=seed
        )
    start = time.perf_counter()
    return make(), time.perf_counter() - start


def factors(data: Any, degrees: Any) -> list[Any]:
    """Matrices whose product is `A`. A projection needs the `degrees` of the input."""
    if isinstance(data, hyperthin.Projection):
        pairs = data.to_scipy()
        return [pairs + sparse.diags_array(degrees - pairs.sum(axis=1))]
    pins = data.incidence_matrix(weighted=False)
    return [pins @ sparse.diags_array(data.weights / pins.sum(axis=0)), pins.T.tocsr()]


def propagation(parts: list[Any], truth: Any, seed: int) -> float:
    """Solves `(I - alpha D^-1/2 A D^-1/2) f = y` for each class, without forming `A`."""
    rng, count = np.random.default_rng(seed), len(truth)
    walk = aslinearoperator(parts[0])
    for part in parts[1:]:
        walk = walk @ aslinearoperator(part)
    scale = np.maximum(walk @ np.ones(count), 1e-300) ** -0.5
    system = LinearOperator((count, count), lambda x: x - ALPHA * scale * (walk @ (scale * x)))
    right = []
    for _ in range(DRAWS):
        known = rng.permutation(count) < KNOWN * count
        scores = np.array([cg(system, 1.0 * (known & (truth == c)))[0] for c in np.unique(truth)])
        found = (scores / np.maximum(scores.sum(axis=1, keepdims=True), 1e-300)).argmax(axis=0)
        right.append(np.mean(found[~known] == truth[~known]))
    return float(np.mean(right))


def clustering(parts: list[Any], truth: Any, seed: int) -> float:
    """The share of vertices in their class, under the best matching of clusters to classes."""
    affinity = sparse.csr_matrix(parts[0] if len(parts) == 1 else parts[0] @ parts[1])
    affinity.indices, affinity.indptr = np.int32(affinity.indices), np.int32(affinity.indptr)
    method = SpectralClustering(truth.max() + 1, affinity="precomputed", random_state=seed)
    # A uniform sample is seldom connected, which is part of what is measured.
    with warnings.catch_warnings(action="ignore"):
        table = contingency_matrix(truth, method.fit_predict(affinity))
    return float(table[linear_sum_assignment(table, maximize=True)].sum() / len(truth))


def measured(task: Callable[[], float], held: int) -> list[float]:
    """The accuracy, the seconds, and the peak of what NumPy holds, with the `held` bytes of input."""
    start = time.perf_counter()
    accuracy, seconds = task(), time.perf_counter() - start
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return [accuracy, seconds, (held + peak) / 2**20]


def main(path: str, labels: str, kind: str, seeds: str) -> None:
    graph = hyperthin.read(path)
    truth = np.unique(Path(labels).read_text().split(), return_inverse=True)[1]
    degrees, tasks = graph.incidence_matrix().sum(axis=1), (propagation, clustering)
    costs, figures = [], []
    for seed in range(int(seeds)):
        data, seconds = stand_in(graph, kind, seed)
        parts = factors(data, degrees)
        held = sum(part.data.nbytes + part.indices.nbytes + part.indptr.nbytes for part in parts)
        costs.append([data.incidence_matrix().nnz, seconds])
        figures.append([measured(partial(task, parts, truth, seed), held) for task in tasks])
    report: dict[str, Any] = dict(zip(("pins", "seconds"), np.mean(costs, axis=0), strict=True))
    for task, means in zip(tasks, np.mean(figures, axis=0), strict=True):
        report[task.__name__] = dict(zip(("accuracy", "seconds", "mebibytes"), means, strict=True))
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
