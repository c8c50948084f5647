"""`cargo xtask test --torch` runs these, with the real PyTorch Geometric."""

import hyperthin
import pytest
import torch
from hyperthin.torch import HypergraphConv, batches


def test_a_split_edge_lies_in_each_of_its_parts():
    edges, parts = [[0, 1, 2], [2, 3], [3, 4], []], [1, 1, 0, 0, 0]
    first, second = batches(edges, parts, weights=[5, 6, 7, 8])
    assert [tensor.tolist() for tensor in first] == [
        [2, 3, 4],
        [[0, 0, 1, 1, 2], [0, 1, 1, 2, 2]],
        [5, 6, 7],
    ]
    assert [tensor.tolist() for tensor in second] == [[0, 1], [[0, 1], [0, 0]], [5]]
    with pytest.raises(ValueError, match="directions"):
        batches(hyperthin.read([([0], [1])], directed=True), 1)


def test_a_layer_on_a_batch_differs_from_the_whole_only_at_split_edges(bridged):
    index = torch.tensor([(vertex, e) for e, edge in enumerate(bridged) for vertex in edge]).T
    torch.manual_seed(0)
    layer, x, weights = HypergraphConv(3, 2), torch.randn(40, 3), torch.rand(3001) + 1
    joined = torch.zeros(40, 2)
    for vertices, own_index, own_weights in batches(index, 2, weights=weights):
        assert len(vertices) == 20
        joined[vertices] = layer(x[vertices], own_index, own_weights)
    differences = (joined - layer(x, index, weights)).abs().amax(1)
    assert (differences > 1e-5).nonzero().flatten().tolist() == [0, 20]


def test_a_vertex_in_no_edge_is_in_a_batch_and_a_tensor_serves_as_features():
    index = torch.tensor([[0, 1, 3, 4, 5], [0, 0, 1, 1, 1]])
    _, lone, _ = batches(index, [0, 0, 1, 2, 2, 2])
    assert lone.vertices.tolist() == [2] and lone.index.shape == (2, 0)
    assert next(batches(index, 1, largest_component=True)).vertices.tolist() == [3, 4, 5]
    features = torch.tensor([[0.0], [0], [9], [9], [9], [9]], requires_grad=True)
    assert hyperthin.classify(index, {0: "a", 3: "b"}, features=features)[2] == "b"
