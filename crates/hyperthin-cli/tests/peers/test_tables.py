"""Files that pandas, Polars, pyarrow, NetworkX, XGI and HypergraphX write, and our Parquet."""

import datetime
import decimal
import json
import os
import random
import shlex
import subprocess

import hypergraphx
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xgi
from hypergraphx.readwrite import save_hypergraph

RNG = random.Random(1)
NUMBERS = list({frozenset(RNG.sample(range(1, 13), 2 + i % 3)): 0 for i in range(40)})
WORDS = [frozenset(f"fruit {chr(96 + v)}" for v in edge) for edge in NUMBERS]
WEIGHTS = [0.25 * (1 + i) for i in range(len(NUMBERS))]
either_names = pytest.mark.parametrize("edges", [NUMBERS, WORDS], ids=["numbers", "words"])


def read(path, *flags):
    """Each edge's vertices and weight, or None, and the flags of each reading that was offered."""
    command = [os.environ["HYPERTHIN_BINARY"], "convert", path, "-o", "-", *flags]
    done = subprocess.run(
        [*command, "--output-format", "hif"], capture_output=True, text=True, check=False
    )
    readings = [line for line in done.stderr.splitlines() if line.startswith("  for ")]
    offered = [shlex.split(line[line.index(": --") + 2 :]) for line in readings]
    if done.returncode != 0:
        return None, offered
    hif = json.loads(done.stdout)
    members = {edge["edge"]: set() for edge in hif["edges"]}
    for pin in hif["incidences"]:
        members[pin["edge"]].add(str(pin["node"]))
    return [(members[edge["edge"]], edge.get("weight", 1)) for edge in hif["edges"]], offered


def expected(edges, weights=None):
    weights = weights or [1] * len(edges)
    return [(set(map(str, edge)), weight) for edge, weight in zip(edges, weights, strict=True)]


def lists(edges):
    return [sorted(edge) for edge in edges]


def pins(edges):
    rows = [(i, v, WEIGHTS[i]) for i, edge in enumerate(lists(edges)) for v in edge]
    return dict(zip(["order", "item", "weight"], map(list, zip(*rows, strict=True)), strict=True))


@either_names
@pytest.mark.parametrize("index", [True, False])
def test_pandas(tmp_path, edges, index):
    one_hot = pd.DataFrame([dict.fromkeys(edge, True) for edge in edges]).notna()
    baskets = pd.DataFrame({"basket": lists(edges), "weight": WEIGHTS})
    for frame, weights in [
        (pd.DataFrame(lists(edges)), None),
        (one_hot, None),
        (one_hot.astype(int), None),
        (baskets, WEIGHTS),
        (baskets.assign(basket=baskets.basket.map(np.array)), WEIGHTS),
        (baskets.assign(basket=baskets.basket.map(frozenset)), WEIGHTS),
        (pd.DataFrame(pins(edges)), WEIGHTS),
    ]:
        for separator, padding in [(",", ""), (";", "nan"), ("\t", "NA")]:
            frame.to_csv(tmp_path / "t.csv", index=index, sep=separator, na_rep=padding)
            assert read(tmp_path / "t.csv")[0] == expected(edges, weights), frame
        if not any(isinstance(cell, frozenset) for cell in frame.iloc[0]):
            frame.rename(columns=str).to_parquet(tmp_path / "t.parquet", index=index)
            assert read(tmp_path / "t.parquet")[0] == expected(edges, weights), frame


@either_names
def test_polars(tmp_path, edges):
    for frame in [pl.DataFrame(pins(edges)), pl.DataFrame({"x": lists(edges), "weight": WEIGHTS})]:
        frame.write_parquet(tmp_path / "t.parquet")
        assert read(tmp_path / "t.parquet")[0] == expected(edges, WEIGHTS)
    pl.DataFrame(pins(edges)).write_csv(tmp_path / "t.csv")
    assert read(tmp_path / "t.csv")[0] == expected(edges, WEIGHTS)


@pytest.mark.parametrize("compression", ["none", "snappy", "gzip", "zstd", "lz4"])
def test_pyarrow_with_a_key_of_customer_and_date(tmp_path, compression):
    rows = pins(WORDS)
    table = pa.table(
        {
            "customer": pa.array([i % 4 for i in rows["order"]], pa.uint32()),
            "day": [datetime.date(2020, 1, 1 + i // 4) for i in rows["order"]],
            "sku": pa.array(rows["item"]).dictionary_encode(),
            "weight": [decimal.Decimal(weight) for weight in rows["weight"]],
        }
    )
    path = tmp_path / "t.parquet"
    pq.write_table(table, path, compression=compression, row_group_size=7)
    found, offered = read(path)
    assert found is None
    assert expected(WORDS, WEIGHTS) in [read(path, *flags)[0] for flags in offered]


def test_networkx(tmp_path):
    graph, path = nx.karate_club_graph(), tmp_path / "g.edgelist"
    right = expected(graph.edges, [weight for *_, weight in graph.edges(data="weight")])
    for delimiter in " ,\t":
        nx.write_edgelist(graph, path, delimiter=delimiter)
        assert read(path)[0] == right
    nx.write_weighted_edgelist(graph, path)
    assert right in [read(path, *flags)[0] for flags in read(path)[1]]


def test_xgi(tmp_path):
    graph, path = xgi.Hypergraph(), tmp_path / "g.txt"
    graph.add_nodes_from(range(1, 13))
    graph.add_edges_from(lists(NUMBERS))
    xgi.write_edgelist(graph, path)
    assert read(path)[0] == expected(NUMBERS)
    for write in [xgi.write_bipartite_edgelist, xgi.write_incidence_matrix]:
        write(graph, path)
        assert expected(NUMBERS) in [read(path, *flags)[0] for flags in read(path)[1]]
    graph.set_edge_attributes(dict(enumerate(WEIGHTS)), name="weight")
    (tmp_path / "g.json").write_text(json.dumps(xgi.to_hypergraph_dict(graph), indent=2))
    assert read(tmp_path / "g.json")[0] == expected(NUMBERS, WEIGHTS)


@either_names
def test_hypergraphx(tmp_path, hyperthin, edges):
    path = tmp_path / "g.json"
    graph = hypergraphx.Hypergraph(list(map(tuple, lists(edges))), weighted=True, weights=WEIGHTS)
    save_hypergraph(graph, str(path), fmt="json")
    assert read(path)[0] == expected(edges, WEIGHTS)
    save_hypergraph(hypergraphx.DirectedHypergraph([((1, 2), (3,))]), str(path), fmt="json")
    assert hyperthin("info", path)["first_edges"] == [{"tail": [1, 2], "head": [3], "weight": 1}]


def test_pyarrow_reads_our_parquet_with_its_weights(tmp_path, hyperthin, clusters, read_list):
    flags = ["--size", "300", "--no-verify", "-o"]
    hyperthin("sparsify", clusters, *flags, tmp_path / "s.txt")
    right = read_list(tmp_path / "s.txt")
    assert len(right) <= 300

    hyperthin("sparsify", clusters, *flags, tmp_path / "s.parquet")
    table = pq.read_table(tmp_path / "s.parquet").group_by(["edge", "weight"])
    rows = table.aggregate([("vertex", "list")]).to_pylist()
    assert {frozenset(row["vertex_list"]): row["weight"] for row in rows} == right

    path = tmp_path / "lists.parquet"
    hyperthin("sparsify", clusters, *flags, path, "--output-format", "parquet-lists")
    for rows in [pq.read_table(path).to_pylist(), pl.read_parquet(path).to_dicts()]:
        assert {frozenset(row["vertices"]): row["weight"] for row in rows} == right
