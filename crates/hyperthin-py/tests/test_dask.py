import contextlib
import os
import signal

import dask.bag
import dask.callbacks
import distributed
import hyperthin
import hyperthin.dask
import numpy as np
import pandas as pd
import pytest

SHARDS = 6


@pytest.fixture
def client(tmp_path):
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path),
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_a_cluster_meets_epsilon_and_survives_a_killed_worker(client, tmp_path):
    trigger = tmp_path / "kill"

    def shard(number):
        if number == SHARDS - 1 and trigger.exists():
            trigger.unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        return np.random.default_rng(number).integers(0, 100, (25_000, 4)).tolist()

    bag = dask.bag.from_sequence(range(SHARDS), npartitions=SHARDS).map(shard).flatten()
    calm = hyperthin.dask.sparsify(bag, 0.4, memory="24 MiB")
    workers = set(client.run(os.getpid).values())
    trigger.touch()
    disturbed = hyperthin.dask.sparsify(bag, 0.4, memory="24 MiB")
    assert not trigger.exists() and set(client.run(os.getpid).values()) != workers

    assert np.array_equal(calm.indices, disturbed.indices)
    assert np.array_equal(calm.weights, disturbed.weights)
    assert calm.evidence == "measured" and calm.error <= 0.4 and len(calm) < 2000
    whole = [edge for number in range(SHARDS) for edge in shard(number)]
    assert [set(whole[index]) for index in calm.indices] == [set(e) for e in calm.hypergraph]
    assert hyperthin.verify(whole, calm).error <= 0.4


@pytest.mark.parametrize("share_a_disk", [True, False])
def test_a_cluster_shuffles_parquet_warns_its_client_and_survives_a_killed_worker(
    client, tmp_path, monkeypatch, share_a_disk
):
    assert hyperthin._shuffle.is_shared(tmp_path) and not hyperthin._shuffle.is_shared("/none/such")
    monkeypatch.setattr(hyperthin._shuffle, "is_shared", lambda folder: share_a_disk)
    rng, trigger = np.random.default_rng(0), tmp_path / "kill"
    table = pd.DataFrame({"order": np.arange(400_000) // 4, "item": rng.integers(0, 100, 400_000)})
    table = table.sample(frac=1, random_state=0).reset_index(drop=True).assign(shop="x")
    table.to_parquet(tmp_path / "orders.parquet", row_group_size=50_000)

    def disturb():
        """Kills the first worker that gathers a bucket, when the shuffle is in its last stage."""
        gather = hyperthin._native.gather

        def die_once(*arguments):
            with contextlib.suppress(FileNotFoundError):
                trigger.unlink()
                os.kill(os.getpid(), signal.SIGKILL)
            return gather(*arguments)

        hyperthin._native.gather = die_once

    def run():
        with pytest.warns(UserWarning, match="left out `shop`"):
            return hyperthin.dask.sparsify(tmp_path / "orders.parquet", 0.4, memory="24 MiB")

    calm = run()
    trigger.touch()
    client.run(disturb)
    disturbed = run()
    assert not trigger.exists()
    assert np.array_equal(calm.indices, disturbed.indices)
    assert np.array_equal(calm.weights, disturbed.weights)
    assert calm.evidence == "measured" and calm.input_edges == 100_000 and len(calm) < 2000
    assert hyperthin.verify(table, calm, edge_column="order").error <= 0.4


@pytest.mark.usefixtures("in_process")
def test_partitions_are_read_again_and_not_held(bridged):
    reads, held = [], []

    class Watch(dask.callbacks.Callback):
        def _posttask(self, key, result, graph, state, worker):
            held.append(sum("flatten" in str(key) for key in state["cache"]))

    def shard(number):
        reads.append(number)
        return bridged[number::24]

    with Watch():
        hyperthin.dask.sparsify(dask.bag.range(24, npartitions=24).map(shard).flatten())
    assert sorted(reads) == sorted(2 * list(range(24))) and 1 <= max(held) <= 2


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize("reading", [1, 2])
def test_a_bag_that_changes_between_readings_is_refused(reading):
    seeds = iter([0] * reading + [1] * 9)

    def shard(_):
        seed = next(seeds)
        return np.random.default_rng(seed).integers(0, 30, (60_000 + seed * (reading == 1), 4))

    bag = dask.bag.range(1, npartitions=1).map(shard).flatten()
    with pytest.raises(ValueError, match="changed between two readings"):
        hyperthin.dask.sparsify(bag, 0.4, memory="16 MiB")


@pytest.mark.usefixtures("in_process")
def test_files_are_matched_by_name(edges, tmp_path):
    ordered = sorted(edges)
    for number, part in enumerate([ordered[:900], [], ordered[900:]]):
        lines = (" ".join(edge) + " : 2\n" for edge in part)
        (tmp_path / f"part{number}.txt").write_text("".join(lines))
    result = hyperthin.dask.sparsify(tmp_path / "part*.txt")
    assert len(result) < 500 and result.input_edges == len(edges)
    assert hyperthin.verify(ordered, result, weights=[2] * len(edges)).error <= 0.3


@pytest.mark.usefixtures("in_process")
def test_weighted_arcs_stay_as_they_are():
    bag = dask.bag.from_sequence([((["a"], ["b"]), 2.5), ((["b"], ["c", "a"]), 1)], npartitions=2)
    result = hyperthin.dask.sparsify(bag, weighted=True, directed=True)
    assert result.hypergraph == [(["a"], ["b"]), (["b"], ["a", "c"])]
    assert result.weights.tolist() == [2.5, 1]


@pytest.mark.usefixtures("in_process")
def test_a_bad_shard_is_named(tmp_path):
    with pytest.raises(TypeError, match="partition 1: edge 0"):
        hyperthin.dask.sparsify(dask.bag.from_sequence([[1, 2], 7], npartitions=2))
    paths = [tmp_path / name for name in ("good.txt", "bad.txt", "arcs.arcs")]
    for path, text in zip(paths, ["1 2\n", "1 2 : -4\n", "1 -> 2\n"], strict=True):
        path.write_text(text)
    with pytest.raises(ValueError, match="bad.txt"):
        hyperthin.dask.sparsify(paths[:2])
    with pytest.raises(ValueError, match="arcs.arcs is directed"):
        hyperthin.dask.sparsify(paths[::2])
