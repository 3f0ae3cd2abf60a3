"""HDBSCAN against the `hdbscan` package, scikit-learn and SciPy.

Those cut equal weights one at a time, in an order that depends on the rows. So trees are compared
exactly, and what follows from them either loosely or on data whose weights never tie.
"""

import io
from pathlib import Path

import hdbscan
import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_rand_score

EARTH_RADIUS = 6_371_008.8


def blobs(dim, rows=800):
    rng = np.random.default_rng(dim)
    blob = rng.integers(0, 6, rows)
    spread = rng.uniform(0.5, 1.2, 6)[blob, None]
    return rng.uniform(-10, 10, (6, dim))[blob] + spread * rng.normal(size=(rows, dim))


def table(text):
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True, dtype=None)


def peer(points, size, **options):
    options = {"algorithm": "generic", **options}
    return hdbscan.HDBSCAN(size, approx_min_span_tree=False, **options).fit(points)


def weights(fitted):
    return np.sort(fitted.single_linkage_tree_.to_numpy()[:, 2])


def renumbered(labels):
    numbers = {-1: -1}
    return np.array([numbers.setdefault(label, len(numbers) - 1) for label in labels])


@pytest.fixture
def fit(clusterbench, tmp_path):
    """Clusters an array, and leaves `links.npy` in the test's folder."""

    def run(points, size, *flags):
        np.save(tmp_path / "in.npy", points)
        command = ["cluster", "hdbscan", "in.npy", "--min-cluster-size", size, *flags]
        return table(clusterbench(*command, "--linkage", "links.npy"))

    return run


def assert_weights(folder, expected):
    np.testing.assert_allclose(np.load(folder / "links.npy")[:, 2], expected, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("dim", [1, 2, 3, 5, 12, 33, 50, 384])
@pytest.mark.parametrize("decimals", [1, 15])
def test_tree_weights(fit, tmp_path, dim, decimals):
    points = blobs(dim, 500).round(decimals)
    fit(points, 15, "--min-samples", 7)
    assert_weights(tmp_path, weights(peer(points, 15, min_samples=7, algorithm="prims_kdtree")))


@pytest.mark.parametrize("metric", ["manhattan", "chebyshev", "minkowski:3", "cosine"])
@pytest.mark.parametrize("dim", [3, 40])
def test_metrics(fit, tmp_path, metric, dim):
    points = blobs(dim, 400)
    name, _, exponent = metric.partition(":")
    fit(points, 10, "--metric", metric)
    assert_weights(tmp_path, weights(peer(points, 10, metric=name, p=int(exponent or 2))))


def test_haversine(fit, tmp_path):
    places = blobs(2, 400) + np.array([60, 178])
    fit(places, 10, "--metric", "haversine")
    expected = weights(peer(np.radians(places), 10, metric="haversine"))
    assert_weights(tmp_path, expected * EARTH_RADIUS)


def test_alpha(fit, tmp_path):
    points = blobs(2)
    fit(points, 10, "--alpha", 1.4)
    assert_weights(tmp_path, weights(peer(points, 10, alpha=1.4)))


def test_dense_and_sparse_distances(fit, clusterbench, tmp_path):
    points = blobs(2, 300)
    matrix = cdist(points, points)
    fit(matrix, 10, "--metric", "precomputed")
    assert_weights(tmp_path, weights(peer(matrix, 10, metric="precomputed")))

    near = csr_array(np.where(matrix < 9, matrix, 0)).tocoo()
    pairs = np.column_stack([near.row, near.col, near.data])
    np.savetxt(tmp_path / "in.csv", pairs, "%d,%d,%.17g", header="i,j,distance", comments="")
    clusterbench("cluster", "hdbscan", "in.csv", "--metric=precomputed", "--linkage=links.npy")
    expected = HDBSCAN(min_samples=6, metric="precomputed", copy=True).fit(matrix)
    assert_weights(tmp_path, np.sort(expected._single_linkage_tree_["value"]))


@pytest.mark.parametrize("dim", [2, 10])
def test_scikit_learn_counts_the_point_itself(fit, tmp_path, dim):
    points = blobs(dim)
    ours = fit(points, 20, "--count-self")
    theirs = HDBSCAN(20, copy=True).fit(points)
    assert_weights(tmp_path, np.sort(theirs._single_linkage_tree_["value"]))
    assert adjusted_rand_score(ours["label"], theirs.labels_) > 0.98


def test_the_flat_cut_is_scipys_and_the_packages(fit, tmp_path):
    points = blobs(2)
    ours = fit(points, 10, "--cut", 0.6)["label"]
    np.testing.assert_array_equal(ours, renumbered(peer(points, 10).dbscan_clustering(0.6, 10)))

    pieces = hierarchy.fcluster(np.load(tmp_path / "links.npy"), 0.6, "distance")
    pieces[np.bincount(pieces)[pieces] < 10] = -1
    np.testing.assert_array_equal(ours, renumbered(pieces))
    assert ours.max() > 1


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ([], {}),
        (["--selection", "leaf"], {"cluster_selection_method": "leaf"}),
        (["--epsilon", 1.1], {"cluster_selection_epsilon": 1.1}),
        (
            ["--selection", "leaf", "--epsilon", 0.4],
            {"cluster_selection_method": "leaf", "cluster_selection_epsilon": 0.4},
        ),
        (["--max-cluster-size", 100], {"max_cluster_size": 100}),
    ],
)
def test_selections_are_equal_where_no_weights_tie(fit, flags, options):
    points = blobs(2)
    ours = fit(points, 12, "--min-samples", 1, *flags)
    theirs = peer(points, 12, min_samples=1, **options)
    np.testing.assert_array_equal(ours["label"], renumbered(theirs.labels_))
    np.testing.assert_allclose(ours["probability"], theirs.probabilities_, atol=1e-9)


def test_the_condensed_tree_and_what_follows_from_it(fit, clusterbench, tmp_path):
    points = blobs(2)
    fit(points, 12, "--min-samples", 1, "--condensed-tree", "tree.csv", "--save-model", "model")
    theirs = peer(points, 12, min_samples=1, algorithm="prims_kdtree", prediction_data=True)
    ours, tree = table((tmp_path / "tree.csv").read_text()), theirs.condensed_tree_.to_numpy()
    assert ours.dtype.names == tree.dtype.names
    for field in ["lambda_val", "child_size"]:
        np.testing.assert_allclose(np.sort(ours[field]), np.sort(tree[field]), rtol=1e-9)

    clusters = table(clusterbench("inspect", "model", "--summary"))
    order = theirs.labels_[clusters["closest_row"]]
    np.testing.assert_allclose(clusters["persistence"], theirs.cluster_persistence_[order], 1e-9)
    exemplars = table(clusterbench("inspect", "model", "--exemplars"))
    for label, their_label in enumerate(order):
        rows = exemplars["row"][exemplars["label"] == label]
        assert set(map(tuple, points[rows])) == set(map(tuple, theirs.exemplars_[their_label]))


def test_prediction(fit, clusterbench, tmp_path):
    points, new = np.split(blobs(2, 1500), [1000])
    fit(points, 25, "--save-model", "model")
    np.save(tmp_path / "new.npy", new)
    ours = table(clusterbench("predict", "model", "new.npy", "--membership", "shares.npy"))
    theirs = peer(points, 25, algorithm="prims_kdtree", prediction_data=True)
    labels, strengths = hdbscan.approximate_predict(theirs, new)
    assert adjusted_rand_score(ours["label"], labels) > 0.97
    assert np.mean(np.abs(ours["probability"] - strengths) < 0.05) > 0.9

    favourites = np.load(tmp_path / "shares.npy")[:, :-1].argmax(axis=1)
    their_favourites = hdbscan.membership_vector(theirs, new).argmax(axis=1)
    assert adjusted_rand_score(favourites, their_favourites) > 0.95


def test_the_packages_example(fit, clusterbench, tmp_path, reference: Path):
    points = np.load(reference / "druhg/clusterable.points.npy").astype(float)
    ours = fit(points, 15, "--save-model", "model")
    theirs = peer(points, 15, algorithm="prims_kdtree")
    assert_weights(tmp_path, weights(theirs))
    assert adjusted_rand_score(ours["label"], theirs.labels_) >= 0.99

    # A point is tied if it leaves the tree at the very weight of some split.
    tree = theirs.condensed_tree_.to_numpy()
    leaves = np.sort(tree[tree["child_size"] == 1], order="child")
    is_tied = np.isin(leaves["lambda_val"], tree["lambda_val"][tree["child_size"] > 1])
    assert is_tied.mean() < 0.1
    for column, expected in [
        ("probability", theirs.probabilities_),
        ("outlier_score", theirs.outlier_scores_),
    ]:
        np.testing.assert_allclose(ours[column][~is_tied], expected[~is_tied], atol=1e-9)

    for center, of_peer, tolerance in [
        ("centroid", theirs.weighted_cluster_centroid, 1e-3),
        ("medoid", theirs.weighted_cluster_medoid, 0),
    ]:
        for cluster in table(clusterbench("inspect", "model", "--summary", "--center", center)):
            expected = of_peer(theirs.labels_[cluster["closest_row"]])
            np.testing.assert_allclose([cluster["x0"], cluster["x1"]], expected, 0, tolerance)
