"""Copies a column of pandas, Polars or pyarrow to the native module, with no loop in Python."""

import importlib.util
from typing import Any

import numpy as np

from ._native import Column
from ._values import is_a, native_floats, native_ints, nulls

# The names that are read as texts though they are none, under those texts.
Originals = dict[str, Any]


def copied(series: Any, originals: Originals | None) -> Column:
    """`series` is one of narwhals. Only a column of vertices needs `originals`."""
    native = series.to_native()
    if is_a(native, "pandas", "Series") and isinstance(native.dtype, np.dtype):
        if native.dtype.kind not in "mM":
            return _from_numpy(native.to_numpy(), originals)
        codes, moments = native.factorize()
        return _taken(Column.objects(moments.tolist(), nulls(), originals), codes)
    is_number = series.dtype.is_integer() or series.dtype.is_float()
    if is_number and not series.null_count():
        return _from_numpy(series.to_numpy(), originals)
    if importlib.util.find_spec("pyarrow") and "Object" not in str(series.dtype):
        import pyarrow

        try:
            array = native if isinstance(native, pyarrow.ChunkedArray) else series.to_arrow()
            return _from_arrow(array, originals)
        except (pyarrow.ArrowException, TypeError):
            pass  # Arrow lacks the type, or a kernel for it.
    return Column.objects(series.to_list(), nulls(), originals)


def _taken(column: Column, codes: Any) -> Column:
    column.take(native_ints(codes))
    return column


def _from_numpy(array: Any, originals: Originals | None) -> Column:
    if array.dtype.kind == "f":
        array = native_floats(array)
        if originals is not None:
            for number in np.unique(
                array[(np.floor(array) < array) | (abs(array) >= 2**53)]
            ).tolist():
                originals[np.format_float_positional(number, trim="-")] = number
        return Column.reals(array)
    if array.dtype.kind in "bi" or (array.dtype.kind == "u" and array.max(initial=0) < 2**63):
        return Column.integers(native_ints(array))
    return Column.objects(array.tolist(), nulls(), originals)


def _from_arrow(array: Any, originals: Originals | None) -> Column:
    import pyarrow
    from pyarrow import compute, types

    kind = array.type
    is_text = types.is_string(kind) or types.is_large_string(kind) or types.is_string_view(kind)
    if is_text:
        array = array.cast(pyarrow.large_string())
    if isinstance(array, pyarrow.ChunkedArray):
        array = array.chunk(0) if array.num_chunks == 1 else array.combine_chunks()
    if len(array) == 0:
        return Column.objects([], [], originals)

    if types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind):
        column = _from_arrow(compute.list_flatten(array), originals)
        if column.has_lists:
            raise TypeError("a list of lists")
        lengths = native_ints(compute.list_value_length(array).fill_null(0))
        column.nest(np.concatenate([[0], lengths.cumsum()]))
        return column
    if is_text:
        _, offsets, text = array.buffers()
        ends = np.frombuffer(offsets, np.int64, len(array) + 1, 8 * array.offset)
        column = Column.texts(
            np.frombuffer(text or b"", np.uint8)[ends[0] : ends[-1]], native_ints(ends - ends[0])
        )
    elif types.is_integer(kind) or types.is_floating(kind) or types.is_boolean(kind):
        filled = array.fill_null(pyarrow.scalar(0).cast(kind)) if array.null_count else array
        column = _from_numpy(filled.to_numpy(zero_copy_only=False), originals)
    else:
        if types.is_dictionary(kind):
            column = _from_arrow(array.dictionary, originals)
        else:
            array = array.dictionary_encode()
            column = Column.objects(array.dictionary.to_pylist(), nulls(), originals)
        return _taken(column, array.indices.cast(pyarrow.int64()).fill_null(-1))
    if array.null_count:
        is_null = array.is_null().to_numpy(zero_copy_only=False)
        return _taken(column, np.where(is_null, -1, np.arange(len(array))))
    return column
