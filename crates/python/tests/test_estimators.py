"""What holds for every estimator: scikit-learn's rules, pickles, threads and interruption."""

import multiprocessing
import pickle
import subprocess
import sys
from pathlib import Path

import clusterbench
import numpy as np
import pandas as pd
import pytest
from clusterbench import DBSCAN, DRUHG, HDBSCAN, approximate_predict
from numpy.testing import assert_array_equal
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

HERE = Path(__file__).parent
ESTIMATORS = [DBSCAN(0.7), HDBSCAN(15), clusterbench.sklearn.HDBSCAN(15), DRUHG(connect=True)]
each_estimator = pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "estimator",
    [DBSCAN(), HDBSCAN(), clusterbench.sklearn.HDBSCAN(), DRUHG(numbering="consecutive")],
    ids=repr,
)
def test_check_estimator(estimator):
    check_estimator(estimator)


@pytest.mark.filterwarnings("ignore")
def test_node_numbers_fail_only_the_check_that_wants_consecutive_labels():
    results = check_estimator(DRUHG(), on_fail=None)
    assert {r["check_name"] for r in results if r["status"] == "failed"} == {"check_clustering"}


@each_estimator
def test_the_form_of_the_input_does_not_matter(estimator, blobs):
    X = blobs(3).astype(np.float32)
    expected = clone(estimator).fit_predict(X)
    assert len(set(expected)) > 2
    unaligned = np.frombuffer(b"\0" + X.tobytes(), np.float32, offset=1).reshape(X.shape)
    strided = X.repeat(2, axis=1)[:, ::2]
    forms = [X.astype(float), X.astype(">f8"), np.asfortranarray(X), strided, unaligned]
    for form in [*forms, X.tolist(), pd.DataFrame(X), csr_array(X)]:
        assert_array_equal(clone(estimator).fit_predict(form), expected)


@each_estimator
@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "cosine", "canberra"])
def test_a_metric_equals_its_matrix(estimator, blobs, metric):
    X = blobs(3, 300)
    estimator = clone(estimator)
    if isinstance(estimator, DBSCAN) and metric == "cosine":
        estimator.eps = 0.002
    direct = estimator.set_params(metric=metric).fit_predict(X)
    assert len(set(direct)) > 1
    matrix = cdist(X, X, metric)
    assert_array_equal(estimator.set_params(metric="precomputed").fit_predict(matrix), direct)


@each_estimator
def test_wide_sparse_points(estimator, blobs):
    X = blobs(2, 300)
    wide = csr_array(np.pad(X, [(0, 0), (0, 500)]))
    estimator = clone(estimator).set_params(metric="manhattan")
    assert_array_equal(clone(estimator).fit_predict(wide), estimator.fit_predict(X))


@each_estimator
def test_in_a_pipeline(estimator, blobs):
    labels = make_pipeline(StandardScaler(), clone(estimator)).fit_predict(blobs())
    scaled = StandardScaler().fit_transform(blobs())
    assert_array_equal(labels, clone(estimator).fit_predict(scaled))


@pytest.mark.parametrize(
    ("estimator", "message"),
    [
        (DBSCAN(eps=0), "eps is 0"),
        (DBSCAN(eps=-1, metric="haversine"), "eps is -1,"),
        (DBSCAN(eps="1"), "eps is '1'"),
        (DBSCAN(min_samples=2.5), "min_samples is 2.5"),
        (DBSCAN(min_samples=2**70), "min_samples is"),
        (DBSCAN(n_jobs=0), "number of jobs"),
        (DBSCAN(border="last"), "border is 'last'"),
        (DBSCAN(metric="taxi"), "taxi"),
        (DBSCAN(metric="precomputed"), "must be square"),
        (DBSCAN(metric="haversine"), "in radians"),
        (HDBSCAN(1), "min_cluster_size is 1"),
        (HDBSCAN(alpha=-1), "alpha is -1"),
        (HDBSCAN(max_cluster_size=3), "maximum cluster size"),
        (HDBSCAN(cluster_selection_method="best"), "cluster_selection_method"),
        (HDBSCAN(cluster_selection_persistence=0.1), "not supported"),
        (clusterbench.sklearn.HDBSCAN(min_samples=601), "n_samples=600"),
        (clusterbench.sklearn.HDBSCAN(store_centers="mean"), "store_centers"),
        (DRUHG(max_ranking=0), "max_ranking is 0"),
        (DRUHG(limitL=-1), "the limit -1"),
        (DRUHG(size_range=[1, 2, 3]), "size_range"),
        (DRUHG(exclude=[9999]), "no node"),
    ],
    ids=str,
)
def test_a_bad_parameter_is_named(estimator, message, blobs):
    with pytest.raises(ValueError, match=message):
        estimator.fit(blobs())


def test_nothing_of_an_earlier_fit_remains(blobs):
    fitted = HDBSCAN().fit(blobs())
    assert len(fitted.outlier_scores_) == 600
    assert len(fitted.fit(blobs()[:100]).outlier_scores_) == 100
    with pytest.raises(ValueError, match="every row"):
        fitted.fit(np.full((9, 2), np.nan))
    with pytest.raises(NotFittedError):
        _ = fitted.outlier_scores_


def stored_objects():
    """What golden/objects-v1.pickle holds."""
    X = np.array([[0, 1, 2, 3, 20, 21, 22, 23, 900.0]]).T
    holed = np.vstack([X, [[np.nan]]])
    generator = clusterbench.datagen.densityDataGen(seed=3)
    generator.init_stream("0{2}|1")
    next(generator)
    return [
        DBSCAN(1, min_samples=3).fit(X),
        HDBSCAN(3, 1).fit(holed),
        clusterbench.sklearn.HDBSCAN(3, 2, store_centers="both").fit(holed),
        DRUHG().fit(X),
        generator,
    ]


@pytest.mark.parametrize(
    "stored",
    [
        lambda: (HERE / "golden/objects-v1.pickle").read_bytes(),
        lambda: pickle.dumps(stored_objects()),
    ],
    ids=["golden", "fresh"],
)
def test_pickles_go_on_working(stored):
    dbscan, hdbscan, counting_self, druhg, generator = pickle.loads(stored())
    groups = [0, 0, 0, 0, 1, 1, 1, 1, -1]
    assert_array_equal(dbscan.labels_, groups)
    assert_array_equal(dbscan.core_sample_indices_, [1, 2, 5, 6])
    assert_array_equal(approximate_predict(hdbscan, [[21.5], [0.5], [-4000]])[0], [1, 0, -1])
    assert hdbscan.outlier_scores_[8] == pytest.approx(1 - 1 / 877)
    assert_array_equal(counting_self.dbscan_clustering(2, 3), [*groups, -3])
    assert_array_equal(counting_self.centroids_, [[1.5], [21.5]])
    assert_array_equal(druhg.relabel(size_range=[5, 8]), [6] * 8 + [-1])
    assert [next(generator)[-1] for _ in range(3)] == [0, 1, 1]
    assert_array_equal(next(generator), [next(each) for each in stored_objects()[4:] * 4][-1])
    for loaded, made in zip(
        [dbscan, hdbscan, counting_self, druhg], stored_objects(), strict=False
    ):
        assert clone(loaded).get_params() == made.get_params()


def test_a_pickle_names_only_public_classes():
    assert b"clusterbench._" not in pickle.dumps(stored_objects())


@pytest.mark.parametrize("at", range(5))
def test_a_newer_pickle_is_refused(at):
    stored = pickle.dumps(stored_objects()[at], protocol=4)
    newer = stored.replace(b"_pickle_version\x94K\x01", b"_pickle_version\x94K\x02")
    with pytest.raises(ValueError, match=r"has version 2.*upgrade clusterbench"):
        pickle.loads(newer)


def test_threads_and_forks_give_the_same_labels(blobs):
    X = blobs(2, 5000)
    expected = HDBSCAN(20, core_dist_n_jobs=2).fit_predict(X)
    assert_array_equal(HDBSCAN(20, core_dist_n_jobs=1).fit_predict(X), expected)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(HDBSCAN(20).fit_predict, [X]).get(60), expected)


def test_ctrl_c_ends_work_that_would_take_many_minutes():
    done = subprocess.run(
        [sys.executable, HERE / "interrupted.py"], capture_output=True, text=True, timeout=120
    )
    assert done.stdout.split() == ["dbscan", "hdbscan", "druhg", "score"], done.stderr
