"""Spectral clustering of the largest component. Prints each vertex's part, and the seconds taken.

Usage: spectral.py INPUT.hgr PARTS plain|regularised SEED

It takes the lowest eigenvectors of the linear normalised Laplacian of Zhou, Huang and Schölkopf
("Learning with Hypergraphs"), scales each vertex's row to length 1, and runs k-means on the rows.
Regularising adds the mean degree to every degree. The other components are put into part 0.
"""

import json
import sys
import time

import numpy as np
import textbook
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import aslinearoperator, eigsh
from sklearn.cluster import KMeans
from sklearn.preprocessing import normalize


def main(source: str, count: str, method: str, seed: str) -> None:
    start = time.perf_counter()
    graph = textbook.read(source)
    sizes = np.diff(graph.offsets)
    shape = (len(sizes), graph.vertex_count)
    pins = sparse.csr_array((np.ones(len(graph.pins)), graph.pins, graph.offsets), shape=shape)
    stars = sparse.block_array([[None, pins.T], [pins, None]])
    components = connected_components(stars, directed=False)[1][: graph.vertex_count]
    is_inside = components == np.bincount(components).argmax()

    pins = pins[:, is_inside]
    degrees = pins.T @ graph.weights
    degrees += degrees.mean() * (method == "regularised")
    scales = sparse.diags_array(np.sqrt(graph.weights / sizes)), sparse.diags_array(degrees**-0.5)
    factor = aslinearoperator(scales[0] @ pins @ scales[1])
    # The Laplacian is the identity minus this product.
    first = np.random.default_rng(int(seed)).random(len(degrees))
    _, vectors = eigsh(factor.T @ factor, int(count), which="LA", v0=first, tol=1e-6)
    parts = np.zeros(graph.vertex_count, int)
    means = KMeans(int(count), n_init=3, random_state=int(seed))
    parts[is_inside] = means.fit_predict(normalize(vectors))
    print(json.dumps({"seconds": time.perf_counter() - start, "parts": parts.tolist()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
