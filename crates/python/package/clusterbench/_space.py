"""From the metrics and matrices that scikit-learn takes to those of the Rust crates."""

import math
import warnings
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import issparse

from . import _arguments
from ._types import Floats, Matrix, Metric

# A metric, and the keyword arguments that go with it.
Measure: TypeAlias = tuple[Metric, dict[str, Any]]
Pairs: TypeAlias = tuple[int, NDArray[np.uintp], NDArray[np.uintp], Floats]

# In metres, which is what the crates give haversine distances in.
_EARTH_RADIUS = 6_371_008.8

# Sparse points with more columns than this are not made dense.
_MOST_DENSE_COLUMNS = 256

_NATIVE = {
    **dict.fromkeys(["euclidean", "l2"], "euclidean"),
    **dict.fromkeys(["manhattan", "cityblock", "l1"], "manhattan"),
    **dict.fromkeys(["chebyshev", "infinity"], "chebyshev"),
    "cosine": "cosine",
    "haversine": "haversine",
}


@dataclass(frozen=True)
class Space:
    """Points or distances, with the crates' name for the metric."""

    values: Matrix | Pairs
    metric: str


def unit(how: Measure) -> float:
    """What the crates call a distance of 1."""
    return _EARTH_RADIUS if how == ("haversine", {}) else 1.0


def measure(metric: Metric, p: float | None, metric_params: dict[str, Any] | None) -> Measure:
    """Moves Minkowski's exponent in with the metric's other arguments."""
    if not (isinstance(metric, str) or callable(metric)):
        raise ValueError(f"metric is {metric!r}; it must be a name or a function")
    options = dict(metric_params or {})
    if metric not in ("minkowski", "p"):
        return metric, options
    if p is not None and "p" in options:
        # scikit-learn's words and category, which its users' warning filters match.
        warnings.warn(
            "Parameter p is found in metric_params. "
            "The corresponding parameter from __init__ is ignored.",
            SyntaxWarning,
            stacklevel=3,
        )
    options["p"] = _arguments.number("p", options.get("p", 2 if p is None else p))
    return "minkowski", options


def space(X: Any, how: Measure, radius: float | None = None) -> Space:
    """`X` as the crates take it. Pairs further apart than `radius` may be left out."""
    if how[0] == "precomputed":
        if X.shape[0] != X.shape[1]:
            raise ValueError(f"precomputed distances must be square, but have shape {X.shape}")
        return Space(_pairs(X.tocoo()) if issparse(X) else _matrix(X), "precomputed")
    if is_narrow(X) and issparse(X):
        X = X.toarray()
    name = native_metric(X, how)
    if name is None:
        return Space(_measured_by_sklearn(X, how, radius), "precomputed")
    return Space(points(X, name), name)


def native_metric(X: Any, how: Measure) -> str | None:
    """The crates' name for the metric, if they can measure `X` by it themselves."""
    metric, options = how
    if not is_narrow(X):
        return None
    if metric == "minkowski" and options.keys() == {"p"} and options["p"] >= 1:
        named = {1: "manhattan", 2: "euclidean", math.inf: "chebyshev"}
        return named.get(options["p"], f"minkowski:{options['p']}")
    return _NATIVE.get(metric) if isinstance(metric, str) and not options else None


def points(X: Any, metric: str) -> Matrix:
    """Coordinates for a native metric: `X` itself, if it is a row-major array of floats."""
    matrix = _matrix(X.toarray() if issparse(X) else X)
    return _degrees(matrix) if metric == "haversine" and matrix.shape[1] == 2 else matrix


def is_narrow(X: Any) -> bool:
    """Whether `X` is dense, or may be made so."""
    return not issparse(X) or X.shape[1] <= _MOST_DENSE_COLUMNS


def _matrix(X: Any) -> Matrix:
    matrix: Matrix = np.require(X, np.float32 if X.dtype == np.float32 else np.float64, ["C", "A"])
    return matrix


def _degrees(radians: Matrix) -> Floats:
    degrees: Floats = np.degrees(radians, dtype=np.float64)
    limits = np.array([90.0, 360.0])
    # A pole in single precision lies a little beyond 90 degrees.
    outside = np.flatnonzero((np.abs(degrees) > limits + 1e-4).any(axis=1))
    if len(outside):
        raise ValueError(
            f"row {outside[0]} is {radians[outside[0]]}, which is no place on a sphere; "
            "give latitude first, then longitude, in radians"
        )
    return degrees.clip(-limits, limits, out=degrees)


def _pairs(matrix: Any, keep: Any = slice(None)) -> Pairs:
    rows, columns = (ends[keep].astype(np.uintp) for ends in (matrix.row, matrix.col))
    return matrix.shape[0], rows, columns, matrix.data[keep].astype(np.float64)


def _measured_by_sklearn(X: Any, how: Measure, radius: float | None) -> Matrix | Pairs:
    """Each pair is taken one way only, since scikit-learn can round the two ways apart."""
    from sklearn.metrics import pairwise_distances
    from sklearn.neighbors import NearestNeighbors

    metric, options = how
    if metric == "minkowski" and options in ({"p": 1}, {"p": 2}):
        # Only under these names are they measured on sparse points.
        metric, options = f"l{options['p']:.0f}", {}
    if radius is None:
        matrix = pairwise_distances(X, metric=metric, **options)
        return _matrix(np.minimum(matrix, matrix.T))
    search = NearestNeighbors(radius=radius, metric=metric, metric_params=options, p=None)
    graph = search.fit(X).radius_neighbors_graph(X, mode="distance").tocoo()
    return _pairs(graph, graph.row < graph.col)
