import os
import subprocess

import numpy as np
import pytest
from clusterbench import HDBSCAN, prepare
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse import csr_array
from sklearn.metrics import pairwise_distances
from sklearn.preprocessing import StandardScaler


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_standardising_is_scikit_learns(blobs, dtype):
    X = (blobs(5) * [1, 10, 100, 0, 1e-3]).astype(dtype)
    scaled = prepare(X, standardize=True)
    assert scaled.dtype == dtype
    assert_allclose(scaled, StandardScaler().fit_transform(X), atol=1e-5)


def test_the_embedding_is_the_commands(blobs, tmp_path):
    X = blobs(8, 200)
    options = {
        "metric": "cosine",
        "umap": 3,
        "umap_n_neighbors": 8,
        "umap_min_dist": 0.0,
        "umap_epochs": 30,
        "umap_seed": 5,
    }
    np.save(tmp_path / "rows.npy", X)
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    command = [os.environ["CLUSTERBENCH"], "cluster", "hdbscan", "rows.npy", "--standardize"]
    subprocess.run([*command, *flags, "--save-embedding=out.npy"], cwd=tmp_path, check=True)
    assert_array_equal(prepare(X, standardize=True, **options), np.load(tmp_path / "out.npy"))


def test_a_row_that_nothing_connects_is_noise(blobs):
    distances = pairwise_distances(blobs(2, 60), metric="manhattan")
    distances[7] = distances[:, 7] = np.inf
    distances[7, 7] = 0
    embedding = prepare(distances, metric="precomputed", umap=2)
    assert np.flatnonzero(np.isnan(embedding).any(axis=1)).tolist() == [7]
    assert HDBSCAN().fit_predict(embedding)[7] == -1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "give standardize or umap"),
        ({"standardize": True, "umap_seed": 1}, "need umap"),
        ({"umap": 0}, "umap is 0"),
        ({"umap": 2, "umap_n_neighbors": 99}, "only 20 rows"),
        ({"standardize": True, "metric": "canberra"}, "standardize needs"),
        ({"standardize": True, "metric": "haversine"}, "no latitudes"),
    ],
)
def test_mistakes_are_named(options, words):
    with pytest.raises(ValueError, match=words):
        prepare(np.linspace(0, 1, 40).reshape(20, 2), **options)


def test_wide_sparse_points_are_embedded_but_not_scaled(blobs):
    X = csr_array(np.pad(blobs(2, 40), ((0, 0), (0, 300))))
    assert prepare(X, umap=2).shape == (40, 2)
    with pytest.raises(ValueError, match="standardize needs dense points"):
        prepare(X, standardize=True)
