"""Rustdoc's JSON for the libraries of a tree, made from what cargo has built."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path

from .trees import TARGET, WORK, emptied, run
from .workspace import Json, built, folder, library, packages


def crates(tree: Path) -> dict[str, Json]:
    """By import name. Rustdoc leaves out what is private or hidden."""
    out = emptied(WORK / "rustdoc")
    libraries = [(p, target) for p in packages(tree).values() if (target := library(p))]
    built()
    with ThreadPoolExecutor(cpu_count()) as pool:
        return dict(pool.map(lambda pair: _document(pair[0], pair[1], out), libraries))


def _document(package: Json, target: Json, out: Path) -> tuple[str, Json]:
    name = target["name"]
    flags = [f"--crate-name={name}", f"--edition={target['edition']}", "--cap-lints=allow"]
    flags += ["-Zunstable-options", "--output-format=json", f"--out-dir={out}"]
    flags += [f"-Ldependency={TARGET}/debug/deps"]
    unbuilt = set()
    for need in package["dependencies"]:
        if need["kind"] is None:
            alias = need["rename"] or need["name"]
            if artifact := _artifact(need):
                known_as = (need["rename"] or artifact["target"]["name"]).replace("-", "_")
                rlib = next(f for f in artifact["filenames"] if f.endswith((".rlib", ".so")))
                flags.append(f"--extern={known_as}={rlib}")
            else:
                unbuilt.add(f"dep:{alias}")
    # Every feature is on, but for those whose dependencies a default build leaves out.
    features = [f for f, needs in package["features"].items() if unbuilt.isdisjoint(needs)]
    flags += [f'--cfg=feature="{feature}"' for feature in features]
    # The JSON is unstable, but one rustdoc writes both sides of the comparison.
    env = {"CARGO_PKG_VERSION": package["version"], "CARGO_MANIFEST_DIR": str(folder(package))}
    run("rustdoc", target["src_path"], *flags, env=env | {"RUSTC_BOOTSTRAP": "1"})
    crate = json.loads((out / f"{name}.json").read_text())
    return name, crate | {"features": list(package["features"])}


def _artifact(need: Json) -> Json | None:
    """Of a crate that was built twice, the build with more features is not the build scripts'."""
    # The part of a version that compatible versions share: 1 of 1.3, or 0.10 of 0.10.2.
    series = re.search(r"(0\.)*\d+", need["req"].replace("*", "0"))
    assert series
    wanted = re.compile(rf"[/#]{need['name']}[#@]{re.escape(series[0])}(\.|$)")
    fitting = [a for a in built() if wanted.search(a["package_id"])]
    fitting = [a for a in fitting if {"lib", "proc-macro"} & set(a["target"]["kind"])]
    return max(fitting, key=lambda artifact: len(artifact["features"]), default=None)
