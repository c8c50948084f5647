"""A weighted hypergraph, and the forms in which other tools take one."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._messages import warn
from ._named import Named
from ._values import Floats

Claim = tuple[float | None, float | None, _native.Origin | None]


@dataclass(frozen=True, eq=False)
class IntegerWeights:
    """Weights for a partitioner that sums them in 32 bits.

    Attributes:
        weights: One for each edge. The sum of weight times edge size is below 2**31.
        scale: An edge's weight is about its integer divided by this.
        error: The error of `weights / scale`, or None if the error was not looked for.
        evidence: What stands behind that error, as in `Sparsifier`.
        vertex_weights: Integers on a scale of their own, if the input weighs its vertices.
    """

    weights: NDArray[np.int32] = field(repr=False)
    scale: float
    error: float | None
    evidence: str
    vertex_weights: NDArray[np.int32] | None = field(repr=False)


def scipy_array(entries: tuple[Any, ...], shape: tuple[int, int]) -> Any:
    from scipy import sparse

    # The matrix class picks the 32-bit indices that scikit-learn insists on.
    return sparse.csr_array(sparse.csr_matrix(entries, shape=shape))


def _matrix(graph: _native.Graph, kind: str, columns: int) -> Any:
    entries, indices, starts = _native.matrix(graph, kind)
    rows = entries, indices.view(np.intp), starts.view(np.intp)
    return scipy_array(rows, (graph.vertex_count, columns))


class Weighted:
    """What a `Hypergraph` and a `Sparsifier` share."""

    _named: Named

    def _claim(self) -> Claim:
        """The error or its bound, epsilon, and the run, against which rounding is checked."""
        return None, None, None

    def _rounded_error(self, change: float) -> tuple[float | None, str]:
        """The error if each weight moves by at most this part of itself, and its evidence."""
        return change, "certified"

    def _is_exact(self) -> bool:
        """Whether it promises the cuts of another hypergraph, so that any rounding is news."""
        return False

    def _prefers_pairs(self) -> bool:
        """Whether it is an ordinary graph, for tools that read one edge a row."""
        return False

    def _needs_table(self) -> bool:
        """Whether a list would lose something that a table keeps."""
        return self._named.has_edge_ids or self._named.graph.directed

    @property
    def vertices(self) -> Sequence[Hashable]:
        """The names of all vertices, in the order of every matrix and numbering."""
        return self._named.names

    @property
    def vertex_weights(self) -> Floats | None:
        """A new array of the vertices' weights, if they have any."""
        return self._named.graph.vertex_weights()

    def write(self, path: str | os.PathLike[str], *, format: str | None = None) -> None:
        """Writes a file in the format that its extension stands for, whole or not at all.

        A `.csv` or `.tsv` file is an incidence table for a `Coarsening` and if the edges have ids or
        directions, a table of pairs for a `Projection`, and else a list. hMETIS rounds the weights. If
        that takes the error above epsilon, it is a `ValueError`.
        """
        named, name = self._named, os.fspath(path).lower().removesuffix(".gz")
        if format is None and self._needs_table() and name.endswith((".csv", ".tsv")):
            format = "incidence"
        wishes = self._is_exact(), self._prefers_pairs()
        for note in _native.write(named.document(), path, format, self._claim(), *wishes):
            warn(f"{path}: {note}")

    def integer_weights(self) -> IntegerWeights:
        """The weights as integers whose sums cannot overflow, with their error.

        If rounding takes the error above epsilon, it is a `ValueError`.
        """
        fields = _native.integer_weights(self._undirected("integer weights"), self._claim())
        if warning := fields.pop("warning"):
            warn(warning)
        found, change = fields.pop("found"), fields.pop("change")
        error, evidence = found or self._rounded_error(change)
        return IntegerWeights(**fields, error=error, evidence=evidence)

    def to_mtkahypar(self, initializer: Any, context: Any) -> Any:
        """A hypergraph of Mt-KaHyPar, with `integer_weights` and without the empty edges.

        Its node `i` is `vertices[i]`. `initializer` is what `mtkahypar.initialize` returns.
        """
        integers, count = self.integer_weights(), len(self.vertices)
        edges = self._named.edges(range(count))
        weights = [w for edge, w in zip(edges, integers.weights.tolist(), strict=True) if edge]
        nodes = [1] * count if integers.vertex_weights is None else integers.vertex_weights.tolist()
        edges = [edge for edge in edges if edge]
        return initializer.create_hypergraph(context, count, len(edges), edges, nodes, weights)

    def incidence_matrix(self, *, weighted: bool = True) -> Any:
        """A SciPy array of vertices by edges. A pin holds its edge's weight, or 1."""
        graph = self._undirected("an incidence matrix")
        matrix = _matrix(graph, "incidence", graph.edge_count)
        if not weighted:
            matrix.data[:] = 1
        return matrix

    def laplacian(self, *, normalized: bool = False) -> Any:
        """The Laplacian of the clique expansion, as a SciPy array.

        An edge of weight `w` and `k` vertices joins each of its pairs with `w / (k - 1)`.
        `normalized` gives `I - D^-1/2 H W K^-1 H^T D^-1/2` instead, where `D` has the weighted
        degrees and `K` the edge sizes (Zhou, Huang and Schölkopf, "Learning with Hypergraphs"). An
        isolated vertex has a row of zeros. A sparsifier of the objective "linear" bounds the
        eigenvalues of that matrix, and no other objective covers either.
        """
        graph = self._undirected("a Laplacian")
        return _matrix(graph, "normalised" if normalized else "laplacian", graph.vertex_count)

    def _undirected(self, what: str) -> _native.Graph:
        if self._named.graph.directed:
            raise ValueError(f"{what} cannot hold the directions of this hypergraph")
        return self._named.graph


@dataclass(frozen=True, eq=False, repr=False)
class Hypergraph(Weighted):
    """What `read` and `generate` return. Every function takes it, and need not read it again.

    Attributes:
        splitting: The splitting function that a generated family is built for, or None.
    """

    _named: Named
    splitting: str | None = None

    @property
    def edges(self) -> list[Any]:
        """A new list of each edge's vertices, or of `(tail, head)` pairs."""
        return self._named.edges()

    @property
    def edge_ids(self) -> Sequence[Hashable] | None:
        """The id of each edge. It is None if they have none, or count from 1 in a table."""
        return self._named.graph.edge_ids() if self._named.is_document else self._named.edge_ids

    @property
    def weights(self) -> Floats:
        """A new array of the edges' weights."""
        return self._named.graph.weights()

    @property
    def directed(self) -> bool:
        """Whether each edge has a tail and a head."""
        return self._named.graph.directed

    def __len__(self) -> int:
        return self._named.graph.edge_count

    def __repr__(self) -> str:
        edges = "directed edges" if self.directed else "edges"
        return f"<Hypergraph: {len(self):,} {edges} on {len(self.vertices):,} vertices>"
