"""Turns a hypergraph into an ordinary graph."""

from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np

from . import _native
from ._hypergraph import Claim, Weighted, scipy_array
from ._inputs import take
from ._named import Named
from ._options import Progress, shown, target, whole
from ._reading import Options, Reading, readable
from ._results import Range
from ._values import Floats, Ints


@dataclass(frozen=True, eq=False, repr=False)
class Projection(Weighted):
    """An ordinary graph on the vertices of a hypergraph. Every function takes it as a hypergraph.

    Attributes:
        range: `(low, high)`, between which `x' L x` over that of the exact projection lies, for the
            Laplacian `L` and every vector `x`. It holds for every cut and every degree too.
        range_failure_probability: The most that the chance of a ratio outside it can be.
        evidence: It is "certified".
    """

    _named: Named
    range: Range
    range_failure_probability: float
    _epsilon: float | None
    evidence: str = "certified"

    @property
    def upper_bound(self) -> float:
        """The certified bound on the error."""
        return max(1 - self.range[0], self.range[1] - 1)

    @property
    def edge_index(self) -> Ints:
        """A new 2-by-2m array with each edge in both directions, as PyTorch Geometric takes it.

        It holds positions in `vertices`.
        """
        pairs = self._named.graph.arrays()[1].reshape(-1, 2).T
        return np.ascontiguousarray(np.concatenate([pairs, pairs[::-1]], axis=1))

    @property
    def edge_weight(self) -> Floats:
        """A new array with the weight of each column of `edge_index`."""
        return np.tile(self._named.graph.weights(), 2)

    def to_scipy(self) -> Any:
        """The symmetric matrix of the weights, as a SciPy array."""
        count = len(self.vertices)
        return scipy_array((self.edge_weight, tuple(self.edge_index)), (count, count))

    def laplacian(self, *, normalized: bool = False) -> Any:
        """The graph's Laplacian `D - A`, or with `normalized` its `I - D^-1/2 A D^-1/2`."""
        # The normalised Laplacian of a hypergraph is half of that, where its edges are pairs.
        return (2 if normalized else 1) * super().laplacian(normalized=normalized)

    def to_networkx(self) -> Any:
        """A NetworkX graph on the names of the vertices, with the edge attribute "weight"."""
        import networkx

        graph, weights = networkx.Graph(), self._named.graph.weights().tolist()
        graph.add_nodes_from(self.vertices)
        pairs = zip(self._named.edges(), weights, strict=True)
        graph.add_weighted_edges_from((*pair, weight) for pair, weight in pairs)
        return graph

    def _claim(self) -> Claim:
        return None if self._is_exact() else self.upper_bound, self._epsilon, None

    def _rounded_error(self, change: float) -> tuple[float | None, str]:
        return (1 + self.upper_bound) * (1 + change) - 1, self.evidence

    def _is_exact(self) -> bool:
        return self._epsilon is None

    def _prefers_pairs(self) -> bool:
        return True

    def __len__(self) -> int:
        return self._named.graph.edge_count

    def __repr__(self) -> str:
        counts = f"{len(self):,} edges on {len(self.vertices):,} vertices"
        return f"<Projection: {counts}, error at most {self.upper_bound:.3f} ({self.evidence})>"


@readable
def project(
    data: Any,
    epsilon: float | None = None,
    *,
    weighting: str = "linear",
    exact: bool = False,
    weights: Any = None,
    seed: int = 0,
    progress: Progress = False,
    **reading: Unpack[Reading],
) -> Projection:
    """A sparse graph whose Laplacian is certified to be near that of all pairs within edges.

    Args:
        epsilon: The relative error to meet, between 0 and 1. The default is 0.3.
        weighting: What an edge of weight `w` and `r` vertices adds to each of its pairs: "linear" is
            `w / r`, "degree" is `w / (r - 1)`, and "count" is `w`.
        exact: In place of an epsilon: all pairs, or at once a `ValueError` if they cannot fit in memory.

    The rest is as in `sparsify`.
    """
    if exact and epsilon is not None:
        raise ValueError("give epsilon or exact, not both")
    epsilon = None if exact else target(epsilon, None)[0]
    named, _ = take(data, weights, False, Options.of(reading))
    with shown(progress) as show:
        graph, ends, chance = _native.project(
            named.graph, epsilon, weighting, whole("seed", seed), show
        )
    return Projection(Named(graph, named.names, named.is_document), ends, chance, epsilon)
