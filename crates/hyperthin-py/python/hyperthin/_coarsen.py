"""Merges vertices, and carries answers and features between the two hypergraphs."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, Unpack

import numpy as np

from . import _native, _rows
from ._hypergraph import Claim, Hypergraph
from ._inputs import take, take_vertex_weights
from ._messages import warn
from ._named import Named
from ._options import Progress, Size, amount, pin_budget, shown, target, whole
from ._reading import Options, Reading, readable
from ._results import Sparsifier
from ._sparsify import sparsify
from ._values import Floats, Ints, classes_of

_COARSE = "coarse vertices, which are named from 1"
_ORIGINAL = "vertices of the original"


class Eigenvalues(NamedTuple):
    """The ten lowest nonzero eigenvalues of the normalised linear Laplacian, and how they rose.

    `coarse` has those on the vectors that are constant on each cluster. The rises are factors.
    """

    original: list[float]
    coarse: list[float]
    mean_rise: float | None
    largest_rise: float | None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Coarsening(Hypergraph):
    """A hypergraph whose vertices, named from 1, are clusters. Every function takes it.

    Any cut, energy or partition has the value of its `lift` on the original, or with a `sparsifier`,
    that value within its error. Nothing is claimed for cuts that split a cluster.

    Attributes:
        original_vertices: The names of the vertices that were merged, in the order of every array.
        mean_conductance: That of the clusters in the original, or None if none has one.
        eigenvalues: How the low end of the spectrum rose, or None if that was not computed.
        sparsifier: If an epsilon or a size was given, the run that chose these edges from those of
            the coarse hypergraph. Its error is against that hypergraph, and not the original.
    """

    original_vertices: Sequence[Hashable]
    mean_conductance: float | None
    eigenvalues: Eigenvalues | None
    sparsifier: Sparsifier | None = None
    _clusters: Ints
    _shares: Floats

    @cached_property
    def map(self) -> dict[Hashable, int]:
        """The coarse vertex of each original one, by name."""
        return dict(zip(self.original_vertices, (self._clusters + 1).tolist(), strict=True))

    def lift(self, values: Any, *, partial: bool = False) -> Any:
        """Gives each original vertex the label, the value or the row of its coarse vertex.

        A dict by coarse vertex gives a dict by name, and a Series or a DataFrame one with the names as
        its index. A list, an array or a tensor follows `vertices`, as a partitioner's answer does, and
        gives one that follows `original_vertices`. With `partial`, a dict may leave out some coarse
        vertices, and the result leaves out theirs.
        """
        if partial and isinstance(values, Mapping):
            padded = self.lift({**dict.fromkeys(self.vertices), **values})
            return {name: value for name, value in padded.items() if self.map[name] in values}
        rows = _rows.in_order("values", values, self.vertices, _COARSE)
        lifted = _rows.copied(rows, self._clusters, self.original_vertices)
        if isinstance(values, Mapping):
            return dict(zip(self.original_vertices, lifted, strict=True))
        return lifted

    def pool(self, features: Any, how: Literal["mean", "sum"] = "mean") -> Any:
        """One row of features for each coarse vertex: the mean by vertex weight, or the sum.

        A dict, a Series or a DataFrame names the original vertices. An array, a SciPy sparse matrix or
        a tensor follows `original_vertices`. The result is of the same kind. Any other kind gives
        an array.
        """
        if how not in ("mean", "sum"):
            raise ValueError(f'how must be "mean" or "sum", not {how!r}')
        rows = _rows.in_order("features", features, self.original_vertices, _ORIGINAL)
        factors = self._shares if how == "mean" else np.ones(len(self._shares))
        pooled = _rows.summed(rows, self._clusters, factors, self.vertices)
        if isinstance(features, Mapping):
            return dict(zip(self.vertices, pooled, strict=True))
        return pooled

    def restrict(self, labels: Mapping[Any, Any]) -> dict[int, Any]:
        """The label of most weight in each cluster that has one, from those of some vertices.

        `labels` is as in `classify`. A tie goes to the label that comes first in it.
        """
        places = {name: place for place, name in enumerate(self.original_vertices)}
        classes, named = classes_of(labels)
        for name, _ in named:
            if name not in places:
                raise ValueError(f"labels has {name!r}, which is not among the {_ORIGINAL}")
        known = [(places[name], label) for name, label in named]
        found = _native.restrict_labels(self._clusters.tolist(), self._shares.tolist(), known)
        return {cluster + 1: classes[label] for cluster, label in found}

    def _claim(self) -> Claim:
        return super()._claim() if self.sparsifier is None else self.sparsifier._claim()

    def _rounded_error(self, change: float) -> tuple[float | None, str]:
        if self.sparsifier is None:
            return super()._rounded_error(change)
        return self.sparsifier._rounded_error(change)

    def _is_exact(self) -> bool:
        return self.sparsifier is None

    def _needs_table(self) -> bool:
        return True

    def __repr__(self) -> str:
        counts = f"{len(self.vertices):,} of {len(self.original_vertices):,} vertices"
        return f"<Coarsening: {counts}, {len(self):,} edges>"


@readable
def coarsen(
    data: Any,
    vertices: Size | None = None,
    *,
    twins: bool = False,
    max_weight: float | None = None,
    vertex_weights: Any = None,
    epsilon: float | None = None,
    size: Size | None = None,
    pins: Size | None = None,
    weights: Any = None,
    directed: bool = False,
    seed: int = 0,
    verify: bool = True,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> Coarsening:
    """Merges vertices, to shrink a hypergraph that has few edges for each.

    Args:
        data: The hypergraph, in any type that the package takes.
        vertices: How many to leave: a count, a share such as 0.1, or "10%".
        twins: In its place: only merge the vertices that lie in the same edges.
        max_weight: The most that merged vertices may weigh together. The default is 4 times the
            mean of the coarse vertices, or no limit with `twins`.
        vertex_weights: A dict or a Series by name, or one for each vertex in order. The default is
            those that `data` holds, such as the nodes' attribute `weight`, or 1.
        epsilon: Also sparsifies the coarse hypergraph, to this error against itself.
        size: The same for a number or a share of its edges.
        pins: The same for its pins.
        weights: Those of the edges, as in `sparsify`.
        directed: Whether a list holds `(tail, head)` pairs.
        seed: The same input, options and seed give the same result.
        verify: Whether to compute the eigenvalues, and a sparsifier's error.
        progress: As in `sparsify`.
    """
    if bool(twins) == (vertices is not None):
        raise ValueError('give either vertices, such as 5000 or "10%", or twins=True')
    if not isinstance(max_weight, numbers.Real | None):
        raise TypeError(f"max_weight must be a number, not {max_weight!r}")
    count = None if vertices is None else amount("vertices", vertices)
    # Checked here too, so that a refusal does not wait for the coarsening.
    target(epsilon, size)
    pin_budget(pins, epsilon, size)
    named, _ = take(data, weights, directed, Options.of(reading))
    goal = count, max_weight, take_vertex_weights(vertex_weights, data, named)
    with shown(progress) as show:
        found = _native.coarsen(named.graph, goal, whole("seed", seed), bool(verify), show)
    if found["warning"]:
        warn(found["warning"], RuntimeWarning)
    coarse = Coarsening(
        Named(found["graph"], found["graph"].names(), is_document=True),
        original_vertices=named.names,
        mean_conductance=found["mean_conductance"],
        eigenvalues=found["eigenvalues"] and Eigenvalues(*found["eigenvalues"]),
        _clusters=found["clusters"],
        _shares=found["shares"],
    )
    if (epsilon, size, pins) == (None, None, None):
        return coarse
    sparse = sparsify(
        coarse, epsilon, size=size, pins=pins, seed=seed, verify=verify, progress=progress
    )
    return replace(coarse, _named=sparse._named, sparsifier=sparse)
