import tracemalloc

import numpy as np
import pytest
from clusterbench import DBSCAN, dbscan
from numpy.testing import assert_array_equal
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist
from sklearn import cluster


def assert_same(X, weights=None, **options):
    ours, theirs = (
        kind(**options).fit(X, sample_weight=weights) for kind in (DBSCAN, cluster.DBSCAN)
    )
    assert theirs.labels_.max() > 0 > theirs.labels_.min()
    for name in ["labels_", "core_sample_indices_", "components_"]:
        assert_array_equal(getattr(ours, name), getattr(theirs, name), strict=True)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"metric": "chebyshev"},
        {"metric": "minkowski", "p": 3},
        {"metric": "minkowski", "p": None, "metric_params": {"p": 3, "w": [1.0, 2.0]}},
        {"metric": "sqeuclidean"},
        {"metric": "cosine", "eps": 1e-5},
    ],
    ids=str,
)
def test_metrics(blobs, options):
    assert_same(blobs(), **options)


def test_haversine_is_in_radians(blobs):
    assert_same(np.radians(blobs() + np.array([60, 178])), metric="haversine", eps=0.006)


def test_whole_numbers(blobs):
    assert_same((10 * blobs()).astype(int), eps=5)


def test_weights(blobs):
    weights = np.random.default_rng(0).integers(0, 9, 600) / 4
    assert_same(blobs(), weights)
    assert_same(blobs(), 0.5)
    assert_same(cdist(blobs(), blobs()), weights, metric="precomputed")


@pytest.mark.parametrize("form", [np.array, csr_array])
def test_distances_are_left_as_they_were(blobs, form):
    matrix = cdist(blobs(), blobs())
    given = form(matrix)
    DBSCAN(metric="precomputed").fit(given)
    assert (given != form(matrix)).sum() == 0
    assert given.size == form(matrix).size


def test_border_rules():
    X = [[0], [1], [2], [3], [12], [20], [23], [24], [25]]
    for border, label in [("first", 0), ("nearest", 1), ("noise", -1)]:
        assert DBSCAN(9, min_samples=4, border=border).fit_predict(X)[4] == label


def test_wangs_function(blobs):
    labels, is_core = dbscan.DBSCAN(blobs(), eps=0.4, min_samples=8)
    theirs = cluster.DBSCAN(0.4, min_samples=8).fit(blobs())
    assert (labels.dtype, is_core.dtype) == (np.int32, bool)
    assert_array_equal(labels, theirs.labels_)
    assert_array_equal(np.flatnonzero(is_core), theirs.core_sample_indices_)
    assert_array_equal(dbscan.sklDBSCAN(0.4, min_samples=8).fit_predict(blobs()), labels)
    assert [len(each) for each in dbscan.DBSCAN(np.empty((0, 2)))] == [0, 0]


@pytest.mark.parametrize(
    ("X", "message"),
    [([1, 2], "two-dimensional"), ([["a"]], "real numbers"), ([[0], [np.nan]], "row 1, column 0")],
)
def test_wangs_function_names_bad_input(X, message):
    with pytest.raises(ValueError, match=message):
        dbscan.DBSCAN(X)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("fit", [dbscan.DBSCAN, DBSCAN().fit])
def test_points_are_not_copied(blobs, fit, dtype):
    X = blobs(200, 500).astype(dtype)
    X.flags.writeable = False
    fit(X[:5])
    tracemalloc.start()
    fit(X)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < X.nbytes / 2
