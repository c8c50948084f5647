import itertools
import math
import signal
import threading

import hyperthin
import pytest


def test_closed_forms():
    edges, weights = [["a", "b", "c"], ["c", "d"], ["x", "y"]], [2, 4, 1]
    assert hyperthin.energy(edges, {"a": 3, "d": 1}, weights=weights) == 2 * 9 + 4
    assert hyperthin.energy(edges, [3, 0, 0, 1, 0, 0], weights=weights) == 2 * 9 + 4
    assert hyperthin.cut(edges, {"a", "d"}, weights=weights) == 6
    assert hyperthin.cut([[1, 2, 3, 4]], [1, 2], splitting="small-side") == 2
    assert hyperthin.resistance(edges, "a", "d", weights=weights) == pytest.approx(0.75, rel=1e-3)
    assert hyperthin.resistance(edges, "a", "x") == math.inf
    assert hyperthin.resistance([([1], [2])], 2, 1, directed=True) == math.inf
    with pytest.raises(ValueError, match="no vertex named 'z'"):
        hyperthin.cut(edges, ["z"])


def test_the_range_holds_every_cut_and_certify_holds_it_to_epsilon(tmp_path):
    triples = list(itertools.combinations(range(24), 3))
    plain, certified = (hyperthin.sparsify(triples, certify=flag) for flag in (False, True))
    assert (plain.evidence, certified.evidence) == ("measured", "certified")
    assert certified.range[0] >= 0.7 and certified.range[1] <= 1.3
    assert len(plain.indices) < len(certified.indices) < len(triples) / 3
    for result in (plain, certified):
        low, high = result.range
        assert result.range_failure_probability <= 1e-9
        for size in range(1, 24):
            whole = math.comb(24, 3) - math.comb(size, 3) - math.comb(24 - size, 3)
            assert low <= hyperthin.cut(result, range(size)) / whole <= high
    found = hyperthin.verify(triples, certified, certify=True)
    assert found.range == pytest.approx(certified.range, rel=0.01)
    certified.write(tmp_path / "certified.hgr")

    arcs = [([0], [1]), ([1], [2])]
    assert hyperthin.sparsify(arcs, directed=True).range is None
    with pytest.raises(ValueError, match="directed"):
        hyperthin.sparsify(arcs, directed=True, certify=True)


def test_planted_clusters_are_found(edges):
    labels = hyperthin.classify([*edges, ["alone"]], {"a0": "a", "b0": "b"})
    assert labels.pop("alone") is None and all(name[0] == labels[name] for name in labels)
    parts = hyperthin.cluster(hyperthin.sparsify(edges), 2)
    assert len({(name[0], part) for name, part in parts.items()}) == len(set(parts.values())) == 2


def test_another_thread_runs_and_ctrl_c_stops_the_call(edges):
    """The thread can only send its signal if the call, which would run for minutes, lets it."""
    small, started = hyperthin.sparsify(edges, size=200), threading.Event()
    shares = []

    def note(stage, done, total):
        shares.append(done / total)
        started.set()

    def interrupt():
        started.wait()
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        hyperthin.verify(edges, small, effort=10_000, progress=note)
    assert max(shares) < 0.5


def test_the_manual_runs(manual_blocks, tmp_path, monkeypatch):
    """Its recipes assert their own results. That for PyTorch runs with the layer's tests."""
    monkeypatch.chdir(tmp_path)
    scope = {}
    for block in manual_blocks("docs/python.md"):
        if "import torch" not in block:
            exec(block, scope)  # noqa: S102
            assert len(scope["result"]) < scope["result"].input_edges / 4


def test_effort_and_the_limit_on_passes_reach_the_library():
    triples = list(itertools.combinations(range(16), 3))
    quick, patient = (hyperthin.sparsify(triples, size=60, effort=effort) for effort in (1, 3))
    assert list(quick.weights) != list(patient.weights)
    with pytest.raises(ValueError, match="effort"):
        hyperthin.sparsify(triples, effort=-1)
    path = [[2 * step, 2 * step + 1, 2 * step + 2] for step in range(8)]
    with pytest.warns(RuntimeWarning):
        assert hyperthin.resistance(path, 0, 16, max_passes=1) < 7.9
    assert hyperthin.resistance(path, 0, 16) == pytest.approx(8, rel=1e-3)


def test_a_cluster_that_goes_to_a_stray_component_is_reported(bridged):
    with pytest.warns(UserWarning, match="went to 2 vertices .* add largest_component=True"):
        parts = hyperthin.cluster([*bridged, [40, 41]], 2, min_size=0)
    assert parts[0] == parts[20] != parts[40]
    for options in ({}, {"min_size": 0, "largest_component": True}):
        parts = hyperthin.cluster([*bridged, [40, 41]], 2, **options)
        assert parts[0] != parts[20]
