"""Tables in shards, against the same table read whole."""

import warnings

import dask
import dask.dataframe as dd
import hyperthin
import hyperthin.dask
import numpy as np
import pandas as pd
import pytest

pytestmark = [
    pytest.mark.usefixtures("in_process"),
    pytest.mark.filterwarnings("error::UserWarning"),
]


@pytest.fixture
def shuffled(rows):
    table = pd.DataFrame(rows, columns=["order", "product"]).sample(frac=1, random_state=0)
    return table.reset_index(drop=True)


def assert_stands_for(result, whole, tmp_path, **named):
    """The indices, the ids and the vertices all name the same edges of the whole."""
    graph, kept = hyperthin.read(whole, **named), hyperthin.read(result)
    assert result.input_edges == len(graph) > 4 * len(result)
    edges, ids = graph.edges, graph.edge_ids
    assert kept.edges == [edges[index] for index in result.indices]
    result.write(tmp_path / "kept.json")
    assert hyperthin.read(tmp_path / "kept.json").edge_ids == [ids[e] for e in result.indices]
    assert np.array_equal(kept.weights, result.weights)
    return hyperthin.verify(graph, result, seed=1).error


@pytest.mark.parametrize("kind", ["frame", "csv", "parquet", "folder", "row groups"])
def test_rows_of_one_edge_are_brought_together(shuffled, kind, tmp_path):
    data = dd.from_pandas(shuffled, npartitions=4)
    if kind == "csv":
        data.to_csv(str(tmp_path / "part*.csv"), index=False)
        data = tmp_path / "part*.csv"
    elif kind == "row groups":
        shuffled.to_parquet(data := tmp_path / "one.parquet", row_group_size=1000)
    elif kind != "frame":
        data.to_parquet(tmp_path / "parts")
        data = tmp_path / ("parts" if kind == "folder" else "parts/*.parquet")
    result = hyperthin.dask.sparsify(data)
    assert result.evidence == "measured" and result.error <= 0.3
    assert assert_stands_for(result, shuffled, tmp_path) <= 0.3


@pytest.mark.parametrize("directed", [False, True])
def test_many_buckets_give_a_measured_result_whatever_the_order(directed, tmp_path):
    rng, count = np.random.default_rng(0), 60_000
    table = pd.DataFrame({"a": np.repeat(np.arange(count), 4), "b": rng.integers(0, 30, 4 * count)})
    table = table.assign(c=1 + table.a % 3, d=["tail", "tail", "head", "head"] * count, note="x")
    named = {"edge_column": "a", "vertex_column": "b", "weight_column": "c"}
    named |= {"direction_column": "d"} if directed else {}
    results = []
    for seed in range(2):
        table = table.sample(frac=1, random_state=seed)
        data = dd.from_pandas(table, npartitions=5, sort=False)
        results.append(result := hyperthin.dask.sparsify(data, 0.4, memory="16 MiB", **named))
    assert result.evidence == "measured" and result.range is None and result.error <= 0.4
    assert assert_stands_for(result, table, tmp_path, **named) <= 0.4

    first, second = (one.hypergraph.compute().sort_index() for one in results)
    assert first.equals(second) and len(second) == 4 * len(result)
    assert second[["a", "b"]].equals(table.loc[second.index, ["a", "b"]])
    kept = hyperthin.read(result)
    assert second.c.equals(second.a.map(dict(zip(kept.edge_ids, kept.weights, strict=True))))


def test_an_unchecked_run_still_numbers_its_edges(shuffled, tmp_path):
    result = hyperthin.dask.sparsify(dd.from_pandas(shuffled, 3), size=500, verify=False)
    assert (result.evidence, result.error) == ("unchecked", None)
    assert assert_stands_for(result, shuffled, tmp_path) < 0.5


def test_a_frame_of_lists_needs_no_shuffle(baskets):
    with dask.config.set({"dataframe.convert-string": False}):
        table = pd.DataFrame({"items": baskets, "shop": range(len(baskets))})
        data = dd.from_pandas(table, npartitions=3)
        result = hyperthin.dask.sparsify(data[data.shop > 1100], list_column="items")
        kept = result.hypergraph.compute()
    assert kept.shop.tolist() == (1101 + result.indices).tolist() and len(kept) < 300
    assert kept.weight.tolist() == result.weights.tolist()


def test_shards_that_disagree_are_refused(tmp_path):
    texts = ["edge,vertex,weight\nx,1,2\n", "edge,vertex,weight\nx,2,3\n", "1 2\n"]
    paths = [tmp_path / name for name in ("a.csv", "b.csv", "c.txt")]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    with pytest.raises(ValueError, match="`x` has the weight 2 in one shard and 3"):
        hyperthin.dask.sparsify(paths[:2])
    with pytest.raises(ValueError, match="c.txt is not"):
        hyperthin.dask.sparsify(paths[1:])
    with pytest.raises(ValueError, match="c.txt: directed=True"):
        hyperthin.dask.sparsify(paths[2:], directed=True)
    with pytest.raises(TypeError, match="hyperthin.sparsify takes"):
        hyperthin.dask.sparsify(pd.DataFrame({"edge": [1], "vertex": [1]}))


def test_a_warning_of_every_shard_comes_once(shuffled):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        hyperthin.dask.sparsify(dd.from_pandas(shuffled.assign(shop="x"), 4), size=200)
    assert [str(warning.message) for warning in caught] == ["partition 0: left out `shop`"]
