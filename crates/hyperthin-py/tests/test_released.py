"""Results that release d29fee6 pickled still open, whole. The files must never be written again."""

import itertools
import json
import pickle
from pathlib import Path

import hyperthin
import pytest

NAMES = [0, 1, 2, 3, "a", "Zoë", ("t", 1), ("t", 2), "7"]
TRIPLES = [list(edge) for edge in itertools.combinations(NAMES, 3)]


def load(name):
    return pickle.loads((Path(__file__).parent / "stored" / f"{name}.pickle").read_bytes())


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
