"""What other libraries get from us, checked with those libraries."""

import pickle

import hypergraphx
import hyperthin
import mtkahypar
import networkx as nx
import numpy as np
import pytest
import xgi
from hypergraphx.readwrite.hif import read_hif, write_hif


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_keeps_its_class_attributes_and_isolated_vertices(kind):
    graph = kind(name="roads")
    ends = np.random.default_rng(0).integers(0, 30, (3000, 2)).tolist()
    graph.add_edges_from((u, v, {"weight": 1 + u % 3, "sum": u + v}) for u, v in ends)
    graph.add_node("alone", colour="red")
    result = hyperthin.sparsify(graph, 0.5)
    small, ids = result.hypergraph, list(graph.edges)
    assert type(small) is kind and small.name == "roads" and small.nodes["alone"]["colour"] == "red"
    assert small.number_of_edges() == len(result) < 0.6 * len(ids)
    for index, weight in zip(result.indices, result.weights, strict=True):
        assert small.edges[ids[index]] == {"weight": weight, "sum": sum(ids[index][:2])}
    for size in (1, 7, 15):
        whole, kept = (
            sum(w for *_, w in nx.edge_boundary(one, range(size), data="weight"))
            for one in (graph, small)
        )
        assert hyperthin.cut(graph, range(size)) == whole == pytest.approx(kept, rel=0.5)


def test_hypergraphx_gets_the_weights_as_an_object_and_not_through_hif(bridged, tmp_path):
    edges = sorted({tuple(sorted(edge)) for edge in bridged})
    graph = hypergraphx.Hypergraph(edges, edge_metadata=[{"sum": sum(edge)} for edge in edges])
    graph.add_node(99, {"colour": "red"})
    result = hyperthin.sparsify(graph)
    small = result.hypergraph
    assert small.get_edges() == [edges[index] for index in result.indices] and len(result) < 300
    assert small.get_weights() == result.weights.tolist()
    assert all(small.get_edge_metadata(edge)["sum"] == sum(edge) for edge in small.get_edges())
    assert small.get_node_metadata(99) == {"colour": "red"}
    assert 0.1 < hyperthin.verify(graph, small).error <= 0.3

    result.write(tmp_path / "s.json")
    assert set(read_hif(str(tmp_path / "s.json")).get_weights()) == {1}
    write_hif(graph, str(tmp_path / "g.json"))
    with pytest.raises(ValueError, match="save_hypergraph"):
        hyperthin.read(tmp_path / "g.json")

    arcs = hypergraphx.DirectedHypergraph([((1, 2), (3,)), ((3,), (1,))], weights=[2, 5])
    assert [hyperthin.cut(arcs, [vertex]) for vertex in (1, 2, 3)] == [2, 2, 5]
    back = hyperthin.sparsify(arcs).hypergraph
    assert (back.get_edges(), back.get_weights()) == (arcs.get_edges(), [2, 5])
    with pytest.raises(TypeError, match="pass a Hypergraph"):
        hyperthin.read(hypergraphx.TemporalHypergraph())


def test_a_weight_counts_in_the_laplacians_as_copies_do_in_xgi(edges):
    edges, weights = [*edges[:200], ["a0"]], np.arange(201) % 3 + 1
    graph = hyperthin.read(edges, weights=weights)
    copies = xgi.Hypergraph()
    copies.add_nodes_from(graph.vertices)
    copies.add_edges_from([e for e, w in zip(edges, weights, strict=True) for _ in range(w)])
    theirs = xgi.normalized_hypergraph_laplacian(copies, sparse=False)
    assert graph.laplacian(normalized=True).toarray() == pytest.approx(theirs)
    orders = (xgi.laplacian(copies, order, rescale_per_node=True) for order in (1, 2, 3, 4))
    assert graph.laplacian().toarray() == pytest.approx(sum(orders))
    pins = [[w * (v in e) for e, w in zip(edges, weights, strict=True)] for v in graph.vertices]
    assert graph.incidence_matrix().toarray().tolist() == pins
    assert graph.incidence_matrix().indices.dtype == graph.laplacian().indices.dtype == np.int32


def test_our_laplacian_of_a_sparsifier_is_one_where_that_of_xgi_is_not(bridged):
    whole = xgi.Hypergraph([*bridged])
    whole.add_node("alone")
    result = hyperthin.sparsify(whole)
    ours, true = (
        np.linalg.eigvalsh(graph.laplacian(normalized=True).toarray())
        for graph in (result, hyperthin.read(whole))
    )
    assert ours == pytest.approx(true, rel=0.45, abs=1e-12) and len(result) < 300
    result.hypergraph.remove_node("alone")
    theirs = xgi.normalized_hypergraph_laplacian(result.hypergraph, weighted=True, sparse=False)
    assert np.linalg.eigvalsh(theirs)[0] < -10
    with pytest.raises(ValueError, match="directions"):
        hyperthin.read([([1], [2])], directed=True).laplacian()


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_mtkahypar_finds_the_bridge_at_any_scale(baskets, side, scale):
    edges, weights = [[], *baskets], np.full(len(baskets) + 1, scale)
    result = hyperthin.sparsify(edges, weights=weights)
    integers = result.integer_weights()
    sizes = [len(edge) for edge in result.hypergraph]
    assert 2**30 < np.dot(integers.weights.astype(np.int64), sizes) < 2**31
    rounded = integers.weights / integers.scale
    found = hyperthin.verify(edges, result.hypergraph, weights=weights, sparsifier_weights=rounded)
    assert found.error == pytest.approx(integers.error, rel=0.1) and integers.error <= 0.3

    library = mtkahypar.initialize(1, False)
    context = library.context_from_preset(mtkahypar.PresetType.DEFAULT)
    context.set_partitioning_parameters(2, 0.03, mtkahypar.Objective.CUT)
    context.logging = False
    partition = result.to_mtkahypar(library, context).partition(context)
    blocks = dict(zip(result.vertices, partition.get_partition(), strict=True))
    assert {name for name, block in blocks.items() if block == blocks["p0"]} == set(side)
    assert partition.cut() / integers.scale == pytest.approx(hyperthin.cut(result, side), rel=1e-3)
    assert hyperthin.read(edges).to_mtkahypar(library, context).num_edges() == len(baskets)


def test_integer_weights_report_their_rounding_and_are_held_to_epsilon(tmp_path):
    path, weights = [[1, 2], [2, 3]], [1e8, 7.05]
    loose = hyperthin.sparsify(path, 0.01, weights=weights)
    for graph in (loose, pickle.loads(pickle.dumps(loose)), hyperthin.read(path, weights=weights)):
        integers = graph.integer_weights()
        true = abs(integers.weights[1] / integers.scale / 7.05 - 1)
        assert integers.error == pytest.approx(true) and true > 0.001
    with pytest.raises(ValueError, match="takes the error"):
        hyperthin.sparsify(path, 0.001, weights=weights).integer_weights()
    (tmp_path / "v.hgr").write_text("1 2 10\n1 2\n3\n4\n")
    assert hyperthin.read(tmp_path / "v.hgr").integer_weights().vertex_weights.tolist() == [3, 4]
