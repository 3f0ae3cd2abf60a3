"""scikit-learn's own DBSCAN tests, from the installed scikit-learn, against our estimator."""

import clusterbench
import pytest
from sklearn.cluster.tests import test_dbscan as theirs
from sklearn.cluster.tests.test_dbscan import *  # noqa: F403

ASYMMETRIC = "distances must be symmetric"

# Each test that we fail on purpose, with the error that it must fail with.
REFUSED = {
    "test_dbscan_input_not_modified": ASYMMETRIC,
    "test_dbscan_input_not_modified_precomputed_sparse_nodiag": ASYMMETRIC,
    "test_weighted_dbscan": "weights must be finite and 0 or more",
}


@pytest.fixture
def global_random_seed():
    return 42


@pytest.fixture(autouse=True)
def use_ours(monkeypatch, request):
    reason = REFUSED.get(request.node.originalname)
    if reason and "minkowski" not in request.node.name:
        refusal = pytest.RaisesExc(ValueError, match=reason)
        request.applymarker(pytest.mark.xfail(reason=reason, raises=refusal, strict=True))
    monkeypatch.setattr(theirs, "DBSCAN", clusterbench.DBSCAN)
    monkeypatch.setattr(theirs, "dbscan", clusterbench.sklearn.dbscan)
