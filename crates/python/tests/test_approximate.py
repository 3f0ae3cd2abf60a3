import pickle

import numpy as np
import pytest
from clusterbench import DRUHG, HDBSCAN

ESTIMATORS = [
    (HDBSCAN, {"min_cluster_size": 1000, "min_samples": 10}),
    (DRUHG, {"size_range": (1000, 1400), "connect": True, "numbering": "consecutive"}),
]


@pytest.mark.parametrize(("estimator", "parameters"), ESTIMATORS)
def test_an_approximate_fit_reports_its_recall(estimator, parameters):
    rng, classes = np.random.default_rng(0), np.arange(4200) % 3
    points = rng.random((4200, 8)) @ rng.normal(size=(8, 40)) + 20 * classes[:, None]
    exact = estimator(**parameters).fit(points)
    fit = estimator(**parameters, approximate=True, recall=0.98).fit(points)
    assert exact.recall_ is None
    assert 0.98 <= fit.recall_ == pickle.loads(pickle.dumps(fit)).recall_
    np.testing.assert_array_equal(fit.labels_, classes)


@pytest.mark.parametrize("estimator", [HDBSCAN, DRUHG])
def test_a_recall_is_checked(estimator):
    with pytest.raises(ValueError, match="only with approximate=True"):
        estimator(recall=0.9).fit(np.eye(9))
    with pytest.raises(ValueError, match="at most 1"):
        estimator(approximate=True, recall=2).fit(np.eye(9))
