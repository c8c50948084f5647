"""Data frames of pandas, Polars and pyarrow, against the same hypergraph as lists and as a file."""

import datetime
import decimal
import importlib.util
import pickle
import random

import hyperthin
import narwhals as nw
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

KINDS = {
    "pandas": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "arrow-backed": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "pyarrow": pa.table,
    "chunked": lambda columns: pa.concat_tables([pa.table(columns)[:1], pa.table(columns)[1:]]),
    "batch": pa.record_batch,
}


@pytest.fixture(params=KINDS.values(), ids=KINDS)
def frame(request):
    return request.param


def columns_of(table):
    table = pa.table(table) if isinstance(table, pa.RecordBatch) else table
    return nw.from_native(table).to_dict(as_series=False)


def test_a_frame_comes_back_in_its_type_with_the_new_weights(frame, rows, baskets, side):
    orders, products = map(list, zip(*rows, strict=True))
    table = frame({"note": list(range(len(rows))), "bill": orders, "good": products})
    named = {"edge_column": "bill", "vertex_column": "good"}
    result, plain = hyperthin.sparsify(table, **named), hyperthin.sparsify(baskets)
    assert np.array_equal(result.indices, plain.indices) and len(result) < 300
    assert np.array_equal(result.weights, plain.weights)

    weights = dict(zip((1000 + result.indices).tolist(), result.weights, strict=True))
    kept = [row for row, order in enumerate(orders) if order in weights]
    assert type(result.hypergraph) is type(table)
    assert columns_of(result.hypergraph) == {
        "note": kept,
        "bill": [orders[row] for row in kept],
        "good": [products[row] for row in kept],
        "weight": [weights[orders[row]] for row in kept],
    }
    assert 0.1 < hyperthin.verify(table, result.hypergraph, **named).error <= 0.3
    assert hyperthin.cut(pickle.loads(pickle.dumps(result)), side) == hyperthin.cut(plain, side)


@pytest.mark.parametrize("seed", range(12))
def test_random_tables_read_as_their_rows_say(frame, seed, tmp_path):
    rng, is_directed = random.Random(seed), seed % 2 == 1
    name = rng.choice([int, "v{}".format, "whole milk, {}".format, "é{}".format])
    weights = {f"e{edge}": rng.uniform(1, 9) for edge in range(30)}
    rows = [
        (edge, None if rng.random() < 0.1 else name(rng.randrange(9)), rng.choice(["tail", "head"]))
        for edge in rng.choices(list(weights), k=150)
    ]
    columns = dict(zip("abc", map(list, zip(*rows, strict=True)), strict=True))
    columns["d"] = [weights[edge] for edge in columns["a"]]
    named = {"edge_column": "a", "vertex_column": "b", "weight_column": "d"}
    named |= {"direction_column": "c"} if is_directed else {}

    def side(edge, *sides):
        return sorted({v for e, v, way in rows if e == edge and way in sides and v is not None})

    ids = list(dict.fromkeys(columns["a"]))
    edges = [
        (side(edge, "tail"), side(edge, "head")) if is_directed else side(edge, "tail", "head")
        for edge in ids
    ]
    pl.DataFrame(columns).write_parquet(tmp_path / "t.parquet")
    for data in (frame(columns), tmp_path / "t.parquet"):
        graph = hyperthin.read(data, **named, list_separator="none")
        assert (graph.edges, graph.edge_ids) == (edges, ids)
        assert graph.weights.tolist() == [weights[edge] for edge in ids]


@pytest.mark.parametrize(
    ("columns", "named", "edges"),
    [
        ({"items": [["a", "b"], [], None, ["b", None, "c"]]}, {}, [["a", "b"], [], [], ["b", "c"]]),
        ({"x": ["a|b", "c"]}, {"list_column": "x", "list_separator": "|"}, [["a", "b"], ["c"]]),
        ({"source": [1, 2], "target": [2, 3]}, {}, [[1, 2], [2, 3]]),
        ({"x": [[1, 2]], "y": [[3]]}, {"tail_column": "x", "head_column": "y"}, [([1, 2], [3])]),
        (
            {"tea": [True, False], "milk": [True, True], "jam": [False, True]},
            {"format": "matrix"},
            [["milk", "tea"], ["jam", "milk"]],
        ),
        (
            {"who": ["a", "a", "a"], "day": [datetime.date(2020, 1, d) for d in (1, 2, 1)]}
            | {"item": [1, 2, 3]},
            {"edge_column": ["who", "day"]},
            [[1, 3], [2]],
        ),
        ({"edge": [1, 1, 1], "vertex": ["a", "-", "b"]}, {"missing": "-"}, [["a", "b"]]),
    ],
)
def test_other_layouts(frame, columns, named, edges):
    assert hyperthin.read(frame(columns), **named).edges == edges
    result = hyperthin.sparsify(frame(columns), **named)
    again = hyperthin.read(result.hypergraph, **named)
    assert again.edges == [edges[index] for index in result.indices]
    assert again.weights.tolist() == result.weights.tolist()


@pytest.mark.parametrize(
    "names",
    [
        ["7", "007"],
        [1.5, 2.0],
        [2**63 + 1, 2**63 + 2],
        [datetime.date(2020, 1, 1), datetime.date(2020, 1, 2)],
        [pd.Timestamp("2020-01-01 10:00"), pd.Timestamp("2020-01-02")],
        [decimal.Decimal("1.25"), decimal.Decimal("2.50")],
        [b"a", b"b"],
    ],
    ids=lambda names: type(names[0]).__name__,
)
def test_names_keep_their_types(names):
    table = pd.DataFrame({"edge": [5, 5], "vertex": names})
    for data in (table, table.astype("category"), pa.table(table), pl.from_pandas(table)):
        graph = pickle.loads(pickle.dumps(hyperthin.read(data)))
        assert set(graph.vertices) == set(names) and hyperthin.cut(graph, names[:1]) == 1


def test_polars_needs_no_pyarrow(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    table = pl.DataFrame({"edge": [4, 4, 4, None], "vertex": [["a"], None, ["b", "c"], ["z"]]})
    graph = hyperthin.read(table)
    assert (graph.edges, graph.vertices) == ([["a", "b", "c"]], ["a", "b", "c", "z"])


def test_the_index_of_pandas_is_read_if_named_and_is_kept(rows, side):
    table = pd.DataFrame(rows, columns=["order", "product"]).sample(frac=1, random_state=0)
    for data in (table, table.set_index("order"), table.set_index(["order", "product"])):
        kept = hyperthin.sparsify(data, size=200).hypergraph
        assert kept.index.names == data.index.names and kept.index.isin(data.index).all()
        assert hyperthin.cut(kept, side) == pytest.approx(1, abs=0.3) and len(kept) <= 800
    kept = hyperthin.sparsify(table, size=200).hypergraph
    assert kept.drop(columns="weight").equals(table.loc[kept.index])


def test_weights_replace_those_that_were_read_and_no_others(frame):
    table = frame({"edge": [1, 1, 2, 2], "vertex": [1, 2, 1, 2], "weight": [3, 3, 4, 4]})
    assert columns_of(hyperthin.sparsify(table).hypergraph)["weight"] == [7, 7]
    kept = hyperthin.sparsify(table, ignore_column="weight").hypergraph
    assert (columns_of(kept)["weight"], columns_of(kept)["edge_weight"]) == ([3, 3], [2, 2])
    assert hyperthin.verify(table, kept, ignore_column="weight").error == 0


@pytest.mark.parametrize(
    ("more", "named", "cause"),
    [
        ({"weight": [1, None]}, {}, "row 1: invalid weight NaN"),
        ({"weight": [1, 2]}, {}, "row 1: .* name it in ignore_column"),
        ({"direction": ["tail", "up"]}, {}, "row 1: invalid direction"),
        ({}, {"weight_column": "w"}, "weight_column 'w' is none of the columns"),
        ({}, {"weights": [1]}, "weight_column"),
        ({}, {"directed": True}, "direction_column"),
    ],
)
def test_a_bad_table_is_refused(frame, more, named, cause):
    with pytest.raises(ValueError, match=cause):
        hyperthin.read(frame({"edge": [1, 1], "vertex": [1, 2]} | more), **named)


def test_a_folder_of_parquet_files_is_one_table(rows, side, tmp_path):
    table = pd.DataFrame(rows, columns=["order", "product"]).sample(frac=1, random_state=0)
    table.assign(year=np.arange(len(table)) % 3).to_parquet(tmp_path / "d", partition_cols=["year"])
    graph = hyperthin.read(tmp_path / "d", edge_column="order")
    assert len(graph) == 3001 and hyperthin.cut(graph, side) == 1


def test_arrays_need_not_be_aligned():
    numbers = np.frombuffer(b"\0" + np.array([0, 0, 1, 2]).tobytes(), np.int64, offset=1)
    weights = np.frombuffer(b"\0" + np.array([2.5]).tobytes(), offset=1)
    assert hyperthin.cut(pa.table({"edge": numbers[:2], "vertex": numbers[2:]}), [1]) == 1
    assert hyperthin.cut(numbers.reshape(2, 2), [1], weights=weights, transpose=True) == 2.5


@pytest.mark.parametrize("more", [(), (2.5,)])
def test_a_table_whose_columns_have_no_names_is_doubted(rows, baskets, more):
    table = pd.DataFrame([(*row, *more) for row in rows])
    with pytest.warns(UserWarning, match="edge_column=0, vertex_column=1"):
        assert len(hyperthin.read(table)) == len(rows)
    assert len(hyperthin.read(table, edge_column=0, vertex_column=1)) == len(baskets)


@pytest.mark.filterwarnings("error")
def test_rows_of_vertices_whose_columns_have_no_names_are_edges(baskets, bridged):
    for edges in (baskets, bridged, bridged[::-1]):
        assert len(hyperthin.read(pd.DataFrame(edges))) == len(edges)
    pairs = pd.DataFrame([basket[:2] for basket in baskets])
    assert len(hyperthin.read(pairs, format="list")) == len(baskets)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_dense_matrix_of_two_rows_is_no_index():
    with pytest.raises(TypeError, match="csr_array"):
        hyperthin.read(np.matrix([[0, 1, 1], [1, 1, 0]]))
