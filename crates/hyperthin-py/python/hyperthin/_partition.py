"""Splits the vertices into balanced parts, and scores any partition."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Sequence
from collections.abc import Set as AbstractSet
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Unpack

from . import _native, _rows
from ._inputs import take, take_sparsifier, take_vertex_weights
from ._messages import warn
from ._named import Named
from ._options import Progress, shown, whole
from ._reading import Options, Reading, readable
from ._tables import is_table
from ._values import as_list, missing_among


@dataclass(frozen=True)
class Score:
    """What a partition costs, and how even its parts are.

    Attributes:
        km1: The sum of `w (t - 1)` over the edges, where one of weight `w` touches `t` parts.
        cut: The weight of the edges that touch more than one part.
        soed: The sum of the parts' cuts, which is `km1 + cut`.
        mean_connectivity: The mean number of parts that an edge touches, by the edges' weights.
        imbalance: The share by which the heaviest part is above the mean of the parts. If all vertex
            weights are whole numbers, that mean is first rounded up, as Mt-KaHyPar does.
        part_weights: The vertex weight of each part that is not empty, by its label.
        part_cuts: For each such part, the weight of the edges that touch it and another part.
        sparsifier: The score of the same partition on a sparsifier, if one was given.
    """

    km1: float
    cut: float
    soed: float
    mean_connectivity: float
    imbalance: float
    part_weights: dict[Any, float]
    part_cuts: dict[Any, float]
    sparsifier: Score | None = None


class Partition(dict[Any, int]):
    """A dict of each vertex's part, from 0, in the order of the vertices.

    Attributes:
        score: What it cost when it was made.
    """

    def __init__(self, parts: Iterable[tuple[Any, int]], score: Score) -> None:
        super().__init__(parts)
        self.score = score

    def __repr__(self) -> str:
        counts = f"{len(self):,} vertices, parts 0 to {len(self.score.part_weights) - 1}"
        return f"<Partition: {counts}, km1 {self.score.km1:,.10g}, cut {self.score.cut:,.10g}>"


@readable
def partition(
    data: Any,
    parts: int,
    *,
    imbalance: float = 0.03,
    objective: str = "km1",
    effort: int = 1,
    initial: Any = None,
    vertex_weights: Any = None,
    weights: Any = None,
    directed: bool = False,
    seed: int = 0,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> Partition:
    """Splits the vertices into parts of nearly equal weight, so that the edges touch few parts.

    No part is empty. A balance that the weights rule out raises a `ValueError`. Directions are
    ignored, with a warning.

    Args:
        data: The hypergraph, in any type that the package takes.
        parts: How many parts to make.
        imbalance: The most that `Score.imbalance` may be.
        objective: What is minimised: "km1", "cut" or "soed", as in `Score`.
        effort: The number of tries, which are then combined. 0 makes one hasty try.
        initial: A partition to improve, as in `score`. If it is balanced and no part is empty, the
            result is no worse.
        vertex_weights: As in `coarsen`.
        weights: Those of the edges, as in `sparsify`.
        directed: Whether a list holds `(tail, head)` pairs.
        seed: The same input, options and seed give the same result.
        progress: As in `sparsify`.
    """
    if isinstance(imbalance, bool) or not isinstance(imbalance, numbers.Real):
        raise TypeError(f"imbalance must be a number, not {imbalance!r}")
    parts = whole("parts", parts)
    wishes = parts, float(imbalance), str(objective), whole("effort", effort), whole("seed", seed)
    named, _ = take(data, weights, directed, Options.of(reading))
    sizes = take_vertex_weights(vertex_weights, data, named)
    start = None if initial is None else numbered("initial", initial, named, parts)[0]
    with shown(progress) as show:
        labels, fields, warnings = _native.partition(named.graph, wishes, sizes, start, show)
    for warning in warnings:
        warn(warning)
    places = {part: part for part in range(parts)}
    return Partition(zip(named.names, labels, strict=True), _score(fields, places))


@readable
def score(
    data: Any,
    partition: Any,
    *,
    parts: int | None = None,
    sparsifier: Any = None,
    vertex_weights: Any = None,
    weights: Any = None,
    sparsifier_weights: Any = None,
    directed: bool = False,
    **reading: Unpack[Reading],
) -> Score:
    """The figures of a partition from any tool.

    Args:
        data: The hypergraph, in any type that the package takes.
        partition: A dict or a Series by name, or one label for each vertex in order.
        parts: The number of parts, if some are empty. The default is the number of labels.
        sparsifier: A sparsifier of `data` on which to score it too, as in `verify`.
        vertex_weights: As in `coarsen`.
        weights: Those of the edges, as in `sparsify`.
        sparsifier_weights: Those of the sparsifier's edges, if it does not hold them.
        directed: Whether a list holds `(tail, head)` pairs.
    """
    if sparsifier is None and sparsifier_weights is not None:
        raise ValueError("sparsifier_weights needs a sparsifier")
    options = Options.of(reading)
    named, _ = take(data, weights, directed, options)
    sizes = take_vertex_weights(vertex_weights, data, named)
    parts = None if parts is None else whole("parts", parts)
    labels, places = numbered("partition", partition, named, parts)
    sparse = None
    if sparsifier is not None:
        sparse = take_sparsifier(sparsifier, sparsifier_weights, data, named, options)
    fields, beside, warning = _native.score(
        named.graph, sparse, labels, parts or len(places), sizes
    )
    if warning:
        warn(warning)
    return _score(fields, places, beside and _score(beside, places))


def _score(fields: _native._Figures, places: dict[Any, int], beside: Score | None = None) -> Score:
    weights, cuts = ({label: of[place] for label, place in places.items()} for of in fields[5:])
    return Score(*fields[:5], weights, cuts, beside)


def numbered(
    name: str, partition: Any, named: Named, parts: int | None
) -> tuple[list[int], dict[Hashable, int]]:
    """The part of each vertex from 0, and that number for each label."""
    if is_table(partition):
        raise TypeError(f"{name} must be one column; use dict(zip(table[vertex], table[part]))")
    if isinstance(partition, Sequence) and any(
        isinstance(one, AbstractSet) for one in partition[:1]
    ):
        raise TypeError(f"{name} is sets; use {{v: i for i, s in enumerate(sets) for v in s}}")
    labels = as_list(_rows.of_vertices(name, partition, named))
    try:
        distinct = list(dict.fromkeys(labels))
    except TypeError as error:
        raise TypeError(f"{name} must have one label for each vertex, not a row") from error
    if missing := missing_among(distinct):
        vertex = next(v for v, one in zip(named.names, labels, strict=True) if one is missing[0])
        raise ValueError(f"{name} has no part for the vertex {vertex!r}")
    with suppress(TypeError):
        distinct = sorted(distinct)
    count = len(distinct) if parts is None else parts
    try:
        found = _native.part_numbers(list(map(_integer, distinct)), count, len(labels))
    except ValueError as error:
        raise ValueError(f"{name} does not fit: {error}") from None
    places = dict(zip(distinct, found, strict=True))
    return [places[label] for label in labels], places


def _integer(label: Any) -> int | None:
    is_whole = isinstance(label, numbers.Real) and float(label).is_integer()
    return int(label) if is_whole and abs(int(label)) < 2**62 else None
