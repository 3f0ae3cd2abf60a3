"""The interface of PyPI's `dbscan`, by Wang, Gu and Shun."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native, _space, _whole_numbers
from ._dbscan import DBSCAN as sklDBSCAN

__all__ = ["DBSCAN", "sklDBSCAN"]


def DBSCAN(
    X: ArrayLike, eps: float = 0.5, min_samples: int = 5
) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Clusters the rows of `X` by Euclidean distance, and returns the labels and the core mask."""
    _whole_numbers.check("X", X)
    table = np.asarray(X)
    if table.ndim != 2 or table.dtype.kind not in "biuf":
        found = f"{table.dtype} in shape {table.shape}"
        raise ValueError(f"X must be a two-dimensional array of real numbers, but is {found}")
    labels, is_core = _native.dbscan(
        _space.space(table, ("euclidean", {})),
        _arguments.number("eps", eps),
        _arguments.count("min_samples", min_samples),
        "first",
        None,
        _arguments.threads(None, table.shape),
    )
    return labels, is_core.view(np.bool_)
