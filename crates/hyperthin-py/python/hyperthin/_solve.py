"""Energies, cuts and the applications. `weights` and `directed` are as in `sparsify`."""

import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from . import _native
from ._inputs import take
from ._named import floats
from ._options import Progress, shown, whole

_Answer = TypeVar("_Answer")
_Label = TypeVar("_Label", bound=Hashable)


def _converged(answer: _Answer, converged: bool) -> _Answer:
    if not converged:
        warnings.warn("the solve did not converge", RuntimeWarning, stacklevel=3)
    return answer


def energy(
    data: Any,
    values: Mapping[Any, float] | ArrayLike,
    *,
    weights: ArrayLike | None = None,
    directed: bool = False,
) -> float:
    """The Laplacian energy of a vector.

    `values` maps names to numbers, with 0 for those left out. An array has one for each vertex, in
    the order of `Distortion.vertices`: by index, or by name for a list.
    """
    named, _ = take(data, weights, directed)
    if not isinstance(values, Mapping):
        return _native.energy(named.graph, floats("values", values, len(named.names)))
    vector = [0.0] * len(named.names)
    for name, value in values.items():
        vector[named.number(name)] = value
    return _native.energy(named.graph, floats("values", vector, len(vector)))


def cut(
    data: Any,
    vertices: Iterable[Hashable],
    *,
    weights: ArrayLike | None = None,
    directed: bool = False,
    splitting: str | None = None,
) -> float:
    """The weight of the edges that leave the set of these vertices."""
    if isinstance(vertices, str) or getattr(vertices, "dtype", None) == "bool":
        raise TypeError("vertices must be a collection of names, not a string or a mask")
    named, _ = take(data, weights, directed)
    inside = [False] * len(named.names)
    for name in vertices:
        inside[named.number(name)] = True
    return _native.cut(named.graph, inside, splitting)


def resistance(
    data: Any,
    source: Hashable,
    sink: Hashable,
    *,
    weights: ArrayLike | None = None,
    directed: bool = False,
    tolerance: float = 1e-4,
    max_passes: int = 20_000,
    progress: Progress = False,
) -> float:
    """The effective resistance between two vertices, which is infinite if there is no path.

    After `max_passes` passes over the pins it warns, and returns a value that may be too low.
    """
    limits = tolerance, whole("max_passes", max_passes)
    named, _ = take(data, weights, directed)
    ends = named.number(source), named.number(sink)
    with shown(progress) as show:
        return _converged(*_native.resistance(named.graph, *ends, *limits, show))


def classify(
    data: Any,
    labels: Mapping[Any, _Label],
    *,
    weights: ArrayLike | None = None,
    directed: bool = False,
    progress: Progress = False,
) -> dict[Any, _Label | None]:
    """A label for every vertex from those of a few, and None where no label reaches."""
    if not isinstance(labels, Mapping):
        raise TypeError(f"labels must map vertices to classes, not be {type(labels).__name__}")
    named, _ = take(data, weights, directed)
    classes = list(dict.fromkeys(labels.values()))
    numbers = {label: number for number, label in enumerate(classes)}
    known = [(named.number(name), numbers[label]) for name, label in labels.items()]
    with shown(progress) as show:
        found = _converged(*_native.classify(named.graph, known, show))
    pairs = zip(named.names, found, strict=True)
    return {name: None if number is None else classes[number] for name, number in pairs}


def cluster(
    data: Any,
    clusters: int,
    *,
    weights: ArrayLike | None = None,
    directed: bool = False,
    seed: int = 0,
    progress: Progress = False,
) -> dict[Any, int]:
    """Each vertex's part, from 0, in a division with a small normalised cut."""
    named, _ = take(data, weights, directed)
    counts = whole("clusters", clusters), whole("seed", seed)
    with shown(progress) as show:
        parts = _converged(*_native.cluster(named.graph, *counts, show))
    return dict(zip(named.names, parts, strict=True))
