"""Exact, fast DBSCAN, HDBSCAN and DRUHG, under the names of the packages that they stand in for."""

from . import constraints, datagen, dbscan, distributed, sklearn
from ._dbscan import DBSCAN
from ._druhg import DRUHG
from ._hdbscan import (
    HDBSCAN,
    all_points_membership_vectors,
    approximate_predict,
    approximate_predict_scores,
    membership_vector,
)
from ._native import VERSION as _VERSION
from ._prepare import prepare
from ._scores import score, silhouettes

__version__: str = _VERSION

__all__ = [
    "DBSCAN",
    "DRUHG",
    "HDBSCAN",
    "all_points_membership_vectors",
    "approximate_predict",
    "approximate_predict_scores",
    "constraints",
    "datagen",
    "dbscan",
    "distributed",
    "membership_vector",
    "prepare",
    "score",
    "silhouettes",
    "sklearn",
]
