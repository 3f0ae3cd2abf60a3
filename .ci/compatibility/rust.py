"""The release's public items still exist, and its tests and doc examples pass on today's crates."""

import re
import subprocess
from pathlib import Path

from . import rustdoc, workspace
from .interface import Findings
from .rust_items import Items
from .trees import ROOT, Broken, listed, write
from .workspace import TESTS, folder, packages


def check() -> Findings:
    old = Items(rustdoc.crates(workspace.renumbered_release()))
    today = Items(rustdoc.crates(ROOT), old.names)
    findings = old.interface.broken_by(today.interface, "Rust items")
    try:
        return findings | _run_tests(old.docs)
    except Broken as error:
        lost = [f"rust {name}: {what}" for name, what in findings.items()]
        raise Broken("\n  ".join([f"the release's tests cannot run: {error}", *lost])) from None


def _run_tests(docs: dict[str, str]) -> Findings:
    write(TESTS / "doc_examples.rs", _doc_examples(docs))
    targets = {"release-doc": (TESTS / "doc_examples.rs", TESTS)} | _copy_tests()
    entries = [("test", name, str(path)) for name, (path, _) in targets.items()]
    workspace.write_package(TESTS, entries, workspace.test_needs())
    command = str(workspace.executable("clusterbench"))
    artifacts = workspace.build("--test=release-*", CARGO_BIN_EXE_clusterbench=command)
    programs = {artifact["target"]["name"]: artifact["executable"] for artifact in artifacts}

    findings, count = {}, 0
    for name, (_, home) in targets.items():
        done = subprocess.run([programs[name]], cwd=home, capture_output=True, text=True)
        result = re.search(r"^test result: \w+\. (\d+) passed; (\d+) failed", done.stdout, re.M)
        if not result:
            raise Broken(f"{name} ended early\n{done.stdout}{done.stderr}")
        count += int(result[1]) + int(result[2])
        for test in re.findall(r"^test (\S+) .*\.\.\. FAILED$", done.stdout, re.M):
            said = re.search(
                rf"^---- {test} stdout ----\n(.*?)^(----|failures:)", done.stdout, re.M | re.S
            )
            why = said[1].strip()[:1000].replace("\n", "\n      ") if said else ""
            findings[f"{name.removeprefix('release-')}::{test}"] = f"fails\n      {why}"
    print(f"compat: ran {count} Rust tests and doc examples", flush=True)
    return findings


def _copy_tests() -> dict[str, tuple[Path, Path]]:
    """From each test program's name to its copied source, and the folder that it runs in."""
    tree = workspace.renumbered_release()
    left_out = [entry.split() for entry in listed("left-out")]
    for file, _ in left_out:
        if not (tree / "crates" / file).exists():
            raise Broken(f".ci/left-out lists {file}, which is not in the release")
    targets = {}
    for package in packages(tree).values():
        home = folder(package)
        for source in filter(Path.is_file, [*home.glob("tests/**/*"), *home.glob("examples/**/*")]):
            name, content = source.relative_to(home.parent), source.read_bytes()
            if source.suffix == ".rs":
                text = content.decode().replace('env!("CARGO_MANIFEST_DIR")', f'"{home}"')
                for item in (item for file, item in left_out if file == str(name)):
                    text = _without(item, text, name)
                content = text.encode()
            write(TESTS / "crates" / name, content)
        for target in package["targets"]:
            if target["kind"] in (["test"], ["example"]):
                suffix = "" if target["name"] == "it" else f"-{target['name']}"
                copy = TESTS / "crates" / Path(target["src_path"]).relative_to(home.parent)
                targets[f"release-{home.name}{suffix}"] = copy, home
    return targets


def _without(item: str, source: str, file: Path) -> str:
    """Switches off a function, a module or an import, and keeps the numbers of the lines."""
    whole = rf"^((pub\S* )?(fn|mod) {item}\b|use .*\b{item}(::|;))"
    changed = re.sub(whole, r"#[cfg(any())] \1", source, flags=re.M)
    changed = re.sub(rf"^(use [^;]*)\b{item}\b,?([^;]*}};)", r"\1\2", changed, flags=re.M)
    if changed == source:
        raise Broken(f".ci/left-out lists {item}, which is not in the release's {file}")
    return changed


def _doc_examples(docs: dict[str, str]) -> str:
    """Each example as a test. Rustdoc would run them only along with today's own."""
    tests = []
    for item, text in sorted(docs.items()):
        blocks = re.findall(r"^```(\S*)\n(.*?)^```$", text, re.M | re.S)
        for number, (kind, code) in enumerate(blocks, 1):
            if kind in ("", "rust", "no_run"):
                code = re.sub(r"^\s*#( |$)", "", code, flags=re.M)
                name = re.sub(r"\W+", "_", f"{item}_{number}")
                mark = "#[ignore]" if kind == "no_run" else ""
                code += "main()" if "fn main(" in code else ""
                returns = "impl std::process::Termination"
                tests.append(f"#[test] {mark}\nfn {name}() -> {returns} {{\n{code}}}\n")
    if not tests:
        raise Broken("found no doc examples in the release")
    return "\n".join(tests)
