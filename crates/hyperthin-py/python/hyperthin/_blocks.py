"""Turns shards into blocks of whole edges, on one numbering of the vertices.

A shard of whole edges is a block. The rows of a table are first shuffled into buckets by their
edge's id. Every reading makes its blocks anew, so that none has to be held.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from dask.delayed import delayed

from . import _native
from ._named import Named
from ._native import Graph
from ._shards import Shards, Survey, blamed_on
from ._values import Ints

# About the bytes that a bucket takes for each part of an edge and each pin, while it is gathered.
_PART_BYTES, _PIN_BYTES = 200, 16

# The edges, and for a bucket the position of each one's first part among those of all shards.
Block = tuple[Graph, Ints | None]
Open = Callable[[Any, Named], Block]


@dataclass(frozen=True)
class Blocks:
    shards: Shards
    survey: Survey
    # The names of all vertices, as a delayed `Named` without edges.
    numbering: Any
    memory: int

    @property
    def are_buckets(self) -> bool:
        return any(self.survey.joins_rows)

    def map(self, task: Callable[[int], Callable[..., Any]], *shared: Any) -> list[Any]:
        """Delays `task(number)(block, *shared)` for each block, which never leaves its task."""
        if self.are_buckets:
            sources = [(_gather, bucket) for bucket in self._buckets()]
        else:
            sources = self._opened_shards()
        return [
            delayed(_apply)(task(number), open, source, self.numbering, *shared)
            for number, (open, source) in enumerate(sources)
        ]

    def _opened_shards(self) -> list[tuple[Any, Any]]:
        shards = zip(self.shards.labels, self.shards.parts, self.survey.edges, strict=True)
        load = self.shards.load
        return [(partial(_open, label, load, edges), part) for label, part, edges in shards]

    def _buckets(self) -> list[Any]:
        size = _PART_BYTES * sum(self.survey.edges) + _PIN_BYTES * self.survey.pins
        count = -(-size // self.memory)
        firsts = np.cumsum([0, *self.survey.edges]).tolist()
        scatter = _scatter if count == 1 else _scatter_to_frame
        pieces = [
            delayed(_apply)(partial(scatter, first, count), open, part, self.numbering)
            for first, (open, part) in zip(firsts, self._opened_shards(), strict=False)
        ]
        if count == 1:
            return [{"piece": [only[0] for only in pieces]}]
        import dask.dataframe

        frame = dask.dataframe.from_delayed(pieces, _frame([]), verify_meta=False)
        return list(frame.set_index("bucket", divisions=list(range(count + 1))).to_delayed())


def _apply(task: Callable[..., Any], open: Open, source: Any, numbering: Named, *rest: Any) -> Any:
    return task(open(source, numbering), *rest)


def _open(
    label: str, load: Callable[[Any], Named], edges: int, part: Any, numbering: Named
) -> Block:
    with blamed_on(label):
        named = load(part)
        if named.graph.edge_count != edges or not all(name in numbering for name in named.names):
            raise ValueError("it changed between two readings")
        return named.on_vertices_of(numbering) if edges else numbering.graph, None


def _scatter(first: int, count: int, block: Block) -> list[bytes]:
    return _native.scatter(block[0], first, count)


def _scatter_to_frame(first: int, count: int, block: Block) -> Any:
    return _frame(_scatter(first, count, block))


def _frame(pieces: list[bytes]) -> Any:
    import pandas
    import pyarrow

    column = pandas.array(pieces, dtype=pandas.ArrowDtype(pyarrow.large_binary()))
    return pandas.DataFrame({"bucket": np.arange(len(pieces)), "piece": column})


def _gather(bucket: Any, numbering: Named) -> Block:
    with blamed_on("the table"):
        return _native.gather(list(bucket["piece"]), len(numbering.names), numbering.graph.directed)
