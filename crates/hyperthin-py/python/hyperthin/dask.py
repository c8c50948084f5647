"""Sparsifies a hypergraph that lies in the partitions of a Dask bag, or in many files."""

import glob
import os
from collections.abc import Callable, Hashable, Iterable
from typing import Any

try:
    import dask
    import dask.bag
    from dask.delayed import delayed
    from dask.utils import parse_bytes
except ImportError as error:
    raise ImportError("hyperthin.dask needs Dask: pip install 'hyperthin[dask]'") from error

from ._inputs import read
from ._named import Named, from_edges
from ._native import Stream
from ._options import Settings, Size, target, whole
from ._results import Sparsifier

__all__ = ["sparsify"]


def sparsify(
    data: Any,
    epsilon: float | None = None,
    *,
    size: Size | None = None,
    weighted: bool = False,
    directed: bool = False,
    format: str | None = None,
    objective: str = "spectral",
    seed: int = 0,
    verify: bool = True,
    memory: int | str = "1 GiB",
) -> Sparsifier:
    """Samples each shard where it lies, and merges the samples in a tree.

    Only the result reaches the client. Its error covers all levels and is "estimated", its indices
    count through the shards in order, and its hypergraph is a list of edges. Each shard is read
    twice, first for its vertex names, so a bag must give the same edges each time.

    Args:
        data: A bag of edges, a list of paths, or a glob pattern. Each shard must fit in memory.
        weighted: Whether the bag holds `(edge, weight)` pairs.
        directed: Whether the bag's edges are `(tail, head)` pairs.
        memory: What one running sample may take. More gives a smaller result.

    The rest is as in `hyperthin.sparsify`.
    """
    settings = Settings(*target(epsilon, size), objective, whole("seed", seed), bool(verify))
    cap = whole("memory", parse_bytes(memory) if isinstance(memory, str) else memory)
    if isinstance(data, dask.bag.Bag):
        parts = data.to_delayed()
        shards = [(f"partition {number}", part) for number, part in enumerate(parts)]
    else:
        shards = [(f"shard {path}", path) for path in _paths(data)]
    how = (weighted, directed, format)

    vertices = _tree(_union, [delayed(_vertices)(label, part, how) for label, part in shards])
    numbering = delayed(_numbering)(vertices)
    streams = [
        delayed(_sample)(label, part, how, numbering, number, cap, settings)
        for number, (label, part) in enumerate(shards)
    ]
    result: Sparsifier = delayed(_finish)(_tree(_join, streams), numbering, settings).compute()
    return result


def _paths(data: Any) -> list[str]:
    if isinstance(data, str | os.PathLike):
        paths = sorted(glob.glob(os.fspath(data)))
    elif isinstance(data, Iterable):
        paths = list(data)
    else:
        raise TypeError(f"data must be a bag, paths or a pattern, not {type(data).__name__}")
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise TypeError("a list must hold paths; put edges in a bag with dask.bag.from_sequence")
    if not paths:
        raise ValueError(f"no file matches {data!r}")
    paths = [os.path.abspath(path) for path in paths]
    return sorted(paths) if isinstance(data, set | frozenset) else paths


def _tree(join: Callable[[Any, Any], Any], tasks: list[Any]) -> Any:
    if len(tasks) == 1:
        return tasks[0]
    middle = len(tasks) // 2
    return delayed(join)(_tree(join, tasks[:middle]), _tree(join, tasks[middle:]))


_How = tuple[bool, bool, str | None]
# The names, and for each kind of hypergraph one shard that is of it.
_Vertices = tuple[set[Hashable], dict[bool, str]]


def _load(label: str, part: Any, how: _How) -> Named:
    weighted, directed, format = how
    if isinstance(part, str):
        return read(part, format)
    try:
        items = list(part)
        edges = [edge for edge, _ in items] if weighted else items
        return from_edges(edges, [weight for _, weight in items] if weighted else None, directed)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{label}: {error}") from None


def _vertices(label: str, part: Any, how: _How) -> _Vertices:
    named = _load(label, part, how)
    return set(named.names), {named.graph.directed: label} if named.graph.edge_count else {}


def _union(first: _Vertices, second: _Vertices) -> _Vertices:
    kinds = second[1] | first[1]
    if len(kinds) > 1:
        raise ValueError(f"{kinds[True]} is directed, but {kinds[False]} is not")
    return first[0] | second[0], kinds


def _numbering(vertices: _Vertices) -> Named:
    return from_edges([], None, any(vertices[1]), vertices[0])


def _sample(
    label: str, part: Any, how: _How, numbering: Named, number: int, cap: int, settings: Settings
) -> bytes:
    named = _load(label, part, how)
    try:
        graph = named.on_vertices_of(numbering) if named.graph.edge_count else numbering.graph
        return Stream.of(graph, number, cap, settings)
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from None


def _join(first: bytes, second: bytes) -> bytes:
    return Stream.join(first, second)


def _finish(stream: bytes, numbering: Named, settings: Settings) -> Sparsifier:
    graph, fields = Stream.finish(stream, settings)
    kept = Named(graph, numbering.names)
    return Sparsifier(**fields, hypergraph=kept.edges(), _named=kept)
