"""Balanced parts, and the score of any partition."""

import os
import pickle
import signal
import subprocess

import hyperthin
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import xgi
from scipy import sparse

PATH = [["a", "b"], ["b", "c"], ["c", "d"]]


def test_every_kind_of_input_is_split_at_its_bridge(bridged, tmp_path):
    pins = np.array([(v, e) for e, edge in enumerate(bridged) for v in edge]).T
    file = tmp_path / "g.txt"
    hyperthin.write(bridged, file)
    for data in (
        bridged,
        dict(enumerate(bridged)),
        file,
        pins,
        sparse.csr_array((np.ones(pins.shape[1]), tuple(pins))),
        pd.DataFrame({"edge": pins[1], "vertex": pins[0]}),
        xgi.Hypergraph(bridged),
        nx.barbell_graph(20, 0),
        hyperthin.read(file),
        hyperthin.sparsify(bridged, lossless=True),
    ):
        parts = hyperthin.partition(data, 2)
        assert {v for v in parts if parts[v] == parts[0]} == set(range(20)), type(data)
        assert parts.score.km1 == 1
        assert hyperthin.score(data, parts) == parts.score


def test_the_command_gives_the_same_parts(tmp_path):
    file, output = tmp_path / "g.hgr", tmp_path / "parts.txt"
    hyperthin.write(hyperthin.generate("heavy-tailed", vertices=300, edges=900), file)
    options = {"imbalance": 0.1, "objective": "soed", "effort": 2, "seed": 3}
    flags = [f"--{name}={value}" for name, value in options.items()]
    command = [os.environ["HYPERTHIN_BINARY"], "partition", file, "-k5", "-o", output, *flags]
    subprocess.run([*command, "--one-per-line"], check=True, capture_output=True)
    parts = hyperthin.partition(file, 5, **options)
    assert list(parts.values()) == [int(line) for line in output.read_text().split()]


def test_weights_of_vertices_and_of_edges_count():
    graph = nx.Graph(PATH)
    nx.set_node_attributes(graph, {"a": 1.5, "b": 0.5, "c": 0.5, "d": 0.5}, "weight")
    by_name = {"d": 0.5, "c": 0.5, "b": 0.5, "a": 1.5}
    for parts in (
        hyperthin.partition(graph, 2),
        hyperthin.partition(PATH, 2, vertex_weights=by_name),
    ):
        assert parts["a"] != parts["b"] == parts["c"] == parts["d"]
        assert parts.score.part_weights == {0: 1.5, 1: 1.5}
    parts = hyperthin.partition(PATH, 2, weights=[1, 5, 1])
    assert parts["b"] == parts["c"]


def test_score_takes_any_labels_by_name_or_in_order():
    by_name = {"d": "y", "c": "y", "b": "y", "a": "x"}
    for labels in by_name, pd.Series(by_name), ["x", "y", "y", "y"], np.array(list("xyyy")):
        found = hyperthin.score(PATH, labels, weights=[2, 1, 1])
        assert found == hyperthin.Score(2, 2, 4, 1.5, 0.5, {"x": 1, "y": 3}, {"x": 2, "y": 2})
    assert hyperthin.score(PATH, [0, 0, 2, 2], parts=4).imbalance == 1


def test_a_sparsifier_is_scored_beside_the_original(edges):
    small = hyperthin.sparsify(edges, 0.3)
    labels = {name: int(name[1:]) % 2 for name in small.vertices}
    found = hyperthin.score(edges, labels, sparsifier=small)
    odd = [name for name in labels if labels[name]]
    assert found.cut == hyperthin.cut(edges, odd)
    assert found.sparsifier.cut == pytest.approx(hyperthin.cut(small, odd))
    assert found.sparsifier.cut != found.cut


def test_an_initial_partition_is_improved_or_mended():
    assert hyperthin.partition(PATH, 2, initial=[1, 1, 0, 0]) == {"a": 1, "b": 1, "c": 0, "d": 0}
    assert hyperthin.partition(PATH, 2, initial=[0, 1, 0, 1]).score.km1 == 1
    with pytest.warns(UserWarning, match="raised its km1 from 0 to 1"):
        assert hyperthin.partition(PATH, 2, initial=[0, 0, 0, 0]).score.imbalance == 0


def test_directions_are_ignored_with_a_warning():
    with pytest.warns(UserWarning, match="directions are ignored"):
        assert hyperthin.partition(nx.DiGraph(PATH), 2).score.part_cuts == {0: 1, 1: 1}


def test_a_partition_is_pickled_with_its_score_and_lifted():
    coarse = hyperthin.coarsen(PATH, 2)
    parts = pickle.loads(pickle.dumps(hyperthin.partition(coarse, 2)))
    assert hyperthin.score(coarse, parts) == parts.score
    assert hyperthin.score(PATH, coarse.lift(parts)).part_cuts == parts.score.part_cuts


def test_progress_is_shown_and_ctrl_c_stops_it():
    graph, seen = hyperthin.generate("uniform", vertices=5000, edges=20_000), []

    def interrupt(stage, done, total):
        seen.append((stage, done < total))
        signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        hyperthin.partition(graph, 8, effort=10_000, progress=interrupt)
    assert seen == [("partitioning", True)]


@pytest.mark.parametrize(
    ("parts", "options", "error", "cause"),
    [
        (5, {}, ValueError, "number of vertices is 4"),
        (2.0, {}, TypeError, "parts must be an integer"),
        (2, {"imbalance": "3%"}, TypeError, "imbalance must be a number"),
        (2, {"objective": "spectral"}, ValueError, "choose one of km1, cut, soed"),
        (2, {"vertex_weights": [9, 1, 1, 1]}, ValueError, "allow an imbalance of 0.5"),
        (2, {"initial": [0, 1, 2, 2]}, ValueError, "initial does not fit: it has 3 parts"),
        (2, {"initial": [0, 1]}, ValueError, "initial has 2 rows"),
        (2, {"initial": {"a": 0, "b": 1}}, ValueError, "initial has nothing for 'c'"),
        (2, {"initial": [0, 1, None, 1]}, ValueError, "no part for the vertex 'c'"),
        (2, {"initial": np.array([0, 1, 1, np.nan])}, ValueError, "no part for the vertex 'd'"),
        (2, {"initial": [{"a", "b"}, {"c", "d"}]}, TypeError, "initial is sets"),
        (2, {"initial": pd.DataFrame(PATH)}, TypeError, "must be one column"),
        (2, {"initial": np.eye(4)}, TypeError, "one label for each vertex"),
    ],
)
def test_refusals_name_their_cause(parts, options, error, cause):
    with pytest.raises(error, match=cause):
        hyperthin.partition(PATH, parts, **options)
