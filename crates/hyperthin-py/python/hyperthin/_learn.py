"""Labels, clusters and communities. `weights` and `directed` are as in `sparsify`."""

import numbers
from collections.abc import Hashable, Mapping
from typing import Any, Literal, TypeVar, Unpack, overload

from . import _native
from ._features import take_features
from ._inputs import take
from ._messages import in_python, warn
from ._options import Progress, shown, whole
from ._partition import numbered
from ._reading import Options, Reading, readable
from ._solve import checked
from ._values import classes_of

_Label = TypeVar("_Label", bound=Hashable)


@overload
def classify(
    data: Any,
    labels: Mapping[Any, _Label],
    *,
    features: Any = None,
    scores: Literal[False] = False,
    weights: Any = None,
    directed: bool = False,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> dict[Any, _Label | None]: ...
@overload
def classify(
    data: Any,
    labels: Mapping[Any, _Label],
    *,
    features: Any = None,
    scores: Literal[True],
    weights: Any = None,
    directed: bool = False,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> tuple[dict[Any, _Label | None], dict[Any, dict[_Label, float]]]: ...
@readable
def classify(
    data: Any,
    labels: Mapping[Any, _Label],
    *,
    features: Any = None,
    scores: bool = False,
    weights: Any = None,
    directed: bool = False,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> Any:
    """A label for every vertex from those of a few. Without features it is None where no label reaches.

    Args:
        labels: A dict or a Series from names to classes. A missing value is no label.
        features: Numbers that describe the vertices. An array, a tensor or a SciPy sparse matrix has a row
            for each vertex, in the order of `read(data).vertices`. A data frame names them in its first
            column or its index, and a dict in its keys. A file is read as by the command.
        scores: Whether to return a pair of the labels and the scores. Those are a dict from each labelled
            vertex to a dict of each class's estimated probability.
    """
    named, _ = take(data, weights, directed, Options.of(reading))
    classes, labelled = classes_of(labels, named.leaves_out)
    if not labelled and classes_of(labels)[1]:
        raise ValueError("none of the vertices of labels is in the largest component")
    known = [(named.number(name), label) for name, label in labelled]
    rows = None if features is None else take_features(features, named)
    with shown(progress) as show:
        found, chances, converged = _native.classify(named.graph, known, rows, bool(scores), show)
    pairs = zip(named.names, checked(found, converged), strict=True)
    result = {name: None if number is None else classes[number] for name, number in pairs}
    if chances is None:
        return result
    table = zip(named.names, found, chances.reshape(-1, len(classes)).tolist(), strict=True)
    return result, {
        name: dict(zip(classes, row, strict=True))
        for name, number, row in table
        if number is not None
    }


@readable
def cluster(
    data: Any,
    clusters: int | None = None,
    *,
    min_size: int | None = None,
    resolution: float | None = None,
    weights: Any = None,
    directed: bool = False,
    seed: int = 0,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> dict[Any, int]:
    """Each vertex's part, from 0.

    Args:
        clusters: The number of parts, which get a small normalised cut. Without it, the parts are as many
            communities as give a high `modularity`.
        min_size: The fewest vertices in one of so many parts. The default is a tenth of the mean. Smaller
            components get no part of their own, so their part says nothing about them.
        resolution: Without `clusters`, one above the default of 1 gives more and smaller communities.
    """
    if clusters is None and min_size is not None:
        raise ValueError("min_size needs clusters; for larger communities, lower the resolution")
    if clusters is not None and resolution is not None:
        raise ValueError("give only one of clusters and resolution")
    seed, least = whole("seed", seed), None if min_size is None else whole("min_size", min_size)
    named, _ = take(data, weights, directed, Options.of(reading))
    with shown(progress) as show:
        if clusters is None:
            parts = _native.communities(named.graph, _resolution(resolution), seed, show)
            return dict(zip(named.names, parts, strict=True))
        parts, converged, warning = _native.cluster(
            named.graph, whole("clusters", clusters), least, seed, show
        )
    if warning:
        warn(in_python(warning))
    return dict(zip(named.names, checked(parts, converged), strict=True))


@readable
def modularity(
    data: Any,
    partition: Any,
    *,
    resolution: float = 1.0,
    weights: Any = None,
    directed: bool = False,
    **reading: Unpack[Reading],
) -> float:
    """The modularity of a partition, which is given as in `score`.

    It is that of the graph in which an edge of `r` vertices and weight `w` gives each of its pairs the weight
    `w / (r - 1)`. Directions are ignored.
    """
    named, _ = take(data, weights, directed, Options.of(reading))
    labels, _ = numbered("partition", partition, named, None)
    return _native.modularity(named.graph, labels, _resolution(resolution))


def _resolution(given: float | None) -> float:
    if isinstance(given, bool) or not isinstance(given, numbers.Real | None):
        raise TypeError(f"resolution must be a number, not {given!r}")
    return 1.0 if given is None else float(given)
