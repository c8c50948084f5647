"""Minimum cuts and expander decompositions. `weights` and `directed` are as in `sparsify`."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Unpack

from . import _native
from ._inputs import take
from ._options import Progress, shown, whole
from ._reading import Options, Reading, readable


@dataclass(frozen=True)
class MinimumCut:
    """What `mincut` found.

    Attributes:
        value: The weight of the edges that are cut.
        source_side: The vertices that stay with the source.
        indices: The positions of the edges that are cut.
    """

    value: float
    source_side: set[Hashable] = field(repr=False)
    indices: list[int] = field(repr=False)


@dataclass(frozen=True)
class Part:
    """One expander. Its expansion lies between the certified and the measured one.

    Attributes:
        indices: The positions of the edges inside it.
        weight: Their total weight.
        method: How it was searched for a sparse cut.
    """

    vertices: list[Hashable] = field(repr=False)
    indices: list[int] = field(repr=False)
    weight: float
    method: str
    certified_expansion: float | None
    measured_expansion: float


@dataclass(frozen=True)
class Decomposition:
    """What `decompose` found.

    Attributes:
        labels: Each vertex's place in `parts`, or None if it was discarded for its low degree.
        inside_share: The share of the weight that lies inside the parts.
    """

    parts: list[Part]
    labels: dict[Hashable, int | None] = field(repr=False)
    inside_share: float


@readable
def mincut(
    data: Any,
    source: Hashable,
    sink: Hashable,
    *,
    weights: Any = None,
    directed: bool = False,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> MinimumCut:
    """The lightest cut that separates two vertices."""
    named, _ = take(data, weights, directed, Options.of(reading))
    ends = named.number(source), named.number(sink)
    if ends[0] == ends[1]:
        raise ValueError(f"{source!r} is both the source and the sink")
    with shown(progress) as show:
        value, inside, indices = _native.mincut(named.graph, *ends, show)
    side = {name for name, is_inside in zip(named.names, inside, strict=True) if is_inside}
    return MinimumCut(value, side, named.input_indices(indices).tolist())


@readable
def decompose(
    data: Any,
    *,
    lp_limit: int | None = None,
    weights: Any = None,
    directed: bool = False,
    seed: int = 0,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> Decomposition:
    """Divides the vertices into parts without a sparse cut, which hold much of the weight.

    Parts of up to `lp_limit` vertices are cut by linear programming, and larger ones spectrally.
    """
    counts = None if lp_limit is None else whole("lp_limit", lp_limit), whole("seed", seed)
    named, _ = take(data, weights, directed, Options.of(reading))
    with shown(progress) as show:
        found, inside_share = _native.decompose(named.graph, *counts, show)
    for fields in found:
        fields["vertices"] = [named.names[vertex] for vertex in fields["vertices"]]
        fields["indices"] = named.input_indices(fields["indices"]).tolist()
    parts = [Part(**fields) for fields in found]
    labels = {name: number for number, part in enumerate(parts) for name in part.vertices}
    return Decomposition(parts, {name: labels.get(name) for name in named.names}, inside_share)
