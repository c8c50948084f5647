"""The linear objective and the projection, against the matrices of XGI and the graphs of NetworkX."""

import pickle
import random

import dask.bag
import hyperthin
import hyperthin.dask
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.linalg
import xgi

VERTICES = 60


def uneven(seed, count=1500, rank=20):
    rng = random.Random(seed)
    return [rng.sample(range(VERTICES), round(rank ** rng.random())) for _ in range(count)]


def of_xgi(edges):
    """XGI's normalised Laplacian and its degrees, with the vertices in rising order."""
    graph = xgi.Hypergraph()
    graph.add_nodes_from(range(VERTICES))
    graph.add_edges_from(edges)
    return xgi.normalized_hypergraph_laplacian(graph, sparse=False), graph.nodes.degree.asnumpy()


def form(normalised, degrees):
    return normalised * np.sqrt(np.outer(degrees, degrees))


def assert_tight(claimed, ratios):
    low, high = claimed
    assert low <= min(ratios) <= low / 0.99 and high / 1.01 <= max(ratios) <= high


def ratios(above, below):
    return scipy.linalg.eigvalsh(above[1:, 1:], below[1:, 1:])


@pytest.mark.parametrize("seed", range(4))
def test_ranges_hold_the_eigenvalues_of_xgi(seed):
    edges = uneven(seed)
    original, degrees = of_xgi(edges)
    assert np.allclose(hyperthin.read(edges).laplacian(normalized=True).toarray(), original)

    result = hyperthin.sparsify(edges, 0.3, objective="linear", seed=seed)
    assert result.evidence == "certified" and result.upper_bound <= 0.3 and len(result) < 300
    assert result.forecast == hyperthin.forecast(edges, objective="linear", seed=seed)
    kept, kept_degrees = result.laplacian(normalized=True).toarray(), np.zeros(VERTICES)
    for index, weight in zip(result.indices, result.weights, strict=True):
        kept_degrees[edges[index]] += weight
    of_forms = ratios(form(kept, kept_degrees), form(original, degrees))
    assert_tight(result.linear_ranges.form, of_forms)
    assert_tight(result.linear_ranges.degrees, kept_degrees / degrees)
    assert_tight(result.range, [*of_forms, *(kept_degrees / degrees)])
    low, high = result.linear_ranges.normalised
    changes = np.linalg.eigvalsh(kept)[1:] / np.linalg.eigvalsh(original)[1:]
    assert low <= changes.min() and changes.max() <= high


def test_verify_agrees_with_xgi_on_both_sides():
    edges = uneven(7)
    found = hyperthin.verify(edges, edges[:700], objective="linear")
    (whole, degrees), (half, half_degrees) = of_xgi(edges), of_xgi(edges[:700])
    assert_tight(found.linear_ranges.form, ratios(form(half, half_degrees), form(whole, degrees)))
    assert_tight(found.linear_ranges.degrees, half_degrees / degrees)
    assert (found.evidence, found.cut, found.spectral) == ("certified", None, None)


def test_pins_are_a_count_or_a_share():
    edges = uneven(1)
    most = sum(map(len, edges)) // 5
    for pins in (most, 0.2, "20%"):
        kept = hyperthin.sparsify(edges, pins=pins, verify=False).hypergraph
        assert 0.9 * most <= sum(map(len, kept)) <= most
    assert 0 < hyperthin.coarsen(edges, 30, pins=500).incidence_matrix().nnz <= 500
    with pytest.raises(ValueError, match="only one of"):
        hyperthin.sparsify(edges, 0.3, pins=most)


@pytest.mark.parametrize(("memory", "evidence"), [("12 MiB", "measured"), ("1 GiB", "certified")])
def test_dask_gives_the_evidence_that_it_has(in_process, memory, evidence):
    edges = uneven(2, 30_000)
    bag = dask.bag.from_sequence(edges, npartitions=3)
    result = hyperthin.dask.sparsify(bag, 0.4, objective="linear", memory=memory)
    assert result.evidence == evidence and (result.linear_ranges is None) == (
        evidence == "measured"
    )
    truth = hyperthin.verify(edges, result, objective="linear").error
    assert 0.8 * truth <= result.error <= 1.01 * truth <= 0.4 and len(result) < 1000


def test_dask_takes_pins(in_process):
    bag = dask.bag.from_sequence(uneven(2, 10_000), npartitions=2)
    assert 1800 <= sum(map(len, hyperthin.dask.sparsify(bag, pins=2000).hypergraph)) <= 2000


def test_the_exact_projections_are_those_of_networkx():
    edges = uneven(3, 40)
    pins = nx.Graph((("edge", i), v) for i, edge in enumerate(edges) for v in edge)
    vertices = {v for edge in edges for v in edge}
    peers = {
        "count": nx.bipartite.weighted_projected_graph,
        "degree": nx.bipartite.collaboration_weighted_projected_graph,
    }
    for weighting, peer in peers.items():
        found = hyperthin.project(edges, exact=True, weighting=weighting)
        wanted = nx.to_numpy_array(peer(pins, vertices), found.vertices)
        assert np.allclose(found.to_scipy().toarray(), wanted) and found.range == (1, 1)
        assert np.allclose(nx.to_numpy_array(found.to_networkx(), found.vertices), wanted)
        normalised = nx.normalized_laplacian_matrix(found.to_networkx(), found.vertices)
        assert np.allclose(found.laplacian(normalized=True).toarray(), normalised.toarray())
        assert np.allclose(wanted[tuple(found.edge_index)], found.edge_weight)
        assert found.edge_index.shape == (2, np.count_nonzero(wanted)) == (2, 2 * len(found))


def test_a_sparse_projection_is_within_its_range_of_xgi():
    edges = uneven(4, 300, 50)
    found = hyperthin.project(edges, 0.5)
    assert 4 * len(found) < len(hyperthin.project(edges, exact=True)) and found.upper_bound <= 0.5
    assert_tight(found.range, ratios(found.laplacian().toarray(), form(*of_xgi(edges))))


def test_a_projection_is_written_pickled_and_taken_again(tmp_path):
    (tmp_path / "in.txt").write_text("tea jam scones\ntea milk\n")
    for data in (tmp_path / "in.txt", [["tea", "jam", "scones"], ["tea", "milk"]]):
        found = pickle.loads(pickle.dumps(hyperthin.project(data, exact=True, weighting="count")))
        hyperthin.write(found, tmp_path / "pairs.csv")
        graph = nx.from_pandas_edgelist(pd.read_csv(tmp_path / "pairs.csv"), edge_attr=True)
        assert nx.utils.graphs_equal(graph, found.to_networkx())
        assert hyperthin.cut(found, ["tea"]) == 3
    with pytest.raises(ValueError, match="not both"):
        hyperthin.project(data, 0.3, exact=True)
