"""Takes each kind of input, and gives a sparsifier back in that kind.

No optional library is imported here: an object of its type shows that it has been.
"""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._named import Floats, Ints, Named, floats, from_edges, from_pins
from ._native import Graph
from ._results import Sparsifier

# Makes the caller's type from the kept edges, their indices and their weights.
Rebuild = Callable[[Named, Ints, Floats], Any]
Taken = tuple[Named, Rebuild]
# More indices than this that no pin uses are surely names, and would only fill memory.
_MOST_UNUSED = 2**26


def _is_a(data: Any, module: str, *classes: str) -> bool:
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(data, tuple(getattr(loaded, c) for c in classes))


def take(
    data: Any, weights: ArrayLike | None, directed: bool = False, format: str | None = None
) -> Taken:
    named, rebuild = _take(data, weights, directed, format)
    if directed and not named.graph.directed:
        raise ValueError("directed=True needs a list of (tail, head) pairs; this is undirected")
    return named, rebuild


def _take(data: Any, weights: ArrayLike | None, directed: bool, format: str | None) -> Taken:
    if isinstance(data, str | os.PathLike | Sparsifier):
        if weights is not None:
            raise ValueError("a file or a Sparsifier has its own weights; leave out weights")
        named = data._named if isinstance(data, Sparsifier) else read(data, format)
        return named, lambda kept, *_: kept.edges()
    if _is_a(data, "xgi", "Hypergraph", "DiHypergraph"):
        return _from_xgi(data, weights)
    if _is_a(data, "hypernetx", "Hypergraph"):
        return _from_hypernetx(data, weights)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data):
        return _from_matrix(data, weights)
    if isinstance(data, np.ndarray) or _is_a(data, "torch", "Tensor"):
        return _from_index(data, weights)
    if isinstance(data, Mapping):
        items = list(data.items())
        named = from_edges([edge for _, edge in items], weights, directed)
        return named, lambda _, indices, __: dict(items[index] for index in indices)
    if isinstance(data, bytes) or not isinstance(data, Iterable):
        raise TypeError(f"cannot take {type(data).__name__} as a hypergraph")
    edges = list(data)
    return from_edges(edges, weights, directed), lambda _, kept, __: [edges[e] for e in kept]


def read(path: str | os.PathLike[str], format: str | None) -> Named:
    graph, notes = Graph.read(path, format)
    for note in notes:
        warnings.warn(f"{path}: {note}", stacklevel=5)
    return Named(graph, graph.names(), is_document=True)


def _from_index(data: Any, weights: ArrayLike | None) -> Taken:
    is_tensor = not isinstance(data, np.ndarray)
    index = data.cpu().numpy() if is_tensor else data
    if index.ndim != 2 or len(index) != 2:
        advice = "for rows that are edges, pass array.tolist()"
        raise ValueError(
            f"an index array must have the shape (2, pins), not {index.shape}; {advice}"
        )
    if index.dtype.kind not in "iu":
        raise TypeError(f"an index array must hold integers, not {index.dtype}")
    vertices, edges = (max(int(row.max()) + 1, 0) if row.size else 0 for row in index)
    if max(vertices, edges) > index.shape[1] + _MOST_UNUSED:
        raise ValueError(f"index {max(vertices, edges) - 1} is far too large; number from 0")
    if weights is not None:
        edges = max(edges, np.size(weights))

    def rebuild(kept: Named, *_: object) -> Any:
        lists, pins, _weights = kept.graph.arrays()
        array = np.stack([pins, lists]).astype(index.dtype, copy=False)
        return data.new_tensor(array) if is_tensor else array

    weights = floats("weights", weights, edges)
    return from_pins(index[1], index[0], weights, range(vertices), False), rebuild


def _from_matrix(data: Any, weights: ArrayLike | None) -> Taken:
    if len(data.shape) != 2:
        raise ValueError(f"an incidence matrix must have two axes, not the shape {data.shape}")
    vertices, edges = data.nonzero()
    weights = floats("weights", weights, data.shape[1])
    named = from_pins(edges, vertices, weights, range(data.shape[0]), False)
    return named, lambda _, indices, __: data.tocsc()[:, indices].asformat(data.format)


def _from_xgi(data: Any, weights: ArrayLike | None) -> Taken:
    xgi = sys.modules["xgi"]
    directed = isinstance(data, xgi.DiHypergraph)
    ids = list(data.edges)
    edges = data.edges.dimembers() if directed else data.edges.members()
    if weights is None:
        weights = [data.edges[edge].get("weight", 1) for edge in ids]

    def rebuild(_: Named, indices: Ints, new_weights: Floats) -> Any:
        # A sparsified simplicial complex lacks faces, so it is a plain hypergraph.
        sparse = xgi.DiHypergraph() if directed else xgi.Hypergraph()
        sparse._net_attr.update(data._net_attr)
        for node in data.nodes:
            sparse.add_node(node)
        sparse.set_node_attributes({node: data.nodes[node] for node in data.nodes})
        for index, weight in zip(indices.tolist(), new_weights.tolist(), strict=True):
            edge = ids[index]
            sparse.add_edge(edges[index], edge)
            sparse.set_edge_attributes({edge: {**data.edges[edge], "weight": weight}})
        return sparse

    return from_edges(edges, weights, directed, data.nodes), rebuild


def _from_hypernetx(data: Any, weights: ArrayLike | None) -> Taken:
    members = data.incidence_dict
    ids = list(members)
    # HyperNetX keeps an isolated vertex among its properties only.
    nodes = data.nodes.property_store.properties
    if weights is None:
        weights = data.edges.to_dataframe.loc[ids, "weight"].tolist()

    def rebuild(_: Named, indices: Ints, new_weights: Floats) -> Any:
        kept = [ids[index] for index in indices]
        pins = data.incidences.to_dataframe
        return sys.modules["hypernetx"].Hypergraph(
            pins[pins.index.get_level_values(0).isin(kept)].reset_index(),
            cell_weight_col="weight",
            misc_cell_properties_col="misc_properties",
            edge_properties=data.edges.to_dataframe.loc[kept]
            .assign(weight=new_weights)
            .reset_index(),
            node_properties=nodes.reset_index(),
            misc_properties_col="misc_properties",
            name=data.name,
        )

    return from_edges(list(members.values()), weights, False, nodes.index), rebuild
