"""`cargo xtask test --torch` runs these, with the real PyTorch Geometric."""

import hyperthin
import pytest
import torch
import torch_geometric
from hyperthin.torch import HypergraphConv

SETTINGS = [
    {},
    {"bias": False},
    {"use_attention": True, "heads": 3},
    {"use_attention": True, "heads": 2, "concat": False, "attention_mode": "edge"},
]


def index_of(edges):
    return torch.tensor([(vertex, e) for e, edge in enumerate(edges) for vertex in edge]).T


def twins(channels, **settings):
    torch.manual_seed(0)
    theirs = torch_geometric.nn.HypergraphConv(*channels, **settings).double()
    for parameter in theirs.parameters():
        torch.nn.init.normal_(parameter)
    ours = HypergraphConv(*channels, **settings).double()
    ours.load_state_dict(theirs.state_dict())
    return ours, theirs


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize("counts", [None, [1, 1, 1, 1, 1], [3, 1, 1, 2, 5], [2, 1, 0, 0, 1]])
def test_a_weight_acts_as_copies_do_in_the_original(settings, counts):
    edges = [[0, 1, 2], [], [2, 3], [1, 3, 4, 5], [0, 5]]
    ours, theirs = twins((4, 3), **settings)
    x, features = torch.randn(7, 4).double(), torch.randn(5, 4).double()
    weights = None if counts is None else torch.tensor(counts)
    copies = [e for e, count in enumerate(counts or [1] * 5) for _ in range(count)]
    found = ours(x, index_of(edges), weights, features)
    expected = theirs(x, index_of([edges[e] for e in copies]), None, features[copies])
    torch.testing.assert_close(found, expected)
    found.square().sum().backward()
    expected.square().sum().backward()
    for mine, other in zip(ours.parameters(), theirs.parameters(), strict=True):
        torch.testing.assert_close(mine.grad, other.grad)


def test_weights_can_be_learnt():
    ours, _ = twins((2, 2))
    x, index = torch.randn(5, 2).double(), index_of([[0, 1, 2], [2, 3]])
    weights = torch.tensor([2.0, 0.5]).double().requires_grad_()
    assert torch.autograd.gradcheck(lambda weights: ours(x, index, weights), weights)
    with pytest.raises(ValueError, match="each of 2 edges"):
        ours(x, index, weights[:1])


def test_a_sparsifier_keeps_the_operator_only_with_our_layer(bridged):
    index = index_of(bridged)
    result = hyperthin.sparsify(index)
    assert result.hypergraph.dtype == torch.long and len(result) < 300
    ours, theirs = twins((1, 1), bias=False)
    x, weights = torch.randn(40, 1).double() + 1, torch.from_numpy(result.weights)
    whole = theirs(x, index)
    errors = [
        (f(x, result.hypergraph, weights) - whole).norm() / whole.norm() for f in (ours, theirs)
    ]
    assert errors[0] < 0.15 and errors[1] > 0.9
    assert ours.float()(x.float(), result.hypergraph, weights).dtype == torch.float32


def test_tensors_serve_as_weights_and_sets_but_not_as_masks(bridged):
    index, weights = index_of(bridged), torch.full((3001,), 2.0, requires_grad=True)
    assert hyperthin.cut(index, torch.arange(20), weights=weights) == 2
    assert hyperthin.cut(index.flip(0), range(20), transpose=True) == 1
    with pytest.raises(TypeError, match="mask"):
        hyperthin.cut(index, torch.arange(40) < 20)
    with pytest.raises(TypeError, match="hyperedge_index"):
        hyperthin.read(torch_geometric.data.Data(hyperedge_index=index))


def test_the_recipe_runs(manual_blocks):
    (block,) = (block for block in manual_blocks("docs/python.md") if "import torch" in block)
    scope = {}
    exec(block, scope)  # noqa: S102
    assert scope["output"].shape == (100, 16) and len(scope["result"]) <= 1000


def test_a_coarsening_pools_and_lifts_tensors_with_their_gradients():
    coarse = hyperthin.coarsen([[0, 1], [0, 1, 2, 3], [2, 3]], twins=True)
    features = torch.tensor([[1.0], [3.0], [5.0], [9.0]], requires_grad=True)
    lifted = coarse.lift(coarse.pool(features))
    assert lifted.tolist() == [[2], [2], [7], [7]]
    lifted[0].sum().backward()
    assert features.grad.tolist() == [[0.5], [0.5], [0], [0]]
