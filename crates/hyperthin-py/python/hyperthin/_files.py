"""Reads, writes and generates hypergraphs."""

import os
from dataclasses import replace
from typing import Any, Unpack

from . import _native
from ._hypergraph import Hypergraph
from ._inputs import take
from ._messages import python_errors
from ._named import Named
from ._options import whole
from ._project import Projection
from ._reading import Options, Reading, readable
from ._results import Sparsifier


@readable
def read(
    data: Any, *, weights: Any = None, directed: bool = False, **reading: Unpack[Reading]
) -> Hypergraph:
    """Reads a file, or any other input, once. `weights` and `directed` are as in `sparsify`."""
    named, _ = take(data, weights, directed, Options.of(reading))
    return Hypergraph(replace(named, whole=None))


@readable
def write(
    data: Any,
    path: str | os.PathLike[str],
    *,
    weights: Any = None,
    directed: bool = False,
    output_format: str | None = None,
    **reading: Unpack[Reading],
) -> None:
    """Writes any hypergraph to a file, whole or not at all.

    The format is `output_format`, or else that of the extension. Unless `data` is a file itself,
    `format` says the same. `weights` and `directed` are as in `sparsify`.
    """
    if output_format is None and not isinstance(data, str | os.PathLike):
        output_format = reading.pop("format", None)
    graph = read(data, weights=weights, directed=directed, **reading)
    (data if isinstance(data, Sparsifier | Projection) else graph).write(path, format=output_format)


@readable
def generate(
    family: str,
    *,
    vertices: int | None = None,
    edges: int | None = None,
    rank: int | None = None,
    clusters: int | None = None,
    size: int | None = None,
    epsilon: float | None = None,
    splitting: str | None = None,
    seed: int = 0,
) -> Hypergraph:
    """Makes a hypergraph of a family such as "uniform" or "planted", on the vertices 0, 1, 2, ...

    The families, their arguments and the defaults are those of the command `hyperthin generate`.

    Args:
        vertices: How many vertices it has.
        edges: How many edges a random family has.
        rank: The most vertices in an edge.
        clusters: How many clusters "planted" and "ring" have.
        size: The scale of a family behind a lower bound.
        epsilon: The error that such a family is built for.
        splitting: The splitting function that "hadamard" is built for.
    """
    given = {"vertices": vertices, "edges": edges, "rank": rank, "clusters": clusters, "size": size}
    counts = [None if count is None else whole(name, count) for name, count in given.items()]
    with python_errors():
        graph, splitting = _native.generate(family, counts, epsilon, splitting, whole("seed", seed))
    return Hypergraph(Named(graph, range(graph.vertex_count)), splitting)
