"""DRUHG, as version 1.7.2 of the package `druhg` has it."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native, _space
from ._estimator import Estimator
from ._types import Data, Floats, Indices, Metric

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class DRUHG(Estimator):
    """Pavel Artamonov's clustering by dialectical distance, which has no scale to choose.

    Parameters
    ----------
    metric, p, metric_params
        As in scikit-learn. `p` is the exponent of "minkowski".
    max_ranking
        How many neighbours each point ranks.
    limitL, limitH, size_range
        The smallest and the largest cluster, apart or as a pair: numbers of points, or up to 1
        shares of them. The defaults are the square root of the number of points, and half of them.
    exclude
        The node numbers of clusters to break up into those inside them.
    fix_outliers
        Gives noise the label of the first cluster that the tree joins it to.
    core_n_jobs
        The number of threads. None means every core.
    connect
        Joins the trees of a forest by their shortest links, so that each can be a cluster.
    numbering
        "node" labels a cluster with its node number, as `druhg` does. "consecutive" counts the
        clusters from 0, as scikit-learn expects.
    approximate, recall, approximate_seed
        Finds the neighbours in near-linear time, where that is faster, and with at least this
        recall on a sample of the rows if one is given.
    algorithm, leaf_size, verbose, do_edges
        Ignored: the search is chosen from the data, and the edges are always kept.

    Attributes
    ----------
    labels_
        Each row's cluster, or -1 for noise.
    nodes_
        The node number of each cluster, in the order of their lowest rows.
    recall_
        The share of a sample's neighbours that were true ones, or None if the search was exact.
    mst_, values_
        The two ends of each edge, one after the other, and each edge's weight.
    """

    __module__ = "clusterbench"

    nodes_: Indices
    mst_: Indices
    values_: Floats

    # For pickles that lack these.
    approximate: bool = False
    recall: float | None = None
    approximate_seed: int = 0
    recall_: float | None = None

    def __init__(
        self,
        metric: Metric = "euclidean",
        algorithm: str = "best",
        max_ranking: int = 24,
        limitL: float | None = None,
        limitH: float | None = None,
        exclude: Iterable[int] | None = None,
        fix_outliers: int = 0,
        leaf_size: int = 40,
        verbose: bool = False,
        core_n_jobs: int | None = None,
        *,
        size_range: Sequence[float] | None = None,
        p: float | None = None,
        metric_params: dict[str, Any] | None = None,
        do_edges: bool | None = None,
        connect: bool = False,
        numbering: Literal["node", "consecutive"] = "node",
        approximate: bool = False,
        recall: float | None = None,
        approximate_seed: int = 0,
    ) -> None:
        self.metric = metric
        self.algorithm = algorithm
        self.max_ranking = max_ranking
        self.limitL = limitL
        self.limitH = limitH
        self.exclude = exclude
        self.fix_outliers = fix_outliers
        self.leaf_size = leaf_size
        self.verbose = verbose
        self.core_n_jobs = core_n_jobs
        self.size_range = size_range
        self.p = p
        self.metric_params = metric_params
        self.do_edges = do_edges
        self.connect = connect
        self.numbering = numbering
        self.approximate = approximate
        self.recall = recall
        self.approximate_seed = approximate_seed

    def fit(self, X: Data, y: object = None) -> Self:
        """Builds the tree of points or distances, and labels it."""
        max_ranking = _arguments.count("max_ranking", self.max_ranking)
        _arguments.choice("numbering", self.numbering, "node", "consecutive")
        sizes = _sizes(self.size_range, self.limitL, self.limitH)
        how = _space.measure(self.metric, self.p, self.metric_params)
        search = _arguments.approximation(self.approximate, self.recall, self.approximate_seed)
        data = self._start_fit(X)
        space, threads = _space.space(data, how), _arguments.threads(self.core_n_jobs, data.shape)
        self._tree = _native.DruhgTree.fit(space, max_ranking, bool(self.connect), search, threads)
        self.recall_ = self._tree.recall()

        self._data = None if how[0] == "precomputed" else data
        self.mst_, self._weights = self._tree.edges()
        self.values_ = self._weights / _space.unit(how)
        self._label(sizes, self.exclude, self.fix_outliers)
        trees = len(self.labels_) - len(self.values_)
        if trees > 1 and not self.connect:
            warnings.warn(
                f"the points form {trees} separate trees, none of which can be one cluster; "
                "set connect=True, or raise max_ranking",
                stacklevel=2,
            )
        return self

    def relabel(
        self,
        exclude: Iterable[int] | None = None,
        size_range: Sequence[float] | None = None,
        limitL: float | None = None,
        limitH: float | None = None,
        fix_outliers: int | None = None,
    ) -> Indices:
        """Sets and returns `labels_` anew from the fitted tree.

        What is not given goes back to its default, not to its value in the fit.
        """
        self._require_fit()
        self._label(_sizes(size_range, limitL, limitH), exclude, fix_outliers)
        return self.labels_

    def plot(self, static_labels: ArrayLike | None = None, axis: Axes | None = None) -> Axes:
        """Draws the points and the tree, with sliders unless `static_labels` are given.

        The sliders choose the sizes, and how many of the lightest edges may be inside a cluster.
        They change the picture only.
        """
        from . import _pictures

        self._require_fit()
        points, axis = _pictures.plane(self._data), _pictures.axis_or_current(axis)
        labels = self.labels_ if static_labels is None else static_labels
        labels = _arguments.codes("static_labels", labels, len(points))
        dots = _pictures.forest(axis, points, self.mst_.reshape(-1, 2), labels)
        if static_labels is None and len(self.values_) > 1:
            tree, sizes = self._tree, np.bincount(labels[labels >= 0]).tolist() or [2, len(points)]

            def relabel(limits: tuple[float, float], edge: int) -> Indices:
                return tree.relabel(limits, [], edge, False)[0].astype(np.intp)

            _pictures.add_sliders(axis, dots, (min(sizes), max(sizes)), self.values_, relabel)
        return axis

    @cached_property
    def _tree(self) -> _native.DruhgTree:
        ends = self.mst_.astype(np.uintp)
        return _native.DruhgTree.from_edges(len(self.labels_), ends, self._weights)

    def _label(
        self,
        sizes: tuple[float | None, float | None],
        exclude: Iterable[int] | None,
        fix_outliers: int | None,
    ) -> None:
        nodes = [] if exclude is None else exclude
        # Noise is no cluster, but is among the labels that people pass here.
        nodes = [_arguments.count("a node in exclude", node, 0) for node in nodes if node != -1]
        labels, self.nodes_ = self._tree.relabel(sizes, nodes, None, bool(fix_outliers))
        by_node = self.numbering == "node"
        self.labels_ = np.append(self.nodes_, -1)[labels] if by_node else labels.astype(np.intp)


def _sizes(
    size_range: Sequence[float] | None, low: float | None, high: float | None
) -> tuple[float | None, float | None]:
    if size_range is not None:
        low, high = _arguments.column("size_range", size_range, 2).tolist()
    return (
        None if low is None else _arguments.number("the lower size limit", low),
        None if high is None else _arguments.number("the upper size limit", high),
    )
