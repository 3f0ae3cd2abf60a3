import inspect
from itertools import islice

import densired
import numpy as np
import pytest
from clusterbench.datagen import densityDataGen, seedSpreader
from numpy.testing import assert_allclose, assert_array_equal

BRIDGED = {
    "ratio_noise": 0.1,
    "connections": ["0;1"],
    "ratio_con": 0.1,
    "con_radius": 0.4,
    "con_step": 0.5,
}
BRIDGED |= {"clunum": 3, "core_num": [8, 12, 8], "pos": [[0, 0], [25, 0], [0, 30]]}


@pytest.mark.parametrize(
    "name",
    [
        *["__init__", "generate_data", "init_stream", "paint", "display_data", "display_cores"],
        *["display_cores_selected", "display_stream", "display_current_stream", "seedSpreader"],
    ],
)
def test_the_signatures_are_the_packages(name):
    def signature(function):
        return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]

    ours = getattr(densityDataGen, name, seedSpreader)
    theirs = getattr(densired.densityDataGen, name, densired.seedSpreader)
    assert signature(ours) == signature(theirs)


@pytest.mark.parametrize(
    ("shape", "sampling"),
    [
        ({}, {}),
        (BRIDGED, {"seed": 5, "center": True}),
        (BRIDGED | {"con_momentum": None, "con_dens_factors": None, "square": True}, {}),
        ({"dens_factors": True, "momentum": None, "branch": "Rand", "star": "Rand"}, {}),
        (
            {"pos": [None, [9, 9]], "dens_factors": [1, 0.5], "distribution": [None, "paper"]},
            {"equal": True},
        ),
        ({"dim": np.int64(5), "clu_ratios": [1, 3], "seed": 2**40}, {"non_zero": True}),
    ],
)
def test_a_seed_gives_the_packages_points(shape, sampling):
    ours, theirs = densityDataGen(**shape), densired.densityDataGen(**shape)
    data = [each.generate_data(400, **sampling) for each in (ours, theirs)]
    assert_allclose(*data, rtol=0, atol=1e-9, strict=True)
    assert ours.cores.keys() == theirs.cores.keys()
    for label, centres in ours.cores.items():
        assert_allclose(centres, theirs.cores[label], rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"gen": "paper", "var_density": True, "noise_adapt": True, "ratio_noise": 0.1},
        {"dim": 2, "step": 7, "noise_adapt": "square", "seed": 4},
    ],
)
def test_the_seed_spreader_gives_the_packages_points(options):
    expected = densired.seedSpreader(2000, **options)
    assert_allclose(seedSpreader(2e3, **options), expected, rtol=0, atol=1e-9, strict=True)


def test_a_stream_follows_the_packages_schedule():
    labels = []
    for generator in [densityDataGen(clunum=3), densired.densityDataGen(clunum=3)]:
        generator.init_stream("0|{5}(1|2)", default_duration=3)
        points = np.array(list(islice(generator, 20)))
        assert points.shape == (20, 3)
        labels.append(points[:, -1])
    assert_array_equal(*labels)


def test_the_first_stream_has_everything():
    assert {point[-1] for point in islice(densityDataGen(**BRIDGED), 500)} == {-2, -1, 0, 1, 2}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: densityDataGen(dim=-1), "dim: "),
        (lambda: densityDataGen(radius=np.nan), "radius is nan"),
        (lambda: densityDataGen(momentum=[0.5]), "momentum has 1 values"),
        (lambda: densityDataGen(distribution="flat"), "distribution: .*flat"),
        (lambda: densityDataGen().generate_data(2.5), "n: "),
        (lambda: densityDataGen().init_stream("0|7"), "no cluster 7"),
        (lambda: densityDataGen().paint(0, 2), "from 0 to 1"),
        (lambda: densityDataGen().display_data(np.zeros((5, 2))), "one of labels"),
        (lambda: densityDataGen(dim=1).display_cores(), "two dimensions"),
        (lambda: seedSpreader(gen="gaussian"), "gen is"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_connection_that_is_left_out_draws_a_warning():
    with pytest.warns(UserWarning, match="connection"):
        densityDataGen(core_num=2, pos=[[0, 0], [2.5, 0]], connections=["0;1"], ratio_con=0.1)


def test_pictures(shown):
    generator = densityDataGen(dim=4, core_num=[5, 6], verbose=True)
    data = generator.generate_data(100)
    generator.display_data(data, dims=[3, 0, 1])
    assert [axis.get_xlabel() + axis.get_ylabel() for axis in shown] == ["x0x1", "x0x3", "x1x3"]
    assert_array_equal(shown[1].collections[0].get_offsets(), data[:, [0, 3]])

    generator.display_cores()
    generator.display_stream("0[1:2]|1", show_core=False)
    counts = [[len(each.get_offsets()) for each in axis.collections] for axis in shown[3:]]
    assert counts == [[5, 5, 6, 6], [2], [6]]
