"""HDBSCAN, as the package `hdbscan` has it."""

import math
from functools import cached_property
from typing import Any, Literal

import numpy as np
from sklearn.utils.validation import validate_data

from . import _arguments, _native, _space, _whole_numbers
from ._hdbscan_base import BaseHDBSCAN
from ._trees import CondensedTree, MinimumSpanningTree, SingleLinkageTree
from ._types import Data, Floats, Indices, Matrix, Metric

# Parameters of `hdbscan` that would change the result, and the one value that each may have here.
_FIXED = {
    "cluster_selection_persistence": 0.0,
    "cluster_selection_epsilon_max": math.inf,
    "branch_detection_data": False,
    "match_reference_implementation": False,
}


class HDBSCAN(BaseHDBSCAN):
    """Exact HDBSCAN (Campello, Moulavi and Sander, 2013), whatever the order of the rows.

    Parameters
    ----------
    min_cluster_size
        The fewest points that make a cluster.
    min_samples
        A point's core distance reaches this many *other* points. None means `min_cluster_size`.
    cluster_selection_epsilon
        Clusters that part below this distance are merged.
    max_cluster_size
        No cluster has more points than this, unless it is 0.
    metric, p, metric_params
        As in scikit-learn. `p` is the exponent of "minkowski".
    alpha
        Divides distances, but not core distances.
    core_dist_n_jobs
        The number of threads, for all of the work. None means every core.
    cluster_selection_method
        "eom" takes the most stable clusters, and "leaf" those that never split.
    allow_single_cluster
        Lets all the data be one cluster.
    prediction_data
        Copies the points for prediction during the fit, not when they are first needed.
    approximate, recall, approximate_seed
        Finds the neighbours in near-linear time, where that is faster, and with at least this
        recall on a sample of the rows if one is given.
    algorithm, leaf_size, memory, approx_min_span_tree, gen_min_span_tree
        Ignored: the spanning tree is exact unless `approximate` is set, and is always kept.
    cluster_selection_persistence, cluster_selection_epsilon_max, branch_detection_data, \
match_reference_implementation
        Refused, but for their defaults.

    Attributes
    ----------
    labels_
        Each row's cluster, or -1 for noise and for a row with NaN or infinity.
    probabilities_
        How firmly each row belongs to its cluster, from 0 to 1.
    cluster_persistence_
        How stable each cluster is, from 0 to 1.
    """

    __module__ = "clusterbench"
    _COUNTS_SELF = False

    cluster_persistence_: Floats

    # For pickles that lack these.
    approximate: bool = False
    recall: float | None = None
    approximate_seed: int = 0

    def __init__(
        self,
        min_cluster_size: int = 5,
        min_samples: int | None = None,
        cluster_selection_epsilon: float = 0.0,
        cluster_selection_persistence: float = 0.0,
        max_cluster_size: int | None = 0,
        metric: Metric = "euclidean",
        alpha: float = 1.0,
        p: float | None = None,
        algorithm: str = "best",
        leaf_size: int = 40,
        memory: object = None,
        approx_min_span_tree: bool = True,
        gen_min_span_tree: bool = False,
        core_dist_n_jobs: int | None = None,
        cluster_selection_method: Literal["eom", "leaf"] = "eom",
        allow_single_cluster: bool = False,
        prediction_data: bool = False,
        branch_detection_data: bool = False,
        match_reference_implementation: bool = False,
        cluster_selection_epsilon_max: float = math.inf,
        *,
        metric_params: dict[str, Any] | None = None,
        approximate: bool = False,
        recall: float | None = None,
        approximate_seed: int = 0,
    ) -> None:
        self.min_cluster_size = min_cluster_size
        self.min_samples = min_samples
        self.cluster_selection_epsilon = cluster_selection_epsilon
        self.cluster_selection_persistence = cluster_selection_persistence
        self.max_cluster_size = max_cluster_size
        self.metric = metric
        self.alpha = alpha
        self.p = p
        self.algorithm = algorithm
        self.leaf_size = leaf_size
        self.memory = memory
        self.approx_min_span_tree = approx_min_span_tree
        self.gen_min_span_tree = gen_min_span_tree
        self.core_dist_n_jobs = core_dist_n_jobs
        self.cluster_selection_method = cluster_selection_method
        self.allow_single_cluster = allow_single_cluster
        self.prediction_data = prediction_data
        self.branch_detection_data = branch_detection_data
        self.match_reference_implementation = match_reference_implementation
        self.cluster_selection_epsilon_max = cluster_selection_epsilon_max
        self.metric_params = metric_params
        self.approximate = approximate
        self.recall = recall
        self.approximate_seed = approximate_seed

    @cached_property
    def recall_(self) -> float | None:
        """The share of a sample's neighbours that were true ones; None if the search was exact."""
        self._require_fit()
        return self._clustering.recall()

    @cached_property
    def outlier_scores_(self) -> Floats:
        """Each row's GLOSH score, from 0 to 1. A row with NaN or infinity has 1."""
        self._require_fit()
        return self._rows.spread(self._clustering.outlier_scores(), 1.0)

    @cached_property
    def exemplars_(self) -> list[Any]:
        """The points at the heart of each cluster."""
        self._require_fit()
        if self._data is None:
            raise AttributeError("exemplars_ needs points, but this fit had precomputed distances")
        points = self._rows.take(self._data)
        return [points[rows] for rows in self._clustering.exemplars()]

    @cached_property
    def condensed_tree_(self) -> CondensedTree:
        """The candidate clusters, and where each point leaves them."""
        self._require_fit()
        return CondensedTree(self._clustering, self._rows, _space.unit(self._measure))

    @cached_property
    def single_linkage_tree_(self) -> SingleLinkageTree:
        """The whole hierarchy, as SciPy's linkage matrix."""
        self._require_fit()
        return SingleLinkageTree(self._clustering, self._rows, _space.unit(self._measure))

    @cached_property
    def minimum_spanning_tree_(self) -> MinimumSpanningTree:
        """The spanning tree under mutual reachability."""
        self._require_fit()
        unit = _space.unit(self._measure)
        return MinimumSpanningTree(self._clustering, self._rows, unit, self._data)

    @cached_property
    def relative_validity_(self) -> float:
        """A quick estimate of DBCV from the spanning tree, for comparing settings."""
        return self.minimum_spanning_tree_._validity(self.labels_)

    def weighted_cluster_centroid(self, cluster_id: int) -> Floats:
        """The mean of a cluster's members, weighted by their probabilities."""
        cluster = self._cluster(cluster_id)
        return np.array(self._centroids[cluster])

    def weighted_cluster_medoid(self, cluster_id: int) -> Floats:
        """The member with the least sum of distances to the others, weighted likewise."""
        cluster = self._cluster(cluster_id)
        return np.array(self._medoids[cluster])

    def generate_prediction_data(self) -> None:
        """Copies the points for prediction now, so that later changes to `X` do not matter."""
        _ = self._model

    def _check_parameters(self) -> _space.Measure:
        for name, only in _FIXED.items():
            if getattr(self, name) != only:
                raise ValueError(f"{name} is not supported; leave it at {only}")
        return _space.measure(self.metric, self.p, self.metric_params)

    def _fit_min_samples(self, wanted: int, rows: int) -> int:
        return max(min(wanted, rows - 1), 1)

    def _approximation(self) -> _arguments.Approximation | None:
        return _arguments.approximation(self.approximate, self.recall, self.approximate_seed)

    def _jobs(self) -> int | None:
        return self.core_dist_n_jobs

    def _conclude(self) -> None:
        self.cluster_persistence_ = self._clustering.persistence()
        can_predict = self._data is not None and _space.native_metric(self._data, self._measure)
        if self.prediction_data and can_predict:
            self.generate_prediction_data()

    def _cluster(self, cluster_id: int) -> int:
        self._require_fit()
        clusters = len(self.cluster_persistence_)
        if cluster_id not in range(clusters):
            raise ValueError(f"there is no cluster {cluster_id}: there are {clusters}, from 0")
        return int(cluster_id)

    @cached_property
    def _model(self) -> _native.Model:
        return self._clustering.model(self._placeable(self._rows.take(self._points("prediction"))))

    def _placeable(self, points: Any) -> Matrix:
        metric = _space.native_metric(self._points("prediction"), self._measure)
        if metric is None:
            raise ValueError(
                "prediction needs dense points, and the euclidean, manhattan, chebyshev, "
                "minkowski, cosine or haversine metric"
            )
        return _space.points(points, metric)

    def _query(self, X: Data) -> tuple[Matrix, int]:
        """New points as the model takes them, and the threads for them."""
        fitted = self._points("prediction")
        _whole_numbers.check_points(X, self.metric)
        points = validate_data(self, X, accept_sparse="csr", reset=False, ensure_min_samples=0)
        # The first query builds an index of the fitted points, however small it is itself.
        shape = max(points.shape, fitted.shape) if "_model" not in vars(self) else points.shape
        return self._placeable(points), _arguments.threads(self._jobs(), shape)

    def _predict(self, X: Data) -> tuple[Indices, Floats, Floats]:
        query = self._query(X)
        labels, probabilities, outlier_scores = self._model.predict(*query)
        return labels.astype(np.intp), probabilities, outlier_scores

    def _membership(self, points: Matrix, threads: int) -> Floats:
        shares = self._model.membership(points, threads)
        return shares.reshape(len(points), len(self.cluster_persistence_) + 1)[:, :-1]


def approximate_predict(clusterer: HDBSCAN, points_to_predict: Data) -> tuple[Indices, Floats]:
    """The labels and probabilities of new points, in the fitted tree and under its selection."""
    return _ours(clusterer)._predict(points_to_predict)[:2]


def approximate_predict_scores(clusterer: HDBSCAN, points_to_predict: Data) -> Floats:
    """The outlier scores of new points."""
    return _ours(clusterer)._predict(points_to_predict)[2]


def membership_vector(clusterer: HDBSCAN, points_to_predict: Data) -> Floats:
    """Each new point's share in each cluster. What a row lacks to 1 is its share of noise."""
    return _ours(clusterer)._membership(*clusterer._query(points_to_predict))


def all_points_membership_vectors(clusterer: HDBSCAN) -> Floats:
    """As `membership_vector`, for the fitted points."""
    points, rows = _ours(clusterer)._points("prediction"), clusterer._rows
    threads = _arguments.threads(clusterer._jobs(), points.shape)
    return rows.spread(clusterer._membership(clusterer._placeable(rows.take(points)), threads), 0.0)


def _ours(clusterer: object) -> HDBSCAN:
    if not isinstance(clusterer, HDBSCAN):
        found = f"{type(clusterer).__module__}.{type(clusterer).__name__}"
        raise TypeError(f"prediction needs a clusterbench.HDBSCAN, not a {found}")
    return clusterer
