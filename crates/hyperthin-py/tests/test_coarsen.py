"""Merging vertices, and carrying labels and features both ways."""

import os
import pickle
import random
import subprocess

import hypernetx
import hyperthin
import mtkahypar
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import xgi
from scipy import sparse

TRIANGLES = [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"], ["d", "e"], ["e", "f"], ["d", "f"]]


@pytest.fixture
def thin():
    """A ring of 600 named vertices, with about one edge for each."""
    rng = random.Random(0)
    return [[f"v{(v + s) % 600}" for s in (0, 1, rng.randint(2, 9))] for v in range(600)]


@pytest.fixture
def halves():
    return hyperthin.coarsen(TRIANGLES, 2, vertex_weights=dict.fromkeys("abcde", 1) | {"f": 2})


def test_every_kind_of_input_gives_the_same_clusters(tmp_path):
    numbered = [[ord(name) - ord("a") for name in edge] for edge in TRIANGLES]
    index = np.array([(v, e) for e, edge in enumerate(numbered) for v in edge]).T
    hyperthin.write(TRIANGLES, tmp_path / "g.txt")
    for data in [
        TRIANGLES,
        dict(enumerate(TRIANGLES)),
        pd.DataFrame({"edge": index[1], "vertex": index[0]}),
        index,
        sparse.coo_array((np.ones(14), tuple(index))),
        nx.Graph(TRIANGLES),
        xgi.Hypergraph(TRIANGLES),
        tmp_path / "g.txt",
        hyperthin.sparsify(TRIANGLES, lossless=True),
    ]:
        coarse = hyperthin.coarsen(data, "34%")
        assert list(coarse.map.values()) == [1, 1, 1, 2, 2, 2]
        assert (coarse.edges, coarse.vertex_weights.tolist()) == ([[1, 2]], [3, 3])
        assert coarse.mean_conductance == pytest.approx(1 / 7)


def test_the_weights_of_other_libraries_nodes_count():
    graph, hypergraph = nx.Graph(TRIANGLES), xgi.Hypergraph(TRIANGLES)
    graph.nodes["a"]["weight"] = hypergraph.nodes["a"]["weight"] = 1.5
    properties = {name: {"weight": 1.5 if name == "a" else 1.0} for name in "abcdef"}
    other = hypernetx.Hypergraph(dict(enumerate(TRIANGLES)), node_properties=properties)
    for data in (graph, hypergraph, other):
        assert hyperthin.coarsen(data, 2).vertex_weights.tolist() == [3.5, 3]


def test_directed_energies_are_those_of_their_lifts(thin):
    arcs = [(edge[:1], edge[1:]) for edge in thin]
    coarse = hyperthin.coarsen(arcs, 0.1, directed=True, verify=False)
    values = dict(zip(coarse.vertices, np.random.default_rng(0).normal(size=60), strict=True))
    lifted = hyperthin.energy(arcs, coarse.lift(values), directed=True)
    assert hyperthin.energy(coarse, values) == pytest.approx(lifted, rel=1e-12)
    assert coarse.directed and len(coarse) < 300 and coarse.eigenvalues is None


def test_mtkahypar_scores_and_balances_the_lift_as_it_does_the_coarse_partition(thin, tmp_path):
    library = mtkahypar.initialize(2, False)
    context = library.context_from_preset(mtkahypar.PresetType.DEFAULT)
    context.set_partitioning_parameters(4, 0.03, mtkahypar.Objective.KM1)
    context.logging = False
    hyperthin.write(thin, tmp_path / "g.txt")
    whole = hyperthin.read(tmp_path / "g.txt")
    coarse = hyperthin.coarsen(whole, 100)
    found = coarse.to_mtkahypar(library, context).partition(context)
    blocks = coarse.lift(found.get_partition())
    lifted = whole.to_mtkahypar(library, context).create_partitioned_hypergraph(context, 4, blocks)
    assert lifted.km1() == found.km1() < 30
    assert [lifted.block_weight(b) for b in range(4)] == [found.block_weight(b) for b in range(4)]


def test_the_eigenvalues_are_those_of_xgi(thin):
    matrix = xgi.normalized_hypergraph_laplacian(xgi.Hypergraph(thin), sparse=False)
    found = hyperthin.coarsen(thin, 60).eigenvalues
    assert found.original == pytest.approx(np.linalg.eigvalsh(matrix)[1:11], rel=5e-3)
    rises = np.divide(found.coarse, found.original)
    assert rises.min() > 1
    assert (found.mean_rise, found.largest_rise) == pytest.approx((rises.mean(), rises.max()))


def test_lift_answers_in_the_kind_that_it_is_given(halves):
    assert halves.lift({2: "y", 1: "x"}) == dict(zip("abcdef", "xxxyyy", strict=True))
    assert halves.lift({2: "y"}, partial=True) == dict.fromkeys("def", "y")
    assert halves.lift(["x", "y"]) == list("xxxyyy")
    assert halves.lift(np.eye(2)).tolist() == [[1, 0]] * 3 + [[0, 1]] * 3
    assert halves.lift(sparse.coo_array(np.eye(2))).toarray()[3].tolist() == [0, 1]
    for series in (pd.Series(["y", "x"], index=[2, 1]), pd.Series(["x", "y"])):
        assert halves.lift(series).to_dict() == halves.lift({1: "x", 2: "y"})


def test_pool_takes_means_by_vertex_weight(halves):
    rows, means = np.array([[3, 0], [3, 3], [0, 0], [4, 1], [0, 1], [0, 5]]), [[2, 1], [1, 3]]
    assert halves.pool(rows) == pytest.approx(np.array(means))
    assert halves.pool(rows[:, 0], "sum").tolist() == [6, 4]
    assert halves.pool(sparse.csc_matrix(rows)).toarray() == pytest.approx(np.array(means))
    frame = halves.pool(pd.DataFrame(rows, list("abcdef"), ["p", "q"]).iloc[::-1])
    assert (frame.loc[2, "q"], list(frame.index)) == (3, [1, 2])
    assert halves.pool(dict(zip("abcdef", rows.tolist(), strict=True)))[2].tolist() == means[1]
    assert halves.restrict({"d": "x", "f": "y", "a": None}) == {2: "y"}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda c: c.lift([0] * 6), "values has 6 rows, but there are 2 coarse vertices"),
        (lambda c: c.lift({0: "x", 1: "y"}), "has 0, which is not among the 2 coarse vertices"),
        (lambda c: c.lift({1: "x"}), "values has nothing for 2"),
        (lambda c: c.pool(np.ones((2, 6))), "features has 2 rows, but there are 6"),
        (lambda c: c.pool(pd.DataFrame({"id": list("abcdef")})), "make it the index"),
        (lambda c: c.pool(np.ones(6), "max"), "how must be"),
        (lambda c: c.restrict({"z": 1}), "labels has 'z'"),
        (lambda _: hyperthin.coarsen(TRIANGLES), "give either vertices"),
        (lambda _: hyperthin.coarsen(TRIANGLES, 2, twins=True), "give either vertices"),
        (lambda _: hyperthin.coarsen(TRIANGLES, 2, max_weight=2), "ask for 3 vertices"),
        (lambda _: hyperthin.coarsen(TRIANGLES, 2, vertex_weights={"a": 1}), "nothing for 'b'"),
    ],
)
def test_what_does_not_fit_is_refused(halves, call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call(halves)


def test_it_survives_pickling_files_and_a_second_coarsening(halves, tmp_path):
    again = pickle.loads(pickle.dumps(halves))
    assert (again.map, again.edges, again.vertex_weights.tolist()) == (halves.map, [[1, 2]], [3, 4])
    for name in ("c.csv", "c.hgr", "c.hif", "c.parquet"):
        again.write(tmp_path / name)
        assert hyperthin.coarsen(tmp_path / name, 1).vertex_weights.tolist() == [7]
    with pytest.warns(UserWarning, match="leaves out the vertex weights"):
        halves.write(tmp_path / "c.txt")


def test_an_epsilon_holds_against_the_coarse_hypergraph():
    whole = hyperthin.generate("uniform", vertices=900, edges=2000, rank=3)
    exact, thin = hyperthin.coarsen(whole, 30), hyperthin.coarsen(whole, 30, epsilon=0.3)
    assert thin.map == exact.map and 3 * len(thin) < len(exact)
    assert 0.1 < hyperthin.verify(exact, thin).error <= 0.3
    assert thin.integer_weights().error == pytest.approx(thin.sparsifier.error, abs=0.01)
    assert thin.vertex_weights.tolist() == exact.vertex_weights.tolist()


def test_the_command_writes_the_same_file(thin, tmp_path):
    hyperthin.write(thin, tmp_path / "g.txt")
    flags = ["-o", "a.hgr", "--map", "m.txt", "--vertices", "50", "--seed", "3"]
    command = [os.environ["HYPERTHIN_BINARY"], "coarsen", "g.txt", *flags]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    hyperthin.coarsen(tmp_path / "g.txt", 50, seed=3).write(tmp_path / "b.hgr")
    assert (tmp_path / "a.hgr").read_text() == (tmp_path / "b.hgr").read_text()


def test_a_file_that_rounds_the_weights_earns_a_warning(tmp_path):
    coarse = hyperthin.coarsen([["a", "b"], ["b", "c"]], twins=True, weights=[1 / 3, 1e6])
    with pytest.warns(UserWarning, match="each cut may be off by"):
        coarse.write(tmp_path / "coarse.hgr")
    coarse.write(tmp_path / "coarse.hif")
    assert len(hyperthin.read(tmp_path / "coarse.hif")) == 2
