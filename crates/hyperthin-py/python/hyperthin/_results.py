"""What `sparsify` and `verify` return."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _native
from ._hypergraph import Claim, Weighted
from ._named import Named
from ._values import Floats, Ints


class Trial(NamedTuple):
    """One sample that a run tried. Its error is only a prediction unless it was `confirmed`."""

    size: int
    error: float
    confirmed: bool


class Forecast(NamedTuple):
    """About how many of the distinct edges a run will keep, and whether a tenth or more can go."""

    distinct_edges: int
    kept_edges: int
    worthwhile: bool


Range = tuple[float, float]
Trials = tuple[Trial, ...]
Figure = float | None
Run = _native.Origin | None


class LinearRanges(NamedTuple):
    """The certified ranges of the objective "linear", each as `(low, high)`.

    They bound the ratios of the linear `form` on every vector, of the `degrees` of every vertex, and
    of every eigenvalue of the `normalised` Laplacian.
    """

    form: Range
    degrees: Range
    normalised: Range


def with_named_ranges(fields: dict[str, Any]) -> dict[str, Any]:
    ranges = fields["linear_ranges"]
    return fields | {"linear_ranges": ranges and LinearRanges(*ranges)}


@dataclass(frozen=True, eq=False, repr=False)
class Sparsifier(Weighted):
    """The kept edges, and what is known of their error. Every function takes it as a hypergraph.

    Attributes:
        indices: The kept edges' positions in the input, rising.
        weights: Their new weights.
        hypergraph: The kept edges in the input's type. Data frames and the graphs of other
            libraries hold the new weights. With lists and matrices, pass `weights` along.
        error: The worst error found, or None if it was not looked for.
        evidence: What stands behind it. A "measured" error is a lower bound on the true one.
        upper_bound: The certified bound on the true error. With an epsilon, it meets that.
        obstacle: Why little could be removed, if that is so.
        input_edges: How many edges the input has.
        range: `(low, high)`, between which every ratio of the objective lies, or None.
        range_failure_probability: The most that the chance of a ratio outside it can be.
        trials: The samples that the run tried, in order.
        forecast: What the scores said beforehand, if the default method ran with an epsilon.
        linear_ranges: The parts of `range`, if the objective is "linear".
    """

    indices: Ints
    weights: Floats
    hypergraph: Any
    error: Figure
    evidence: str
    upper_bound: Figure
    obstacle: str | None
    input_edges: int
    _named: Named
    _epsilon: Figure = None
    _origin: Run = None
    range: Range | None = None
    range_failure_probability: Figure = None
    _bound: Figure = None
    trials: Trials = ()
    forecast: Forecast | None = None
    linear_ranges: LinearRanges | None = None

    def _claim(self) -> Claim:
        return self.error if self._bound is None else self._bound, self._epsilon, self._origin

    def _rounded_error(self, change: float) -> tuple[float | None, str]:
        if self.error is None or change == 0:
            return self.error, self.evidence
        return (1 + self.error) * (1 + change) - 1, "estimated"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_origin": None}

    def __len__(self) -> int:
        return len(self.indices)

    def __repr__(self) -> str:
        error = "" if self.error is None else f"error {self.error:.3f} "
        obstacle = f"; {self.obstacle}" if self.obstacle else ""
        counts = (
            f"{len(self):,} of {self.input_edges:,} edges on {len(self._named.names):,} vertices"
        )
        return f"<Sparsifier: {counts}, {error}({self.evidence}){obstacle}>"


@dataclass(frozen=True, eq=False)
class Distortion:
    """What `verify` found.

    Attributes:
        error: The worst error found for the objective: a lower bound on the true one.
        evidence: "certified" if there is an `upper_bound`, and otherwise "measured".
        cut: The worst error found on a cut, or None if the objective is "linear".
        spectral: The worst found on any vector, or None unless the objective is "spectral".
        witness: The vector with that error, one value for each of `vertices`.
        range: `(low, high)`, between which every ratio of the objective lies, or None.
        range_failure_probability: The most that the chance of a ratio outside it can be.
        linear_ranges: The parts of `range`, if the objective is "linear".
    """

    error: float
    evidence: str
    cut: float | None
    spectral: float | None
    upper_bound: float | None
    witness: Floats = field(repr=False)
    vertices: Sequence[Hashable] = field(repr=False)
    range: Range | None = None
    range_failure_probability: float | None = None
    linear_ranges: LinearRanges | None = None
