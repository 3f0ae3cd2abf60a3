"""Checks of what our command left in the folder, against answers found by other means.

An answer that takes long to find is kept beside its data.
"""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import NDArray
from quitefastmst import mst_euclid
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from sklearn.cluster import DBSCAN

from timing.data import Table

Labels = NDArray[np.integer]

# Up to here scikit-learn has the memory to be the oracle.
MAX_SKLEARN_ROWS = 100_000


def remembered(path: str, key: str, find: Callable[[Table], NDArray[Any]]) -> NDArray[Any]:
    answer = Path(path).with_suffix(f".{key}.npy")
    if not answer.exists():
        np.save(answer, find(np.load(path).astype(float)))
    found: NDArray[Any] = np.load(answer)
    return found


def by_first_row(labels: Labels) -> Labels:
    _, first_rows, numbers = np.unique(labels, return_index=True, return_inverse=True)
    renumbered: Labels = first_rows.argsort().argsort()[numbers]
    return renumbered


def exact_dbscan(points: Table, eps: float, samples: int) -> Labels:
    """The clusters are the parts of the core points' spanning tree, cut above `eps`."""
    if len(points) <= MAX_SKLEARN_ROWS:
        return np.asarray(DBSCAN(eps, min_samples=samples).fit_predict(points))
    reach = KDTree(points).query(points, [samples], distance_upper_bound=1.01 * eps, workers=-1)[0]
    is_core = reach[:, 0] <= eps
    cores = points[is_core]
    lengths, ends = mst_euclid(cores)
    ends = ends[lengths <= eps].T
    graph = coo_array((np.ones(ends.shape[1]), ends), shape=(len(cores), len(cores)))
    clusters = by_first_row(connected_components(graph, directed=False)[1])

    labels = np.empty(len(points), int)
    labels[is_core] = clusters
    in_reach = KDTree(cores).query_ball_point(points[~is_core], eps, workers=-1)
    labels[~is_core] = [clusters[near].min() if near else -1 for near in in_reach]
    return labels


def dbscan(path: str, eps: float, samples: int) -> None:
    key = f"dbscan-{eps}-{samples}"
    expected = remembered(path, key, lambda points: exact_dbscan(points, eps, samples))
    assert_array_equal(np.load("ours.npy"), expected)


def hdbscan(path: str, samples: int, command: list[object]) -> None:
    """The timed labels are those of a run whose tree has the weights of an exact one."""
    timed_labels = np.load("ours.npy")
    subprocess.run([*map(str, command), "--linkage", "linkage.npy"], check=True)
    assert_array_equal(np.load("ours.npy"), timed_labels)
    weights = remembered(path, f"tree-{samples}", lambda points: mst_euclid(points, M=samples)[0])
    assert_allclose(np.sort(np.load("linkage.npy")[:, 2]), np.sort(weights), rtol=1e-9)


def same_partition() -> None:
    ours, peer = np.load("ours.npy"), np.load("peer.npy")
    assert_array_equal(ours < 0, peer < 0)
    assert_array_equal(by_first_row(ours), by_first_row(peer))


def same_table() -> None:
    assert_allclose(np.load("ours.npy"), np.load("peer.npy"), rtol=1e-9, atol=1e-9)


def same_silhouette(command: list[object]) -> None:
    scores = json.loads(subprocess.check_output([str(word) for word in command]))
    assert_allclose(scores["silhouette"], np.load("peer.npy"), atol=1e-7)
