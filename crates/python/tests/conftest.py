import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

matplotlib.use("agg")


@pytest.fixture
def blobs():
    """Makes six groups of points, among which no two distances tie."""

    def make(dim=2, rows=600):
        rng = np.random.default_rng(dim)
        blob = rng.integers(0, 6, rows)
        spread = rng.uniform(0.5, 1.2, 6)[blob, None]
        return rng.uniform(-10, 10, (6, dim))[blob] + spread * rng.normal(size=(rows, dim))

    return make


@pytest.fixture
def renumbered():
    """Numbers clusters in the order of their lowest rows, as ours are."""

    def renumber(labels):
        numbers = {}
        return np.array([n if n < 0 else numbers.setdefault(n, len(numbers)) for n in labels])

    return renumber


@pytest.fixture
def shown(monkeypatch):
    """The axes of each picture that is shown, once it has been drawn."""
    axes = []

    def show():
        pyplot.gcf().canvas.draw()
        axes.append(pyplot.gca())

    monkeypatch.setattr(pyplot, "show", show)
    yield axes
    pyplot.close("all")
