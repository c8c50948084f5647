"""Values with one row for each vertex: matching them by name, copying them and pooling them."""

import sys
from collections.abc import Hashable, Mapping, Sequence, Sized
from typing import Any

import numpy as np

from ._named import Named
from ._values import Floats, Ints, by_label, counts_up, is_a, is_sparse


def is_pandas(values: Any) -> bool:
    return is_a(values, "pandas", "Series", "DataFrame")


def in_order(name: str, values: Any, vertices: Sequence[Hashable], what: str) -> Any:
    """One row for each of the `vertices`. A dict becomes a list, and other kinds stay as they are.

    A dict and an index of pandas name the vertices. The index 0, 1, 2, ... does so only if the
    vertices have those names.
    """
    if isinstance(values, Mapping):
        _check_names(name, list(values), vertices, what)
        return [values[vertex] for vertex in vertices]
    if is_pandas(values):
        labels = values.index.tolist()
        if not counts_up(values.index) or set(labels) == set(vertices):
            places = by_label(name, sys.modules["pandas"].Series(range(len(labels)), values.index))
            _check_names(name, labels, vertices, what)
            return values.iloc[[places[vertex] for vertex in vertices]]
    if is_a(values, "pyarrow", "Array", "ChunkedArray"):
        values = values.to_pylist()
    shape = getattr(values, "shape", None)
    if isinstance(values, str | bytes) or not (shape or isinstance(values, Sequence)):
        raise TypeError(f"{name} must be a dict, a list or an array, not {type(values).__name__}")
    if (count := shape[0] if shape else len(values)) != len(vertices):
        raise ValueError(f"{name} has {count:,} rows, but there are {len(vertices):,} {what}")
    return values


def of_vertices(name: str, values: Any, named: Named) -> Any:
    """As `in_order`. The values for a largest component may also be those for the whole."""
    whole, shape = named.whole, getattr(values, "shape", None)
    count = shape[0] if shape else len(values) if isinstance(values, Sized) else None
    if whole is not None and count == len(whole.named.names):
        rows = in_order(name, values, whole.named.names, "vertices")
        return copied(rows, whole.vertices, named.names)
    if isinstance(values, Mapping):
        values = {key: row for key, row in values.items() if not named.leaves_out(key)}
    return in_order(name, values, named.names, "vertices")


def _check_names(name: str, keys: list[Hashable], vertices: Sequence[Hashable], what: str) -> None:
    given, wanted = set(keys), set(vertices)
    for key in keys:
        if key not in wanted:
            raise ValueError(f"{name} has {key!r}, which is not among the {len(wanted):,} {what}")
    for vertex in vertices:
        if vertex not in given:
            raise ValueError(f"{name} has nothing for {vertex!r}, one of the {what}")


def _index(names: Sequence[Hashable]) -> Any:
    return sys.modules["pandas"].Index(names, tupleize_cols=False)


def copied(values: Any, rows: Ints, names: Sequence[Hashable]) -> Any:
    """These `rows` of the values, in their kind. An index of pandas gets the `names`."""
    if is_pandas(values):
        return values.iloc[rows].set_axis(_index(names))
    if is_sparse(values):
        return values.tocsr()[rows]
    if isinstance(values, Sequence):
        return [values[row] for row in rows.tolist()]
    if is_a(values, "pyarrow", "Table"):
        return values.take(rows)
    return values[rows]


def summed(values: Any, groups: Ints, factors: Floats, names: Sequence[Hashable]) -> Any:
    """For each of the `names`, the sum of its group's rows times their `factors`."""
    count = len(names)
    if is_sparse(values):
        matrix = (factors, (groups, np.arange(len(groups)))), (count, len(groups))
        return type(values.tocsr())(*matrix) @ values
    if is_a(values, "torch", "Tensor"):
        torch = sys.modules["torch"]
        values = values if values.is_floating_point() else values.to(torch.get_default_dtype())
        terms = values * values.new_tensor(factors).view(-1, *[1] * (values.dim() - 1))
        index = torch.tensor(groups, device=values.device)
        return terms.new_zeros((count, *values.shape[1:])).index_add(0, index, terms)
    array = _numbers(values)
    sums = np.zeros((count, *array.shape[1:]))
    np.add.at(sums, groups, (array.T * factors).T)
    if is_a(values, "pandas", "Series"):
        return type(values)(sums, _index(names), name=values.name)
    if is_pandas(values):
        return type(values)(sums, _index(names), values.columns)
    return sums.astype(array.dtype) if array.dtype.kind == "f" else sums


def _numbers(values: Any) -> Any:
    if np.ma.is_masked(values):
        raise ValueError("features has masked entries; fill them first")
    if is_a(values, "pandas", "DataFrame"):
        for column, kind in values.dtypes.items():
            if kind.kind not in "biuf":
                raise TypeError(
                    f"the column {column!r} of features holds no numbers; drop it, or if it names "
                    "the vertices, make it the index"
                )
        return values.to_numpy(dtype=float, na_value=np.nan)
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"features must be real numbers, not {array.dtype}")
    return array
