"""What each release pickled still opens, whole. The files must never be written again.

A build of d29fee6 wrote those at the top of `stored/`. Each later release has a folder there.
"""

import itertools
import json
import pickle
from pathlib import Path

import hyperthin
import pandas as pd
import pytest

STORED = Path(__file__).parent / "stored"
NAMES = [0, 1, 2, 3, "a", "Zoë", ("t", 1), ("t", 2), "7"]
TRIPLES = [list(edge) for edge in itertools.combinations(NAMES, 3)]
PRODUCTS = ["7", "Zoë", "jam", "oat", "tea", "two words"]
BASKETS = [list(basket) for basket in itertools.combinations(PRODUCTS, 3)]


def load(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def test_a_result_from_a_list(tmp_path):
    result = load("from-list")
    assert isinstance(result, hyperthin.Sparsifier)
    assert (len(result), result.input_edges, result.obstacle) == (30, 84, None)
    assert (result.error, result.upper_bound) == (0.16588659704205466, 0.5882152641284548)
    assert result.evidence == "certified" and "30 of 84 edges on 9 vertices" in repr(result)
    assert result.hypergraph == [TRIPLES[index] for index in result.indices]
    assert result.weights.sum() == pytest.approx(82.68416418240385, rel=1e-14)
    for name in NAMES:
        edges = zip(result.hypergraph, result.weights, strict=True)
        degree = sum(weight for edge, weight in edges if name in edge)
        assert hyperthin.cut(result, [name]) == pytest.approx(degree)
    result.write(tmp_path / "again.hgr")
    assert hyperthin.cut(tmp_path / "again.hgr", ["a"]) == pytest.approx(
        hyperthin.cut(result, ["a"])
    )


def test_a_directed_result():
    result = load("directed")
    assert result.hypergraph == [([1, 2], [3]), ([3], [1]), ([1], [4])]
    assert (result.indices.tolist(), result.weights.tolist()) == ([0, 1, 2], [0.5, 2, 3])
    assert result.obstacle.startswith("67% of the arcs")
    assert [hyperthin.cut(result, [vertex]) for vertex in (1, 2, 3, 4)] == [3.5, 0.5, 2, 0]


def test_a_result_from_a_file_keeps_its_attributes(tmp_path):
    load("from-file").write(tmp_path / "again.json")
    written = json.loads((tmp_path / "again.json").read_text())
    nodes = {node["node"]: node for node in written["nodes"]}
    assert written["metadata"] == {"name": "shop"} and list(nodes) == ["alone", "tea", "milk", 7]
    assert nodes["tea"]["weight"] == 2 and nodes["tea"]["attrs"]["aisle"] == 4
    assert [(e["edge"], e["weight"]) for e in written["edges"]] == [("second", 4.631578947368421)]
    assert {pin["node"] for pin in written["incidences"]} == {"tea", "milk", 7}


def test_a_distortion_still_has_its_witness():
    found = load("distortion")
    assert isinstance(found, hyperthin.Distortion)
    assert (found.error, found.spectral) == (0.1658069340042383, 0.1658069340042383)
    assert (found.cut, found.upper_bound) == (0.10070578108477157, 0.5882152641284548)
    assert found.evidence == "certified"
    values = dict(zip(found.vertices, found.witness, strict=True))
    ratio = hyperthin.energy(load("from-list"), values) / hyperthin.energy(TRIPLES, values)
    assert abs(ratio - 1) == pytest.approx(found.error)


def test_a_hypergraph_keeps_the_types_of_its_names():
    graph = load("d8c6563/hypergraph")
    assert isinstance(graph, hyperthin.Hypergraph) and not graph.directed
    assert graph.vertices == [0, "7", "Zoë", ("t", 1)]
    assert graph.edges == [[0, "7", ("t", 1)], [0, "Zoë"]]
    assert (graph.edge_ids, graph.weights.tolist()) == (["first", 2], [0.1, 2.5e12])
    assert hyperthin.cut(graph, ["7"]) == 0.1


def test_a_directed_hypergraph():
    graph = load("d8c6563/hypergraph-directed")
    assert graph.directed and graph.edges == [([1, 2], ["a"]), (["a"], [1])]
    assert [hyperthin.cut(graph, [vertex]) for vertex in (1, 2, "a")] == [0.5, 0.5, 3]


def test_a_hypergraph_from_a_file_keeps_its_vertex_weights(tmp_path):
    graph = load("d8c6563/hypergraph-from-file")
    a, b, c, d, _ = names = ["7", "=x", "Zoë", 'a"b, c', "alone"]
    assert (graph.vertices, graph.edges) == (names, [[a, b, c], [b, c], [a, c, d], [b, d]])
    assert graph.edge_ids == ["first", "light", "last, one", "pair"]
    assert graph.weights.tolist() == [0.1, 1e-4, 1000 / 3, 2.5]
    graph.write(tmp_path / "again.json")
    nodes = json.loads((tmp_path / "again.json").read_text(encoding="utf-8"))["nodes"]
    assert [node["weight"] for node in nodes] == [0.5, 1.5, 2.5, 3.5, 4.5]


def test_a_generated_hypergraph_keeps_its_splitting_function():
    graph = load("d8c6563/hypergraph-generated")
    assert (graph.splitting, list(graph.vertices)) == ("additive:3", list(range(24)))
    assert (len(graph), graph.edges[0]) == (4, [1, 2, 4, 9, 11, 13, 15])


@pytest.fixture
def from_frame():
    # It holds a frame of pandas 2.3. Later versions promise to open that only by `read_pickle`.
    return pd.read_pickle(STORED / "d8c6563" / "from-frame.pickle")


def test_a_result_from_a_frame_keeps_its_evidence(from_frame):
    assert isinstance(from_frame, hyperthin.Sparsifier)
    assert (from_frame.input_edges, from_frame.obstacle) == (20, None)
    assert (from_frame.error, from_frame.evidence) == (0.3430585051806663, "certified")
    assert from_frame.upper_bound == 0.3931382133172798
    assert from_frame.range == (0.6068617866827212, 1.3931382133172798)
    assert from_frame.range_failure_probability == 1e-9


def test_a_result_from_a_frame_keeps_its_rows(from_frame, tmp_path):
    assert from_frame.vertices == PRODUCTS
    assert from_frame.indices.tolist() == [0, 2, 8, 12, 15, 16]
    assert from_frame.weights.sum() == pytest.approx(18.42066285507778, rel=1e-14)
    kept = zip(from_frame.indices.tolist(), from_frame.weights.tolist(), strict=True)
    rows = [[1000 + i, name, i % 2 == 0, weight] for i, weight in kept for name in BASKETS[i]]
    frame = from_frame.hypergraph
    assert list(frame.columns) == ["order", "product", "paid", "weight"]
    assert [dtype.kind for dtype in frame.dtypes] == ["i", "O", "b", "f"]
    assert frame.to_numpy().tolist() == rows

    from_frame.write(tmp_path / "again.parquet")
    written = pd.read_parquet(tmp_path / "again.parquet").to_numpy().tolist()
    assert written == [[order, name, weight] for order, name, _, weight in rows]


def test_a_distortion_keeps_its_range(from_frame):
    found = load("d8c6563/distortion")
    assert (found.error, found.spectral) == (0.34306040413016503, 0.34306040413016503)
    assert (found.cut, found.upper_bound) == (0.2295623983741798, 0.3931382133172783)
    assert found.range == (0.6068617866827217, 1.392861012403211)
    assert (found.evidence, found.range_failure_probability) == ("certified", 1e-9)
    values = dict(zip(found.vertices, found.witness, strict=True))
    ratio = hyperthin.energy(from_frame, values) / hyperthin.energy(BASKETS, values)
    assert abs(ratio - 1) == pytest.approx(found.error)
