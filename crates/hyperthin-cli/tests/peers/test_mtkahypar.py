import random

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


@pytest.fixture
def weighted(tmp_path):
    """A ring of 500 vertices with short and long edges, and whole weights on both."""
    rng = random.Random(0)
    near = [{(v + rng.randrange(12)) % 500 for _ in range(4)} for v in range(500) for _ in "ab"]
    edges = near + [rng.sample(range(500), rng.randint(2, 30)) for _ in range(40)]
    lines = [f"{rng.randint(1, 9)} {' '.join(str(v + 1) for v in edge)}" for edge in edges]
    lines += [str(rng.randint(1, 6)) for _ in range(500)]
    path = tmp_path / "ring.hgr"
    path.write_text("\n".join([f"{len(edges)} 500 11", *lines, ""]))
    return path


@pytest.mark.parametrize("objective", ["km1", "cut", "soed"])
@pytest.mark.parametrize("parts", [2, 7, 32])
def test_both_tools_score_both_partitions_alike(hyperthin, weighted, tmp_path, parts, objective):
    context = LIBRARY.context_from_preset(mtkahypar.PresetType.DEFAULT)
    goal = getattr(mtkahypar.Objective, objective.upper())
    context.set_partitioning_parameters(parts, 0.03, goal)
    context.logging = False
    mtkahypar.set_seed(1)
    graph = LIBRARY.hypergraph_from_file(str(weighted), context, mtkahypar.FileFormat.HMETIS)

    def check(report, theirs):
        figures = [report[key] for key in ("km1", "cut", "soed")]
        assert figures == [theirs.km1(), theirs.cut(), theirs.soed()]
        assert report["part_weights"] == [theirs.block_weight(part) for part in range(parts)]
        assert report["imbalance"] == pytest.approx(theirs.imbalance(context))

    file, flags = tmp_path / "ring.part", ["--parts", parts, "--objective", objective]
    ours = hyperthin("partition", weighted, *flags, "-o", file, "--one-per-line")
    blocks = [int(line) for line in file.read_text().splitlines()]
    check(ours, graph.create_partitioned_hypergraph(context, parts, blocks))
    assert ours["imbalance"] <= 0.03

    theirs = graph.partition(context)
    file.write_text("".join(f"{theirs.block_id(v)}\n" for v in graph.nodes()))
    scored = hyperthin("score", weighted, file, "--parts", parts)
    check(scored, theirs)
    assert ours[objective] <= 1.15 * scored[objective]
    refined = hyperthin("partition", weighted, *flags, "--initial", file, "-o", file)
    assert refined[objective] <= scored[objective]
