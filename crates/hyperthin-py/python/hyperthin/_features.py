"""The features of the vertices: an array, a sparse matrix, a data frame, a dict or a file."""

import numbers
from collections.abc import Hashable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from . import _native, _rows
from ._inputs import is_path
from ._messages import warn
from ._named import Named
from ._tables import is_table
from ._values import is_a, is_sparse, native_floats, native_ints


def take_features(features: Any, named: Named) -> _native.Features:
    if is_path(features):
        whole = named.whole and named.whole.named.document().largest_component()[0]
        found, notes = _native.Features.read(features, whole or named.document())
        for note in notes:
            warn(f"{features}: {note}")
        return found
    headings: list[Hashable] | None = None
    if is_table(features) or is_a(features, "pandas", "Series"):
        matrix, headings = _from_frame(features, named)
    elif isinstance(features, Mapping):
        matrix = [features[key] for key in _keys_of_vertices(features, named)]
    else:
        is_tensor = is_a(features, "torch", "Tensor")
        plain = features.detach().cpu().to_dense().double().numpy() if is_tensor else features
        matrix = _rows.of_vertices("features", plain.tocsr() if is_sparse(plain) else plain, named)
    rows, columns, values = _entries(matrix, named, headings)
    for entry in np.flatnonzero(~np.isfinite(values))[:1]:
        raise _refusal(values[entry].item(), named.names[rows[entry]], columns[entry], headings)
    return _native.Features(
        len(named.names), native_ints(rows), native_ints(columns), native_floats(values)
    )


def _keys_of_vertices(keyed: Mapping[Hashable, Any], named: Named) -> list[Hashable]:
    """The vertices, once each is known to be a key. Other keys are skipped."""
    if lacking := [name for name in named.names if name not in keyed]:
        raise ValueError(
            f"features has no row for {len(lacking):,} of the {len(named.names):,} vertices, such as "
            f"{lacking[0]!r}"
        )
    if others := [key for key in keyed if key not in named and not named.leaves_out(key)]:
        warn(
            f"{len(others):,} rows of features name no vertex, such as {others[0]!r}; they were skipped"
        )
    return list(named.names)


def _from_frame(frame: Any, named: Named) -> tuple[Any, list[Hashable]]:
    """The rows in the order of the vertices, and the headings.

    The vertices are in the first column or in the index of pandas, whichever holds most of them. If both do,
    the index counts only if it has a name.
    """
    import narwhals.stable.v2 as narwhals

    frame = frame.to_frame() if is_a(frame, "pandas", "Series") else frame
    table = narwhals.from_native(frame, eager_only=True)
    columns = [table.get_column(heading) for heading in table.columns]
    if not columns:
        raise ValueError("features has no columns")
    index = frame.index if _rows.is_pandas(frame) else None
    keys = columns[0].to_list()
    is_named = index is not None and index.name is not None
    if index is not None and is_named + _has_most(index.tolist(), named) > _has_most(keys, named):
        keys = index.tolist()
    else:
        del columns[0]
    places = {key: place for place, key in enumerate(keys)}
    if len(places) < len(keys) and set(named.names) <= places.keys():
        twice = next(key for place, key in enumerate(keys) if places[key] != place)
        raise ValueError(f"features has more than one row for {twice!r}")
    try:
        order = [places[key] for key in _keys_of_vertices(places, named)]
    except ValueError as error:
        advice = (
            "name the vertices in the first column or the index, or pass an array in their order"
        )
        raise ValueError(f"{error}; {advice}") from None
    cells = [np.asarray(column.to_numpy())[order] for column in columns]
    for column, own in zip(columns, cells, strict=True):
        if _names_others(own, named):
            warn(
                f"the column {column.name!r} names a different vertex in every row, but was read as a "
                "feature; if it says whose row that is, make it the first column or the index"
            )
    is_plain = all(column.dtype.kind in "biuf" for column in cells)
    matrix = np.array(cells, dtype=float if is_plain else object).reshape(len(cells), len(order)).T
    return matrix, [column.name for column in columns]


def _has_most(keys: list[Any], named: Named) -> bool:
    found = {key for key in keys if isinstance(key, Hashable) and key in named}
    return 2 * len(found) > len(named.names)


def _names_others(column: Any, named: Named) -> bool:
    """Whether a column in the order of the vertices holds all of them, in another order."""
    if column.dtype.kind not in "iuf" or not all(cell in named for cell in column):
        return False
    return len(set(column)) == len(column) and column.tolist() != list(named.names)


def _entries(matrix: Any, named: Named, headings: list[Hashable] | None) -> tuple[Any, Any, Any]:
    """The rows, the columns and the values of the entries that are not zero."""
    if is_sparse(matrix):
        if matrix.ndim != 2 or matrix.dtype.kind not in "biuf" or matrix.shape[1] > 2**32:
            raise TypeError(
                "a sparse matrix of features needs real numbers, in at most 2**32 columns"
            )
        entries = matrix.tocoo()
        return entries.row, entries.col, entries.data.astype(float)
    if np.ma.is_masked(matrix):
        raise ValueError("features has masked entries; fill them first")
    try:
        array = np.asarray(matrix)
    except ValueError:
        raise ValueError("the rows of features differ in length") from None
    if array.ndim not in (1, 2):
        raise ValueError(f"features must have a row for each vertex, not the shape {array.shape}")
    if array.dtype.kind not in "biuf":
        array = np.array(matrix, dtype=object)
    array = array[:, None] if array.ndim == 1 else array
    if array.dtype.kind == "O":
        for (row, column), value in np.ndenumerate(array):
            if not isinstance(value, numbers.Real | Decimal | np.bool_):
                raise _refusal(value, named.names[row], column, headings)
    array = array.astype(float, copy=False)
    rows, columns = np.nonzero(array)
    return rows, columns, array[rows, columns]


def _refusal(
    value: Any, vertex: Hashable, column: int, headings: list[Hashable] | None
) -> ValueError:
    heading = int(column) if headings is None else headings[column]
    return ValueError(
        f"the row of features for {vertex!r} has {value!r:.60} in column {heading!r}, which is no "
        "finite number; write one, or remove the column"
    )
