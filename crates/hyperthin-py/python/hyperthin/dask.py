"""Sparsifies a hypergraph that lies in a Dask DataFrame or bag, in Parquet, or in many files."""

import re
from functools import partial
from typing import Any, Unpack

import numpy as np

try:
    from dask.utils import parse_bytes
except ImportError as error:
    raise ImportError("hyperthin.dask needs Dask: pip install 'hyperthin[dask]'") from error

from . import _passes
from ._blocks import Blocks
from ._messages import warn
from ._named import Named, from_edges, from_pins
from ._native import Stream
from ._options import Settings, Size, pin_budget, target, whole
from ._passes import Rereading, Sample
from ._reading import Options, Reading, readable
from ._results import Sparsifier, with_named_ranges
from ._shards import Survey, shards_of
from ._shuffle import current_client
from ._tables import Table
from ._tasks import shared, task, total
from ._values import Floats, Ints, native_floats

__all__ = ["sparsify"]

_DEFAULT_MEMORY = "1 GiB"
# A task may take this many times `memory`, with its shard and the worker's own needs.
_TASK_FACTOR = 4
# Of the warnings that differ from shard to shard, the client hears this many.
_MOST_WARNINGS = 10


@readable
def sparsify(
    data: Any,
    epsilon: float | None = None,
    *,
    size: Size | None = None,
    pins: Size | None = None,
    weighted: bool = False,
    directed: bool = False,
    objective: str = "spectral",
    seed: int = 0,
    verify: bool = True,
    memory: int | str = "1 GiB",
    **reading: Unpack[Reading],
) -> Sparsifier:
    """Samples each shard where it lies, and merges the samples in a tree.

    The client sparsifies the merged sample, and another reading of the shards measures the error.
    Rows of a table that name the same edge are brought together, whichever shards they lie in. The
    shards are read at least twice, and must give the same edges each time.

    Args:
        data: A Dask DataFrame, a bag of edges, a Parquet folder, a list of paths or a glob pattern.
            Each partition, row group or other file must fit in a worker's memory.
        weighted: Whether the bag holds `(edge, weight)` pairs.
        directed: Whether the bag's edges are `(tail, head)` pairs.
        memory: What one running sample may take. More gives a smaller result. The default is
            lowered to a quarter of the memory that a worker has for each thread.

    The rest is as in `hyperthin.sparsify`.
    """
    settings = Settings(
        *target(epsilon, size),
        objective,
        whole("seed", seed),
        bool(verify),
        pins=pin_budget(pins, epsilon, size),
    )
    cap = _cap(memory)
    shards = shards_of(data, weighted, directed, Options.of(reading), cap)
    surveys = [
        task("survey", partial(Survey.of, label, shards.load, directed), part)
        for label, part in zip(shards.labels, shards.parts, strict=True)
    ]
    survey: Survey = total(surveys)
    for note, label in sorted(survey.notes.items(), key=lambda pair: pair[1])[:_MOST_WARNINGS]:
        warn(f"{label}: {note}")
    numbering = from_edges([], None, any(survey.is_directed), survey.names)
    with Blocks(shards, survey, shared(numbering), cap).with_whole_edges() as blocks:
        try:
            sample = _passes.sample(blocks, settings)
            kept, fields = _finish(blocks, sample, numbering, settings)
        except ValueError as error:
            message = re.sub(r"allow (\d+)M", r'allow memory="\1 MiB"', str(error))
            raise ValueError(message) from None
    if shards.table is None:
        return Sparsifier(**fields, hypergraph=kept.edges(), _named=kept)
    rows = _kept_rows(data, shards.table, blocks, sample, kept, fields["indices"])
    return Sparsifier(**fields, hypergraph=rows, _named=kept)


def _finish(
    blocks: Blocks, sample: Sample, numbering: Named, settings: Settings
) -> tuple[Named, dict[str, Any]]:
    """The kept edges, and the other fields of the result."""
    latest: list[Rereading] = []

    def reread(probes: bytes, indices: Ints) -> tuple[Floats, int]:
        latest[:] = [_passes.reread(blocks, sample, probes, indices)]
        return native_floats(latest[0].sums), sum(sample.edges)

    graph, fields = Stream.finish(sample.stream, settings, reread)
    kept, fields = Named(graph, numbering.names), with_named_ranges(fields)
    if blocks.buckets is None:
        return kept, fields
    if not latest:
        reread(b"", fields["indices"])
    kept, indices = _in_order_of_rows(kept, latest[0])
    return kept, fields | {"indices": indices, "weights": kept.graph.weights()}


def _cap(memory: int | str) -> int:
    cap = whole("memory", parse_bytes(memory) if isinstance(memory, str) else memory)
    if cap == 0:
        raise ValueError("memory must be above 0")
    client = current_client()
    if memory != _DEFAULT_MEMORY or client is None:
        return cap
    limits = client.run_on_scheduler(_memory_for_a_thread)
    return int(min([cap, *(limit // _TASK_FACTOR for limit in limits)]))


def _memory_for_a_thread(dask_scheduler: Any) -> list[int]:
    workers = dask_scheduler.workers.values()
    return [worker.memory_limit // worker.nthreads for worker in workers if worker.memory_limit]


def _in_order_of_rows(kept: Named, found: Rereading) -> tuple[Named, Ints]:
    """Numbers the edges by their first rows, as a reading of the whole table does."""
    ranks = found.ranks()
    order = np.argsort(ranks)
    lists, vertices, weights = kept.graph.arrays()
    sides = 1 + kept.graph.directed
    lists = sides * np.argsort(order)[lists // sides] + lists % sides
    ids = [found.ids[edge] for edge in order]
    graph = from_pins(lists, vertices, weights[order], kept.names, kept.graph.directed, ids)
    return graph, ranks[order]


def _kept_rows(
    data: Any, table: Table, blocks: Blocks, sample: Sample, kept: Named, indices: Ints
) -> Any:
    """A lazy DataFrame of the kept edges' rows, with the new weights."""
    import dask.dataframe

    weights = kept.graph.weights()
    if blocks.buckets is not None:
        chosen = shared((kept.edge_ids, weights))
        parts = [
            task("rows", partial(_rows_by_id, table), part, chosen) for part in data.to_delayed()
        ]
    else:
        parts = []
        for number, part in enumerate(blocks.shards.parts):
            within, local = sample.within(number, indices)
            pick = partial(_rows_by_place, table, sample.digests[number], local, weights[within])
            parts.append(task("rows", pick, part, blocks.numbering))
    meta = table.kept_rows(data._meta, np.zeros(0, np.int64), np.zeros(0))
    return dask.dataframe.from_delayed(parts, meta, verify_meta=False)


def _rows_by_id(table: Table, frame: Any, chosen: tuple[list[int | str], Floats]) -> Any:
    named, edges = table.read(frame)
    return table.kept_rows(frame, edges, np.append(chosen[1], 0)[named.graph.find_edges(chosen[0])])


def _rows_by_place(
    table: Table, digest: int, kept: Ints, new_weights: Floats, frame: Any, numbering: Named
) -> Any:
    named, edges = table.read(frame)
    _passes.check_unchanged((named.on_vertices_of(numbering), None), digest)
    weights = np.zeros(named.graph.edge_count)
    weights[kept] = new_weights
    return table.kept_rows(frame, edges, weights)
