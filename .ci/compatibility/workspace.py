"""One cargo workspace with today's crates, the release's crates and the release's tests.

Today's crates are linked into it under their usual paths, so cargo finds them and their
dependencies already built. Two generated packages join them: `release-command` is the release's
command on the release's crates, and `release-tests` is its tests on today's crates.
"""

import json
import re
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from .trees import ROOT, TARGET, WORK, Broken, release, run, write

Json: TypeAlias = dict[str, Any]

FOLDER = WORK / "workspace"
TESTS = FOLDER / "crates/release-tests"


@cache
def packages(tree: Path) -> dict[str, Json]:
    """The packages under `crates/`, as `cargo metadata` gives them."""
    found = json.loads(run("cargo", "metadata", "--no-deps", "--format-version=1", cwd=tree))
    return {p["name"]: p for p in found["packages"] if folder(p).parent.name == "crates"}


def folder(package: Json) -> Path:
    return Path(package["manifest_path"]).parent


@cache
def renumbered_release() -> Path:
    """A lock file holds two packages of one name only if their versions differ."""
    manifest = release() / "Cargo.toml"
    version = tomllib.loads(manifest.read_text())["workspace"]["package"]["version"]
    lines = manifest.read_text().splitlines(keepends=True)
    ours = re.compile(r'version = |.*path = "crates/')
    write(manifest, "".join(s.replace(version, "0.0.0") if ours.match(s) else s for s in lines))
    return release()


@cache
def built() -> list[Json]:
    """Builds the libraries and the commands of both trees, and gives cargo's artifacts."""
    _link(FOLDER, [ROOT / "Cargo.toml", ROOT / "xtask"])
    _link(FOLDER / "crates", map(folder, packages(ROOT).values()))
    (FOLDER / "Cargo.lock").write_bytes((ROOT / "Cargo.lock").read_bytes())

    command = packages(renumbered_release())["clusterbench"]
    main = next(target for target in command["targets"] if target["kind"] == ["bin"])
    # With an example among the targets, dependencies get the features that `cargo test` gave them.
    targets = [("bin", "release-command", main["src_path"]), ("example", "nothing", "nothing.rs")]
    needs = [need for need in command["dependencies"] if need["kind"] is None]
    write(FOLDER / "crates/release-command/nothing.rs", "fn main() {}\n")
    write_package(FOLDER / "crates/release-command", targets, needs)
    write_package(TESTS, [("example", "idle", "../release-command/nothing.rs")], test_needs())
    return build("--lib", "--bin=clusterbench", "--bin=release-command", "--example=nothing")


def build(*targets: str, **env: str) -> list[Json]:
    flags = ["--workspace", "--quiet", "--keep-going", "--message-format=json-render-diagnostics"]
    env["CARGO_TARGET_DIR"] = str(TARGET)
    lines = run("cargo", "build", *flags, *targets, cwd=FOLDER, env=env)
    messages = map(json.loads, lines.splitlines())
    return [message for message in messages if message["reason"] == "compiler-artifact"]


def executable(name: str) -> Path:
    return next(Path(a["executable"]) for a in built() if a["target"]["name"] == name)


def library(package: Json) -> Json | None:
    return next((target for target in package["targets"] if "lib" in target["kind"]), None)


def test_needs() -> list[Json]:
    """All that the release's crates depend on, with today's crates in place of its own."""
    old, today = packages(renumbered_release()), packages(ROOT)
    needs = [n for p in old.values() for n in p["dependencies"] if not n["optional"]]
    for name, package in old.items():
        if target := library(package):
            if name not in today:
                raise Broken(f"the crate {name} is gone")
            features = [f for need in needs if need["name"] == name for f in need["features"]]
            needs = [need for need in needs if need["name"] != name]
            path = str(FOLDER / "crates" / folder(today[name]).name)
            needs.append(
                {"name": name, "rename": target["name"], "path": path, "features": features}
            )
    return needs


def write_package(at: Path, targets: list[tuple[str, str, str]], needs: list[Json]) -> None:
    """Each target is a kind, a name and a path. Needs of one name are merged."""
    tables: dict[str, Json] = {}
    for need in needs:
        source = {"path": need["path"]} if "path" in need else {"version": need["req"]}
        new = {"package": need["name"], **source, "features": [], "default-features": False}
        table = tables.setdefault(need["rename"] or need["name"], new)
        table["features"] = sorted({*table["features"], *need["features"]})
        table["default-features"] |= need.get("uses_default_features", True)

    edition = packages(renumbered_release())["clusterbench"]["edition"]
    sections: list[tuple[str, Json]] = [
        ("[package]", {"name": at.name, "edition": edition}),
        ("[lints.rust]", {"warnings": "allow"}),
        *((f"[[{kind}]]", {"name": name, "path": path}) for kind, name, path in targets),
        *((f"[dependencies.{name}]", table) for name, table in tables.items()),
    ]
    lines = []
    for heading, table in sections:
        lines += [heading, *(f"{key} = {json.dumps(value)}" for key, value in table.items()), ""]
    write(at / "Cargo.toml", "\n".join(lines))


def _link(parent: Path, sources: Iterable[Path]) -> None:
    parent.mkdir(parents=True, exist_ok=True)
    for stale in filter(Path.is_symlink, list(parent.iterdir())):
        stale.unlink()
    for source in sources:
        (parent / source.name).symlink_to(source)
