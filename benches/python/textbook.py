"""The baseline: one unchecked draw by effective resistance, in NumPy and SciPy.

Usage: textbook.py INPUT.hgr OUTPUT.hgr SIZE [SEED]

Each hyperedge becomes a clique. Its importance is its weight times the clique's diameter in
effective resistance, and it is kept by a coin of its own (Spielman and Srivastava, "Graph
sparsification by effective resistances"). Memory is quadratic in the number of vertices.
"""

import sys
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

Floats = NDArray[np.float64]

PAIRS_AT_ONCE = 1 << 20


class Hypergraph(NamedTuple):
    vertex_count: int
    pins: NDArray[np.int64]
    offsets: NDArray[np.int64]
    weights: Floats


def read(path: str) -> Hypergraph:
    """Reads an hMETIS file, leaving out any vertex weights."""
    pins: list[int] = []
    offsets, weights = [0], []
    with open(path) as file:
        records = (words for words in map(str.split, file) if words and words[0][0] != "%")
        edge_count, vertex_count, *code = map(int, next(records))
        has_weights = code in ([1], [11])
        for words in islice(records, edge_count):
            weights.append(float(words.pop(0)) if has_weights else 1.0)
            pins.extend(map(int, words))
            offsets.append(len(pins))
    return Hypergraph(vertex_count, np.array(pins) - 1, np.array(offsets), np.array(weights))


def resistances(graph: Hypergraph) -> Floats:
    """Between all pairs of vertices, in the clique expansion."""
    sizes = np.diff(graph.offsets)
    entries = np.repeat(np.sqrt(graph.weights / np.maximum(sizes - 1, 1)), sizes)
    factor = sparse.csr_array(
        (entries, graph.pins, graph.offsets), shape=(len(sizes), graph.vertex_count)
    )
    laplacian = -(factor.T @ factor).toarray()
    np.fill_diagonal(laplacian, 0)
    degrees = -laplacian.sum(axis=1)
    # A slight leak to ground makes the matrix invertible, however many components there are.
    np.fill_diagonal(laplacian, degrees + 1e-8 * degrees.mean())
    table: Floats = linalg.inv(laplacian, overwrite_a=True, check_finite=False)
    own = table.diagonal().copy()
    table *= -2
    table += own
    table += own[:, None]
    return table


def importances(graph: Hypergraph) -> Floats:
    table, sizes = resistances(graph), np.diff(graph.offsets)
    diameters = np.zeros(len(sizes))
    for size in np.unique(sizes[sizes > 1]):
        edges = np.flatnonzero(sizes == size)
        step = max(1, PAIRS_AT_ONCE // size**2)
        for first in range(0, len(edges), step):
            batch = edges[first : first + step]
            members = graph.pins[np.add.outer(graph.offsets[batch], np.arange(size))]
            diameters[batch] = table[members[:, :, None], members[:, None, :]].max(axis=(1, 2))
    return graph.weights * diameters


def chances(importance: Floats, size: float) -> Floats:
    """Proportional to importance, capped at 1, and summing to `size`."""
    descending = np.sort(importance[importance > 0])[::-1]
    if size >= len(descending):
        return (importance > 0).astype(np.float64)
    # The factor that would be right if exactly the first 0, 1, 2, ... edges were capped.
    factors = (size - np.arange(len(descending))) / np.cumsum(descending[::-1])[::-1]
    capped: Floats = np.minimum(1, importance * factors[np.argmax(factors * descending <= 1)])
    return capped


def main(source: str, target: str, size: str, seed: str = "0") -> None:
    graph = read(source)
    chance = chances(importances(graph), float(size))
    kept = np.flatnonzero(np.random.default_rng(int(seed)).binomial(1, chance))
    with open(target, "w") as file:
        file.write(f"{len(kept)} {graph.vertex_count} 1\n")
        for edge, weight in zip(kept, graph.weights[kept] / chance[kept], strict=True):
            members = graph.pins[graph.offsets[edge] : graph.offsets[edge + 1]] + 1
            file.write(f"{weight} {' '.join(map(str, members.tolist()))}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
