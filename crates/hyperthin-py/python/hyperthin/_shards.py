"""The shards of a Dask input, and what a first reading of them finds."""

import glob
import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ._inputs import check_directed, is_path, read_path
from ._messages import in_python
from ._named import Named, from_edges
from ._native import SAMPLE_ROWS
from ._reading import Options
from ._tables import Table, is_parquet_folder, parquet_dataset
from ._values import is_a

# About the bytes that one row of a table takes while it is read.
_ROW_BYTES = 500
# What a shuffled edge takes beside its id and its pins: a position, a weight and three lengths.
_EDGE_BYTES = 16
# Their tables iterate over the headings or the columns.
_TABLES = ("dask", "pandas", "polars", "pyarrow")


@dataclass(frozen=True)
class Shards:
    """`parts` are paths, fragments or delayed partitions. `load` reads one on its worker."""

    labels: list[str]
    parts: list[Any]
    load: Callable[[Any], Named]
    # How a Dask DataFrame is read.
    table: Table | None = None


@contextmanager
def blamed_on(label: str) -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        message = in_python(str(error))
        raise kind(message if message.startswith(label) else f"{label}: {message}") from None


def shards_of(data: Any, weighted: bool, directed: bool, options: Options, memory: int) -> Shards:
    if is_a(data, "dask.bag", "Bag"):
        options.refuse_for("a bag")
        return _partitions(data, partial(_load_items, weighted, directed))
    is_frame = is_a(data, "dask.dataframe", "DataFrame")
    paths = [] if is_frame else _paths(data)
    if options.transpose:
        raise TypeError("shards cannot be transposed; exchange edge_column and vertex_column")
    if options.largest_component:
        raise TypeError("largest_component needs the whole input at once; use hyperthin.sparsify")
    options = replace(options, is_shard=True)
    if is_frame:
        heads = (part.head(SAMPLE_ROWS).compute() for part in data.to_delayed())
        table = Table.like(next((head for head in heads if len(head)), data._meta), options)
        # Dask may join partitions once columns are left out. Only edges with ids can allow that.
        if table.read(table.sample)[0].joins_rows:
            data = data[[column for column in table.used_columns() if column in data.columns]]
        return replace(_partitions(data, partial(_load_frame, table)), table=table)
    if all(map(_is_parquet, paths)) and options.format in (None, "parquet", "parquet-lists"):
        return _row_groups(paths, options, max(memory // _ROW_BYTES, 1))
    return Shards(paths, paths, partial(read_path, options=options.with_whole_names()))


def _partitions(data: Any, load: Callable[[Any], Named]) -> Shards:
    parts = data.to_delayed()
    return Shards([f"partition {number}" for number in range(len(parts))], parts, load)


def _paths(data: Any) -> list[str]:
    if is_path(data):
        pattern = os.fspath(data)
        paths = [pattern] if os.path.exists(pattern) else sorted(glob.glob(pattern))
    elif isinstance(data, Iterable) and type(data).__module__.partition(".")[0] not in _TABLES:
        paths = list(data)
    else:
        raise TypeError(
            f"data must be a Dask bag or DataFrame, paths or a pattern, not {type(data).__name__}; "
            "hyperthin.sparsify takes what is in memory"
        )
    if not all(map(is_path, paths)):
        raise TypeError("a list must hold paths; put edges in a bag with dask.bag.from_sequence")
    if not paths:
        raise ValueError(f"no file matches {data!r}")
    paths = [os.path.abspath(path) for path in paths]
    return sorted(paths) if isinstance(data, set | frozenset) else paths


def _is_parquet(path: str) -> bool:
    return path.endswith((".parquet", ".parq", ".pq")) or is_parquet_folder(path)


def _row_groups(paths: list[str], options: Options, most_rows: int) -> Shards:
    """Divides each file into runs of whole row groups. One reading holds for all."""
    labels, parts, table = [], [], None
    for path in paths:
        with blamed_on(path):
            dataset, columns = parquet_dataset(path)
            for fragment in dataset.get_fragments():
                runs: list[list[int]] = []
                rows = most_rows
                for group in fragment.row_groups:
                    if rows + group.num_rows > most_rows or not runs:
                        runs.append([])
                        rows = 0
                    runs[-1].append(group.id)
                    rows += group.num_rows
                labels += [f"{fragment.path}, from row group {run[0]}" for run in runs]
                parts += [partial(_fetch, fragment, run, dataset.schema) for run in runs]
            if table is None or len(table.sample) == 0:
                table = Table.like(dataset.head(SAMPLE_ROWS, columns=columns), options)
    if table is None or not parts:
        raise ValueError(f"{paths[0]} has no rows")
    return Shards(labels, parts, partial(_load_row_groups, table))


def _fetch(fragment: Any, groups: list[int], schema: Any, columns: list[Hashable]) -> Any:
    return fragment.subset(row_group_ids=groups).to_table(schema, columns, use_threads=False)


def _load_row_groups(table: Table, fetch: Callable[[list[Hashable]], Any]) -> Named:
    return table.read(fetch(table.used_columns()))[0]


def _load_frame(table: Table, frame: Any) -> Named:
    return table.read(frame)[0]


def _load_items(weighted: bool, directed: bool, part: Iterable[Any]) -> Named:
    items = list(part)
    edges = [edge for edge, _ in items] if weighted else items
    return from_edges(edges, [weight for _, weight in items] if weighted else None, directed)


def _packed_bytes(named: Named) -> int:
    count = named.graph.edge_count
    ids = named.graph.edge_ids_at(range(0, count, count // 100 + 1))
    id_bytes = sum(len(str(one).encode()) for one in ids) / max(len(ids), 1)
    return int(count * (_EDGE_BYTES + id_bytes)) + 4 * named.graph.pin_count


@dataclass(frozen=True)
class Survey:
    """What some shards hold. Each dict leads from a finding to the first shard that shows it."""

    names: set[Hashable]
    is_directed: dict[bool, str]
    joins_rows: dict[bool, str]
    notes: dict[str, str]
    # For each shard. Where rows are joined, an edge counts in every shard that has a row of it.
    edges: list[int]
    # About the bytes of all edges with their ids, as they are shuffled.
    packed_bytes: int

    @classmethod
    def of(cls, label: str, load: Callable[[Any], Named], directed: bool, part: Any) -> "Survey":
        with blamed_on(label):
            named = load(part)
            graph = named.graph
            check_directed(named, directed and graph.edge_count > 0)
        return cls(
            set(named.names),
            {graph.directed: label} if graph.edge_count else {},
            {named.joins_rows: label} if graph.edge_count else {},
            dict.fromkeys(named.notes, label),
            [graph.edge_count],
            _packed_bytes(named),
        )

    def __add__(self, later: "Survey") -> "Survey":
        is_directed = later.is_directed | self.is_directed
        if len(is_directed) > 1:
            raise ValueError(f"{is_directed[True]} is directed, but {is_directed[False]} is not")
        joins_rows = later.joins_rows | self.joins_rows
        if len(joins_rows) > 1:
            raise ValueError(
                f"{joins_rows[True]} is read as a table whose rows are joined by their edge, but "
                f"{joins_rows[False]} is not; give all shards one layout, and name its columns"
            )
        names, notes = self.names | later.names, later.notes | self.notes
        return Survey(
            names,
            is_directed,
            joins_rows,
            notes,
            self.edges + later.edges,
            self.packed_bytes + later.packed_bytes,
        )
