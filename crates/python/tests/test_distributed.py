import io
import os
import signal
import subprocess
import sys

import cloudpickle
import dask
import numpy as np
import pandas as pd
import pytest
from clusterbench.distributed import run
from distributed import Client, LocalCluster, WorkerPlugin

SUITE = """
[[dataset]]
name = "walk"
vary = { dim = [2, 3] }
generator = "densired"
n = 400
clunum = 3
core_num = 30
ratio_noise = 0.1

[[dataset]]
name = "own"
file = "own.csv"
truth_column = "label"

[[algorithm]]
name = "dbscan"
eps = [0.4, 0.8]
min_samples = [4, 8]

[[algorithm]]
name = "hdbscan"
min_samples = [3, 6, 9]
min_cluster_size = [10, 20, 40]

[[algorithm]]
name = "kmeans"
k = [2, 3]
"""


def local_cluster(workers, folder):
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        local_directory=folder,
    )


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with local_cluster(2, tmp_path_factory.mktemp("workers")) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def suite(tmp_path, monkeypatch, blobs):
    """A relative path, which means nothing in the workers' folder."""
    monkeypatch.chdir(tmp_path)
    table = np.column_stack([blobs(), blobs()[:, 0] > 0])
    np.savetxt("own.csv", table, "%.17g", ",", header="x,y,label", comments="")
    (tmp_path / "suite.toml").write_text(SUITE)
    return "suite.toml"


def without_times(text):
    return pd.read_csv(io.StringIO(text), dtype=str).drop(columns="seconds")


def test_a_killed_worker_leaves_the_table_of_a_local_run(client, suite, tmp_path):
    started, killed = tmp_path / "started", tmp_path / "killed"

    class DieOnce(WorkerPlugin):
        """Ends the first worker to start a third unit, with all the data that it holds."""

        units = 0

        def transition(self, key, start, finish, **_):
            if finish == "executing" and key.startswith("unit"):
                with started.open("a") as log:
                    print(key, file=log)
                self.units += 1
                if self.units == 3 and not killed.exists():
                    killed.touch(exist_ok=False)
                    os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(DieOnce(), name="die-once")
    leaderboard = run(suite, client, output="there")
    client.unregister_worker_plugin("die-once")
    units = started.read_text().split()
    assert killed.exists()
    assert len(set(units)) < len(units), "the unit that was lost was started again"
    assert len(set(units)) < len(leaderboard.to_pandas()) / 2, "settings stay together"

    subprocess.run([os.environ["CLUSTERBENCH"], "bench", suite, "-o", "here"], check=True)
    here, there = tmp_path / "here", tmp_path / "there"
    assert (there / "results.csv").read_text() == leaderboard.results_csv
    expected = without_times((here / "results.csv").read_text())
    pd.testing.assert_frame_equal(without_times(leaderboard.results_csv), expected)
    assert list(expected["status"]) == ["ok"] * 45
    assert leaderboard.ranking_csv == (here / "ranking.csv").read_text()
    for name in ["labels/own/hdbscan.csv", "labels/walk_3/kmeans.csv"]:
        assert (there / name).read_text() == (here / name).read_text()
    assert "walk_3" in (there / "report.html").read_text()
    assert "45 clusterings of 3 data sets" in str(leaderboard)


class Saboteur(WorkerPlugin):
    """Kills its worker as a unit starts, if `dooms` says so of it and those killed so far."""

    def __init__(self, log, dooms):
        self.log, self.dooms = log, dooms

    def setup(self, worker):
        from clusterbench import _native

        self.original = _native.run_unit

        def run_unit(data, unit, threads):
            order = unit.decode().splitlines()[1]
            if self.dooms(order, self.log.read_text().splitlines()):
                with self.log.open("a") as log:
                    print(order, file=log)
                os.kill(os.getpid(), signal.SIGKILL)
            return self.original(data, unit, threads)

        _native.run_unit = run_unit

    def teardown(self, worker):
        from clusterbench import _native

        _native.run_unit = self.original


def sabotaged_run(client, suite, log, dooms, **options):
    log.touch()
    # The workers cannot import this file.
    cloudpickle.register_pickle_by_value(sys.modules[__name__])
    client.register_plugin(Saboteur(log, dooms), name="saboteur")
    try:
        # LocalCluster drops a worker for good if it finds it missing this long after a loss.
        with dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}):
            return run(suite, client, **options)
    finally:
        client.unregister_worker_plugin("saboteur")


def test_units_that_only_waited_on_lost_workers_run_again(suite, tmp_path):
    def dooms(order, killed):
        return len(killed) < 4 and order not in killed

    # With one worker, every unit is on it each time that it is lost.
    log = tmp_path / "killed"
    with dask.config.set({"distributed.scheduler.worker-saturation": "inf"}):
        cluster = local_cluster(1, tmp_path)
    with cluster, Client(cluster) as client:
        expected = run(suite, client)
        leaderboard = sabotaged_run(client, suite, log, dooms)
    assert len(set(log.read_text().splitlines())) == 4
    table = without_times(leaderboard.results_csv)
    pd.testing.assert_frame_equal(table, without_times(expected.results_csv))
    assert list(table["status"]) == ["ok"] * 45


def test_a_unit_that_kills_its_worker_gives_failed_rows_for_this_run_only(suite, tmp_path):
    def dooms(order, _):
        return '"dbscan"' in order

    options = {"datasets": "own", "output": "out"}
    # One lost worker is enough for Dask to give up, which saves the time of many restarts.
    with dask.config.set({"distributed.scheduler.allowed-failures": 0}):
        cluster = local_cluster(2, tmp_path)
    with cluster, Client(cluster) as client:
        first = sabotaged_run(client, suite, tmp_path / "killed", dooms, **options).to_pandas()
        second = run(suite, client, **options).to_pandas()
    is_doomed = first["algorithm"] == "dbscan"
    assert list(first["status"][~is_doomed]) == ["ok"] * 11
    assert first[is_doomed].to_csv().count("its worker died") == 4
    assert list(second["status"]) == ["ok"] * 15


def test_a_second_run_takes_what_the_first_finished(client, suite):
    first = run(suite, client, algorithms="hdbscan", datasets=["own"], output="out").to_pandas()
    assert set(first["algorithm"] + first["dataset"]) == {"hdbscanown"}
    second = run(suite, client, datasets="own", output="out").to_pandas()
    assert list(second.query("algorithm == 'hdbscan'")["seconds"]) == list(first["seconds"])
    assert len(second) == 15


def test_a_built_in_suite(client):
    table = run("quick", client, algorithms="hdbscan", datasets="spreader").to_pandas()
    assert table["ari"].max() > 0.5


def test_a_bad_suite_is_named(client, suite):
    with pytest.raises(ValueError, match=r"missing\.toml"):
        run("missing.toml", client)
    with pytest.raises(ValueError, match="`nope` is not a data set"):
        run(suite, client, datasets="nope")
