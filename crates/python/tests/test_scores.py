import numpy as np
import pytest
from clusterbench import DBSCAN, score, silhouettes
from numpy.testing import assert_allclose
from scipy.spatial.distance import cdist
from sklearn import metrics


def test_the_scores_are_scikit_learns(blobs):
    X = blobs()
    labels, truth = DBSCAN().fit_predict(X), np.where(X[:, 0] > 0, "east", "west")
    members = X[labels >= 0], labels[labels >= 0]
    expected = {
        "ari": metrics.adjusted_rand_score(truth, labels),
        "nmi": metrics.normalized_mutual_info_score(truth, labels),
        "ami": metrics.adjusted_mutual_info_score(truth, labels),
        "v-measure": metrics.v_measure_score(truth, labels),
        "fmi": metrics.fowlkes_mallows_score(truth, labels),
        "silhouette": metrics.silhouette_score(*members),
        "dbi": metrics.davies_bouldin_score(*members),
        "ch": metrics.calinski_harabasz_score(*members),
    }
    assert score(labels, X, truth=truth, metrics=expected) == pytest.approx(expected)
    assert len(score(labels, X, truth=truth)) == 14
    assert list(score(labels, truth=truth)) == ["ari", "nmi", "ami", "v-measure", "fmi", "b3f"]

    each = silhouettes(labels, X, metric="manhattan", noise="label")
    assert_allclose(each, metrics.silhouette_samples(X, labels, metric="manhattan"))


def test_distances_and_samples(blobs):
    X = blobs()
    labels, names = DBSCAN().fit_predict(X), ["silhouette", "dunn", "dbcv"]
    exact = score(labels, X, metrics=names)
    assert score(labels, cdist(X, X), metric="precomputed", dimension=2) == pytest.approx(exact)
    estimates = [score(labels, X, metrics="silhouette", sample=300, seed=n) for n in (0, 1)]
    assert estimates[0] != estimates[1]
    assert estimates[0]["silhouette"] == pytest.approx(exact["silhouette"], abs=0.05)


def test_noise_and_what_is_undefined():
    X = [[0], [1], [10], [500]]
    assert_allclose(silhouettes([0, 0, 2**40, -1], X), [0.9, 8 / 9, 0, np.nan])
    assert_allclose(silhouettes(["a", "a", "b", -1], X), [0.9, 8 / 9, 0, np.nan])
    assert score([0, 0, 0, -1], X, metrics="silhouette") == {"silhouette": None}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "nothing to score against"),
        ({"truth": [0]}, "2 labels"),
        ({"truth": [0, 1], "metrics": "silhouette"}, "silhouette"),
        ({"truth": [0, 1], "metrics": ["f1"]}, "f1"),
        ({"truth": [0, 1], "noise": "keep"}, "keep"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        score([0, 1], **options)
