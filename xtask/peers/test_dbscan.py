"""DBSCAN's labels and core mask against scikit-learn's."""

import io
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray
from sklearn.cluster import DBSCAN
from sklearn.metrics import pairwise_distances
from sklearn.neighbors import NearestNeighbors

Run = Callable[..., str]
Table = NDArray[np.float64]

EARTH_RADIUS = 6_371_008.8


def blobs(dim: int, rows: int = 1500) -> Table:
    rng = np.random.default_rng(dim)
    blob = rng.integers(0, 6, rows)
    spread = rng.uniform(0.8, 1.2, 6)[blob, None]
    return rng.uniform(-10, 10, (6, dim))[blob] + spread * rng.normal(size=(rows, dim))


def middling_eps(points: Table, samples: int, **metric: object) -> float:
    """Makes half the points core, which leaves many border points to agree on."""
    distances, _ = NearestNeighbors(n_neighbors=samples, **metric).fit(points).kneighbors(points)
    return float(np.median(distances[:, -1])) * 1.0001


def assert_same(output: str, peer: DBSCAN) -> None:
    labels, core = np.loadtxt(io.StringIO(output), delimiter=",", skiprows=1, dtype=int).T
    np.testing.assert_array_equal(labels, peer.labels_)
    np.testing.assert_array_equal(np.flatnonzero(core), peer.core_sample_indices_)
    assert 0 < core.sum() < (labels >= 0).sum(), "the case has no border points"


@pytest.mark.parametrize("dim", [1, 2, 3, 4, 5, 7, 10, 16, 20, 32, 33, 50, 100, 200])
@pytest.mark.parametrize("samples", [4, 40])
def test_every_dimension(clusterbench: Run, tmp_path: Path, dim: int, samples: int) -> None:
    points = blobs(dim)
    eps = middling_eps(points, samples)
    np.save(tmp_path / "in.npy", points)
    output = clusterbench("cluster", "dbscan", "in.npy", "--eps", eps, "--min-samples", samples)
    assert_same(output, DBSCAN(eps, min_samples=samples).fit(points))


@pytest.mark.parametrize(("dim", "eps"), [(2, 0.2), (3, 0.5), (6, 1.3)])
def test_distances_equal_to_eps(clusterbench: Run, tmp_path: Path, dim: int, eps: float) -> None:
    points = blobs(dim).round(1)
    np.save(tmp_path / "in.npy", points)
    output = clusterbench("cluster", "dbscan", "in.npy", "--eps", eps)
    assert_same(output, DBSCAN(eps, algorithm="kd_tree").fit(points))


@pytest.mark.parametrize("metric", ["manhattan", "chebyshev", "minkowski:3", "cosine"])
@pytest.mark.parametrize("dim", [3, 40])
def test_metrics(clusterbench: Run, tmp_path: Path, metric: str, dim: int) -> None:
    points = blobs(dim, 800)
    name, _, exponent = metric.partition(":")
    measure = {"metric": name, "p": float(exponent or 2)}
    eps = middling_eps(points, 5, **measure)
    np.save(tmp_path / "in.npy", points)
    output = clusterbench("cluster", "dbscan", "in.npy", "--eps", eps, "--metric", metric)
    assert_same(output, DBSCAN(eps, **measure).fit(points))


def test_haversine(clusterbench: Run, tmp_path: Path) -> None:
    places = blobs(2) + np.array([60, 178])
    np.save(tmp_path / "in.npy", places)
    output = clusterbench("cluster", "dbscan", "in.npy", "--eps", 15e3, "--metric", "haversine")
    assert_same(output, DBSCAN(15e3 / EARTH_RADIUS, metric="haversine").fit(np.radians(places)))


def test_precomputed(clusterbench: Run, tmp_path: Path) -> None:
    matrix = pairwise_distances(blobs(2, 600))
    np.save(tmp_path / "in.npy", matrix)
    output = clusterbench("cluster", "dbscan", "in.npy", "--eps", 0.4, "--metric", "precomputed")
    assert_same(output, DBSCAN(0.4, metric="precomputed").fit(matrix))


def test_weights(clusterbench: Run, tmp_path: Path) -> None:
    points = blobs(2)
    weights = np.random.default_rng(0).uniform(0, 3, len(points))
    table = np.column_stack([points, weights])
    np.savetxt(tmp_path / "in.csv", table, delimiter=",", header="x,y,mass", comments="")
    output = clusterbench("cluster", "dbscan", "in.csv", "--eps", 0.2, "--weights", "mass")
    assert_same(output, DBSCAN(0.2).fit(points, sample_weight=weights))
