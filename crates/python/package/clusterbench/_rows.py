"""HDBSCAN leaves out the rows that hold NaN or infinity, and still has a result for each row."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse

from ._types import Indices


def rows_where(test: Callable[[Any], Any], X: Any) -> Indices:
    """The rows of `X` in which some value passes `test`."""
    if issparse(X):
        return np.unique(np.searchsorted(X.indptr, np.flatnonzero(test(X.data)), "right") - 1)
    return np.flatnonzero(test(X).any(axis=1))


def non_finite_rows(X: Any) -> Indices:
    with np.errstate(over="ignore", invalid="ignore"):
        if np.isfinite(X.sum()):
            return np.empty(0, np.intp)
    return rows_where(lambda values: ~np.isfinite(values), X)


@dataclass(frozen=True)
class Rows:
    """The number of rows in the input, and those of them that are left out."""

    count: int
    skipped: Indices

    @property
    def kept(self) -> Indices:
        return np.delete(np.arange(self.count), self.skipped)

    def take(self, values: Any) -> Any:
        """From a value for every row to one for each row that is kept."""
        return values[self.kept] if len(self.skipped) else values

    def spread(self, values: NDArray[Any], fill: ArrayLike) -> NDArray[Any]:
        """The other way round."""
        if not len(self.skipped):
            return values
        everything = np.empty_like(values, shape=(self.count, *values.shape[1:]))
        everything[self.kept], everything[self.skipped] = values, fill
        return everything

    def renumber(self, ids: NDArray[Any]) -> Indices:
        """Numbers in a tree, where nodes follow rows, as they would be with no row left out."""
        numbers, kept = ids.astype(np.intp), self.kept
        is_row = numbers < len(kept)
        numbers[is_row] = kept[numbers[is_row]]
        numbers[~is_row] += len(self.skipped)
        return numbers
