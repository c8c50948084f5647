"""Input that looks like something else is honoured or refused, and the advice can be followed."""

import gzip
import json
import re
import warnings

import hypernetx
import hyperthin
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.io
import scipy.sparse
import xgi

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def advised(message, meaning):
    """The arguments that a message gives for one reading."""
    return eval(f"dict({re.search(rf'for .*{meaning}.*: (.*)', str(message))[1]})")


def test_views_of_edges_are_refused(bridged):
    graph = nx.gnp_random_graph(60, 0.8, seed=1)
    views = [graph.edges, graph.edges(), graph.edges(data="weight"), graph.adj, graph.nodes]
    views += [xgi.Hypergraph(bridged).edges, hypernetx.Hypergraph({"a": [1, 2]}).edges]
    for view in views:
        with pytest.raises(TypeError, match="pass the (graph|Hypergraph).* itself"):
            hyperthin.sparsify(view)
    with pytest.raises(TypeError, match=r"list\(data\)"):
        hyperthin.sparsify(dict(graph.edges))
    assert hyperthin.cut(graph, [0]) == hyperthin.cut(list(graph.edges), [0]) == graph.degree[0]


class Unknown:
    def __iter__(self):
        return iter([[1, 2]])


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (Unknown(), "pass a data frame, a path"),
        ({"a": [1, 2]}.items(), "pass a data frame, a path"),
        (pl.LazyFrame({"edge": [1], "vertex": [1]}), "collect"),
        (pd.DataFrame({"edge": [1], "vertex": [1]}).groupby("edge"), "pass a DataFrame"),
        ([{"order": 1, "product": "tea"}], "pass a data frame"),
        ([{"order": 1, "product": 5}, {"order": 1, "product": 6}], "pass a data frame"),
        (list(pd.DataFrame({"order": [1], "product": [2]}).itertuples()), "pass a data frame"),
        ([pd.DataFrame({"order": [1], "product": [2]})], "pass a data frame"),
        ([pd.Series({"order": 1, "product": 2})], "pass a data frame"),
    ],
)
def test_other_types_are_refused(data, advice):
    with pytest.raises(TypeError, match=advice):
        hyperthin.read(data)


def test_every_plain_collection_of_edges_is_taken():
    edges = [(1, 2), (2, 3)]
    named = dict(zip("ab", edges, strict=True))
    lists = [list(edge) for edge in edges]
    for data in (
        *(tuple(edges), set(edges), iter(edges), (edge for edge in edges), named, named.values()),
        *(pd.Series(edges), pl.Series(lists), pa.array(lists), list(np.array(edges))),
        {"a": {1: {"role": "x"}, 2: {}}, "b": {2: 1.0, 3: 1.0}},
    ):
        assert sorted(hyperthin.read(data).edges) == lists


def test_hypernetx_edges_keep_their_order(baskets):
    graph = hypernetx.Hypergraph({f"e{number}": edge for number, edge in enumerate(baskets)})
    result, ids = hyperthin.sparsify(graph), list(graph.edges)
    assert len(result) < 300
    assert {ids[index] for index in result.indices} == set(result.hypergraph.edges)
    graph = hypernetx.Hypergraph({"b": [1, 2], "a": [2, 3]})
    assert hyperthin.cut(graph, [1], weights=[10, 1]) == 10


def test_the_index_of_a_series_is_honoured(baskets, side):
    values = pd.Series({f"p{vertex}": float(vertex < 20) for vertex in range(40)})
    assert hyperthin.energy(baskets, values) == 1
    labels = pd.Series({"p1": "x", "p2": None, "p21": "y"})
    found = hyperthin.classify(baskets, labels)
    assert {name for name, label in found.items() if label == "x"} == set(side)

    edges = {"a": [1, 2], "b": [2, 3]}
    for data in (edges, pd.Series(edges), xgi.Hypergraph(edges)):
        for weights in (pd.Series({"b": 1, "a": 10}), {"b": 1, "a": 10}, pd.Series([10, 1])):
            assert hyperthin.cut(data, [1], weights=weights) == 10
        with pytest.raises(ValueError, match="no entry for the edge 'a'"):
            hyperthin.cut(data, [1], weights=pd.Series({"b": 1, "c": 10}))
    numbered = pd.Series({1: [1, 2], 0: [2, 3]})
    assert hyperthin.cut(numbered, [1], weights=pd.Series([1, 10])) == 10
    with pytest.raises(ValueError, match="another order"):
        hyperthin.cut([[1, 2], [2, 3]], [1], weights=pd.Series({1: 1, 0: 10}))
    with pytest.raises(ValueError, match="more than once"):
        hyperthin.energy(baskets, pd.Series([1, 2], index=["p1", "p1"]))


def test_masks_are_refused(bridged):
    mask = [vertex < 20 for vertex in range(40)]
    kinds = [list, np.array, pd.Series, pl.Series, pa.array, lambda mask: np.array(mask, int)]
    for kind in (*kinds, lambda mask: dict(enumerate(mask))):
        with pytest.raises(TypeError, match="collection of names"):
            hyperthin.cut(bridged, kind(mask))
    assert [hyperthin.cut(bridged, kind(list(range(20)))) for kind in kinds] == [1] * 6
    with pytest.raises(ValueError, match="masked"):
        hyperthin.cut([[1, 2], [2, 3]], [1], weights=np.ma.array([1, 2], mask=[0, 1]))


@pytest.mark.parametrize("kind", [str, float])
@pytest.mark.parametrize("gap", [np.nan, None, pd.NA])
def test_missing_values_are_no_vertices(bridged, kind, gap):
    edges = [[*map(kind, edge), gap] for edge in bridged]
    table = pd.Series(edges).explode().rename_axis("order").rename("product").reset_index()
    assert hyperthin.cut(table, map(kind, range(20))) == 1
    with pytest.warns(UserWarning, match="missing values"):
        graph = hyperthin.read(table.groupby("order")["product"].apply(list))
    assert len(graph.vertices) == 40 and hyperthin.cut(graph, map(kind, range(20))) == 1


def test_matrices_lie_as_they_are_said_to(bridged, tmp_path):
    dense = np.zeros((40, len(bridged)), int)
    for index, edge in enumerate(bridged):
        dense[edge, index] = 1
    matrix, file = scipy.sparse.csr_array(dense), tmp_path / "m.mtx"
    scipy.io.mmwrite(file, matrix)
    result = hyperthin.sparsify(matrix)
    for data in (file, matrix.T):
        with pytest.warns(UserWarning, match="transpose=True"):
            hyperthin.read(data)
        turned = hyperthin.sparsify(data, transpose=True)
        assert np.array_equal(turned.indices, result.indices) and len(turned) < 300
    assert (turned.hypergraph != result.hypergraph.T).nnz == 0
    found = hyperthin.verify(
        matrix.T, turned.hypergraph, sparsifier_weights=turned.weights, transpose=True
    )
    assert 0.1 < found.error <= 0.3

    for data in (dense, dense.T, dense > 0, dense[[0, 20]], dense.T.tolist(), list(3 * dense.T)):
        with pytest.raises(ValueError, match="csr_array") as caught:
            hyperthin.sparsify(data)
        assert "tolist" not in str(caught.value)
    with pytest.warns(UserWarning, match="only mark"):
        hyperthin.read(2 * matrix)


def test_entries_that_cancel_are_no_pins(tmp_path):
    file = tmp_path / "d.mtx"
    file.write_text(
        "%%MatrixMarket matrix coordinate real general\n1 3 4\n1 1 1\n1 2 1\n1 3 2\n1 3 -2\n"
    )
    assert hyperthin.read(file).edges == [[1, 2]]
    assert hyperthin.read(scipy.io.mmread(file), transpose=True).edges == [[0, 1]]


def test_advice_on_a_table_names_arguments_that_work(rows, side, tmp_path):
    table = pd.DataFrame(rows, columns=["InvoiceNo", "StockCode"]).assign(Qty=1)
    table.to_csv(tmp_path / "u.csv", index=False)
    for data in (table, table.set_axis([2, 1, 0], axis=1), tmp_path / "u.csv"):
        with pytest.raises(ValueError, match="edge_column=") as caught:
            hyperthin.read(data)
        assert "--" not in str(caught.value)
        arguments = advised(caught.value, "hyperedge for each")
        assert hyperthin.cut(data, side, **arguments) == 1
        assert hyperthin.verify(data, data, **arguments).error == 0
    with pytest.raises(ValueError, match="data frame") as caught:
        hyperthin.read(table.values)
    assert "tolist" not in str(caught.value)
    with pytest.raises(ValueError, match="columns of a table pass a data frame"):
        hyperthin.read(table.to_dict("list"))
    with pytest.raises(TypeError, match="must be a text"):
        hyperthin.read(tmp_path / "u.csv", edge_column=0, vertex_column=1)
    with pytest.raises(TypeError, match="edge_column does not apply"):
        hyperthin.read([[1, 2]], edge_column="a")
    with pytest.raises(TypeError, match="edge_colum'"):
        hyperthin.read(table, edge_colum="a")


def test_a_warning_points_at_the_caller():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        hyperthin.cut([[1, 2, None]], [1])
    assert [warning.filename for warning in caught] == [__file__]


def test_gzip_may_end_in_zeros(tmp_path):
    (tmp_path / "a.txt.gz").write_bytes(gzip.compress(b"a b\n") + bytes(512))
    assert hyperthin.read(tmp_path / "a.txt.gz").edges == [["a", "b"]]


def test_edge_ids_survive_write(bridged, tmp_path):
    edges = {f"e{number}": edge for number, edge in enumerate(bridged)}
    table = pd.Series(edges).explode().rename_axis("edge").rename("vertex").reset_index()
    for data in (edges, pd.Series(edges), xgi.Hypergraph(edges), table):
        result = hyperthin.sparsify(data, size=100, verify=False)
        ids = [f"e{index}" for index in result.indices]
        for name in ("s.json", "s.csv", "s.parquet"):
            result.write(tmp_path / name)
            assert hyperthin.read(tmp_path / name).edge_ids == ids
        written = json.loads((tmp_path / "s.json").read_text())
        assert [edge["edge"] for edge in written["edges"]] == ids
        assert list(pd.read_parquet(tmp_path / "s.parquet")["edge"].unique()) == ids


@pytest.mark.parametrize("name", ["s.txt", "s.hgr", "s.json", "s.parquet", "s.csv", "table"])
@pytest.mark.parametrize("other", ["30", 30])
def test_texts_of_digits_stay_texts(bridged, tmp_path, name, other):
    edges = [[other if vertex == 30 else str(vertex) for vertex in edge] for edge in bridged]
    result, file = hyperthin.sparsify(edges), tmp_path / name
    if name == "table" or (name, other) == ("s.parquet", 30):
        with pytest.warns(UserWarning, match="types of the names"):
            result.write(file, format="incidence" if name == "table" else None)
    else:
        result.write(file)
        assert set(hyperthin.read(file).vertices) == set(result.vertices)
    assert 0.1 < hyperthin.verify(edges, file).error <= 0.3
