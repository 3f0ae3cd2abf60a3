"""The Python peers. Each is warmed up on a few points, and then only its fit is timed."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from timing.clock import timed
from timing.data import Table

T = TypeVar("T")


def time_fit(path: str, fit: Callable[[Table], T]) -> T:
    points = np.load(path)
    fit(points[:1000].copy())
    with timed():
        return fit(points)


def wang(path: str, eps: float, samples: int) -> None:
    from dbscan import DBSCAN

    time_fit(path, lambda points: DBSCAN(points, eps, samples))


def sklearn_dbscan(path: str, eps: float, samples: int) -> None:
    from sklearn.cluster import DBSCAN

    time_fit(path, DBSCAN(eps, min_samples=samples, n_jobs=-1).fit)


def quitefastmst(path: str, _size: int, samples: int) -> None:
    from quitefastmst import mst_euclid

    time_fit(path, lambda points: mst_euclid(points, M=samples))


def hdbscan_rs(path: str, size: int, samples: int) -> None:
    from hdbscan_rs import HDBSCAN

    time_fit(path, lambda points: HDBSCAN(size, samples + 1).fit(np.asarray(points, float)))


def fast_hdbscan(path: str, size: int, samples: int) -> None:
    from fast_hdbscan import HDBSCAN

    time_fit(path, HDBSCAN(min_cluster_size=size, min_samples=samples).fit)


def hdbscan(path: str, size: int, samples: int) -> None:
    from hdbscan import HDBSCAN

    time_fit(path, HDBSCAN(size, samples, core_dist_n_jobs=-1).fit)


def all_products(path: str, _size: int, _samples: int) -> None:
    """What any exact method that looks at every pair has to do at the least."""

    def multiply(points: Table) -> None:
        points = points.astype(np.float32)
        band = np.empty((1000, len(points)), np.float32)
        for start in range(0, len(points), len(band)):
            rows = points[start : start + len(band)]
            np.matmul(rows, points.T, out=band[: len(rows)])

    time_fit(path, multiply)


def pynndescent(path: str, count: int) -> None:
    from pynndescent import NNDescent

    # Its lists start with the row itself.
    graph = time_fit(path, lambda points: NNDescent(points, n_neighbors=count + 1).neighbor_graph)
    np.save("peer.npy", graph[0][:, 1:])


def evoc(path: str) -> None:
    from evoc import EVoC

    np.save("peer.npy", time_fit(path, lambda points: EVoC().fit_predict(points)))


def druhg(path: str) -> None:
    from druhg import DRUHG

    np.save("peer.npy", time_fit(path, lambda points: DRUHG().fit(points)).labels_)


def silhouette(path: str, labels_path: str) -> None:
    from sklearn.metrics import silhouette_score

    labels = np.load(labels_path)
    np.save("peer.npy", time_fit(path, lambda rows: silhouette_score(rows, labels[: len(rows)])))


def densired(rows: int, dim: int, clusters: int, cores: int, noise: float, seed: int) -> None:
    from densired.datagen import densityDataGen

    with timed():
        skeleton = densityDataGen(dim, clusters, core_num=cores, ratio_noise=noise, seed=seed)
        table = skeleton.generate_data(rows)
    np.save("peer.npy", table)


def seed_spreader(rows: int, dim: int, seed: int) -> None:
    from densired.seed_spreader import seedSpreader

    with timed():
        table = seedSpreader(n=rows, dim=dim, seed=seed, gen="paper")
    np.save("peer.npy", table)
