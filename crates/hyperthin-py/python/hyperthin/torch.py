"""For PyTorch Geometric: a hypergraph convolution that applies edge weights, and mini-batches."""

import numbers
from collections.abc import Iterator
from typing import Any, NamedTuple, Unpack

from ._batches import restricted
from ._hypergraph import Hypergraph
from ._inputs import take
from ._options import whole
from ._partition import numbered, partition
from ._reading import Options, Reading, readable
from ._values import native_ints

try:
    import torch
    import torch_geometric.nn
    from torch import Tensor
    from torch_geometric.utils import scatter, softmax
except ImportError as error:
    advice = "hyperthin.torch needs PyTorch Geometric: pip install 'hyperthin[torch]'"
    raise ImportError(advice) from error

__all__ = ["Batch", "HypergraphConv", "batches"]


class Batch(NamedTuple):
    """One part of a hypergraph, as the arguments of a layer: `layer(x[vertices], index, weights)`.

    Attributes:
        vertices: Their positions in `hyperthin.read(hypergraph).vertices`, rising.
        index: The 2-by-pins index, with the part's vertices and edges numbered from 0.
        weights: Those of its edges, in PyTorch's default type.
    """

    vertices: Tensor
    index: Tensor
    weights: Tensor


@readable
def batches(
    hypergraph: Any, parts: Any, *, weights: Any = None, seed: int = 0, **reading: Unpack[Reading]
) -> Iterator[Batch]:
    """Yields a `Batch` for each part of a partition. Keep them in a list to train for several epochs.

    An edge that is split lies in each part that it touches, with its vertices there and its whole weight. So
    every vertex keeps its degree.

    Args:
        hypergraph: An undirected hypergraph, in any type that the package takes.
        parts: A number of parts, for `hyperthin.partition` to find. Or a partition, as in `hyperthin.score`.
        weights: Those of the edges, as in `sparsify`.
        seed: That of `hyperthin.partition`.
    """
    named, _ = take(hypergraph, weights, False, Options.of(reading))
    if named.graph.directed:
        raise ValueError("an index cannot hold the directions of this hypergraph")
    if isinstance(parts, numbers.Number) or getattr(parts, "ndim", None) == 0:
        parts = partition(Hypergraph(named), whole("parts", parts), seed=seed)
    labels = native_ints(numbered("parts", parts, named, None)[0])

    def batch(vertices: Any, index: Any, kept: Any) -> Batch:
        vertices = vertices if named.whole is None else named.whole.vertices[vertices]
        kept = torch.tensor(kept, dtype=torch.get_default_dtype())
        return Batch(torch.from_numpy(vertices), torch.from_numpy(index), kept)

    return (batch(*part) for part in restricted(named.graph, labels))


def _divided(numerator: Tensor, denominator: Tensor) -> Tensor:
    """Zero where the denominator is, with a finite gradient."""
    is_zero = denominator == 0
    return (numerator / denominator.masked_fill(is_zero, 1)).masked_fill(is_zero, 0)


class HypergraphConv(torch_geometric.nn.HypergraphConv):  # type: ignore[misc]
    """`D^-1 H W B^-1 H^T X Θ`, with the arguments and the parameters of the layer that it extends.

    That layer counts the weights `W` in the degrees `D` but not in the messages. Here an edge of
    weight 3 acts as three copies of it, with attention too. With unit weights the two are equal.
    """

    def forward(
        self,
        x: Tensor,
        hyperedge_index: Tensor,
        hyperedge_weight: Tensor | None = None,
        hyperedge_attr: Tensor | None = None,
        num_edges: int | None = None,
    ) -> Tensor:
        """`hyperedge_weight` may have any real type, such as the float64 of a sparsifier."""
        vertices, edges, vertex_count = hyperedge_index[0], hyperedge_index[1], x.size(0)
        if num_edges is None:
            num_edges = int(edges.max()) + 1 if edges.numel() > 0 else 0
        weights = x.new_ones(num_edges)
        if hyperedge_weight is not None:
            if hyperedge_weight.dim() != 1 or hyperedge_weight.size(0) < num_edges:
                raise ValueError(f"hyperedge_weight needs one entry for each of {num_edges} edges")
            weights = hyperedge_weight[:num_edges].to(x)

        x = self.lin(x)
        alpha: Tensor | None = None
        if self.use_attention:
            if hyperedge_attr is None:
                raise ValueError("attention needs hyperedge_attr")
            alpha = self._attention(x, self.lin(hyperedge_attr), vertices, edges, weights)

        sizes = scatter(weights.new_ones(edges.size(0)), edges, dim_size=num_edges)
        degrees = scatter(weights[edges], vertices, dim_size=vertex_count)
        # propagate_type: (x: Tensor, norm: Tensor, alpha: Tensor | None)
        means = self.propagate(
            hyperedge_index,
            x=x,
            norm=_divided(weights, sizes),
            alpha=alpha,
            size=(vertex_count, num_edges),
        )
        heads = self.propagate(
            hyperedge_index.flip(0),
            x=means,
            norm=_divided(torch.ones_like(degrees), degrees),
            alpha=alpha,
            size=(num_edges, vertex_count),
        )
        joined = heads.flatten(1) if self.concat else heads.mean(1)
        return joined if self.bias is None else joined + self.bias

    def _attention(
        self, x: Tensor, edge_features: Tensor, vertices: Tensor, edges: Tensor, weights: Tensor
    ) -> Tensor:
        """For each pin and head. The score is a sum of a vertex's part and an edge's part."""
        shape, halves = (-1, self.heads, self.out_channels), self.att.chunk(2, dim=-1)
        scores = (x.view(shape) * halves[0]).sum(-1)[vertices]
        scores = scores + (edge_features.view(shape) * halves[1]).sum(-1)[edges]
        scores = torch.nn.functional.leaky_relu(scores, self.negative_slope)
        if self.attention_mode == "node":
            alpha = softmax(scores, edges, num_nodes=weights.size(0))
        else:
            # A vertex shares its attention among all copies of its edges.
            alpha = softmax(scores, vertices, num_nodes=x.size(0))
            totals = scatter(alpha * weights[edges, None], vertices, dim_size=x.size(0))
            alpha = _divided(alpha, totals[vertices])
        return torch.nn.functional.dropout(alpha, self.dropout, self.training)
