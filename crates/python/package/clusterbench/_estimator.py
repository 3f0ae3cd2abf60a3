"""What the estimators share."""

from typing import Any

from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from . import _whole_numbers
from ._stored import Stored
from ._types import Data, Indices, Metric


class Estimator(Stored, ClusterMixin, BaseEstimator):  # type: ignore[misc]
    metric: Metric
    labels_: Indices
    n_features_in_: int

    def fit_predict(self, X: Data, y: object = None, **options: Any) -> Indices:
        """Fits, and returns `labels_`. The options are those of `fit`."""
        self.fit(X, y, **options)
        return self.labels_

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "labels_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags

    def _start_fit(self, X: Data, *, finite: bool = True) -> Any:
        """Gives `X` as an array or a CSR matrix. A distance may always be infinite."""
        # A fit that fails must not leave the labels of other data behind.
        self._forget("labels_")
        finite = finite and self.metric != "precomputed"
        _whole_numbers.check_points(X, self.metric)
        return validate_data(self, X, accept_sparse="csr", ensure_all_finite=finite)

    def _require_fit(self) -> None:
        check_is_fitted(self)
