"""k-means, the Gaussian mixture and OPTICS against scikit-learn's."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray
from scipy.spatial.distance import cdist
from sklearn.cluster import OPTICS, KMeans
from sklearn.metrics import adjusted_rand_score
from sklearn.mixture import GaussianMixture

Table = NDArray[np.float64]
Labels = NDArray[np.int32]
Cluster = Callable[..., Labels]


def blobs(dim: int, rows: int = 600) -> Table:
    """Four Gaussians of different shapes, near enough to touch."""
    rng = np.random.default_rng(dim)
    blob = rng.integers(0, 4, rows)
    points = rng.uniform(0.4, 1.4, (4, dim))[blob] * rng.normal(size=(rows, dim))
    points[:, :2] += 6 * np.array([[0, 0], [0, 1], [1, 0], [1, 1]])[blob]
    return points


@pytest.fixture
def cluster(clusterbench: Callable[..., str], tmp_path: Path) -> Cluster:
    def run(algorithm: str, points: Table, *flags: object) -> Labels:
        np.save(tmp_path / "points.npy", points)
        clusterbench("cluster", algorithm, "points.npy", "-o", "labels.npy", *flags)
        return np.load(tmp_path / "labels.npy")

    return run


def inertia(points: Table, labels: Labels) -> float:
    return sum(points[labels == k].var(axis=0).sum() * (labels == k).sum() for k in set(labels))


@pytest.mark.parametrize("dim", [2, 10])
@pytest.mark.parametrize("k", [4, 9])
def test_k_means_is_as_tight(cluster, dim, k):
    points = blobs(dim)
    ours = cluster("kmeans", points, "-k", k)
    theirs = KMeans(k, n_init=10, random_state=0).fit_predict(points)
    assert len(set(ours)) == k
    assert inertia(points, ours) <= (1 + 1e-3 if k == 4 else 1.03) * inertia(points, theirs)


@pytest.mark.parametrize("dim", [2, 10])
def test_the_mixture_is_the_same(cluster, dim):
    points = blobs(dim)
    theirs = GaussianMixture(4, n_init=3, random_state=0).fit_predict(points)
    assert adjusted_rand_score(cluster("gmm", points, "-k", 4), theirs) >= 0.99


@pytest.mark.parametrize(
    ("dim", "samples", "size", "xi", "metric"),
    [
        (2, 5, 5, 0.05, "euclidean"),
        (2, 20, 50, 0.02, "euclidean"),
        (3, 10, 20, 0.05, "manhattan"),
        (10, 2, 3, 0.03, "euclidean"),
    ],
)
def test_optics_gives_the_same_partition(cluster, dim, samples, size, xi, metric):
    points = blobs(dim)
    flags = ["--min-samples", samples, "--min-cluster-size", size, "--xi", xi, "--metric", metric]
    ours = cluster("optics", points, *flags)
    # Under the name "euclidean" scikit-learn uses dot products, whose rounding breaks the ties.
    model = OPTICS(min_samples=samples, min_cluster_size=size, xi=xi, metric="precomputed")
    theirs = model.fit_predict(cdist(points, points, metric.replace("manhattan", "cityblock")))
    assert theirs.max() >= 1
    assert np.array_equal(ours == -1, theirs == -1)
    assert adjusted_rand_score(ours, theirs) == 1
