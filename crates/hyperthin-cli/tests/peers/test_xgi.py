import pytest
import xgi


def weighted_edges(graph):
    return {frozenset(graph.edges.members(e)): graph.edges[e].get("weight", 1) for e in graph.edges}


def test_xgi_loads_a_sparsifier_with_its_weights(hyperthin, clusters, read_list, tmp_path):
    for output in ("small.txt", "small.json"):
        hyperthin("sparsify", clusters, "-o", tmp_path / output, "--size", 300)
    graph = xgi.read_hif(tmp_path / "small.json")
    assert (graph.num_nodes, graph.num_edges <= 300) == (40, True)
    assert weighted_edges(graph) == pytest.approx(read_list(tmp_path / "small.txt"))


def test_all_that_xgi_writes_comes_back(hyperthin, tmp_path):
    graph = xgi.Hypergraph(name="meetings")
    graph.add_edge([2, "2", "Zoë, Jr."], "first", weight=2.5, room={"floor": [1, None]})
    graph.add_edge([2, 7], 11)
    graph.add_node("alone", colour="red")
    xgi.write_hif(graph, tmp_path / "in.json")

    info = hyperthin("info", tmp_path / "in.json")
    assert (info["vertices"], info["edges"], info["total_weight"]) == (5, 2, 3.5)
    hyperthin("convert", tmp_path / "in.json", "-o", tmp_path / "out.hif")
    back = xgi.read_hif(tmp_path / "out.hif")
    assert back.edges.members(dtype=dict) == graph.edges.members(dtype=dict)
    assert weighted_edges(back) == weighted_edges(graph)
    assert back.edges["first"]["room"] == {"floor": [1, None]}
    assert back.nodes["alone"] == {"colour": "red"}
    assert back["name"] == "meetings"


def test_new_weights_replace_those_that_xgi_wrote(hyperthin, clusters, read_list, tmp_path):
    graph = xgi.Hypergraph()
    for number, (edge, weight) in enumerate(read_list(clusters).items()):
        graph.add_edge(edge, f"e{number}", weight=weight, number=number)
    xgi.write_hif(graph, tmp_path / "in.json")
    hyperthin("sparsify", tmp_path / "in.json", "-o", tmp_path / "out.json", "--size", "20%")

    small = xgi.read_hif(tmp_path / "out.json")
    assert 0 < small.num_edges <= graph.num_edges / 5
    for edge in small.edges:
        assert small.edges.members(edge) == graph.edges.members(edge)
        assert small.edges[edge]["number"] == graph.edges[edge]["number"]
    total = sum(weighted_edges(graph).values())
    assert sum(weighted_edges(small).values()) == pytest.approx(total, rel=0.3)


def test_directions_survive_both_ways(hyperthin, tmp_path):
    graph = xgi.DiHypergraph()
    graph.add_edge((["a", "b"], ["b", "c"]), "reaction", weight=4)
    xgi.write_hif(graph, tmp_path / "in.json")
    hyperthin("convert", tmp_path / "in.json", "-o", tmp_path / "out.arcs")
    # XGI writes a set's members in an order that changes from run to run.
    tail, head, weight = (tmp_path / "out.arcs").read_text().replace(":", "->").split("->")
    assert (sorted(tail.split()), sorted(head.split()), weight) == (["a", "b"], ["b", "c"], " 4\n")

    hyperthin("convert", tmp_path / "out.arcs", "-o", tmp_path / "out.json")
    back = xgi.read_hif(tmp_path / "out.json")
    assert back.edges.dimembers() == [({"a", "b"}, {"b", "c"})]
    assert [back.edges[e]["weight"] for e in back.edges] == [4]


def test_xgi_adds_no_faces_to_a_sparsified_complex(hyperthin, tmp_path):
    xgi.write_hif(xgi.SimplicialComplex([range(7)]), tmp_path / "in.json")
    report = hyperthin("sparsify", tmp_path / "in.json", "-o", tmp_path / "out.json", "--size", 30)
    assert xgi.read_hif(tmp_path / "out.json").num_edges == report["output_edges"] <= 30
