"""Tells the kinds of input apart. Each gives a sparsifier back in its own kind."""

import os
from collections.abc import Hashable, ItemsView, Iterator, Mapping, Sequence, ValuesView
from collections.abc import Set as AbstractSet
from dataclasses import replace
from typing import Any

import numpy as np

from . import _arrays, _native, _peers, _rows, _tables
from ._hypergraph import Hypergraph, Weighted
from ._messages import in_python, python_errors, warn
from ._named import Named, Taken, from_edges
from ._reading import Options
from ._values import Floats, Ints, as_list, counts_up, floats, is_a, is_sparse

_KINDS = (
    "pass a data frame, a path, a list or dict of edges, a SciPy sparse matrix, a 2-by-pins array, "
    "or a graph of NetworkX, XGI, HyperNetX or HypergraphX"
)
_PEERS = [
    ("xgi", ("Hypergraph", "DiHypergraph"), _peers.from_xgi),
    ("hypernetx", ("Hypergraph",), _peers.from_hypernetx),
    ("hypergraphx", ("Hypergraph", "DirectedHypergraph"), _peers.from_hypergraphx),
    ("networkx", ("Graph",), _peers.from_networkx),
]
# What to pass in place of the other objects of a library, many of which iterate like lists or dicts.
_INSTEAD = {
    "networkx": "pass the graph itself",
    "xgi": "pass the Hypergraph or DiHypergraph itself",
    "hypernetx": "pass the Hypergraph itself",
    "hypergraphx": "pass a Hypergraph or a DirectedHypergraph",
    "dask": "use hyperthin.dask.sparsify, or pass what compute() returns",
    "polars": "pass a DataFrame, such as collect() returns",
    "pandas": "pass a DataFrame, or a Series of lists",
    "torch_geometric": "pass its hyperedge_index",
}


def is_path(data: Any) -> bool:
    return isinstance(data, str | os.PathLike)


def is_matrix(data: Any) -> bool:
    return is_sparse(data) or _is_array(data)


def _is_array(data: Any) -> bool:
    return isinstance(data, np.ndarray) or is_a(data, "torch", "Tensor")


def take(data: Any, weights: Any, directed: bool, options: Options) -> Taken:
    named, rebuild = _take(data, weights, directed, options)
    for note in named.notes:
        warn(f"{data}: {note}" if is_path(data) else note)
    check_directed(named, directed)
    if not options.largest_component:
        return named, rebuild
    component = named.largest_component()

    def in_callers_kind(kept: Named, indices: Ints, new_weights: Floats) -> Any:
        indices = component.input_indices(indices)
        # An array names its vertices by their numbers, which must stay those of the input.
        return rebuild(
            named.select(indices, new_weights) if is_matrix(data) else kept, indices, new_weights
        )

    return component, in_callers_kind


def check_directed(named: Named, directed: bool) -> None:
    if directed and not named.graph.directed:
        raise ValueError(
            "directed=True is for a list of (tail, head) pairs, and this input is undirected; a "
            "table needs direction_column, or tail_column and head_column"
        )


def _take(data: Any, weights: Any, directed: bool, options: Options) -> Taken:
    if _tables.is_table(data):
        if weights is not None:
            raise ValueError("a table has its weights in weight_column; leave out weights")
        return _tables.from_table(data, options)
    if is_matrix(data):
        options.refuse_for("a matrix or an array", but=("transpose",))
        if _is_array(data):
            return _arrays.from_index(data, weights, bool(options.transpose))
        return _arrays.from_matrix(data, weights, options.transpose)
    if not is_path(data):
        options.refuse_for(f"the type {type(data).__name__}")
    if is_path(data) or isinstance(data, Weighted):
        if weights is not None:
            raise ValueError("a file or a Sparsifier has its own weights; leave out weights")
        named = (
            read_path(data, options)
            if is_path(data)
            else replace(data._named, notes=(), whole=None)
        )
        if isinstance(data, Hypergraph):
            return named, lambda kept, *_: Hypergraph(kept, data.splitting)
        return named, lambda kept, *_: kept.edges()
    for module, classes, convert in _PEERS:
        if is_a(data, module, *classes):
            return convert(data, weights)
    return _from_collection(data, weights, directed)


def _from_collection(data: Any, weights: Any, directed: bool) -> Taken:
    library, ids = type(data).__module__.partition(".")[0], None
    is_column = is_a(data, "polars", "Series") or is_a(data, "pyarrow", "Array", "ChunkedArray")
    if is_a(data, "pandas", "Series"):
        ids = data.index.tolist()
    elif library in _INSTEAD and not is_column:
        raise TypeError(f"cannot take {type(data).__name__} as a hypergraph; {_INSTEAD[library]}")
    elif isinstance(data, Mapping):
        return _from_mapping(data, weights, directed)
    elif isinstance(data, bytes | bytearray | ItemsView) or not (
        is_column or isinstance(data, Sequence | AbstractSet | ValuesView | Iterator)
    ):
        raise TypeError(f"cannot take {type(data).__name__} as a hypergraph; {_KINDS}")
    edges = as_list(data)
    named = from_edges(edges, weights, directed, edge_ids=ids)
    if ids is not None and (counts_up(data.index) or not data.index.is_unique):
        named = replace(named, edge_ids=None)
    return named, lambda _, kept, __: [edges[e] for e in kept]


def _from_mapping(data: Mapping[Hashable, Any], weights: Any, directed: bool) -> Taken:
    items = list(data.items())
    if any(isinstance(key, tuple | frozenset) and isinstance(e, Mapping) for key, e in items):
        raise TypeError(
            "this dict seems to map edges to their attributes, and must map ids to vertices; "
            "for its keys as the edges pass list(data), and their weights in weights="
        )
    named = from_edges([edge for _, edge in items], weights, directed, edge_ids=list(data))
    return named, lambda _, indices, __: dict(items[index] for index in indices)


def _heading(name: str, column: Hashable) -> str:
    if not isinstance(column, str):
        raise TypeError(
            f"{name} must be a text for a file, not {column!r}: a heading, or a number that "
            'counts from "1"'
        )
    return column


def read_path(path: Any, options: Options) -> Named:
    if _tables.is_parquet_folder(path):
        dataset, columns = _tables.parquet_dataset(path)
        table = _tables.Table.like(dataset.head(_native.SAMPLE_ROWS, columns=columns), options)
        return table.read(dataset.to_table(columns=table.used_columns()))[0]
    options = options.with_columns(_heading)
    with python_errors():
        graph, notes, joins_rows = _native.read(path, options)
    notes = [in_python(note) for note in notes]
    return Named(graph, graph.names(), True, notes=notes, joins_rows=joins_rows)


def take_sparsifier(
    data: Any, weights: Any, original: Any, named: Named, options: Options
) -> _native.Graph:
    """The sparsifier in `data`, on the vertices of the `original`, which was taken as `named`."""
    is_same_file = is_path(data) and is_path(original) and os.fspath(data) == os.fspath(original)
    if is_matrix(data) and is_matrix(original):
        # A sparsifier has few edges, which must not pass for a sign that it is transposed.
        options = Options(transpose=bool(options.transpose))
    elif not (is_same_file or (_tables.is_table(data) and _tables.has_columns(data, options))):
        options = Options()
    try:
        options = replace(options, largest_component=False)
        sparse = take(data, weights, named.graph.directed, options)[0]
    except ValueError as error:
        error.add_note("This is about the sparsifier. hyperthin.read can read it in its own way.")
        raise
    return sparse.on_vertices_of(named)


def take_vertex_weights(given: Any, data: Any, named: Named) -> Floats | None:
    """Those that are `given`, or else those on the nodes of `data`, in the order of the vertices."""
    if given is None and (held := _peers.node_weights(data)):
        given = [held[name] for name in named.names]
    if given is None:
        return None
    rows = _rows.of_vertices("vertex_weights", given, named)
    return floats("vertex_weights", rows, len(named.names))
