"""Plain spectral clustering. Prints the part of each vertex, and the seconds taken.

Usage: spectral.py INPUT.hgr PARTS

It takes the lowest eigenvectors of the linear normalised Laplacian of Zhou, Huang and Schölkopf
("Learning with Hypergraphs"), scales each vertex's row to length 1, and runs k-means on the rows.
"""

import json
import sys
import time

import numpy as np
import textbook
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator, eigsh
from sklearn.cluster import KMeans
from sklearn.preprocessing import normalize


def main(source: str, parts: str) -> None:
    start = time.perf_counter()
    graph = textbook.read(source)
    sizes = np.diff(graph.offsets)
    weights = np.repeat(graph.weights, sizes)
    degrees = np.bincount(graph.pins, weights)
    entries = np.sqrt(weights / np.repeat(sizes, sizes) / degrees[graph.pins])
    shape = (len(sizes), graph.vertex_count)
    factor = aslinearoperator(sparse.csr_array((entries, graph.pins, graph.offsets), shape=shape))
    # The Laplacian is the identity minus this product.
    first = np.random.default_rng(0).random(graph.vertex_count)
    _, vectors = eigsh(factor.T @ factor, int(parts), which="LA", v0=first, tol=1e-6)
    found = KMeans(int(parts), n_init=10, random_state=0).fit_predict(normalize(vectors))
    print(json.dumps({"seconds": time.perf_counter() - start, "parts": found.tolist()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
