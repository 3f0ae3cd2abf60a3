"""With one neighbour no weights tie, so that the peers' results must equal ours."""

import clusterbench
import hdbscan
import numpy as np
import pytest
from clusterbench import HDBSCAN
from clusterbench.constraints import MaxGap, Radar, SameMode
from numpy.testing import assert_allclose, assert_array_equal
from scipy.cluster import hierarchy
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist
from sklearn import cluster
from sklearn.metrics import adjusted_rand_score


def both(X, size=12, min_samples=1, **options):
    options |= {"approx_min_span_tree": False, "gen_min_span_tree": True}
    return (kind(size, min_samples, **options).fit(X) for kind in (HDBSCAN, hdbscan.HDBSCAN))


def column(*values):
    return np.array(values, float)[:, None]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"cluster_selection_method": "leaf"},
        {"cluster_selection_epsilon": 1.1},
        {"max_cluster_size": 90},
        {"metric": "manhattan"},
        {"metric": "minkowski", "p": 3, "algorithm": "generic"},
        {"metric": "haversine", "cluster_selection_epsilon": 0.011},
    ],
    ids=str,
)
def test_everything_is_the_packages(blobs, renumbered, options):
    unit = 0.01 if options.get("metric") == "haversine" else 1
    X = blobs() * unit
    ours, theirs = both(X, **options)
    assert_array_equal(ours.labels_, renumbered(theirs.labels_), strict=True)
    assert_allclose(ours.probabilities_, theirs.probabilities_, atol=1e-9)
    assert_allclose(ours.relative_validity_, theirs.relative_validity_)
    cut = ours.dbscan_clustering(0.4 * unit, 8)
    assert_array_equal(cut, renumbered(theirs.dbscan_clustering(0.4 * unit, 8)))
    assert_array_equal(cut, ours.single_linkage_tree_.get_clusters(0.4 * unit, 8))

    for tree, name in [
        ("condensed_tree_", "lambda_val"),
        ("single_linkage_tree_", "distance"),
        ("minimum_spanning_tree_", "distance"),
    ]:
        mine, expected = (getattr(fit, tree).to_pandas() for fit in (ours, theirs))
        assert list(mine) == list(expected)
        assert_allclose(np.sort(mine[name]), np.sort(expected[name]), rtol=1e-8)
    assert ours.condensed_tree_.to_numpy().dtype == theirs.condensed_tree_.to_numpy().dtype


def test_representatives_and_scores(blobs):
    ours, theirs = both(blobs())
    for label in range(ours.labels_.max() + 1):
        other = theirs.labels_[ours.labels_ == label][0]
        centroid, medoid = theirs.weighted_cluster_centroid, theirs.weighted_cluster_medoid
        assert_allclose(ours.weighted_cluster_centroid(label), centroid(other))
        assert_array_equal(ours.weighted_cluster_medoid(label), medoid(other))
        assert_allclose(ours.cluster_persistence_[label], theirs.cluster_persistence_[other])
        assert set(ours.exemplars_[label].flat) == set(theirs.exemplars_[other].flat)
    with pytest.raises(ValueError, match="no cluster -1"):
        ours.weighted_cluster_medoid(-1)
    scores = HDBSCAN(3, 1).fit(column(0, 1, 2, 10, 10.25, 10.5, 50)).outlier_scores_
    assert scores[-1] == pytest.approx(1 - 0.25 / 39.5)


@pytest.mark.parametrize("samples", [7, 1000])
def test_min_samples_counts_other_points(blobs, samples):
    ours, theirs = both(blobs(), min_samples=samples, alpha=1.3, algorithm="generic")
    weights = [fit.single_linkage_tree_.to_numpy()[:, 2] for fit in (ours, theirs)]
    assert_allclose(*weights)


@pytest.mark.parametrize("metric", ["euclidean", "haversine"])
def test_prediction(blobs, metric):
    X, new = np.split(blobs(2, 1500) / 100, [1000])
    ours, theirs = both(X, 25, 25, prediction_data=True, metric=metric)
    labels, strengths = clusterbench.approximate_predict(ours, new)
    expected = hdbscan.approximate_predict(theirs, new)
    assert adjusted_rand_score(labels, expected[0]) > 0.97
    assert np.mean(np.abs(strengths - expected[1]) < 0.05) > 0.9
    assert clusterbench.membership_vector(ours, new).shape == (500, labels.max() + 1)

    assert_array_equal(
        clusterbench.approximate_predict(ours, X), [ours.labels_, ours.probabilities_]
    )
    assert_array_equal(clusterbench.approximate_predict_scores(ours, X), ours.outlier_scores_)
    shares, members = clusterbench.all_points_membership_vectors(ours), ours.labels_ >= 0
    assert_array_equal(shares.argmax(axis=1)[members], ours.labels_[members])
    assert_allclose(shares.sum(axis=1)[members], ours.probabilities_[members])
    assert clusterbench.membership_vector(ours, new[:0]).shape == (0, shares.shape[1])


def test_what_cannot_predict_says_why(blobs):
    X = blobs(2, 100)
    for fitted, new, message in [
        (HDBSCAN(), X, "not fitted"),
        (HDBSCAN().fit(X), X[:, :1], "expecting 2 features"),
        (HDBSCAN(metric="precomputed").fit(cdist(X, X)), X, "needs points"),
        (HDBSCAN(metric="canberra", prediction_data=True).fit(X), X, "euclidean, manhattan"),
    ]:
        with pytest.raises(ValueError, match=message):
            clusterbench.approximate_predict(fitted, new)
    with pytest.raises(TypeError, match=r"not a clusterbench\.sklearn\.HDBSCAN"):
        clusterbench.approximate_predict(clusterbench.sklearn.HDBSCAN().fit(X), X)


def test_rows_that_are_not_finite_change_nothing_else(blobs):
    holed = np.insert(blobs(), [0, 300], [[np.nan, 0], [1, np.inf]], axis=0)
    holes = [0, 301]
    clean, ours = HDBSCAN(12).fit(blobs()), HDBSCAN(12).fit(holed)
    for name, fill in [("labels_", -1), ("probabilities_", 0), ("outlier_scores_", 1)]:
        assert_array_equal(getattr(ours, name), np.insert(getattr(clean, name), [0, 300], fill))
    assert_array_equal(ours.weighted_cluster_medoid(1), clean.weighted_cluster_medoid(1))
    assert not clusterbench.all_points_membership_vectors(ours)[holes].any()

    linkage = ours.single_linkage_tree_.to_numpy()
    assert hierarchy.is_valid_linkage(linkage)
    assert_array_equal(linkage[-2:, [0, 2, 3]], [[0, np.inf, 601], [301, np.inf, 602]])
    table = ours.condensed_tree_.to_numpy()
    assert_array_equal(np.sort(table["child"][table["child_size"] == 1]), np.arange(602))
    assert table["parent"].min() == 602
    assert not np.isin(holes, ours.minimum_spanning_tree_.to_numpy()[:, :2]).any()


def test_scikit_learns_conventions(blobs, renumbered):
    X = np.insert(blobs(), [0, 300], [[np.nan, np.inf], [1, np.inf]], axis=0)
    kinds = clusterbench.sklearn.HDBSCAN, cluster.HDBSCAN
    ours, theirs = (kind(12, 2, copy=True).fit(X) for kind in kinds)
    assert_array_equal(ours.labels_, renumbered(theirs.labels_))
    assert_allclose(ours.probabilities_, theirs.probabilities_)
    assert_array_equal(ours.dbscan_clustering(0.4)[[0, 301]], [-3, -2])

    ours, theirs = (kind(12, 2, store_centers="both", copy=True).fit(blobs()) for kind in kinds)
    order = list(dict.fromkeys(theirs.labels_[theirs.labels_ >= 0]))
    assert_allclose(ours.centroids_, theirs.centroids_[order])
    assert_array_equal(ours.medoids_, theirs.medoids_[order])
    assert_array_equal(kinds[0](12, 8).fit_predict(blobs()), HDBSCAN(12, 7).fit_predict(blobs()))


PAIRS = column(0, 1, 4, 5, 11, 12)
APART, JOINED = [0, 0, 1, 1, 2, 2], [0, 0, 0, 0, 1, 1]
STILL = np.zeros(6)


@pytest.mark.parametrize(
    ("knowledge", "expected"),
    [
        ({"constraints": MaxGap([9, 9, 10, 10, 2, 2], 4)}, JOINED),
        ({"constraints": MaxGap([9, 9, 10, 10, 2, 2], 0.5)}, APART),
        ({"constraints": [MaxGap(STILL, 1), SameMode(list("aabbbb"))]}, APART),
        ({"constraints": SameMode(list("aaaabb"))}, JOINED),
        ({"constraints": Radar(PAIRS[:, 0], STILL, STILL, STILL)}, JOINED),
        ({"constraints": Radar(PAIRS[:, 0], STILL, STILL, STILL, max_along=3)}, APART),
        ({"constraints": Radar(PAIRS[:, 0], STILL, STILL, STILL, forward_motion=1)}, APART),
        ({"constraints": Radar(STILL, STILL, APART, STILL, max_velocity_gap=0.5)}, APART),
        ({"constraints": Radar(STILL, APART, STILL, STILL, max_across=0.5)}, APART),
        ({"prelabels": [7, -1, 7, -1, 3, -1]}, JOINED),
        ({"prelabels": [7, -1, 8, -1, 3, -1]}, APART),
    ],
)
def test_selection_by_what_is_known(knowledge, expected):
    assert_array_equal(HDBSCAN(2, 1).fit_predict(PAIRS, **knowledge), expected)


def test_epsilon_before_the_constraints_merges_more():
    X, rule = column(0, 1, 3, 4, 10, 11, 50, 51), MaxGap([0, 0, 2, 2, 1, 1, 9, 9], 1)
    fit = HDBSCAN(2, 1, cluster_selection_epsilon=3).fit_predict
    assert_array_equal(fit(X, constraints=rule), [0, 0, 0, 0, 1, 1, 2, 2])
    assert_array_equal(fit(X, constraints=rule, epsilon_first=True), [0, 0, 0, 0, 0, 0, 1, 1])


def test_what_is_known_of_a_row_is_left_out_with_it():
    X, fit = np.vstack([[np.nan], PAIRS]), HDBSCAN(2, 1).fit_predict
    assert_array_equal(fit(X, constraints=MaxGap([np.nan, *JOINED], 0.5)), [-1, *JOINED])
    assert_array_equal(fit(X, prelabels=[5, *JOINED]), [-1, *JOINED])


@pytest.mark.parametrize(
    ("knowledge", "message"),
    [
        ({"constraints": MaxGap([1, 2], 1)}, r"values has shape \(2,\)"),
        ({"constraints": MaxGap(STILL, -1)}, "gap is -1"),
        ({"constraints": Radar(STILL, STILL, STILL, STILL + 0.5)}, "whole numbers"),
        ({"constraints": "radar"}, "clusterbench.constraints"),
        ({"prelabels": STILL * np.nan}, "use -1"),
        ({"prelabels": ["a", None] * 3}, "use -1"),
        ({"prelabels": STILL, "constraints": []}, "only one"),
        ({"epsilon_first": True}, "only with constraints"),
    ],
)
def test_bad_knowledge_is_named(knowledge, message):
    with pytest.raises((ValueError, TypeError), match=message):
        HDBSCAN(2, 1).fit(PAIRS, **knowledge)


def test_alternatives():
    fitted = HDBSCAN(2, 1, cluster_selection_epsilon=50).fit(column(0, 1, 4, 5, 100, 101, 104, 105))
    assert [labels[::2].tolist() for labels in fitted.alternatives()] == [
        [0, 1, 2, 2],
        [0, 0, 1, 2],
        [0, 1, 2, 3],
    ]


@pytest.mark.usefixtures("shown")
@pytest.mark.parametrize("decimals", [0, 9])
def test_pictures(blobs, decimals):
    from matplotlib import pyplot

    X = np.vstack([blobs(3, 200).round(decimals), [np.nan] * 3])
    fitted, (figure, axes) = HDBSCAN(8).fit(X), pyplot.subplots(3)
    fitted.condensed_tree_.plot(axis=axes[0], select_clusters=True, label_clusters=True)
    fitted.single_linkage_tree_.plot(axes[1])
    fitted.minimum_spanning_tree_.plot(axes[2])
    figure.canvas.draw()
    widths = [frame.get_width() / 1.1 for frame in axes[0].patches]
    assert_allclose(widths, np.bincount(fitted.labels_ + 1)[1:])
    assert [len(axis.collections[0].get_paths()) for axis in axes[1:]] == [400, 199]


@pytest.mark.parametrize("form", ["dense", "narrow sparse", "wide sparse"])
@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_centroids_are_weighted_means_of_the_rows_that_were_kept(blobs, form, metric):
    X = np.pad(blobs(3, 200), ((0, 0), (0, 300 if form == "wide sparse" else 0)))
    X[5, 0] = np.nan
    fitted = HDBSCAN(10, metric=metric).fit(X if form == "dense" else csr_array(X))
    assert fitted.labels_.max() > 0
    for label in range(fitted.labels_.max() + 1):
        members = fitted.labels_ == label
        mean = np.average(X[members], axis=0, weights=fitted.probabilities_[members])
        assert_allclose(fitted.weighted_cluster_centroid(label), mean, rtol=1e-12)
