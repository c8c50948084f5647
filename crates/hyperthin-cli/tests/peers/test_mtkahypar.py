import mtkahypar
import pytest

LIBRARY = mtkahypar.initialize(1)


def partition(path):
    context = LIBRARY.context_from_preset(mtkahypar.PresetType.DEFAULT)
    context.set_partitioning_parameters(2, 0.03, mtkahypar.Objective.CUT)
    context.logging = False
    mtkahypar.set_seed(1)
    graph = LIBRARY.hypergraph_from_file(str(path), context, mtkahypar.FileFormat.HMETIS)
    return graph, graph.partition(context)


def weight_scale(path):
    words = path.read_text().splitlines()[0].split()
    return float(words[2]) if words[:2] == ["%", "weight-scale"] else 1


def test_a_sparsifier_is_partitioned_with_its_weights(hyperthin, clusters, read_list, tmp_path):
    exact, rounded = tmp_path / "small.txt", tmp_path / "small.hgr"
    for output in (exact, rounded):
        report = hyperthin("sparsify", clusters, "-o", output, "--size", 300)
    assert report["output_edges"] <= 300

    graph, parts = partition(rounded)
    names = (tmp_path / "small.hgr.names").read_text().splitlines()
    scale = weight_scale(rounded)
    loaded = {
        frozenset(names[v] for v in graph.pins(e)): graph.edge_weight(e) / scale
        for e in graph.edges()
    }
    expected = read_list(exact)
    assert loaded == pytest.approx(expected, rel=1e-4)

    assert len({(name[0], parts.block_id(v)) for v, name in enumerate(names)}) == 2
    between = sum(w for edge, w in expected.items() if len({name[0] for name in edge}) == 2)
    assert parts.cut() / scale == pytest.approx(between, rel=1e-4)


def test_large_weights_do_not_overflow(hyperthin, tmp_path):
    source, output = tmp_path / "cycle.txt", tmp_path / "cycle.hgr"
    source.write_text("1 2 : 9e9\n2 3 : 2e9\n3 4 : 9e9\n4 1 : 2e9\n")
    hyperthin("convert", source, "-o", output)
    _, parts = partition(output)
    assert parts.cut() / weight_scale(output) == pytest.approx(4e9, rel=1e-6)


def test_vertex_weights_and_isolated_vertices_arrive(hyperthin, tmp_path):
    source, output = tmp_path / "in.hgr", tmp_path / "out.hgr"
    source.write_text("3 5 11\n4 1 2\n2 2 3 4\n1 2 1\n3\n2\n2\n2\n1\n")
    hyperthin("sparsify", source, "-o", output)
    graph, _ = partition(output)
    assert [graph.node_weight(v) for v in graph.nodes()] == [3, 2, 2, 2, 1]
    assert [graph.edge_weight(e) for e in graph.edges()] == [5, 2]
