"""Data frames of pandas, Polars and pyarrow, which are read by the same rules as Parquet files."""

import os
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._columns import Originals, copied
from ._messages import in_python, python_errors
from ._named import Named, Taken
from ._native import SAMPLE_ROWS, Column, Layout
from ._reading import Options
from ._values import Floats, Ints, is_a

_FOR_TEXT = ("separator", "skip_lines", "comments")
# A reader takes either for the weights.
_WEIGHT_HEADINGS = ("weight", "edge_weight")


def is_table(data: Any) -> bool:
    is_frame = is_a(data, "pandas", "DataFrame") or is_a(data, "polars", "DataFrame")
    return is_frame or is_a(data, "pyarrow", "Table", "RecordBatch")


def _wrapped(data: Any) -> Any:
    import narwhals.stable.v2 as narwhals

    if is_a(data, "pyarrow", "RecordBatch"):
        import pyarrow

        data = pyarrow.Table.from_batches([data])
    return narwhals.from_native(data, eager_only=True)


def _with_index(data: Any) -> Any:
    """The named levels of a pandas index count as columns, as they do in its Parquet files."""
    if is_a(data, "pandas", "DataFrame"):
        levels = [name for name in data.index.names if name is not None and name not in data]
        data = data.reset_index(levels) if levels else data
    return _wrapped(data)


def has_columns(data: Any, options: Options) -> bool:
    labels = {str(label).lower() for label in _with_index(data).columns}
    return all(str(column).lower() in labels for column in options.columns())


@dataclass(frozen=True)
class Table:
    """How to read any frame that has the columns of `sample`."""

    sample: Any
    options: Options

    @classmethod
    def like(cls, data: Any, options: Options) -> "Table":
        if options.transpose:
            raise TypeError(
                "transpose does not apply to a data frame; exchange edge_column and "
                "vertex_column, or for a matrix pass frame.T"
            )
        options.refuse_for("a data frame", tuple(set(options.given()) - set(_FOR_TEXT)))
        # A slice would keep the whole column alive, and take it along to every worker.
        frame = _wrapped(data)
        sample = _with_index(frame[np.arange(min(len(frame), SAMPLE_ROWS))].to_native())
        labels = sample.columns

        def by_number(name: str, column: Hashable) -> str:
            alike = [label for label in labels if str(label).lower() == str(column).lower()]
            if column not in labels and not alike:
                raise ValueError(f"{name} {column!r} is none of the columns {labels[:20]}")
            return str(labels.index(column if column in labels else alike[0]) + 1)

        return cls(sample.to_native(), options.with_whole_names().with_columns(by_number))

    def _layout(self) -> tuple[Layout, list[Any]]:
        sample = _wrapped(self.sample)
        labels = sample.columns
        columns = [copied(sample.get_column(label), None) for label in labels]
        with python_errors(labels):
            return Layout(list(map(str, labels)), columns, len(sample), self.options), labels

    def used_columns(self) -> list[Hashable]:
        layout, labels = self._layout()
        return [labels[place] for place in sorted(set(layout.used))]

    def read(self, data: Any) -> tuple[Named, Ints]:
        """The hypergraph, and the edge of each row. A row that names none has -1."""
        (layout, labels), frame = self._layout(), _with_index(data)
        members, originals = set(layout.members), Originals()
        columns: list[Column | None] = [None] * len(labels)
        for place in layout.used:
            series = frame.get_column(labels[place])
            columns[place] = copied(series, originals if place in members else None)
        for cell in originals.values():
            if not isinstance(cell, Hashable):
                raise TypeError(f"vertex names must be hashable, and a cell holds {cell!r:.60}")
        with python_errors(labels):
            (graph, notes, joins_rows), edges = layout.read(columns, len(frame))
        names: list[Any] = graph.names()
        notes = [in_python(note, labels) for note in notes] + _twins(names)
        names = [originals.get(name, name) for name in names]
        return Named(graph, names, True, notes=notes, joins_rows=joins_rows), edges

    def kept_rows(self, data: Any, edges: Ints, weights: Floats) -> Any:
        """The rows of the edges that have a positive weight, and those that name no edge."""
        import narwhals.stable.v2 as narwhals

        layout, labels = self._layout()
        free = (heading for heading in _WEIGHT_HEADINGS if heading not in labels)
        label = next(free, "sparsifier_weight") if layout.weight is None else labels[layout.weight]
        weights = np.append(weights, np.nan)
        rows = np.flatnonzero((weights != 0)[edges])
        kept = _wrapped(data)[rows]
        new = narwhals.new_series(label, weights[edges[rows]], backend=kept.implementation)
        table = kept.with_columns(new).to_native()
        if is_a(data, "pyarrow", "RecordBatch"):
            return type(data).from_pydict(
                {c: table[c].combine_chunks() for c in table.column_names}
            )
        return table


def _twins(names: list[Any]) -> list[str]:
    """Two columns of different types may spell one vertex in two ways."""
    integers = {str(name) for name in names if isinstance(name, int)}
    twins = [name for name in names if name in integers]
    return [f"{name} and {name!r} were read as two vertices" for name in twins[:1]]


def from_table(data: Any, options: Options) -> Taken:
    table = Table.like(data, options)
    named, edges = table.read(data)

    def rebuild(_: Named, indices: Ints, new_weights: Floats) -> Any:
        weights = np.zeros(named.graph.edge_count)
        weights[indices] = new_weights
        return table.kept_rows(data, edges, weights)

    return named, rebuild


def is_parquet_folder(path: Any) -> bool:
    walk = os.walk(path)
    return any(name.endswith((".parquet", ".parq", ".pq")) for *_, names in walk for name in names)


def parquet_dataset(paths: Any) -> tuple[Any, list[str]]:
    """A data set of pyarrow, and its columns without the row numbers that pandas and Dask store."""
    try:
        from pyarrow import dataset
    except ImportError as error:
        raise ImportError("a Parquet data set needs pyarrow: pip install pyarrow") from error
    found = dataset.dataset(paths, format="parquet", partitioning="hive")
    unnamed = ("__index_level_", "__null_dask_index__")
    return found, [name for name in found.schema.names if not name.startswith(unnamed)]
