"""The exact projection as SciPy forms it. Prints the number of its pairs.

Usage: product.py INPUT.hgr
"""

import json
import sys

import numpy as np
import textbook
from scipy import sparse


def main(source: str) -> None:
    graph = textbook.read(source)
    sizes = np.diff(graph.offsets)
    entries = np.repeat(np.sqrt(graph.weights / sizes), sizes)
    # The matrix class picks 32-bit indices, which take the least memory.
    shape = (len(sizes), graph.vertex_count)
    factor = sparse.csr_matrix((entries, graph.pins, graph.offsets), shape=shape)
    product = factor.T.tocsr() @ factor
    print(json.dumps({"pairs": int(product.nnz - np.count_nonzero(product.diagonal())) // 2}))


if __name__ == "__main__":
    main(*sys.argv[1:])
