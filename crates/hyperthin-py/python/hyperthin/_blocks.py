"""Turns shards into blocks of whole edges, on one numbering of the vertices.

A shard of whole edges is a block. The rows of a table are first shuffled into buckets by their
edge's id. Every reading makes its blocks anew, so that none has to be held.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from typing import Any

from . import _native
from ._named import Named
from ._native import Graph
from ._shards import Shards, Survey, blamed_on
from ._shuffle import Buckets, Pieces, shuffled
from ._tasks import task
from ._values import Ints

# While a bucket is gathered, it takes this many times its bytes, and some more for each part.
_COPIES, _PART_BYTES = 3, 100

# The edges, and for a bucket the position of each one's first part among those of all shards.
Block = tuple[Graph, Ints | None]


@dataclass(frozen=True)
class Blocks:
    shards: Shards
    survey: Survey
    # The names of all vertices, as a delayed `Named` without edges.
    numbering: Any
    memory: int
    buckets: Buckets | None = None

    def map(self, work: Callable[[int], Callable[..., Any]], *shared: Any) -> list[Any]:
        """Delays `work(number)(block, *shared)` for each block, which never leaves its task."""
        sources: list[tuple[Callable[[Any, Named], Block], Any]]
        if self.buckets is None:
            shards = zip(self.shards.labels, self.shards.parts, self.survey.edges, strict=True)
            load = self.shards.load
            sources = [(partial(_open, label, load, edges), part) for label, part, edges in shards]
        else:
            sources = [(partial(_gather, fetch), bucket) for fetch, bucket in self.buckets()]
        name = "shard" if self.buckets is None else "bucket"
        return [
            task(name, partial(_apply, work(number), open), source, self.numbering, *shared)
            for number, (open, source) in enumerate(sources)
        ]

    @contextmanager
    def with_whole_edges(self) -> Iterator["Blocks"]:
        if not any(self.survey.joins_rows):
            yield self
            return
        size = _PART_BYTES * sum(self.survey.edges) + _COPIES * self.survey.packed_bytes
        count, firsts = size // self.memory + 1, [0, *accumulate(self.survey.edges)]

        def scatter(send: Callable[[int, Pieces], Any]) -> list[Any]:
            return self.map(lambda n: partial(_scatter, partial(send, n), firsts[n], count))

        with shuffled(scatter, count) as buckets:
            yield replace(self, buckets=buckets)


def _apply(
    work: Callable[..., Any],
    open: Callable[[Any, Named], Block],
    source: Any,
    numbering: Named,
    *shared: Any,
) -> Any:
    return work(open(source, numbering), *shared)


def _open(
    label: str, load: Callable[[Any], Named], edges: int, part: Any, numbering: Named
) -> Block:
    with blamed_on(label):
        named = load(part)
        if named.graph.edge_count != edges or not all(name in numbering for name in named.names):
            raise ValueError("it changed between two readings")
        return named.on_vertices_of(numbering) if edges else numbering.graph, None


def _scatter(send: Callable[[Pieces], Any], first: int, count: int, block: Block) -> Any:
    return send(_native.scatter(block[0], first, count))


def _gather(fetch: Callable[[Any], Pieces], bucket: Any, numbering: Named) -> Block:
    with blamed_on("the table"):
        return _native.gather(fetch(bucket), len(numbering.names), numbering.graph.directed)
