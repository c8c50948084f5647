"""Weights, vectors and sets of vertices, whose labels, masks and gaps must not be misread.

No optional library is imported here: an object of its type shows that it has been.
"""

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


def native_ints(values: Any) -> Ints:
    """Contiguous and aligned, as Rust needs. A view of a file or of a message may be neither."""
    return np.require(values, np.int64, ["C", "A", "E"])


def native_floats(values: Any) -> Floats:
    return np.require(values, np.float64, ["C", "A", "E"])


def is_a(data: Any, module: str, *classes: str) -> bool:
    loaded = sys.modules.get(module)
    return isinstance(data, tuple(getattr(loaded, c) for c in classes if hasattr(loaded, c)))


def is_sparse(data: Any) -> bool:
    return is_a(data, "scipy.sparse", "sparray", "spmatrix")


def nulls() -> list[object]:
    """The objects that stand for a missing value, beside those that differ from themselves."""
    pandas = sys.modules.get("pandas")
    return [None, np.ma.masked, getattr(pandas, "NA", None), getattr(pandas, "NaT", None)]


def missing_among(values: Iterable[Any]) -> list[Any]:
    known = set(map(id, nulls()))
    return [value for value in values if id(value) in known or value != value]  # noqa: PLR0124


def as_list(values: Iterable[Any]) -> list[Any]:
    """Plain Python objects, where an array would yield scalars of its own."""
    for method in ("tolist", "to_pylist", "to_list"):
        if hasattr(values, method):
            return list(getattr(values, method)())
    return list(values)


def floats(name: str, values: Any, count: int) -> Floats:
    """One number for each of `count` things, by default 1."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; fill them first")
    if is_a(values, "torch", "Tensor"):
        values = values.detach().cpu().double()
    array = np.ones(count) if values is None else np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    if array.shape != (count,):
        raise ValueError(f"{name} must have the shape ({count},), not {array.shape}")
    return native_floats(array)


def counts_up(index: Any) -> bool:
    """Whether a pandas index is 0, 1, 2 and so on, as it is when nobody chose one."""
    return bool(index.equals(sys.modules["pandas"].RangeIndex(len(index))))


def by_label(name: str, series: Any) -> dict[Hashable, Any]:
    if not series.index.is_unique:
        twice = series.index[series.index.duplicated()][0]
        raise ValueError(f"the index of {name} has {twice!r} more than once")
    return dict(zip(series.index.tolist(), series.tolist(), strict=True))


def classes_of(
    labels: Any, is_skipped: Callable[[Hashable], bool] = lambda _: False
) -> tuple[list[Any], list[tuple[Hashable, int]]]:
    """The classes in a dict or a Series, and each name that has one, with the place of its class."""
    if is_a(labels, "pandas", "Series"):
        labels = by_label("labels", labels)
    if not isinstance(labels, Mapping):
        raise TypeError(f"labels must map vertices to classes, not be {type(labels).__name__}")
    missing = set(missing_among(labels.values()))
    labels = {
        name: label
        for name, label in labels.items()
        if label not in missing and not is_skipped(name)
    }
    classes = list(dict.fromkeys(labels.values()))
    numbers = {label: number for number, label in enumerate(classes)}
    return classes, [(name, numbers[label]) for name, label in labels.items()]


def edge_weights(weights: Any, count: int, ids: Sequence[Hashable] | None = None) -> Floats:
    """In the order of the edges. A dict or a Series is matched with their ids, if they have any."""
    if is_a(weights, "pandas", "Series"):
        labels = weights.index.tolist()
        if ids is None:
            if not counts_up(weights.index) and set(labels) == set(range(count)):
                raise ValueError(
                    "the index of weights puts the edges in another order than its values; pass "
                    "weights.to_numpy() for the order of the values, or weights.sort_index()"
                )
        elif labels != list(ids) and (set(labels) >= set(ids) or not counts_up(weights.index)):
            weights = by_label("weights", weights)
    if isinstance(weights, Mapping):
        try:
            weights = [weights[edge] for edge in (range(count) if ids is None else ids)]
        except KeyError as error:
            raise ValueError(f"weights has no entry for the edge {error}") from None
    return floats("weights", weights, count)


def vertex_set(vertices: Any, names: Sequence[Hashable]) -> list[Hashable]:
    if isinstance(vertices, Mapping) and len(set(vertices.values())) > 1:
        raise TypeError("vertices must be a collection of names; pick the keys of one side")
    found = [] if isinstance(vertices, str) else as_list(vertices)
    has_truths = any(isinstance(name, bool | np.bool_) for name in found)
    is_mask = (has_truths and not any(isinstance(name, bool) for name in names)) or (
        len(found) == len(names) > 2 and set(found) <= {0, 1}
    )
    if is_mask or isinstance(vertices, str):
        raise TypeError("vertices must be a collection of names, not a string or a mask")
    return found
