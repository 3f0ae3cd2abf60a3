"""From rows to the points that are clustered."""

from dataclasses import dataclass

import numpy as np
from sklearn.utils import check_array

from . import _arguments, _native, _space
from ._types import Data, Matrix, Metric


@dataclass(frozen=True)
class Embedding:
    """The checked parameters of UMAP. None means the default."""

    n_components: int
    n_neighbors: int | None
    min_dist: float | None
    epochs: int | None
    seed: int | None


def prepare(
    X: Data,
    *,
    standardize: bool = False,
    umap: int | None = None,
    umap_n_neighbors: int | None = None,
    umap_min_dist: float | None = None,
    umap_epochs: int | None = None,
    umap_seed: int | None = None,
    metric: Metric = "euclidean",
    p: float | None = None,
    n_jobs: int | None = None,
) -> Matrix:
    """Standardises the rows, embeds them, or does both in turn, as the command's flags do.

    A row that is infinitely far from all others has no place in an embedding, and comes back as
    NaN, which `HDBSCAN` takes for noise.

    Parameters
    ----------
    standardize
        Scales each coordinate to mean 0 and standard deviation 1.
    umap
        The dimension of the UMAP embedding, which is Euclidean and `float32`.
    umap_n_neighbors, umap_min_dist, umap_epochs, umap_seed
        None means 15, 0.1, 500 (or 200 above 10,000 rows) and 42.
    metric, p
        The distance between rows of `X`, once they are scaled.
    n_jobs
        The number of threads. None means every core.
    """
    embedding = None
    if umap is not None:
        embedding = Embedding(
            _arguments.count("umap", umap),
            _count("umap_n_neighbors", umap_n_neighbors, 2),
            None if umap_min_dist is None else _arguments.distance("umap_min_dist", umap_min_dist),
            _count("umap_epochs", umap_epochs, 1),
            _count("umap_seed", umap_seed, 0),
        )
    elif (umap_n_neighbors, umap_min_dist, umap_epochs, umap_seed) != (None,) * 4:
        raise ValueError("the umap_ arguments need umap, the dimension of the embedding")

    data = check_array(X, accept_sparse="csr", ensure_all_finite=metric != "precomputed")
    how = _space.measure(metric, p, None)
    if standardize and _space.native_metric(data, how) is None:
        raise ValueError(
            "standardize needs dense points, and the euclidean, manhattan, chebyshev, "
            "minkowski or cosine metric"
        )
    threads = _arguments.threads(n_jobs, data.shape)
    values, kept = _native.prepare(_space.space(data, how), bool(standardize), embedding, threads)
    points: Matrix = values.reshape(-1, umap or data.shape[1])
    if kept is None:
        return points
    every_row: Matrix = np.full((data.shape[0], points.shape[1]), np.nan, np.float32)
    every_row[kept] = points
    return every_row


def _count(name: str, value: int | None, least: int) -> int | None:
    return None if value is None else _arguments.count(name, value, least)
