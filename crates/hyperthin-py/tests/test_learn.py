"""Communities, features, and the largest component."""

import pickle
import random

import hyperthin
import igraph
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import io, sparse

EDGES = [["a", "b"], ["c", "d"], ["e", "f"]]
KNOWN = {"a": "low", "c": "high"}
ROWS = np.array([[1.0, 0], [2, 0], [8, 1], [9, 1], [7, 1], [9, 1]])
FRAME = pd.DataFrame({"name": list("abcdef"), "x": ROWS[:, 0], "y": ROWS[:, 1] > 0})


@pytest.mark.parametrize("resolution", [0.5, 1, 3])
def test_igraph_scores_our_communities_as_we_do_and_finds_no_better(resolution):
    rng = random.Random(0)
    edges = [rng.sample(range(v, v + 25), rng.randint(2, 7)) for v in range(1500)]
    weights = [rng.uniform(0.5, 3) for _ in edges]
    graph = hyperthin.read(edges, weights=weights)
    pairs = sparse.triu(-graph.laplacian(), 1)
    peer = igraph.Graph(len(graph.vertices), np.column_stack([pairs.row, pairs.col]))
    found = hyperthin.cluster(graph, resolution=resolution)
    ours = peer.modularity(list(found.values()), pairs.data, resolution)
    assert hyperthin.modularity(graph, found, resolution=resolution) == pytest.approx(ours)
    random.seed(0)
    theirs = peer.community_leiden("modularity", pairs.data, resolution).membership
    assert ours > 0.995 * peer.modularity(theirs, pairs.data, resolution)


def test_arguments_of_the_other_method_are_refused():
    for options in ({"min_size": 2}, {"clusters": 2, "resolution": 2}, {"resolution": -1}):
        with pytest.raises(ValueError, match="resolution"):
            hyperthin.cluster(EDGES, **options)


def test_every_kind_of_features_gives_the_same_scores(tmp_path):
    labels, scores = hyperthin.classify(EDGES, KNOWN, features=ROWS, scores=True)
    assert list(labels.values()) == 2 * ["low"] + 4 * ["high"]
    assert scores["a"] == {"low": 1, "high": 0} and scores["e"]["high"] > 0.5
    FRAME.to_csv(tmp_path / "features.csv")
    for features in [
        ROWS.tolist(),
        sparse.coo_array(ROWS),
        FRAME[::-1],
        FRAME[::-1].set_index("name"),
        FRAME.set_index("name").rename_axis(None),
        pl.DataFrame(FRAME.to_dict("list")).reverse(),
        dict(zip("fedcba", ROWS[::-1], strict=True)),
        tmp_path / "features.csv",
    ]:
        assert hyperthin.classify(EDGES, KNOWN, features=features, scores=True) == (labels, scores)
    assert hyperthin.classify(EDGES, KNOWN, scores=True)[1].keys() == set("abcd")


def test_a_column_of_vertices_comes_before_row_numbers():
    edges, known = [[0, 1], [2, 3], [4, 5]], {0: "low", 2: "high"}
    shuffled = FRAME.assign(name=range(6))[::-1].reset_index(drop=True)
    expected = hyperthin.classify(edges, known, features=ROWS, scores=True)
    for frame in (shuffled, pd.DataFrame(ROWS + [0.5, 0])):
        found = hyperthin.classify(edges, known, features=frame, scores=True)
        assert found[1][4] == pytest.approx(expected[1][4])
    with pytest.warns(UserWarning, match="'name' names a different vertex in every row"):
        hyperthin.classify(edges, known, features=shuffled[["x", "name"]])
    with pytest.raises(ValueError, match="no row for 1 of the 6 vertices, such as 3"):
        hyperthin.classify(edges, known, features=shuffled.replace({"name": {3: 30}}))


@pytest.mark.parametrize(
    ("features", "message"),
    [
        (FRAME.drop(3), "no row for 1 of the 6 vertices, such as 'd'"),
        (pd.concat([FRAME, FRAME[3:4]]), "more than one row for 'd'"),
        (FRAME.assign(x=[1, 2, 3, "tall", 5, 6]), "for 'd' has 'tall' in column 'x'"),
        (FRAME.assign(x=[1, 2, 3, None, 5, 6]), "for 'd' has nan in column 'x'"),
        ([[1], [2], [3], ["tall"], [5], [6]], "for 'd' has 'tall' in column 0"),
        (ROWS[:5], "5 rows, but there are 6 vertices"),
        (np.ones((6, 2)), "all vertices have the same"),
    ],
)
def test_bad_features_are_refused_with_their_row(features, message):
    with pytest.raises(ValueError, match=message):
        hyperthin.classify(EDGES, KNOWN, features=features)


@pytest.fixture
def scattered(bridged):
    """The two groups on the vertices from 2, between two stray pairs."""
    return [[0, 1], *([vertex + 2 for vertex in edge] for edge in bridged), [42, 43]]


def test_a_sparsifier_of_the_largest_component_comes_back_in_the_callers_terms(scattered):
    pins = np.array([(vertex, e) for e, edge in enumerate(scattered) for vertex in edge]).T
    alone = hyperthin.sparsify(scattered[1:-1], size=300)
    frame = pd.DataFrame({"edge": pins[1], "vertex": pins[0]})
    for data in (scattered, pins, frame, hyperthin.read(scattered)):
        result = hyperthin.sparsify(data, size=300, largest_component=True)
        assert list(result.vertices) == list(range(2, 42))
        assert result.indices.tolist() == (alone.indices + 1).tolist()
        edges = hyperthin.read(result.hypergraph).edges
        assert edges == [sorted(scattered[index]) for index in result.indices]
        assert hyperthin.verify(data, result, largest_component=True).error < 1.5 * result.error
    assert hyperthin.verify(scattered, scattered, largest_component=True).error < 1e-9
    assert list(pickle.loads(pickle.dumps(result)).vertices) == list(range(2, 42))


def test_values_for_the_whole_serve_for_the_largest_component(scattered, tmp_path):
    only = {"largest_component": True}
    assert hyperthin.mincut(scattered, 2, 41, **only).indices == [3001]
    with pytest.raises(ValueError, match="0 is not in the largest component"):
        hyperthin.resistance(scattered, 0, 41, **only)
    sides = np.arange(44) // 22
    for parts in (sides, sides[2:-2], dict(enumerate(sides))):
        assert hyperthin.score(scattered, parts, **only).cut == 1
        assert hyperthin.energy(scattered, parts, **only) == 1
    assert hyperthin.cut(scattered, range(22), **only) == 1

    io.mmwrite(tmp_path / "features.mtx", sides[:, None])
    for features in (sides, sides[2:-2], tmp_path / "features.mtx"):
        found = hyperthin.classify(scattered, {0: 7, 2: 0, 41: 1}, features=features, **only)
        assert found == {vertex: vertex // 22 for vertex in range(2, 42)}
