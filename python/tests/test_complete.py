import numpy as np
import pytest
import scipy.sparse as sp

from bramble_sdp import BrambleError, complete

RNG = np.random.default_rng(1)
TRUTH = np.outer(RNG.integers(-3, 4, 12), RNG.integers(1, 4, 9)).astype(float)
SEEN = RNG.random(TRUTH.shape) < 0.8


@pytest.mark.parametrize(
    "matrix",
    [
        np.where(SEEN, TRUTH, np.nan),
        np.where(SEEN, TRUTH, None).tolist(),
        np.ma.masked_array(np.where(SEEN, TRUTH, 99), ~SEEN),
        sp.coo_array((TRUTH[SEEN], np.nonzero(SEEN)), shape=TRUTH.shape),
    ],
)
def test_recovers_a_planted_matrix(matrix):
    r = complete(matrix, tol=1e-8)
    np.testing.assert_allclose(r.filled, TRUTH, atol=1e-4)
    np.testing.assert_allclose(r.left @ r.right.T, TRUTH, atol=1e-4)
    assert r.rank == 1 and r.certified
    assert r.bound <= np.linalg.norm(TRUTH, "nuc") == pytest.approx(r.bound)


@pytest.mark.parametrize("shape", [(1, 1), (1, 3), (3, 1), (5, 3)])
def test_narrow_matrices_are_no_triplets(shape):
    matrix = np.arange(1.0, 1 + np.prod(shape)).reshape(shape)
    np.testing.assert_array_equal(complete(matrix).filled, matrix, strict=True)


@pytest.mark.filterwarnings("ignore::bramble_sdp.BrambleWarning")
def test_an_empty_row_keeps_its_place():
    r = complete([[np.nan, np.nan], [1, 2], [np.nan, np.nan]])
    np.testing.assert_allclose(r.filled, [[0, 0], [1, 2], [0, 0]], atol=1e-6)


def test_predict():
    matrix = np.where(SEEN, TRUTH, np.nan)
    pairs = np.argwhere(~SEEN)[::-1]
    np.testing.assert_allclose(complete(matrix, predict=pairs, tol=1e-8).filled, TRUTH[~SEEN][::-1], atol=1e-4)
    with pytest.raises(IndexError, match=r"\(12, 0\)"):
        complete(matrix, predict=[(12, 0)])


@pytest.mark.filterwarnings("ignore::bramble_sdp.BrambleWarning")
def test_predict_takes_the_last_index_of_a_narrow_type():
    matrix = np.arange(256.0).reshape(256, 1)
    r = complete(matrix, center=True, predict=np.array([[255, 0]], dtype=np.uint8))
    assert r.filled == pytest.approx([255], abs=1e-2)


def test_lambda_shrinks_the_singular_values():
    matrix = np.random.default_rng(2).normal(size=(6, 5))
    u, values, vt = np.linalg.svd(matrix, full_matrices=False)
    r = complete(matrix, lambda_=1.5, tol=1e-9)
    np.testing.assert_allclose(r.filled, u * np.maximum(values - 1.5, 0) @ vt, atol=1e-3)
    assert (r.lambda_, r.rank) == (1.5, np.sum(values > 1.5))
    with pytest.raises(BrambleError, match="--lambda"):
        complete(matrix, lambda_=-1)


def test_noisy_ratings():
    rng = np.random.default_rng(3)
    truth = 50 + rng.normal(size=(40, 1)) + np.outer(rng.normal(size=40), rng.normal(size=30))
    hidden = rng.random(truth.shape) < 0.4
    r = complete(np.where(hidden, np.nan, truth + rng.normal(0, 0.1, truth.shape)), lambda_="auto", center=True)
    assert r.lambda_ > 0 and np.sqrt(np.mean((r.filled - truth)[hidden] ** 2)) < 0.2
    np.testing.assert_allclose(r.left @ r.right.T, r.filled)


@pytest.mark.parametrize("matrix", [[[np.nan]], [[1, np.inf]]])
def test_bad_matrices(matrix):
    with pytest.raises(BrambleError):
        complete(matrix)
