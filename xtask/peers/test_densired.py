"""The generators against the Python package densired, seed for seed."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
from densired.datagen import densityDataGen
from densired.seed_spreader import seedSpreader

DATASETS = Path(__file__).resolve().parents[2] / "datasets"
SAMPLING = ("center", "non_zero", "equal")

# How the package spells "random" for each parameter.
RANDOM = {
    "dens_factors": True,
    "con_dens_factors": None,
    "momentum": None,
    "con_momentum": None,
    "branch": "Rand",
    "star": "Rand",
}


def flags(parameters):
    for name, value in parameters.items():
        flag = "--" + name.replace("_", "-")
        if name == "pos":
            for place in value:
                yield f"{flag}={','.join(map(str, place)) if place else 'random'}"
        elif name == "scaled":
            yield flag
        else:
            yield f"{flag}={','.join(map(str, value)) if isinstance(value, list) else value}"


@pytest.fixture
def generate(clusterbench, tmp_path):
    def run(generator, parameters):
        clusterbench("generate", generator, *flags(parameters), "-o", "points.npy")
        return np.load(tmp_path / "points.npy")

    return run


def assert_same(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-9, strict=True)


def package_points(parameters):
    shape = {name: RANDOM[name] if v == "random" else v for name, v in parameters.items()}
    n, seed = shape.pop("n"), shape.pop("data_seed", None)
    sampling = {name: shape.pop(name) for name in SAMPLING if name in shape}
    return densityDataGen(**shape).generate_data(n, seed=seed, **sampling)


def random_parameters(case):
    """A mix of all parameters, each of which is left at its default in some cases."""
    rng = np.random.default_rng(case)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    def each(low, high, count):
        return rng.uniform(low, high, count).round(2).tolist()

    dim, k = pick(2, 2, 3, 5, 12), pick(2, 3, 5, 8)
    optional = {
        "core_num": pick(25, 60, rng.integers(2, 12, k).tolist()),
        "clu_ratios": each(0.5, 3, k),
        "min_ratio": 0.02,
        "domain_size": pick(6, 40),
        "radius": pick(0.7, 1.5),
        "step": pick(0.6, 1.4),
        "step_spread": 0.3,
        "dens_factors": pick("random", each(0.5, 2, k)),
        "momentum": pick("random", 0.9, each(0, 1, k)),
        "branch": pick("random", 0.3, each(0, 0.5, k)),
        "star": pick("random", 0.6, each(0, 1, k)),
        "min_dist": pick(0.9, 1.4),
        "max_retry": pick(2, 8),
        "pos": [pick(None, each(-10, 30, dim)) for _ in range(k)],
        "distribution": pick("paper", [pick("paper", "uniform") for _ in range(k)]),
        "square": True,
        "random_start": True,
        "safety": False,
        "data_seed": int(rng.integers(2**40)),
        **dict.fromkeys(SAMPLING, True),
    }
    # The package fails if rounding leaves it short of points and there is no noise to fill up.
    fixed = {"dim": dim, "clunum": k, "seed": int(rng.integers(2**40)), "ratio_noise": 0.1}
    if case % 2:
        fixed |= {"connections": pick(2, ["0;1", f"{k - 1};0"]), "ratio_con": 0.15}
        optional |= {
            "con_radius": pick(0.4, 1.0),
            "con_step": pick(0.5, 1.0),
            "con_momentum": pick("random", 0.6, each(0.3, 1, 2)),
            "con_dens_factors": pick("random", each(0.5, 1.5, 2)),
            "con_min_dist": pick(0.8, 1.1),
            "con_distribution": "paper",
        }
    chosen = {name: value for name, value in optional.items() if rng.random() < 0.4}
    return {"n": int(rng.integers(150, 400)), **fixed, **chosen}


@pytest.mark.parametrize("case", range(int(os.environ.get("DENSIRED_CASES", "80"))))
def test_any_parameters_give_the_points_of_1_2(generate, case):
    parameters = random_parameters(case)
    assert_same(generate("densired", parameters), package_points(parameters))


def test_the_defaults_give_the_points_of_1_2(generate):
    assert_same(generate("densired", {}), package_points({"n": 1000}))


@pytest.mark.parametrize("distribution", ["gaussian", "studentt", 5])
def test_the_other_distributions_spread_as_in_1_2(generate, distribution):
    parameters = {"n": 20000, "clunum": 1, "core_num": 1, "radius": 3, "pos": [[1.0, -2.0]]}
    parameters["distribution"] = distribution
    ours, theirs = generate("densired", parameters), package_points(parameters)
    quantiles = [np.quantile(d[:, :2], [0.1, 0.25, 0.5, 0.75, 0.9], axis=0) for d in (ours, theirs)]
    np.testing.assert_allclose(*quantiles, atol=0.2)


@pytest.mark.parametrize("distribution", ["uniform", "paper"])
@pytest.mark.parametrize(
    "parameters",
    [
        {},
        {"dim": 2, "seed": 7, "var_density": True, "restart_chance_mult": 25},
        {"dim": 1, "seed": 2**40, "ratio_noise": 0.2, "noise_adapt": "dim", "reset_counter": 7},
        {"dim": 9, "radius": 3, "step": 11, "domain_size": 50, "noise_adapt": "square"},
    ],
)
def test_the_seed_spreader_gives_the_points_of_1_2(generate, parameters, distribution):
    ours = generate("seed-spreader", {"n": 3000, "distribution": distribution, **parameters})
    # The package has the two names the wrong way round.
    inverted = {"uniform": "paper", "paper": "uniform"}[distribution]
    assert_same(ours, seedSpreader(n=3000, gen=inverted, **parameters))


OLD_PACKAGE = """
import importlib.metadata, numpy as np
from densired.datagen import densityDataGen
assert importlib.metadata.version("densired") == "1.1.0"
for name, shape in {recipes}.items():
    n = shape.pop("n")
    np.save(name, densityDataGen(**shape).generate_data(n))
"""
LARGEST = ["high_data_50", "high_data_100", "low_data_50", "low_data_100"]


def paper_recipe(name):
    family, dim = name.rsplit("_", 1)
    recipes = tomllib.loads((DATASETS / "paper.toml").read_text())["dataset"]
    recipe = next(recipe for recipe in recipes if recipe["name"] == family) | {"dim": int(dim)}
    for key in ("name", "vary", "generator", "scaled", "edition"):
        del recipe[key]
    return recipe


@pytest.fixture(scope="module")
def files_of_1_1(tmp_path_factory):
    """A folder of the old package's files, made in one process because it is slow to import."""
    package = os.environ.get("DENSIRED_1_1")
    if package is None:
        pytest.skip("DENSIRED_1_1 does not name a folder with densired 1.1.0")
    folder = tmp_path_factory.mktemp("densired")
    script = OLD_PACKAGE.format(recipes={name: paper_recipe(name) for name in LARGEST})
    environment = os.environ | {"PYTHONPATH": str(Path(package).resolve())}
    subprocess.run([sys.executable, "-c", script], cwd=folder, env=environment, check=True)
    return folder


@pytest.mark.parametrize("name", LARGEST)
def test_the_papers_largest_files_are_those_of_1_1(generate, files_of_1_1, name):
    theirs = np.load(files_of_1_1 / f"{name}.npy")
    points = theirs[:, :-1]
    points[:] = (points - points.min(axis=0)) / (points.max() - points.min())

    ours = generate("densired", paper_recipe(name) | {"edition": "paper", "scaled": True})
    assert_same(ours, theirs)
    stored = tomllib.loads((DATASETS / "fingerprints.toml").read_text())["files"]
    weights = [2 * np.random.default_rng(seed).random(theirs.size) - 1 for seed in range(3)]
    assert_same(np.array(stored[name]["sums"]), np.array(weights) @ theirs.ravel())
