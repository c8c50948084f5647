import os
import signal

import dask.bag
import distributed
import hyperthin
import hyperthin.dask
import numpy as np
import pytest

SHARDS = 6


def test_a_cluster_meets_epsilon_and_survives_a_killed_worker(tmp_path):
    trigger = tmp_path / "kill"

    def shard(number):
        if number == SHARDS - 1 and trigger.exists():
            trigger.unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        return np.random.default_rng(number).integers(0, 100, (25_000, 4)).tolist()

    bag = dask.bag.from_sequence(range(SHARDS), npartitions=SHARDS).map(shard).flatten()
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
        calm = hyperthin.dask.sparsify(bag, 0.4, memory="24 MiB")
        workers = set(client.run(os.getpid).values())
        trigger.touch()
        disturbed = hyperthin.dask.sparsify(bag, 0.4, memory="24 MiB")
        assert not trigger.exists() and set(client.run(os.getpid).values()) != workers

    assert np.array_equal(calm.indices, disturbed.indices)
    assert np.array_equal(calm.weights, disturbed.weights)
    assert calm.evidence == "estimated" and calm.error <= 0.4 and len(calm) < 2000
    whole = [edge for number in range(SHARDS) for edge in shard(number)]
    assert [set(whole[index]) for index in calm.indices] == [set(e) for e in calm.hypergraph]
    assert hyperthin.verify(whole, calm).error <= 0.4


@pytest.fixture
def in_process():
    with dask.config.set(scheduler="synchronous"):
        yield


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
