"""What HDBSCAN does under either package's conventions."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse

from . import _arguments, _native, _space
from ._estimator import Estimator
from ._rows import Rows, non_finite_rows
from ._types import Data, Floats, Indices
from .constraints import Constraint


@dataclass(frozen=True)
class Settings:
    """The checked parameters of one fit, in the crates' units."""

    min_cluster_size: int
    min_samples: int
    count_self: bool
    alpha: float
    method: str
    epsilon: float
    max_cluster_size: int | None
    allow_single_cluster: bool
    prelabels: NDArray[np.int32]
    rules: list[Constraint]
    approximation: _arguments.Approximation | None


class BaseHDBSCAN(Estimator, ABC):
    min_cluster_size: int
    min_samples: int | None
    cluster_selection_epsilon: float
    max_cluster_size: int | None
    alpha: float
    cluster_selection_method: Literal["eom", "leaf"]
    allow_single_cluster: bool
    probabilities_: Floats

    _COUNTS_SELF: ClassVar[bool]

    @abstractmethod
    def _check_parameters(self) -> _space.Measure:
        """Checks the subclass's own parameters, and gives the metric."""

    @abstractmethod
    def _fit_min_samples(self, wanted: int, rows: int) -> int:
        """What becomes of `min_samples` among so many rows."""

    @abstractmethod
    def _jobs(self) -> int | None: ...

    @abstractmethod
    def _conclude(self) -> None:
        """Sets the subclass's own attributes."""

    def _approximation(self) -> _arguments.Approximation | None:
        return None

    def fit(
        self,
        X: Data,
        y: object = None,
        *,
        prelabels: ArrayLike | None = None,
        constraints: Constraint | Iterable[Constraint] | None = None,
        epsilon_first: bool = False,
    ) -> Self:
        """Clusters points or distances.

        Parameters
        ----------
        prelabels
            Each row's class, or -1 if that is unknown. The clusters that agree best with them, by
            B-cubed F, are chosen (Castro Gertrudes et al., 2019).
        constraints
            Rules from `clusterbench.constraints`. The largest clusters that break none are chosen.
        epsilon_first
            Applies `cluster_selection_epsilon` before the constraints, not after them.
        """
        how = self._check_parameters()
        method = self._method(prelabels is not None, constraints is not None, epsilon_first)
        data = self._start_fit(X, finite=False)
        has_points = how[0] != "precomputed"
        rows = Rows(data.shape[0], non_finite_rows(data) if has_points else np.empty(0, np.intp))
        if len(rows.skipped) == rows.count:
            raise ValueError("every row holds NaN or infinity, so there is nothing to cluster")

        settings = self._settings(how, method, rows, prelabels, constraints)
        threads = _arguments.threads(self._jobs(), data.shape)
        clustering = _native.Clustering.fit(_space.space(rows.take(data), how), settings, threads)

        self._clustering, self._measure, self._skipped = clustering, how, rows.skipped
        self._data = data if has_points else None
        self.probabilities_ = rows.spread(clustering.probabilities(), 0.0)
        self.labels_ = rows.spread(clustering.labels().astype(np.intp), -1)
        self._conclude()
        return self

    def dbscan_clustering(self, cut_distance: float, min_cluster_size: int = 5) -> Indices:
        """The labels of DBSCAN* just below `cut_distance`, read off the fitted hierarchy."""
        self._require_fit()
        distance = _arguments.distance("cut_distance", cut_distance) * _space.unit(self._measure)
        size = _arguments.count("min_cluster_size", min_cluster_size, 2)
        return self._labels_of(self._clustering.cut(distance, size))

    def alternatives(self) -> Iterator[Indices]:
        """The labels with some clusters replaced by their children: each alone, then pairs, ..."""
        self._require_fit()
        return (self._labels_of(divided) for divided in self._clustering.alternatives())

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = self.metric != "precomputed"
        return tags

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        if "_clustering" in state:
            state["_clustering"] = self._clustering.to_bytes()
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "_clustering" in state:
            self._clustering = _native.Clustering.from_bytes(state["_clustering"])

    def _method(self, has_prelabels: bool, has_constraints: bool, epsilon_first: bool) -> str:
        method = self.cluster_selection_method
        _arguments.choice("cluster_selection_method", method, "eom", "leaf")
        if has_prelabels + has_constraints + (method == "leaf") > 1:
            raise ValueError(
                "prelabels, constraints and cluster_selection_method='leaf' each choose the "
                "clusters; give only one of them"
            )
        if has_constraints:
            return "e+constraint" if epsilon_first else "constraint+e"
        if epsilon_first:
            raise ValueError("epsilon_first has a meaning only with constraints")
        return "b3f" if has_prelabels else method

    def _settings(
        self,
        how: _space.Measure,
        method: str,
        rows: Rows,
        prelabels: ArrayLike | None,
        constraints: Constraint | Iterable[Constraint] | None,
    ) -> Settings:
        size = _arguments.count("min_cluster_size", self.min_cluster_size, 2)
        samples = size if self.min_samples is None else self.min_samples
        samples = _arguments.count("min_samples", samples)
        largest = _arguments.count("max_cluster_size", self.max_cluster_size or 0, 0)
        epsilon = _arguments.distance("cluster_selection_epsilon", self.cluster_selection_epsilon)
        rules = list(constraints) if isinstance(constraints, Iterable) else [constraints]
        if constraints is not None and not all(isinstance(rule, Constraint) for rule in rules):
            raise TypeError("constraints must be rules from clusterbench.constraints")
        classes = np.empty(0, np.int32)
        if prelabels is not None:
            classes = rows.take(_arguments.codes("prelabels", prelabels, rows.count))
        return Settings(
            min_cluster_size=size,
            min_samples=self._fit_min_samples(samples, rows.count - len(rows.skipped)),
            count_self=self._COUNTS_SELF,
            alpha=_arguments.number("alpha", self.alpha),
            method=method,
            epsilon=epsilon * _space.unit(how),
            max_cluster_size=largest or None,
            allow_single_cluster=bool(self.allow_single_cluster),
            prelabels=classes,
            rules=[rule._checked(rows) for rule in rules if rule is not None],
            approximation=self._approximation(),
        )

    @property
    def _rows(self) -> Rows:
        return Rows(len(self.labels_), self._skipped)

    def _labels_of(self, clustering: _native.Clustering) -> Indices:
        return self._rows.spread(clustering.labels().astype(np.intp), self.labels_[self._skipped])

    def _points(self, purpose: str) -> Any:
        """All of the fitted points."""
        self._require_fit()
        if self._data is None:
            raise ValueError(f"{purpose} needs points, but this fit had precomputed distances")
        return self._data

    @cached_property
    def _centroids(self) -> Floats:
        points = self._rows.take(self._points("a centroid"))
        if _space.is_narrow(points):
            threads = _arguments.threads(self._jobs(), points.shape)
            centroids = self._clustering.centroids(_space.points(points, "euclidean"), threads)
            return centroids.reshape(-1, points.shape[1])
        # The crates take only dense points, and these could be too wide to make dense.
        labels, weights = self._clustering.labels(), self._clustering.probabilities()
        clusters = (np.flatnonzero(labels == cluster) for cluster in range(labels.max() + 1))
        means = [points[rows].T @ (weights[rows] / weights[rows].sum()) for rows in clusters]
        return np.reshape(means, (-1, points.shape[1]))

    @cached_property
    def _medoids(self) -> Floats:
        points = self._rows.take(self._points("a medoid"))
        threads = _arguments.threads(self._jobs(), points.shape)
        medoids = points[self._clustering.medoids(_space.space(points, self._measure), threads)]
        return np.asarray(medoids.toarray() if issparse(medoids) else medoids, np.float64)
