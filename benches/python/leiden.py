"""igraph's Leiden method on the graph of the cliques. Prints its modularity and its seconds.

Usage: leiden.py INPUT.hgr PARTS.json SEED

The seconds are those of forming the graph and of two iterations. igraph also scores the given parts.
"""

import json
import random
import sys
import time
from pathlib import Path

import igraph
import numpy as np
import textbook
from scipy import sparse


def main(source: str, given: str, seed: str) -> None:
    graph = textbook.read(source)
    random.seed(int(seed))
    start = time.perf_counter()
    sizes = np.diff(graph.offsets)
    entries = np.repeat(np.sqrt(graph.weights / np.maximum(sizes - 1, 1)), sizes)
    shape = (len(sizes), graph.vertex_count)
    factor = sparse.csr_matrix((entries, graph.pins, graph.offsets), shape=shape)
    pairs = sparse.triu(factor.T.tocsr() @ factor, 1)
    cliques = igraph.Graph(graph.vertex_count, np.column_stack([pairs.row, pairs.col]))
    found = cliques.community_leiden("modularity", pairs.data, n_iterations=2).membership
    seconds = time.perf_counter() - start
    own, other = (
        cliques.modularity(parts, pairs.data)
        for parts in (found, json.loads(Path(given).read_text()))
    )
    print(json.dumps({"seconds": seconds, "modularity": own, "given": other}))


if __name__ == "__main__":
    main(*sys.argv[1:])
