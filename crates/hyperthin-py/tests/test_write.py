"""`write` checks the weights that hMETIS rounds, as the command line does."""

import pickle

import hyperthin
import pytest

PATH = [[1, 2], [2, 3]]


def error_of(file, weights):
    """Both edges of the path are bridges, so the light one's change is the error."""
    return abs(hyperthin.cut(file, [3]) / weights[1] - 1)


def both(result):
    """A pickled result has lost its input, and must be checked without it."""
    return result, pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize("splitting", [None, "small-side"])
def test_rounding_is_held_to_epsilon(tmp_path, splitting):
    # The light weight moves by less than the 1% that the writer allows on its own.
    weights, file = [1e8, 7.05], tmp_path / "out.hgr"
    for result in both(hyperthin.sparsify(PATH, 0.001, weights=weights, splitting=splitting)):
        with pytest.raises(ValueError, match="takes the error from 0.0000 to 0.00"):
            result.write(file)
        assert not file.exists()
        result.write(tmp_path / "exact.txt")
        assert error_of(tmp_path / "exact.txt", weights) == 0
    hyperthin.sparsify(PATH, 0.01, weights=weights, splitting=splitting).write(file)
    assert 0.001 < error_of(file, weights) < 0.01


def test_with_a_size_much_rounding_warns(tmp_path):
    weights, file = [1e8, 0.33], tmp_path / "out.hgr"
    for result in both(hyperthin.sparsify(PATH, size=2, weights=weights)):
        with pytest.warns(UserWarning, match="takes the error") as caught:
            result.write(file)
        assert f"to {error_of(file, weights):.4f}" in str(caught[0].message)


def test_a_weight_that_does_not_matter_may_move_far(tmp_path):
    triangle, weights = [[1, 2], [2, 3], [1, 3]], [1e8, 1e8, 1e-3]
    result = hyperthin.sparsify(triangle, size=3, weights=weights)
    assert len(result) == 3
    result.write(tmp_path / "out.hgr")
    assert hyperthin.verify(triangle, tmp_path / "out.hgr", weights=weights).error < 1e-6


def test_an_unchecked_result_keeps_the_writers_limit(tmp_path):
    with pytest.raises(ValueError, match="0.33"):
        hyperthin.sparsify(PATH, size=2, weights=[1e8, 0.33], verify=False).write(
            tmp_path / "o.hgr"
        )
