"""The paper's grids, as a loop over scikit-learn and `hdbscan` runs them."""

import csv
import os
import subprocess
from pathlib import Path

import numpy as np
from hdbscan import HDBSCAN
from sklearn.cluster import DBSCAN
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

from timing.clock import timed


def our_rows(stride: int) -> list[dict[str, str]]:
    with Path("results/results.csv").open() as file:
        return list(csv.DictReader(file))[stride // 2 :: stride]


def peer(stride: int) -> None:
    """Runs one setting in every `stride` of those that our command ran."""
    subprocess.run([os.environ["CLUSTERBENCH_XTASK"], "paper-datasets", "--out", "."], check=True)
    rows, scores = our_rows(stride), []
    tables = {name: np.load(f"{name}.npy") for name in {row["dataset"] for row in rows}}
    with timed():
        for row in rows:
            points, truth = tables[row["dataset"]][:, :-1], tables[row["dataset"]][:, -1]
            if row["algorithm"] == "dbscan":
                model = DBSCAN(float(row["eps"]), min_samples=int(row["min_samples"]), n_jobs=-1)
            else:
                model = HDBSCAN(int(row["min_cluster_size"]))
            labels = model.fit_predict(points)
            ari = adjusted_rand_score(truth, labels)
            scores.append([ari, normalized_mutual_info_score(truth, labels)])
    np.save("peer.npy", scores)


def check(stride: int) -> None:
    """`hdbscan` breaks ties by row order on an approximate tree, so its scores are only near."""
    rows, theirs = our_rows(stride), np.load("peer.npy")
    gaps = np.abs(np.array([[row["ari"], row["nmi"]] for row in rows], float) - theirs)
    is_dbscan = np.array([row["algorithm"] == "dbscan" for row in rows])
    assert gaps[is_dbscan].max() < 1e-9
    assert np.median(gaps[~is_dbscan]) < 0.02
