"""SciPy incidence matrices, and the index arrays of PyTorch Geometric."""

from dataclasses import replace
from typing import Any

import numpy as np

from ._named import Named, Taken, from_pins
from ._values import Floats, Ints, edge_weights

# More indices than this that no pin uses are surely names, and would only fill memory.
_MOST_UNUSED = 2**26
# As for files: at least this many vertices, and this many times the edges, look transposed.
_TELLING_VERTICES, _FAR_MORE = 50, 5


def _advice(array: Any) -> str:
    """Only the readings that the values allow."""
    matrix = (
        "for an incidence matrix of vertices by edges pass scipy.sparse.csr_array(array), with "
        "transpose=True if its rows are the edges"
    )
    if array.ndim != 2:
        return "for an array whose items are edges, pass list(array)"
    if array.dtype.kind in "biuf" and (np.isin(array, (0, 1)).all() or (array == 0).mean() > 0.5):
        return matrix
    table = "for a table of edges and their vertices pass a data frame"
    if array.dtype.kind == "O" and len(array) and len(set(map(type, array[0]))) > 1:
        return table
    return f"{table}, and only if each row lists the vertices of one edge pass array.tolist()"


def from_index(data: Any, weights: Any, transpose: bool) -> Taken:
    is_tensor = not isinstance(data, np.ndarray)
    if is_tensor and "sparse" in str(data.layout):
        raise TypeError("for a sparse tensor of vertices by edges, pass its coalesced indices()")
    if np.ma.is_masked(data):
        raise ValueError("the index array has masked entries; leave out their columns")
    index = data.detach().cpu().numpy() if is_tensor else np.asarray(data)
    if isinstance(data, np.matrix):
        raise TypeError(f"cannot take a dense matrix as a hypergraph; {_advice(index)}")
    if index.ndim != 2 or len(index) != 2:
        shape = f"an index array must have the shape (2, pins), not {index.shape}"
        raise ValueError(f"{shape}; {_advice(index)}")
    if index.dtype.kind not in "iu":
        raise TypeError(f"an index array must hold integers, not {index.dtype}; {_advice(index)}")
    order = slice(None, None, -1 if transpose else 1)
    index = index[order]
    vertices, edges = (max(int(row.max()) + 1, 0) if row.size else 0 for row in index)
    if max(vertices, edges) > index.shape[1] + _MOST_UNUSED:
        raise ValueError(f"index {max(vertices, edges) - 1} is far too large; number from 0")
    if max(vertices, edges) <= 2 and index.shape[1] > 4 and index.min() == 0:
        raise ValueError(f"an array of 0 and 1 that repeats its pins is no index; {_advice(index)}")
    if weights is not None:
        edges = max(edges, len(weights))

    def rebuild(kept: Named, *_: object) -> Any:
        lists, pins, _weights = kept.graph.arrays()
        array = np.stack([pins, lists][order]).astype(index.dtype, copy=False)
        return data.new_tensor(array) if is_tensor else array

    weights = edge_weights(weights, edges)
    return from_pins(index[1], index[0], weights, range(vertices), False), rebuild


def from_matrix(data: Any, weights: Any, transpose: bool | None) -> Taken:
    """`transpose` is None unless the caller has said which way the matrix lies."""
    if len(data.shape) != 2:
        raise ValueError(f"an incidence matrix must have two axes, not the shape {data.shape}")
    # Summing repeated entries works in place, and they may cancel.
    matrix = (data.T if transpose else data).tocsc(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if matrix.dtype.kind in "fc" and np.isnan(matrix.data).any():
        raise ValueError("the incidence matrix holds NaN; set those entries to 0 or 1")
    (vertices, edges), notes = matrix.shape, []
    if weights is None and (matrix.data != 1).any():
        notes.append("the entries of a matrix only mark its pins; give edge weights in weights=")
    if transpose is None and matrix.nnz >= vertices >= max(_TELLING_VERTICES, _FAR_MORE * edges):
        notes.append(
            f"the matrix was read as {vertices} vertices by only {edges} edges; pass "
            "transpose=True if its rows are the edges, and transpose=False if they are not"
        )

    def rebuild(_: Named, indices: Ints, __: Floats) -> Any:
        kept = data.tocsr()[indices, :] if transpose else data.tocsc()[:, indices]
        return kept.asformat(data.format)

    lists = np.repeat(np.arange(edges), np.diff(matrix.indptr))
    named = from_pins(lists, matrix.indices, edge_weights(weights, edges), range(vertices), False)
    return replace(named, notes=notes), rebuild
