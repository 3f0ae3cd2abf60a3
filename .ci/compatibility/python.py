"""The release's Python names and arguments still exist, and its tests pass on today's wheel."""

import json
import os
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from . import workspace
from .interface import Findings, Interface
from .trees import ROOT, WORK, Broken, emptied, release, run


def check() -> Findings:
    findings = _names(release()).broken_by(_names(ROOT), "Python names and arguments")
    return findings | _run_tests()


def _names(tree: Path) -> Interface:
    path = f"{ROOT}/.ci:{tree}/crates/python/package"
    printed = run(sys.executable, "-m", "compatibility.python_names", env={"PYTHONPATH": path})
    return Interface(**json.loads(printed))


def _run_tests() -> Findings:
    work = emptied(WORK / "python")
    with zipfile.ZipFile(_wheel(work)) as wheel:
        wheel.extractall(work / "site")
    command = os.environ.get("CLUSTERBENCH") or str(workspace.executable("clusterbench"))
    pytest = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "--junit-xml=report.xml"]
    tests = release() / "crates/python/tests"
    env = {"PYTHONPATH": str(work / "site"), "CLUSTERBENCH": command}
    printed = run(*pytest, tests, cwd=work, check=False, env=env)

    report = work / "report.xml"
    cases = list(ElementTree.parse(report).iter("testcase")) if report.exists() else []
    if not cases or not all(case.get("classname") for case in cases):
        raise Broken(f"the release's tests cannot be collected\n{printed}")
    print(f"compat: ran {len(cases)} Python tests", flush=True)
    return {
        f"{case.attrib['classname'].rpartition('.')[2]}.py::{case.get('name')}": (
            f"fails: {fault.attrib['message'][:1000]}"
        )
        for case in cases
        for fault in case
        if fault.tag in ("failure", "error")
    }


def _wheel(work: Path) -> Path:
    """The wheel in the folder `CLUSTERBENCH_WHEELS`, or else a new one in the debug profile."""
    if not (folder := os.environ.get("CLUSTERBENCH_WHEELS")):
        manifest = "crates/python/Cargo.toml"
        run("maturin", "build", "--quiet", "--manifest-path", manifest, "--out", work)
    return next(Path(folder or work).glob("clusterbench-*.whl"))
