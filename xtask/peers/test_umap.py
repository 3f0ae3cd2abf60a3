"""New rows in an embedding, on scikit-learn's handwritten digits."""

import io

import numpy as np
from sklearn.datasets import load_digits

FITTED = 1300

# The least share of the other digits that must join a cluster in which their class is commonest.
ACCURACY = 0.9


def labels(text):
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1, usecols=0, dtype=int)


def test_new_digits_join_the_clusters_of_their_class(clusterbench, tmp_path):
    images, classes = load_digits(return_X_y=True)
    np.save(tmp_path / "fitted.npy", images[:FITTED])
    np.save(tmp_path / "new.npy", images[FITTED:])
    flags = ["--umap", 2, "--min-cluster-size", 15, "--save-model", "model"]
    fit = clusterbench("cluster", "hdbscan", "fitted.npy", *flags)
    assert clusterbench("predict", "model", "fitted.npy") == fit

    fitted, new = labels(fit), labels(clusterbench("predict", "model", "new.npy"))
    commonest = [
        np.bincount(classes[:FITTED][fitted == c]).argmax() for c in range(fitted.max() + 1)
    ]
    is_right = (new >= 0) & (np.take(commonest, new) == classes[FITTED:])
    assert is_right.mean() >= ACCURACY
