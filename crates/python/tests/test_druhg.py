import druhg
import numpy as np
import pytest
from clusterbench import DRUHG
from matplotlib import pyplot
from matplotlib.backend_bases import MouseEvent
from numpy.testing import assert_allclose, assert_array_equal


@pytest.fixture
def X():
    """The widest blob makes one tree of them all, as the package's output needs."""
    rng = np.random.default_rng(2)
    blob = rng.integers(0, 5, 600)
    spread = np.array([0.3, 0.5, 0.7, 1.0, 3.0])[blob, None]
    return rng.uniform(-4, 4, (5, 2))[blob] + spread * rng.normal(size=(600, 2))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"max_ranking": 50, "limitL": 3, "limitH": 0.3},
        {"size_range": [0.01, 100]},
        {"fix_outliers": 1},
        {"metric": "manhattan"},
    ],
    ids=str,
)
def test_everything_is_the_packages(X, options):
    ours, theirs = (kind(do_edges=True, **options).fit(X) for kind in (DRUHG, druhg.DRUHG))
    assert len(set(ours.labels_)) > 2
    assert_array_equal(ours.labels_, theirs.labels_)
    assert_array_equal(ours.mst_, theirs.mst_[: 2 * 599])
    assert_array_equal(ours.values_, theirs.values_[:599])


def test_haversine_is_in_radians(X):
    options = {"metric": "haversine", "algorithm": "balltree"}
    ours, theirs = (kind(**options).fit(X / 10) for kind in (DRUHG, druhg.DRUHG))
    assert_allclose(np.sort(ours.values_), np.sort(theirs.values_[:599]), rtol=1e-9)


def test_relabel(X):
    ours, theirs = DRUHG(limitL=60).fit(X), druhg.DRUHG(limitL=60).fit(X)
    first, copy = ours.labels_, ours.labels_.copy()
    for options in [{}, {"exclude": [int(first.max())]}, {"size_range": [1, 1]}, {"limitH": 50}]:
        assert_array_equal(ours.relabel(**options), theirs.relabel(**options))
        assert_array_equal(ours.labels_, theirs.labels_)
    assert_array_equal(first, copy)
    assert ours.relabel(fix_outliers=True).min() >= 0
    assert first.max() not in ours.relabel(exclude=np.unique(first))


def test_consecutive_labels(X, renumbered):
    by_node, counted = DRUHG().fit_predict(X), DRUHG(numbering="consecutive").fit(X)
    assert_array_equal(counted.labels_, renumbered(by_node))
    assert_array_equal(counted.nodes_[counted.labels_][by_node >= 0], by_node[by_node >= 0])


def test_a_forest_is_reported_and_can_be_connected(X):
    apart = np.vstack([X[:100], X[:100] + 1000])
    with pytest.warns(UserWarning, match="2 separate trees"):
        assert len(DRUHG().fit(apart).values_) == 198
    labels = DRUHG(connect=True, numbering="consecutive").fit_predict(apart)
    assert_array_equal(labels, [0] * 100 + [1] * 100)


@pytest.mark.usefixtures("shown")
@pytest.mark.parametrize(("slider", "place"), [(1, 0.2), (2, 0.3)])
def test_a_click_on_a_slider_recolours_the_points(X, renumbered, slider, place):
    fitted = DRUHG().fit(X)
    axis = fitted.plot()

    def drawn():
        colours = axis.collections[1].get_facecolors()
        return renumbered(np.unique(colours, axis=0, return_inverse=True)[1])

    before = drawn()
    assert_array_equal(before, renumbered(fitted.labels_ + 1))
    canvas, at = axis.figure.canvas, axis.figure.axes[slider].transAxes.transform((place, 0.5))
    for name in ["button_press_event", "button_release_event"]:
        canvas.callbacks.process(name, MouseEvent(name, canvas, *at, button=1))
    assert (drawn() != before).any()


@pytest.mark.usefixtures("shown")
def test_static_labels_have_no_sliders(X):
    figure, axis = pyplot.subplots()
    assert DRUHG().fit(X).plot(X[:, 0] > 0, axis) is axis
    assert figure.axes == [axis]
    assert len(np.unique(axis.collections[1].get_facecolors(), axis=0)) == 2
