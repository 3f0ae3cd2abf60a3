"""DBSCAN, as scikit-learn has it."""

from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native, _space
from ._estimator import Estimator
from ._types import Data, Floats, Indices, Metric


class DBSCAN(Estimator):
    """Exact, parallel DBSCAN (Ester, Kriegel, Sander and Xu, 1996), with scikit-learn's labels.

    Parameters
    ----------
    eps
        Points at most this far apart are neighbours.
    min_samples
        The neighbours that make a point core, itself included.
    metric, metric_params, p
        As in scikit-learn. `p` is the exponent of "minkowski".
    algorithm, leaf_size
        Ignored: the search is chosen from the data, and never changes the result.
    n_jobs
        The number of threads. None means every core.
    border
        A border point joins the lowest-numbered cluster in reach ("first"), or that of its
        nearest core point ("nearest"), or is noise ("noise").

    Attributes
    ----------
    labels_
        Each row's cluster, or -1 for noise.
    core_sample_indices_, components_
        The rows of the core points, and a copy of those rows.
    """

    # Pickles name the class by this, which leaves the file free to move.
    __module__ = "clusterbench"

    core_sample_indices_: Indices
    components_: Any

    def __init__(
        self,
        eps: float = 0.5,
        *,
        min_samples: int = 5,
        metric: Metric = "euclidean",
        metric_params: dict[str, Any] | None = None,
        algorithm: str = "auto",
        leaf_size: int = 30,
        p: float | None = None,
        n_jobs: int | None = None,
        border: Literal["first", "nearest", "noise"] = "first",
    ) -> None:
        self.eps = eps
        self.min_samples = min_samples
        self.metric = metric
        self.metric_params = metric_params
        self.algorithm = algorithm
        self.leaf_size = leaf_size
        self.p = p
        self.n_jobs = n_jobs
        self.border = border

    def fit(self, X: Data, y: object = None, sample_weight: ArrayLike | None = None) -> Self:
        """Clusters points or distances. A row counts as `sample_weight` points, 0 or more."""
        eps = _arguments.distance("eps", self.eps)
        min_samples = _arguments.count("min_samples", self.min_samples)
        _arguments.choice("border", self.border, "first", "nearest", "noise")
        how = _space.measure(self.metric, self.p, self.metric_params)
        data = self._start_fit(X)
        labels, is_core = _native.dbscan(
            _space.space(data, how, radius=eps),
            eps * _space.unit(how),
            min_samples,
            self.border,
            None if sample_weight is None else _weights(sample_weight, data.shape[0]),
            _arguments.threads(self.n_jobs, data.shape),
        )
        core = self.core_sample_indices_ = np.flatnonzero(is_core.view(np.bool_))
        if isinstance(data, np.ndarray):
            self.components_ = data.take(core, axis=0)
        else:
            self.components_ = data[core] if len(core) else np.empty((0, data.shape[1]))
        self.labels_ = labels.astype(np.intp)
        return self

    def fit_predict(  # type: ignore[override]
        self, X: Data, y: object = None, sample_weight: ArrayLike | None = None
    ) -> Indices:
        """Fits, and returns `labels_`."""
        return self.fit(X, sample_weight=sample_weight).labels_


def _weights(sample_weight: ArrayLike, rows: int) -> Floats:
    weights = np.asarray(sample_weight, np.float64)
    weights = np.full(rows, weights) if weights.ndim == 0 else weights
    if not _arguments.column("sample_weight", weights, rows).any():
        raise ValueError("every sample weight is zero; give at least one above zero")
    return np.require(weights, requirements=["C", "A"])
