"""The release's C names keep their values and types, and its callers run on today's library."""

import re
from pathlib import Path

from . import workspace
from .interface import Findings, Interface
from .trees import ROOT, TARGET, release, run


def check() -> Findings:
    findings = _headers(release()).broken_by(_headers(ROOT), "C and C++ names")
    workspace.built()
    # The release's callers with its own headers stand for programs that are already compiled.
    run(".ci/capi", TARGET / "debug", cwd=release())
    return findings


def _headers(tree: Path) -> Interface:
    interface = Interface()
    for header in sorted(tree.glob("crates/*/include/**/*.h")):
        file = str(header).rpartition("/include/")[2]
        text = re.sub(r"/\*.*?\*/|//[^\n]*", "", header.read_text(), flags=re.S)
        constants = re.findall(r"^\s*([A-Z_0-9]+) = ([^,\n]+)", text, re.M)
        macros = re.findall(r"^#define (\w+)(.*)", text, re.M)
        for name, value in constants + macros:
            interface.offers[f"{file} {name}"] = value.strip()
        for result, name, parameters in re.findall(
            r"^(\w[\w *]*?) ?\b(\w+)\((.*?)\)", text, re.M | re.S
        ):
            types = [re.sub(r"(?<=[ *])\w+$", "", p.strip()).strip() for p in parameters.split(",")]
            interface.offers[f"{file} {name}"] = f"{result} ({', '.join(types)})"
    return interface
