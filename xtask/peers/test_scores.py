"""Every score against scikit-learn, SciPy or `hdbscan`, or else against its definition."""

import json

import numpy as np
import pytest
from hdbscan import validity_index
from scipy.spatial.distance import cdist
from scipy.special import logsumexp
from scipy.stats import multivariate_normal
from sklearn import metrics
from sklearn.mixture import GaussianMixture

POLICIES = ["label", "drop", "singletons"]


def b_cubed_f(truth, labels):
    same_class, same_cluster = truth[:, None] == truth, labels[:, None] == labels
    both = (same_class & same_cluster).sum(1)
    precision, recall = np.mean(both / same_cluster.sum(1)), np.mean(both / same_class.sum(1))
    return 2 * precision * recall / (precision + recall)


def dunn(points, labels, metric="euclidean"):
    distances, together = cdist(points, points, metric), labels[:, None] == labels
    return distances[~together].min() / distances[together].max()


WITH_TRUTH = {
    "ari": metrics.adjusted_rand_score,
    "nmi": metrics.normalized_mutual_info_score,
    "ami": metrics.adjusted_mutual_info_score,
    "v-measure": metrics.v_measure_score,
    "fmi": metrics.fowlkes_mallows_score,
    "b3f": b_cubed_f,
}
BY_SHAPE = {
    "silhouette": metrics.silhouette_score,
    "dbi": metrics.davies_bouldin_score,
    "ch": metrics.calinski_harabasz_score,
}


@pytest.fixture
def score(clusterbench, tmp_path):
    def run(points, labels, names, *flags, truth=None):
        np.save(tmp_path / "points.npy", points)
        np.save(tmp_path / "labels.npy", np.asarray(labels, np.int32))
        if truth is not None:
            np.save(tmp_path / "truth.npy", np.asarray(truth, np.int32))
            flags = (*flags, "--truth", "truth.npy")
        start = ("score", "points.npy", "--labels", "labels.npy", "--json")
        return json.loads(clusterbench(*start, "--metrics", ",".join(names), *flags))

    return run


def blobs(rows, dim, clusters, seed=0, apart=4):
    """A tenth of the rows are called noise."""
    rng = np.random.default_rng([rows, dim, clusters, seed])
    labels = rng.permutation(rows) % clusters
    centres = apart * rng.normal(size=(clusters, dim))
    points = centres[labels] + rng.uniform(0.5, 1.5, (clusters, dim))[labels] * rng.normal(
        size=(rows, dim)
    )
    return points, np.where(rng.random(rows) < 0.1, -1, labels)


def under(policy, labels, other):
    """What is left of the labels, and of something else that goes row by row."""
    if policy == "drop":
        return labels[labels != -1], other[labels != -1]
    if policy == "singletons":
        return np.where(labels == -1, 10**6 + np.arange(len(labels)), labels), other
    return labels, other


def assert_agreement(score, truth, labels, policy="label"):
    points = np.linspace(0.5, 1, len(labels))[:, None]
    ours = score(points, labels, WITH_TRUTH, "--noise", policy, truth=truth)
    labels, truth = under(policy, np.asarray(labels), np.asarray(truth))
    if policy == "singletons":
        truth, _ = under(policy, truth, truth)
    expected = {name: oracle(truth, labels) for name, oracle in WITH_TRUTH.items()}
    assert ours == pytest.approx(expected, rel=0, abs=1e-9)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(("rows", "groups"), [(12, 2), (300, 7), (500, 150), (3000, 3)])
def test_scores_with_truth(score, rows, groups, policy):
    rng = np.random.default_rng(rows)
    truth = rng.integers(-1, groups, rows)
    labels = np.where(rng.random(rows) < 0.6, truth, rng.integers(-1, groups + 2, rows))
    assert_agreement(score, truth, labels, policy)


@pytest.mark.parametrize(
    ("truth", "labels"),
    [
        ([0], [0]),
        ([0, 0], [0, 1]),
        ([0, 1], [0, 1]),
        ([4] * 6, [9] * 6),
        ([4] * 6, range(6)),
        (range(6), [-1] * 6),
        (range(6), range(6, 0, -1)),
        ([0, 0, 0, 1, 1, 1], [-1] * 6),
        ([0, 0, 0, 1, 1, 1], range(6)),
        ([0, 0, 1, 1], [0, 1, 0, 1]),
        ([0, 0, 1, 1], [2**31 - 1, 2**31 - 1, 5, 5]),
    ],
    ids=str,
)
def test_degenerate_labellings_with_truth(score, truth, labels):
    assert_agreement(score, list(truth), list(labels))


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(("rows", "dim", "clusters"), [(40, 1, 2), (1500, 2, 9), (400, 50, 30)])
def test_scores_by_shape(score, rows, dim, clusters, policy):
    points, labels = blobs(rows, dim, clusters)
    oracles = BY_SHAPE | {"dunn": dunn}
    ours = score(points, labels, oracles, "--noise", policy)
    labels, points = under(policy, labels, points)
    expected = {name: oracle(points, labels) for name, oracle in oracles.items()}
    assert ours == pytest.approx(expected, rel=1e-7)


def test_f32_is_scored_in_f64(score):
    points, labels = blobs(300, 3, 4)
    points = (points + 1000).astype(np.float32)
    centred = points.astype(float) - 1000
    expected = {name: oracle(centred, labels) for name, oracle in BY_SHAPE.items()}
    assert score(points, labels, BY_SHAPE, "--noise", "label") == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("ours", "metric"),
    [("manhattan", "cityblock"), ("chebyshev",) * 2, ("cosine",) * 2, ("precomputed", "canberra")],
)
def test_other_distances(score, ours, metric):
    points, labels = blobs(200, 4, 3)
    table = cdist(points, points, metric) if ours == "precomputed" else points
    found = score(table, labels, ["silhouette", "dunn"], "--metric", ours)
    labels, points = under("drop", labels, points)
    silhouette = metrics.silhouette_score(points, labels, metric=metric)
    expected = {"silhouette": silhouette, "dunn": dunn(points, labels, metric)}
    assert found == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("line", "labels"),
    [
        pytest.param([2.5] * 6, [0, 0, 0, 1, 1, 1], id="one spot"),
        pytest.param([0.5, 0.5, 0.5, 4, 4, 4], [0, 0, 0, 1, 1, 1], id="no spread"),
        pytest.param([-1, 1, -2.5, 2.5, 8, 9], [0, 0, 1, 1, 2, 2], id="one centre twice"),
        pytest.param([0, 1.5, 4, 9], [0, 0, 1, 2], id="singletons"),
    ],
)
def test_degenerate_shapes(score, line, labels):
    points = np.array(line)[:, None]
    expected = {name: oracle(points, labels) for name, oracle in BY_SHAPE.items()}
    assert score(points, labels, BY_SHAPE) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("labels", [[0, 0, 0, 0], [0, 1, 2, 3]], ids=str)
def test_what_scikit_learn_refuses_is_null(score, labels):
    points = np.array([[0], [1.5], [4], [9]])
    for oracle in BY_SHAPE.values():
        with pytest.raises(ValueError, match="Number of labels"):
            oracle(points, labels)
    assert score(points, labels, BY_SHAPE) == dict.fromkeys(BY_SHAPE)


@pytest.mark.parametrize(("dim", "clusters"), [(1, 1), (2, 5), (12, 3)])
def test_the_mixture(score, dim, clusters):
    points, labels = blobs(500, dim, clusters, apart=1)
    ours = score(points, labels, ["log-likelihood", "aic", "bic"])
    labels, points = under("drop", labels, points)

    groups = [points[labels == label] for label in range(clusters)]
    mixture = GaussianMixture(clusters)
    mixture.weights_ = np.bincount(labels) / len(labels)
    mixture.means_ = np.array([group.mean(0) for group in groups])
    covariances = np.array([np.atleast_2d(np.cov(group.T, bias=True)) for group in groups])
    mixture.precisions_cholesky_ = np.linalg.inv(np.linalg.cholesky(covariances)).swapaxes(1, 2)
    parts = zip(mixture.weights_, mixture.means_, covariances, strict=True)
    terms = [np.log(w) + multivariate_normal(mean, cov).logpdf(points) for w, mean, cov in parts]
    expected = {
        "log-likelihood": logsumexp(terms, axis=0).sum(),
        "aic": mixture.aic(points),
        "bic": mixture.bic(points),
    }
    assert ours == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("dim", [2, 3, 10, 50])
@pytest.mark.parametrize(("rows", "clusters"), [(40, 4), (300, 3), (600, 12)])
def test_dbcv(score, rows, dim, clusters):
    points, labels = blobs(rows, dim, clusters)
    expected = validity_index(points, labels)
    assert score(points, labels, ["dbcv"])["dbcv"] == pytest.approx(expected, rel=0, abs=1e-9)


def test_dbcv_of_small_clusters_and_of_duplicates(score):
    points, _ = blobs(20, 2, 1)
    labels = np.repeat([0, 1, 2, 3, -1], [2, 3, 4, 9, 2])
    points += 6 * labels[:, None]
    points[10] = points[9]
    expected = validity_index(points, labels)
    assert score(points, labels, ["dbcv"])["dbcv"] == pytest.approx(expected, rel=0, abs=1e-9)
