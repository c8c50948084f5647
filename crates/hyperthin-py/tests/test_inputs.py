import os
import pickle
import subprocess

import hypernetx
import hyperthin
import numpy as np
import pytest
import scipy.sparse
import xgi


def test_a_list_comes_back_smaller_and_within_epsilon(edges):
    result = hyperthin.sparsify(edges, 0.3)
    assert len(result) < len(edges) / 4 and result.evidence == "measured"
    assert result.hypergraph == [edges[index] for index in result.indices]
    assert f"{len(result)} of 2,008 edges on 30 vertices" in repr(result)

    found = hyperthin.verify(edges, result, effort=3, seed=5)
    x = dict(zip(found.vertices, found.witness, strict=True))
    gaps = np.array([np.ptp([x[v] for v in edge]) ** 2 for edge in edges])
    assert abs(gaps[result.indices] @ result.weights / gaps.sum() - 1) == pytest.approx(found.error)
    assert 0.1 < found.error <= 0.3


def test_any_hashable_names_work_and_pickle(edges):
    renamed = [{(name[0], int(name[1:])) for name in edge} for edge in edges]
    result = pickle.loads(pickle.dumps(hyperthin.sparsify(renamed, size=0.1)))
    assert 190 < len(result) <= 200 and result.hypergraph[0] == renamed[result.indices[0]]
    side = [("a", i) for i in range(15)]
    assert hyperthin.cut(result, side) == pytest.approx(8, rel=result.error + 1e-6)


def test_arrays_and_matrices_agree_with_lists(edges):
    numbered = [[int(name[1:]) + 15 * (name[0] == "b") for name in edge] for edge in edges]
    pins = [(vertex, e) for e, edge in enumerate(numbered) for vertex in edge]
    index = np.random.default_rng(0).permutation(np.array(pins, dtype=np.int32)).T
    matrix = scipy.sparse.csr_array((np.ones(len(pins)), tuple(index)))
    weights = np.arange(len(edges)) % 3 + 1
    plain, by_index, by_matrix = (
        hyperthin.sparsify(data, size=300, weights=weights) for data in (numbered, index, matrix)
    )
    for result in (by_index, by_matrix):
        assert np.array_equal(result.indices, plain.indices)
        assert np.array_equal(result.weights, plain.weights)
    assert by_index.hypergraph.dtype == np.int32 and by_matrix.hypergraph.format == "csr"
    kept = {(vertex, e) for e, edge in enumerate(plain.hypergraph) for vertex in edge}
    assert set(zip(*by_index.hypergraph, strict=True)) == kept
    assert set(zip(*by_matrix.hypergraph.nonzero(), strict=True)) == kept


def test_a_file_gives_what_the_command_line_gives(edges, tmp_path):
    source, theirs, ours = (tmp_path / name for name in ("in.txt", "cli.txt", "python.txt"))
    source.write_text("# isolated: alone\n" + "".join(" ".join(edge) + "\n" for edge in edges))
    command = [os.environ["HYPERTHIN_BINARY"], "sparsify", source, "-o", theirs, "--seed", "4"]
    subprocess.run(command, check=True, capture_output=True)
    hyperthin.sparsify(source, seed=4).write(ours)
    assert ours.read_text() == theirs.read_text()
    assert "alone" in ours.read_text() and ours.read_text().count("\n") < 500


def test_a_pickled_result_keeps_the_attributes_of_its_file(tmp_path):
    graph = xgi.Hypergraph()
    graph.add_edge([2, "2"], "first", room=7)
    xgi.write_hif(graph, tmp_path / "in.json")
    result = pickle.loads(pickle.dumps(hyperthin.sparsify(tmp_path / "in.json")))
    result.write(tmp_path / "out.json")
    back = xgi.read_hif(tmp_path / "out.json")
    assert back.edges.members("first") == {2, "2"} and back.edges["first"]["room"] == 7


def test_xgi_keeps_names_weights_attributes_and_isolated_vertices(edges):
    graph = xgi.Hypergraph(name="meetings")
    for number, edge in enumerate(edges):
        graph.add_edge(edge, f"e{number}", weight=1 + number % 2, number=number)
    graph.add_node("alone", colour="red")
    result = hyperthin.sparsify(graph, size=300)
    small = result.hypergraph
    assert small["name"] == "meetings" and small.nodes["alone"] == {"colour": "red"}
    assert small.num_edges == len(result) <= 300
    for index, weight in zip(result.indices, result.weights, strict=True):
        assert small.edges[f"e{index}"] == {"weight": weight, "number": index}
        assert small.edges.members(f"e{index}") == set(edges[index])
    assert graph.edges["e1"]["weight"] == 2
    assert hyperthin.verify(graph, small).error == pytest.approx(result.error, rel=0.1)


def test_hypernetx_keeps_names_weights_attributes_and_isolated_vertices(edges):
    graph = hypernetx.Hypergraph(
        {f"e{number}": edge for number, edge in enumerate(edges)},
        edge_properties={f"e{n}": {"weight": 1 + n % 2, "number": n} for n in range(len(edges))},
        node_properties={"a0": {"colour": "blue"}, "alone": {"colour": "red"}},
    )
    assert hyperthin.cut(graph, [f"a{i}" for i in range(15)]) == 12
    result = hyperthin.sparsify(graph, size=300)
    small = result.hypergraph
    assert len(small.edges) == len(result) <= 300
    assert sorted(small.edges[edge].weight for edge in small.edges) == sorted(result.weights)
    for edge, members in small.incidence_dict.items():
        assert set(members) == set(edges[small.edges[edge].number])
    assert small.nodes["a0"].colour == "blue"
    assert small.nodes.property_store.get_property("alone", "colour") == "red"
    assert hyperthin.verify(graph, small).error == pytest.approx(result.error, rel=0.1)


def test_directed_input_and_splitting_functions(edges):
    arcs = [(edge[:1], edge[1:]) for edge in edges]
    result = hyperthin.sparsify(arcs, 0.4, directed=True)
    assert len(result) < 700 and hyperthin.verify(arcs, result, directed=True).error <= 0.4
    small = hyperthin.sparsify(xgi.DiHypergraph(arcs), 0.4).hypergraph
    assert small.edges.dimembers() == [(set(tail), set(head)) for tail, head in result.hypergraph]

    soft = hyperthin.sparsify(edges, splitting="small-side")
    found = hyperthin.verify(edges, soft, splitting="small-side", effort=5)
    assert len(soft) < 500 and found.spectral is None and found.cut <= 0.3


@pytest.mark.parametrize(
    ("data", "options", "kind", "cause"),
    [
        (5, {}, TypeError, "int"),
        ([1, 2], {}, TypeError, "edge 0"),
        (["ab"], {}, TypeError, "edge 0"),
        ([([1], [2])], {}, TypeError, "directed=True"),
        ([[1, 2, 3]], {"directed": True}, ValueError, "pair"),
        (np.zeros((3, 4), int), {}, ValueError, "shape"),
        (np.zeros((2, 4)), {}, TypeError, "integers"),
        (np.array([[0, -1], [0, 0]]), {}, ValueError, "vertex -1"),
        (np.array([[0, 1], [0, -1]]), {}, ValueError, "edge index -1"),
        (np.array([[0, 10**12], [0, 0]]), {}, ValueError, "too large"),
        ([[1, 2]], {"weights": [np.nan]}, ValueError, "not a number"),
        ([[1, 2]], {"weights": [-1]}, ValueError, "negative"),
        ([[1, 2]], {"weights": [1, 2]}, ValueError, "shape"),
        ([[1, 2]], {"weights": ["1"]}, TypeError, "real numbers"),
        ([[1, 2]], {"epsilon": 1}, ValueError, "between 0 and 1"),
        ([[1, 2]], {"epsilon": 0.1, "size": 1}, ValueError, "not both"),
        ([[1, 2]], {"size": 0}, ValueError, "size 1 works"),
        ([[1, 2]], {"seed": -1}, ValueError, "seed"),
        ([[1, 2]], {"method": "best"}, ValueError, "auto"),
        ("no-such-file.txt", {}, FileNotFoundError, "no-such-file"),
    ],
)
def test_bad_input_is_refused_with_its_cause(data, options, kind, cause):
    with pytest.raises(kind, match=cause):
        hyperthin.sparsify(data, **options)
