import itertools
import pickle

import hyperthin
import pytest

TRIPLES = list(itertools.combinations(range(24), 3))


def test_verbose_prints_the_trials_that_the_result_holds(capsys):
    result = hyperthin.sparsify(TRIPLES, verbose=True)
    lines = capsys.readouterr().err.splitlines()
    assert len(lines) == len(result.trials) > 1
    for number, (line, trial) in enumerate(zip(lines, result.trials, strict=True), 1):
        assert line.startswith(f"Trial {number}: {trial.size} hyperedges, error {trial.error:.4f}")
    assert (len(result), result.error, True) in result.trials
    assert pickle.loads(pickle.dumps(result)).trials == result.trials
    assert hyperthin.sparsify(TRIPLES).trials == result.trials
    assert capsys.readouterr().err == ""


def test_effort_zero_meets_epsilon_untuned():
    drawn, tuned = (hyperthin.sparsify(TRIPLES, effort=effort) for effort in (0, 1))
    assert len(tuned) < len(drawn) < len(TRIPLES) / 3
    assert hyperthin.verify(TRIPLES, drawn, effort=3, seed=5).error <= 0.3


def test_lossless_merges_and_takes_no_other_target():
    result = hyperthin.sparsify([[1, 2], [3], [2, 1], [2, 3]], lossless=True)
    assert (list(result.indices), list(result.weights)) == ([0, 3], [2, 1])
    assert (result.error, result.evidence, result.trials) == (0, "certified", ())
    for other in [{"epsilon": 0.3}, {"size": 5}, {"method": "uniform"}, {"effort": 2}]:
        with pytest.raises(ValueError, match="lossless takes no"):
            hyperthin.sparsify(TRIPLES, lossless=True, **other)


def test_the_forecast_tells_a_path_from_dense_input():
    path = [[v, v + 1] for v in range(100)]
    assert hyperthin.forecast(path) == hyperthin.sparsify(path).forecast == (100, 100, False)
    dense = hyperthin.forecast(TRIPLES)
    assert dense.worthwhile and dense.kept_edges < dense.distinct_edges / 3
