"""What `sklearn.cluster` has under these names, by its conventions."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _space
from ._dbscan import DBSCAN
from ._hdbscan_base import BaseHDBSCAN
from ._rows import rows_where
from ._types import Data, Floats, Indices, Metric

__all__ = ["DBSCAN", "HDBSCAN", "dbscan"]

_INFINITE, _MISSING = -2, -3


def dbscan(
    X: Data,
    eps: float = 0.5,
    *,
    min_samples: int = 5,
    metric: Metric = "minkowski",
    metric_params: dict[str, Any] | None = None,
    algorithm: str = "auto",
    leaf_size: int = 30,
    p: float | None = 2,
    sample_weight: ArrayLike | None = None,
    n_jobs: int | None = None,
) -> tuple[Indices, Indices]:
    """Fits a `DBSCAN`, and returns the rows of the core points and the labels."""
    fitted = DBSCAN(
        eps,
        min_samples=min_samples,
        metric=metric,
        metric_params=metric_params,
        algorithm=algorithm,
        leaf_size=leaf_size,
        p=p,
        n_jobs=n_jobs,
    ).fit(X, sample_weight=sample_weight)
    return fitted.core_sample_indices_, fitted.labels_


class HDBSCAN(BaseHDBSCAN):
    """As `clusterbench.HDBSCAN`, but a point counts among its own `min_samples`.

    Parameters
    ----------
    n_jobs
        The number of threads. None means every core.
    store_centers
        Sets `centroids_`, `medoids_` or both, with a row for each cluster.
    algorithm, leaf_size, copy
        Ignored: the search is chosen from the data, and `X` is never changed.

    Attributes
    ----------
    labels_
        Each row's cluster, or -1 for noise, -2 for a row with infinity and -3 for one with NaN.
    probabilities_
        How firmly each row belongs to its cluster, from 0 to 1; NaN for a row with NaN.
    """

    _COUNTS_SELF = True

    centroids_: Floats
    medoids_: Floats

    def __init__(
        self,
        min_cluster_size: int = 5,
        min_samples: int | None = None,
        cluster_selection_epsilon: float = 0.0,
        max_cluster_size: int | None = None,
        metric: Metric = "euclidean",
        metric_params: dict[str, Any] | None = None,
        alpha: float = 1.0,
        algorithm: str = "auto",
        leaf_size: int = 40,
        n_jobs: int | None = None,
        cluster_selection_method: Literal["eom", "leaf"] = "eom",
        allow_single_cluster: bool = False,
        store_centers: Literal["centroid", "medoid", "both"] | None = None,
        copy: bool = True,
    ) -> None:
        self.min_cluster_size = min_cluster_size
        self.min_samples = min_samples
        self.cluster_selection_epsilon = cluster_selection_epsilon
        self.max_cluster_size = max_cluster_size
        self.metric = metric
        self.metric_params = metric_params
        self.alpha = alpha
        self.algorithm = algorithm
        self.leaf_size = leaf_size
        self.n_jobs = n_jobs
        self.cluster_selection_method = cluster_selection_method
        self.allow_single_cluster = allow_single_cluster
        self.store_centers = store_centers
        self.copy = copy

    def _check_parameters(self) -> _space.Measure:
        _arguments.choice("store_centers", self.store_centers, None, "centroid", "medoid", "both")
        if self.store_centers and self.metric == "precomputed":
            raise ValueError("store_centers needs points, not precomputed distances")
        return _space.measure(self.metric, None, self.metric_params)

    def _fit_min_samples(self, wanted: int, rows: int) -> int:
        if wanted > rows:
            raise ValueError(f"n_samples={rows} is too few for min_samples={wanted}")
        return wanted

    def _jobs(self) -> int | None:
        return self.n_jobs

    def _conclude(self) -> None:
        if len(self._skipped):
            missing = rows_where(np.isnan, self._data)
            self.labels_[self._skipped] = _INFINITE
            self.labels_[missing], self.probabilities_[missing] = _MISSING, np.nan
        self._forget("centroids_", "medoids_")
        if self.store_centers in ("centroid", "both"):
            self.centroids_ = self._centroids
        if self.store_centers in ("medoid", "both"):
            self.medoids_ = self._medoids
