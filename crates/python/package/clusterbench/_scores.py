"""Scores of one clustering."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.utils import check_array

from . import _arguments, _native, _space, _whole_numbers
from ._types import Data, Floats, Metric

Noise: TypeAlias = Literal["label", "drop", "singletons"]


@dataclass(frozen=True)
class Basis:
    """All that labels are scored against."""

    space: _space.Space | None
    noise: Noise | None
    truth: NDArray[np.int32] | None = None
    dimension: int | None = None
    sample: int | None = None
    seed: int = 0


def score(
    labels: ArrayLike,
    X: Data | None = None,
    *,
    truth: ArrayLike | None = None,
    metrics: str | Iterable[str] | None = None,
    metric: Metric = "euclidean",
    p: float | None = None,
    noise: Noise | None = None,
    dimension: int | None = None,
    sample: int | None = None,
    seed: int = 0,
    n_jobs: int | None = None,
) -> dict[str, float | None]:
    """Scores `labels`, in which -1 is noise. A score that is undefined for them is None.

    Parameters
    ----------
    X
        The points or distances, for silhouette, dbi, ch, dunn, dbcv, log-likelihood, aic and bic.
    truth
        The true labels, for ari, nmi, ami, v-measure, fmi and b3f.
    metrics
        The names of the scores. None means all that the other arguments allow.
    metric, p
        The distance of silhouette, dunn and dbcv.
    noise
        Noise is one more cluster, is left out, or is a cluster for each point. None means
        "label" for the scores against the truth, and "drop" for the others.
    dimension
        The dimension that dbcv assumes. None means the number of coordinates.
    sample, seed
        Estimates silhouette, dunn and dbcv, whose time is quadratic, on so many random rows.
    n_jobs
        The number of threads. None means every core.
    """
    if X is None and truth is None:
        raise ValueError("there is nothing to score against; give X, truth or both")
    codes = _arguments.codes("labels", labels)
    space, shape = (None, codes.shape) if X is None else _measured(X, metric, p)
    if dimension is None and X is not None and metric != "precomputed":
        dimension = shape[1]
    basis = Basis(
        space,
        noise,
        None if truth is None else _arguments.codes("truth", truth),
        None if dimension is None else _arguments.count("dimension", dimension),
        None if sample is None else _arguments.count("sample", sample),
        _arguments.count("seed", seed, 0),
    )
    names = None if metrics is None else _arguments.names(metrics)
    return dict(_native.score(codes, basis, names, _arguments.threads(n_jobs, shape)))


def silhouettes(
    labels: ArrayLike,
    X: Data,
    *,
    metric: Metric = "euclidean",
    p: float | None = None,
    noise: Noise | None = None,
    n_jobs: int | None = None,
) -> Floats:
    """Each row's silhouette, or NaN if the row is left out or the score is undefined."""
    space, shape = _measured(X, metric, p)
    codes, threads = _arguments.codes("labels", labels), _arguments.threads(n_jobs, shape)
    return _native.silhouettes(codes, Basis(space, noise), threads)


def _measured(X: Data, metric: Metric, p: float | None) -> tuple[_space.Space, tuple[int, ...]]:
    _whole_numbers.check_points(X, metric)
    data = check_array(X, accept_sparse="csr", ensure_all_finite=metric != "precomputed")
    return _space.space(data, _space.measure(metric, p, None)), data.shape
