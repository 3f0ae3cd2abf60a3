"""Labels, coordinates and distances in the forms that other libraries give them."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from clusterbench import DBSCAN, DRUHG, HDBSCAN, approximate_predict, dbscan, score, silhouettes
from clusterbench import sklearn as like_sklearn
from clusterbench.constraints import MaxGap
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse import csr_array, lil_array
from sklearn.metrics.pairwise import cosine_similarity

TEXTS = {
    "list": list,
    "unicode": np.array,
    "object": lambda names: np.array(names, object),
    "bytes": lambda names: np.array(names, "S"),
    "bytes as objects": lambda names: np.array(names, "S").astype(object),
    "StringDType": lambda names: np.array(names, np.dtypes.StringDType()),
    "mixed objects": lambda names: np.array([{"-1": -1, "b": 7}.get(n, n) for n in names], object),
    "mixed list": lambda names: [-1.0 if name == "-1" else name for name in names],
    "from floats": lambda names: np.array(["-1.0" if name == "-1" else name for name in names]),
    "pandas": pd.Series,
    "pandas string": lambda names: pd.Series(names, dtype="string"),
    "pandas category": pd.Categorical,
    "arrow": pa.array,
}


@pytest.mark.parametrize("form", TEXTS.values(), ids=TEXTS)
def test_minus_one_as_text_is_noise(form):
    X = [[0], [1], [10], [11], [500], [900]]
    numbers, texts = [0, 0, 1, 1, -1, -1], form(["-10", "-10", "b", "b", "-1", "-1"])
    assert_array_equal(np.isnan(silhouettes(texts, X)), [False] * 4 + [True] * 2)
    assert score(texts, X) == pytest.approx(score(numbers, X))
    assert score(range(6), truth=texts, noise="singletons") == pytest.approx(
        score(range(6), truth=numbers, noise="singletons")
    )

    # As a class, "-1" would hold the first two groups together.
    X = np.add.outer([0, 10, 100], [0, 1, 2]).reshape(-1, 1)
    known = form(["-1"] * 6 + ["b"] * 3)
    labels = HDBSCAN(3, 1).fit_predict(X, prelabels=known)
    assert_array_equal(labels, HDBSCAN(3, 1).fit_predict(X, prelabels=[-1] * 6 + [0] * 3))
    assert labels.max() > HDBSCAN(3, 1).fit_predict(X, prelabels=[1] * 6 + [0] * 3).max()


@pytest.mark.parametrize(
    "labels",
    [
        ["a", np.nan],
        ["a", None],
        pd.Series(["a", None]),
        pd.Series(["a", None], dtype="string"),
        pd.Categorical(["a", None]),
        np.array(["a", np.nan], np.dtypes.StringDType(na_object=np.nan)),
    ],
)
def test_a_missing_label_is_refused(labels):
    with pytest.raises(ValueError, match="labels holds NaN or None"):
        score(labels, truth=[0, 1])


def test_large_labels_stay_apart():
    assert score([2**63 + 1, 2**63 + 2, -1, -1], truth=[0, 1, 2, 2])["ari"] == 1


START = 1772323200000000000
STEPS = np.array([0, 100, 200, 300, 1000, 1100])
NUMBERS = {
    "int64": lambda v: v[:, None],
    "negative": lambda v: -v[:, None],
    "uint64": lambda v: v.astype(np.uint64)[:, None],
    "object": lambda v: v.astype(object)[:, None],
    "decimals": lambda v: np.array([[Decimal(int(n))] for n in v]),
    "list with floats": lambda v: [[int(n), 0.5] for n in v],
    "csr": lambda v: csr_array(v[:, None]),
    "lil": lambda v: lil_array(v[:, None]),
    "frame with floats": lambda v: pd.DataFrame({"t": v, "x": 0.5}),
    "nullable": lambda v: pd.DataFrame({"t": v, "x": 0.5}).astype({"t": "Int64"}),
    "arrow": lambda v: pa.table({"t": v, "x": [0.5] * len(v)}),
    "datetime": lambda v: v.astype("datetime64[ns]")[:, None],
    "timedelta": lambda v: v.astype("timedelta64[ns]")[:, None],
    "frame of times": lambda v: pd.DataFrame({"t": v.astype("datetime64[ns]")}),
}
USES = [
    DBSCAN(100, min_samples=2).fit,
    DBSCAN(100, min_samples=2, metric="canberra").fit,
    HDBSCAN(2).fit,
    like_sklearn.HDBSCAN(2).fit,
    DRUHG().fit,
    like_sklearn.dbscan,
    dbscan.DBSCAN,
    lambda X: score([0, 0, 0, 0, 1, 1], X),
    lambda X: silhouettes([0, 0, 0, 0, 1, 1], X),
    lambda X: approximate_predict(HDBSCAN(2).fit(STEPS[:, None]), X),
]


@pytest.mark.parametrize("form", NUMBERS.values(), ids=NUMBERS)
def test_whole_numbers_that_would_be_rounded_are_refused(form):
    for use in USES:
        with pytest.raises(ValueError, match=r"X holds .*100\b.*cannot hold exactly; subtract"):
            use(form(START + STEPS))


@pytest.mark.parametrize("form", NUMBERS.values(), ids=NUMBERS)
def test_whole_numbers_that_are_held_exactly_are_clustered(form):
    for values, eps in [(STEPS, 100), (START + 256 * STEPS, 25600)]:
        assert_array_equal(DBSCAN(eps, min_samples=2).fit_predict(form(values)), [0, 0, 0, 0, 1, 1])


@pytest.mark.parametrize("zone", [None, "UTC"])
def test_times_beside_numbers_are_refused_with_a_remedy_that_works(zone):
    frame = pd.DataFrame({"t": pd.to_datetime(START + STEPS).tz_localize(zone), "x": 0.5})
    with pytest.raises(ValueError, match=r"column 't' of X holds times.*subtract the earliest"):
        DBSCAN().fit(frame)
    frame["t"] = (frame["t"] - frame["t"].min()) / np.timedelta64(1, "ns")
    assert_array_equal(DBSCAN(100, min_samples=2).fit_predict(frame), [0, 0, 0, 0, 1, 1])


def test_the_edges_of_the_whole_numbers():
    for held in [2**53, -(2**53), 2**53 + 2, -(2**63), 2**64 - 2048]:
        assert_array_equal(DBSCAN(min_samples=1).fit_predict(np.array([[held]])), [0])
    for rounded in [2**53 + 1, -(2**53) - 1, 2**63 - 1, 2**64 - 1, 10**30]:
        with pytest.raises(ValueError, match=f"X holds {rounded},"):
            DBSCAN().fit(np.array([[rounded]]))
    with pytest.raises(ValueError, match="column 't' of X holds"):
        HDBSCAN(2).fit(pd.DataFrame({"t": pd.array([*(START + STEPS), None], "Int64")}))
    with pytest.raises(ValueError, match="NaT"):
        DBSCAN().fit(np.array([["2026-03-01"], ["NaT"]], "datetime64[D]"))
    with pytest.raises(ValueError, match="values holds"):
        HDBSCAN(2).fit(STEPS[:, None], constraints=MaxGap(START + STEPS, 150))


def test_rounding_does_no_harm_to_distances_and_directions():
    far = np.iinfo(np.int64).max
    matrix = [[0, 1, far], [1, 0, far], [far, far, 0]]
    assert_array_equal(
        DBSCAN(1, min_samples=2, metric="precomputed").fit_predict(matrix), [0, 0, -1]
    )
    X = [[far, 1], [far, 2], [1, far]]
    assert_array_equal(DBSCAN(0.1, min_samples=2, metric="cosine").fit_predict(X), [0, 0, -1])


@pytest.mark.parametrize("precision", [np.float32, np.float64])
@pytest.mark.parametrize("form", [np.asarray, csr_array, pd.DataFrame])
def test_one_minus_a_cosine_similarity_is_a_distance(blobs, precision, form):
    X = blobs(5, 120).astype(precision)
    raw = 1 - cosine_similarity(np.vstack([X, 3 * X[:30]]))
    assert raw.diagonal().min() < 0
    assert np.triu(raw, 1).min() < 0
    given = form(raw)
    clean = given.copy()
    values = clean.data if form is csr_array else clean
    values[values < 0] = 0

    estimators = [DBSCAN(0.02), HDBSCAN(), like_sklearn.HDBSCAN(), DRUHG(connect=True)]
    for estimator in estimators:
        labels = estimator.set_params(metric="precomputed").fit_predict(given)
        assert labels.max() > 0
        assert_array_equal(labels, estimator.fit_predict(clean))
    assert like_sklearn.dbscan(given, 0.02, metric="precomputed")[1].max() > 0
    if form is not csr_array:
        options = {"metric": "precomputed", "dimension": 5}
        scores = score(labels, given, **options)
        assert list(scores) == ["silhouette", "dunn", "dbcv"]
        assert scores == score(labels, clean, **options)
        each = [silhouettes(labels, matrix, metric="precomputed") for matrix in (given, clean)]
        assert_allclose(*each)
